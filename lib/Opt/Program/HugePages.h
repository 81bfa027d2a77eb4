// What the two passes that ask for huge pages share.

#ifndef DECAF_LIB_OPT_PROGRAM_HUGEPAGES_H
#define DECAF_LIB_OPT_PROGRAM_HUGEPAGES_H

#include "llvm/IR/IRBuilder.h"

namespace decaf {

/// Emits a call that asks the kernel for huge pages under Size bytes at Start.
/// This is only advice: it changes no value, whatever the range.
llvm::CallInst *adviseHugePages(llvm::IRBuilderBase &B, llvm::Value *Start,
                                llvm::Value *Size);

} // namespace decaf

#endif // DECAF_LIB_OPT_PROGRAM_HUGEPAGES_H
