// The runtime's files, which are found relative to the executable.

#ifndef DECAF_BACKEND_RUNTIMEFILES_H
#define DECAF_BACKEND_RUNTIMEFILES_H

#include "decaf/Basic/LLVM.h"

#include <string>

namespace llvm {
class Module;
} // namespace llvm

namespace decaf {

constexpr StringRef RuntimeArchive = "libdecaf-runtime.a";
/// The runtime with the front end and the interpreter.
constexpr StringRef InterpreterLibrary = "libdecaf-interpreter.so";

Expected<std::string> findRuntimeFile(StringRef Name);

/// Copies into M the parts of the runtime that it uses, so that it links with
/// nothing but the C library.
Error embedRuntime(llvm::Module &M);

} // namespace decaf

#endif // DECAF_BACKEND_RUNTIMEFILES_H
