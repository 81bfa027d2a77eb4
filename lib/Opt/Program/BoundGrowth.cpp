// Keeps the optimizer's time near linear in the size of the program. Many of
// LLVM's passes are quadratic in the size of one function, so this stops
// inlining from making a huge function, and leaves one that is huge as it is.

#include "Passes.h"
#include "Remarks.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

// In instructions as IRGen emits them, about ten to a line of source.
static constexpr uint64_t LargestOptimized = 30'000, LargestByInlining = 6'000;
static constexpr unsigned DeepestOptimized = 30;

void decaf::leaveAlone(Function &F, StringRef Reason) {
  F.addFnAttr(Attribute::OptimizeNone);
  F.addFnAttr(Attribute::NoInline);
  DebugLoc Last;
  for (const Instruction &I : instructions(F))
    if (const DebugLoc &At = I.getDebugLoc();
        At && !At.getInlinedAt() && (!Last || At.getLine() > Last.getLine()))
      Last = At;
  remark("budget", Last, F, Reason);
}

PreservedAnalyses BoundGrowth::run(Module &M, ModuleAnalysisManager &) {
  // What each function could grow to. A callee comes before its callers.
  DenseMap<const Function *, uint64_t> Sizes;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    uint64_t Size = F.getInstructionCount();
    LoopInfo Loops{DominatorTree(F)};
    if (Size > LargestOptimized || any_of(F, [&](const BasicBlock &Block) {
          return Loops.getLoopDepth(&Block) > DeepestOptimized;
        })) {
      leaveAlone(F, "the function that ends here is too large to optimize");
      continue;
    }

    // Calls in loops get the first share.
    for (bool InLoop : {true, false}) {
      for (Instruction &I : instructions(F)) {
        auto *Call = dyn_cast<CallInst>(&I);
        if (!Call || (Loops.getLoopFor(I.getParent()) != nullptr) != InLoop)
          continue;
        // LLVM inlines a large function only if this is its one call.
        constexpr uint64_t LargestCopied = 500;
        const Function *Callee = Call->getCalledFunction();
        uint64_t Growth = Sizes.lookup(Callee);
        if (Growth == 0 || (Growth > LargestCopied && !Callee->hasOneUse()))
          continue;
        if (Size + Growth > LargestByInlining)
          Call->setIsNoInline();
        else
          Size += Growth;
      }
    }
    Sizes[&F] = Size;
  }
  return PreservedAnalyses::none();
}
