// Which dialect a file is in, where nobody has said, or has said wrongly.

#ifndef DECAF_LIB_FRONTEND_CHOOSEDIALECT_H
#define DECAF_LIB_FRONTEND_CHOOSEDIALECT_H

#include "decaf/Parse/Parse.h"

namespace decaf {

/// Goes by the extension, and for MIT Decaf by the first token.
Dialect chooseDialect(StringRef Name, StringRef Text, bool CourseMode);

/// Repairs syntax errors, with Sema to choose between repairs.
void repairProgram(const Lexer &Lex, ASTContext &Ctx, DiagnosticEngine &Diags,
                   Program &P);

enum class Stage : uint8_t { Parse, Check };

/// The main file has failed this stage. If another dialect would take it,
/// or plainly would but for a typo, leaves one error, which names that
/// dialect's flag.
void suggestDialect(DiagnosticEngine &Diags, const DialectRules &Own,
                    Stage Failed);

} // namespace decaf

#endif // DECAF_LIB_FRONTEND_CHOOSEDIALECT_H
