// The reference interpreter: the executable definition of the languages, and
// the oracle against which the optimizer is tested.

#ifndef DECAF_INTERP_INTERPRETER_H
#define DECAF_INTERP_INTERPRETER_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/Promises.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace decaf {

/// Gives the address of a C function. It must know every callout.
using CalloutResolver = llvm::function_ref<void *(StringRef)>;

/// The exit status of a program that a strict run stops.
constexpr int NotPortableStatus = 249;

/// Runs a checked program and ends the process, so that C's exit handlers still
/// find the program's arrays and strings. Returns only if it cannot start.
/// With Strict, it stops where the program depends on behaviour that Strict
/// leaves unspecified.
Error interpret(const Program &P, const SourceManager &Sources,
                CalloutResolver FindCallout, std::optional<Promises> Strict);

} // namespace decaf

#endif // DECAF_INTERP_INTERPRETER_H
