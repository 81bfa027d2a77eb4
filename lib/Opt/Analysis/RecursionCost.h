// When it pays to turn a function's tail recursion into a loop, and to inline
// the function into itself. Whether either is legal is another question, which
// Program/Recursion.cpp answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_RECURSIONCOST_H
#define DECAF_LIB_OPT_ANALYSIS_RECURSIONCOST_H

#include "llvm/IR/Instructions.h"
#include "llvm/IR/PassManager.h"

namespace decaf {

class RecursionCost {
public:
  /// The size limit for the run before LLVM's inliner, whose only aim is to
  /// leave a function that is not recursive and so can be inlined.
  static constexpr unsigned NoGrowth = 0;
  /// How many instructions a function may grow to at this -O level.
  static unsigned sizeLimitAt(unsigned Level);

  /// Judges F as it is now. Calls are its calls of itself, in order.
  RecursionCost(llvm::Function &F, llvm::ArrayRef<llvm::CallInst *> Calls,
                unsigned SizeLimit, llvm::FunctionAnalysisManager &AM);

  /// Whether to turn the tail calls into a loop.
  bool loopPays() const { return LoopPays; }
  /// Whether to inline once more, after Depth levels of inlining, when the
  /// function would then have NewSize instructions.
  bool inliningPays(unsigned Depth, uint64_t NewSize) const;

private:
  unsigned SizeLimit;
  bool HasLoops;
  bool LoopPays;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_RECURSIONCOST_H
