// Where loop versioning pays. Whether a check can leave a loop at all is
// another question, which Intervals.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_VERSIONCOST_H
#define DECAF_LIB_OPT_ANALYSIS_VERSIONCOST_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

namespace decaf {

/// The loop around the innermost loop Inner, or Inner itself, before which to
/// test its checks. Null if that would gain nothing.
llvm::Loop *chooseNestToVersion(llvm::Loop &Inner, llvm::LoopInfo &Loops,
                                llvm::DominatorTree &Dominators);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_VERSIONCOST_H
