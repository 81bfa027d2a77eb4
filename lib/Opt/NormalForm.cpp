#include "NormalForm.h"

#include "llvm/Transforms/Utils/LCSSA.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"

using namespace llvm;

bool decaf::normalizeLoops(Function &F, FunctionAnalysisManager &AM) {
  PreservedAnalyses Simplified = LoopSimplifyPass().run(F, AM);
  AM.invalidate(F, Simplified);
  PreservedAnalyses Closed = LCSSAPass().run(F, AM);
  AM.invalidate(F, Closed);
  return !Simplified.areAllPreserved() || !Closed.areAllPreserved();
}
