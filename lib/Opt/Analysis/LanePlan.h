// What a loop can work out ahead of time, for several of its rounds at once,
// and whether that would pay.

#ifndef DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H
#define DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H

#include "Analysis/Elements.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/SetVector.h"

namespace decaf {

/// More than one register's worth, so that long operations overlap.
inline unsigned laneCount() { return isStressed() ? 4 : 16; }

/// Whether each lane can hold a value of this type.
inline bool fitsInLane(const llvm::Type *Ty) {
  return Ty->isIntegerTy() || Ty->isFloatTy();
}

struct LanePlan {
  explicit LanePlan(llvm::Loop &L) : L(L) {}
  /// Fails unless a loop inside L can run in lanes and is likely to gain by it.
  static std::optional<LanePlan>
  make(llvm::Loop &L, llvm::FunctionAnalysisManager &AM, unsigned VectorBits);

  /// Whether V follows from the Counters alone, by a little harmless
  /// arithmetic.
  bool isForeseeable(llvm::Value *V, unsigned Depth = 0) const;
  bool isKnown(llvm::Value *V) const {
    return L.isLoopInvariant(V) || Known.contains(V);
  }
  /// Whether lanes go on past the end of Block. Those that do not are dropped.
  bool passes(llvm::BasicBlock *Block) const;

  llvm::Loop &L;
  /// L's phis whose later values can be foreseen.
  llvm::SmallVector<llvm::PHINode *> Counters;
  /// The blocks that lanes reach, each after all that lead to it.
  llvm::SmallSetVector<llvm::BasicBlock *, 16> Blocks;
  /// The values that can be worked out, and those of them that differ by lane.
  llvm::SmallPtrSet<llvm::Value *, 32> Known, Varying;
  /// The loops directly inside L that run in lanes.
  llvm::SmallVector<llvm::Loop *> Inner;
  /// How many lanes must be at work for a round of each loop to pay.
  llvm::DenseMap<const llvm::Loop *, unsigned> BreakEven;
  /// What a batch spends outside its loops, as a number of iterations of an
  /// inner loop: of one lane, and of all lanes together.
  unsigned SetupCredit = 0, SetupFuel = 0;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H
