// Warnings about a legal, checked program.

#ifndef DECAF_LIB_SEMA_WARNINGS_H
#define DECAF_LIB_SEMA_WARNINGS_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/DialectRules.h"

namespace decaf {

void warnAboutProgram(const Program &P, const DialectRules &Rules,
                      DiagnosticEngine &Diags);

/// Checks the arguments of a printf or a scanf against its format.
void warnAboutFormat(const Callout &C, const DialectRules &Rules,
                     DiagnosticEngine &Diags);

} // namespace decaf

#endif // DECAF_LIB_SEMA_WARNINGS_H
