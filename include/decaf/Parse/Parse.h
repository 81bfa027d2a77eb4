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

/// Runs Sema on a tree that repairSyntax() wants an opinion of.
using TreeCheck =
    llvm::function_ref<void(Program &, ASTContext &, DiagnosticEngine &)>;

/// After parseProgram() has reported errors, looks for small changes that mend
/// them. If there are any, it starts Diags and P afresh: each change is one
/// error with its edit, and P is parsed as if all were made.
void repairSyntax(const Lexer &Lex, ASTContext &Ctx, DiagnosticEngine &Diags,
                  Program &P, TreeCheck Check);

/// The Sharif handout's message about such a token: "Invalid Token at line 1 =
/// @" or "Unexpected Token at line 1 = id".
std::string handoutMessage(const Token &Culprit, const SourceManager &Sources);

} // namespace decaf

#endif // DECAF_PARSE_PARSE_H
