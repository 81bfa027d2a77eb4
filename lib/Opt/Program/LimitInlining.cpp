// A budget for the growth of each caller by inlining. LLVM inlines a function
// that has one call almost whatever its size, so a whole program would end up
// in main, which would be slow to optimize. This adds up, bottom-up, what each
// function may grow to, and marks the calls that would take it past the limit.
//
//   void main() {             void main() {
//     large1();                 large1();
//     large2();         =>      large2();
//     large3();                 large3();   'noinline': main is full
//   }                         }
//
// Where the call itself may be what costs, because the callee is small and the
// call is in a loop or the callee has none, the choice is left to LLVM. That
// grows the caller by a constant factor at most, and Outline.cpp cuts it up if
// it must.
//
// Not to inline is always legal, so this whole file is policy.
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

/// For each function, the workload that it may have after inlining.
using GrownSizes = DenseMap<const Function *, Workload>;

/// Marks the calls for which F has no room, and returns what F may grow to.
static Workload limitCallsIn(Function &F, const LoopInfo &Loops,
                             const GrownSizes &Grown) {
  Workload Load = BlockOrder(F).total();
  for (auto [Depth, Call] : candidatesIn(F, Loops)) {
    const Function *Callee = Call->getCalledFunction();
    if (!Grown.contains(Callee))
      continue;
    Workload Copy = Grown.at(Callee);
    bool IsSmall = Copy.Instructions <= limits::LargestCopied;
    // LLVM will not inline this one anyway.
    if (!IsSmall && !Callee->hasOneUse())
      continue;
    Copy.Depth += Depth;
    bool CallMayBeCostly = IsSmall && (Depth > 0 || Copy.Loops == 0);
    if (CallMayBeCostly || (Load + Copy).fits(limits::MostWork))
      Load = Load + Copy;
    else
      Call->setIsNoInline();
  }
  return Load;
}

PreservedAnalyses LimitInlining::run(Module &M, ModuleAnalysisManager &AM) {
  FunctionAnalysisManager &Analyses =
      AM.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  GrownSizes Grown;
  for (Function &F : M) {
    if (F.isDeclaration() || F.hasOptNone())
      continue;
    Workload Load = limitCallsIn(F, Analyses.getResult<LoopAnalysis>(F), Grown);
    Grown[&F] = Load;
  }
  // No analysis reads the attribute.
  return PreservedAnalyses::all();
}
