// Runs a module in this process, on LLVM's ORC JIT.

#ifndef DECAF_BACKEND_JIT_H
#define DECAF_BACKEND_JIT_H

#include "decaf/Basic/ZeroedMemory.h"

namespace llvm {
class Module;
} // namespace llvm

namespace decaf {

/// Gives the arrays memory of their own, which costs only what the program
/// touches; the JIT's allocator would write zeros over all of it. It also puts
/// data below code, where an address such as 'a - 2000000000' is out of reach.
Expected<ZeroedMemory> moveArraysOut(llvm::Module &M);

/// Runs an object file and ends the process, with all of the program still in
/// place for C's streams and exit handlers. Returns only if it cannot start.
Error runInProcess(StringRef Object);

} // namespace decaf

#endif // DECAF_BACKEND_JIT_H
