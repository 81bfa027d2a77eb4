// Turns a checked tree into LLVM IR that people can read.

#ifndef DECAF_IRGEN_IRGEN_H
#define DECAF_IRGEN_IRGEN_H

#include "decaf/IRGen/Options.h"

#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace decaf {

struct Program;
class SourceManager;

/// The module defines C's main, declares the runtime, and holds each run-time
/// check as an intrinsic (Checks.h). It has no undefined behaviour.
std::unique_ptr<llvm::Module> generateIR(const Program &P,
                                         const SourceManager &Sources,
                                         llvm::LLVMContext &Context,
                                         const IRGenOptions &Options);

} // namespace decaf

#endif // DECAF_IRGEN_IRGEN_H
