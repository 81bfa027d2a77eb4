// Reachability analysis: which statements of a function can be reached.

#ifndef DECAF_LIB_SEMA_FLOW_H
#define DECAF_LIB_SEMA_FLOW_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/Diagnostic.h"

namespace decaf {

/// Warns about code that can never run. Returns a bare 'return' or the closing
/// brace if a path may reach one, and else an invalid range.
SourceRange analyzeFlow(const FunctionDecl &F, DiagnosticEngine &Diags);

} // namespace decaf

#endif // DECAF_LIB_SEMA_FLOW_H
