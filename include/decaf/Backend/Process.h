// What running a program needs of this process.

#ifndef DECAF_BACKEND_PROCESS_H
#define DECAF_BACKEND_PROCESS_H

#include "decaf/Basic/LLVM.h"

#include <string>

namespace decaf {

/// A function or a variable of the runtime or of the C library; null if neither
/// has Name.
void *findInProcess(StringRef Name);

/// Runs the bytes of an executable in place of this process. Returns only if
/// that fails.
Error replaceProcess(StringRef Executable, ArrayRef<std::string> Arguments);

} // namespace decaf

#endif // DECAF_BACKEND_PROCESS_H
