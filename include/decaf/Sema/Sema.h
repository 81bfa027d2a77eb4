// Checks a parsed program against its dialect's rules, and completes its tree.

#ifndef DECAF_SEMA_SEMA_H
#define DECAF_SEMA_SEMA_H

#include "decaf/AST/ASTContext.h"
#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/DialectRules.h"

namespace decaf {

/// Resolves names, gives each expression its type, and warns. If no error is
/// reported, the tree then means the same whichever dialect it came from.
///
/// With DeferErrors, a type error or an undeclared name is not reported but
/// left in the tree as an InvalidExpr, for the interpreter to reach.
void checkProgram(Program &P, const DialectRules &Rules, ASTContext &Ctx,
                  DiagnosticEngine &Diags, bool DeferErrors = false);

} // namespace decaf

#endif // DECAF_SEMA_SEMA_H
