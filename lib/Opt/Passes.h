// Our passes. Each has a file of its own, which starts by explaining it.

#ifndef DECAF_LIB_OPT_PASSES_H
#define DECAF_LIB_OPT_PASSES_H

#include "llvm/IR/PassManager.h"

namespace decaf {

/// Turns each check that is left into a compare and a cold call.
void lowerChecks(llvm::Function &F);

} // namespace decaf

#endif // DECAF_LIB_OPT_PASSES_H
