// When it pays to replace division by multiplication with a reciprocal.

#ifndef DECAF_LIB_OPT_ANALYSIS_DIVIDECOST_H
#define DECAF_LIB_OPT_ANALYSIS_DIVIDECOST_H

#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

namespace decaf {

/// Whether one reciprocal, computed before L, is likely to repay itself in
/// these divisions. It costs more than a division. So if L is entered again and
/// again, one of them must run in every iteration of its own loop.
inline bool reciprocalPays(const llvm::Loop &L,
                           llvm::ArrayRef<llvm::Instruction *> Divisions,
                           const llvm::LoopInfo &Loops,
                           const llvm::DominatorTree &Dominators) {
  auto AlwaysRuns = [&](const llvm::Instruction *Division) {
    const llvm::BasicBlock *Block = Division->getParent();
    const llvm::BasicBlock *Latch = Loops.getLoopFor(Block)->getLoopLatch();
    return Latch && Dominators.dominates(Block, Latch);
  };
  return L.isOutermost() || isStressed() || llvm::any_of(Divisions, AlwaysRuns);
}

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_DIVIDECOST_H
