// Turns tokens into a tree that Sema has yet to check.

#ifndef DECAF_PARSE_PARSE_H
#define DECAF_PARSE_PARSE_H

#include "decaf/AST/ASTContext.h"
#include "decaf/Lex/Lexer.h"

namespace decaf {

/// Fills in P, with as much as could be made out if there are errors. Returns
/// the first token that was malformed or that the grammar did not allow.
std::optional<Token> parseProgram(Lexer &Lex, ASTContext &Ctx,
                                  DiagnosticEngine &Diags, Program &P);

/// Runs Sema on a tree. repairSyntax() ranks repairs by what this reports.
using TreeCheck =
    llvm::function_ref<void(Program &, ASTContext &, DiagnosticEngine &)>;

/// After parseProgram() has reported errors, looks for small changes to the
/// tokens that repair them. If it finds any, it replaces the contents of Diags
/// and P: each repair is one error with its edit, and P is parsed as if all
/// were made. Otherwise it leaves both alone.
void repairSyntax(const Lexer &Lex, ASTContext &Ctx, DiagnosticEngine &Diags,
                  Program &P, TreeCheck Check);

/// The Sharif handout's message about such a token: "Invalid Token at line 1 =
/// @" or "Unexpected Token at line 1 = id".
std::string handoutMessage(const Token &OffendingToken,
                           const SourceManager &Sources);

} // namespace decaf

#endif // DECAF_PARSE_PARSE_H
