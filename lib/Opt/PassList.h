// --passes: a list of passes, ours or LLVM's, in the syntax of LLVM's 'opt'.

#ifndef DECAF_LIB_OPT_PASSLIST_H
#define DECAF_LIB_OPT_PASSLIST_H

#include "llvm/IR/PassManager.h"

namespace llvm {
class PassBuilder;
} // namespace llvm

namespace decaf {

/// Teaches Builder the names of our passes, and has it read List.
llvm::Expected<llvm::ModulePassManager>
parsePassList(llvm::PassBuilder &Builder, llvm::StringRef List);

} // namespace decaf

#endif // DECAF_LIB_OPT_PASSLIST_H
