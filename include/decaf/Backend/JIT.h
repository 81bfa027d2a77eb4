// Runs a module in this process, on LLVM's ORC JIT.

#ifndef DECAF_BACKEND_JIT_H
#define DECAF_BACKEND_JIT_H

#include "decaf/Backend/Linker.h"
#include "decaf/Backend/Target.h"

namespace decaf {

/// Returns the program's exit status. A run-time error ends the process.
Expected<int> runInProcess(llvm::Module &M, const Target &Machine,
                           const LoadedLibraries &Libraries);

} // namespace decaf

#endif // DECAF_BACKEND_JIT_H
