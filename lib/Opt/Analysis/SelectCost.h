// When if-conversion pays. A select runs both arms, and so gains only where the
// processor would often mispredict the branch, and the arms are cheap. Whether
// it is legal is another question, which Diamonds.h answers.
//
//   if (a[j] < pivot) ...       converted: the data decides
//   if (a[j] == 0) ...          left: a test for a marker mostly has one
//   outcome if (a[j] > best) ...        left: a maximum soon settles

#ifndef DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H
#define DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H

#include "Analysis/Diamonds.h"
#include "llvm/Analysis/ScalarEvolution.h"

namespace decaf {

class SelectCost {
public:
  SelectCost(const llvm::LoopInfo &Loops, llvm::ScalarEvolution &SE);

  /// Whether D's branch, in L, is hard to predict, and its arms are cheap.
  bool armsPay(const Diamond &D, const llvm::Loop &L) const;
  /// Whether no speculated access is likely to wait for memory, or to keep L
  /// from being vectorized.
  bool accessesPay(const AccessPlans &Plans, const llvm::Loop &L) const;
  /// Whether a select that is already in L is better than a branch.
  static bool shouldStay(llvm::SelectInst &Select, const llvm::Loop &L);

private:
  /// The vectorizer may take these, but not with a clamped subscript.
  llvm::SmallPtrSet<const llvm::Loop *, 8> Vectorizable;
  bool AcceptsAll;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H
