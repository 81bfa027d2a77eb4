// The reference interpreter: the executable definition of the languages, and
// the oracle against which the optimizer is tested.

#ifndef DECAF_INTERP_INTERPRETER_H
#define DECAF_INTERP_INTERPRETER_H

#include "decaf/AST/Decl.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace decaf {

/// Gives the address of a C function. It must know every callout.
using CalloutResolver = llvm::function_ref<void *(StringRef)>;

/// Runs a checked program and ends the process, so that C's exit handlers still
/// find the program's arrays and strings. Returns only if it cannot start.
Error interpret(const Program &P, const SourceManager &Sources,
                CalloutResolver FindCallout);

} // namespace decaf

#endif // DECAF_INTERP_INTERPRETER_H
