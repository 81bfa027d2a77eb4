// Stops inlining from making a function that is slow to optimize. LLVM inlines
// a function that has one call almost whatever its size, so a whole program
// would end up in main.
//
// Where the call itself may be what costs, because the callee is small and the
// call is in a loop or the callee has none, the choice is left to LLVM. That
// grows the caller by a constant factor at most, and Outline.cpp cuts it up if
// it must.
//
// Preconditions: a callee stands before its callers. Otherwise it is only
// inlined too readily.

#include "Analysis/Workload.h"
#include "Passes.h"

#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

#include <map>

using namespace llvm;
using namespace decaf;

/// F's calls that may be inlined, each with the depth of the loops around it.
/// The deepest come first, since they run most often.
static auto candidatesIn(Function &F, const LoopInfo &Loops) {
  std::multimap<unsigned, CallInst *, std::greater<>> Calls;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallInst>(&I); Call && !Call->isNoInline())
      Calls.emplace(Loops.getLoopDepth(I.getParent()), Call);
  return Calls;
}

PreservedAnalyses LimitInlining::run(Module &M, ModuleAnalysisManager &AM) {
  FunctionAnalysisManager &Analyses =
      AM.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  // What each function may grow to.
  DenseMap<const Function *, Workload> Grown;
  for (Function &F : M) {
    if (F.isDeclaration() || F.hasOptNone())
      continue;
    Workload Load = BlockOrder(F).total();
    for (auto [Depth, Call] :
         candidatesIn(F, Analyses.getResult<LoopAnalysis>(F))) {
      const Function *Callee = Call->getCalledFunction();
      Workload Copy = Grown.lookup(Callee);
      bool IsSmall = Copy.Instructions <= limits::LargestCopied;
      if (!Grown.contains(Callee) || (!IsSmall && !Callee->hasOneUse()))
        continue;
      Copy.Depth += Depth;
      if ((Load + Copy).fits(limits::MostWork) ||
          (IsSmall && (Depth > 0 || Copy.Loops == 0)))
        Load = Load + Copy;
      else
        Call->setIsNoInline();
    }
    Grown[&F] = Load;
  }
  // No analysis reads the attribute.
  return PreservedAnalyses::all();
}
