// Legality of outer-loop vectorization: what a loop can compute ahead of time
// for several of its iterations at once, with a vector lane for each.
//
//   for i = 0, n {
//     x = a[i]; y = k;                     i and a[i] can be computed ahead,
//     while (y != 0) { ... }               so this loop can run in lanes;
//     sum = (sum + x) % m;                 sum needs x, and stays scalar
//   }
//
// A value can be computed ahead if it comes from invariants, from the loop's
// simple recurrences, and from arrays that the loop never writes. An inner loop
// is taken only if all of it can. Divergence analysis (Karrenberg and Hack,
// "Whole-Function Vectorization", 2011) then finds which values are uniform
// across the lanes, and so stay scalars. LaneCost.h decides whether a plan
// pays.

#ifndef DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H
#define DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H

#include "Analysis/Elements.h"
#include "llvm/ADT/SetVector.h"

namespace decaf {

/// Whether each lane can hold a value of this type.
inline bool fitsInLane(const llvm::Type *Ty) {
  return Ty->isIntegerTy() || Ty->isFloatTy();
}

struct LanePlan {
  explicit LanePlan(llvm::Loop &L) : L(L) {}
  /// Fails unless a loop inside L can run in lanes. L must be in normal form.
  /// Loops for which LeaveOut holds are not taken, nor are those around them.
  static std::optional<LanePlan>
  make(llvm::Loop &L, llvm::FunctionAnalysisManager &AM,
       llvm::function_ref<bool(const llvm::Loop &)> LeaveOut);

  /// Whether V follows from the Recurrences alone, by a little arithmetic that
  /// is safe and cheap to speculate.
  bool isSpeculatable(llvm::Value *V, unsigned Depth = 0) const;
  /// Whether the vector code has the value V.
  bool isKnown(llvm::Value *V) const {
    return L.isLoopInvariant(V) || Known.contains(V);
  }
  /// Whether the vector code knows where each lane goes after Block. Lanes that
  /// reach any other block are dropped there.
  bool continuesPast(llvm::BasicBlock *Block) const;

  llvm::Loop &L;
  /// The phis of L's header whose next values are speculatable. Most are
  /// induction variables, but a random number generator's state is one too.
  llvm::SmallVector<llvm::PHINode *> Recurrences;
  /// The blocks that lanes reach, in reverse postorder.
  llvm::SmallSetVector<llvm::BasicBlock *, 16> Blocks;
  /// The values that can be computed ahead, and those of them that are not
  /// uniform.
  llvm::SmallPtrSet<llvm::Value *, 32> Known, Varying;
  /// The loops directly inside L that run in lanes.
  llvm::SmallVector<llvm::Loop *> Inner;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LANEPLAN_H
