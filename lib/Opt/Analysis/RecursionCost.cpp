#include "Analysis/RecursionCost.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

using namespace llvm;
using namespace decaf;

unsigned RecursionCost::sizeLimitAt(unsigned Level) {
  constexpr unsigned UsualSize = 100, LargeSize = 400;
  return Level > 2 ? LargeSize : UsualSize;
}

/// Whether one call follows another without taking its result as an argument,
/// as in 'f(n - 1) + f(n - 2)'.
static bool isTreeRecursion(ArrayRef<CallInst *> Calls,
                            const DominatorTree &Dominators) {
  return any_of(zip(Calls, drop_begin(Calls)), [&](auto Pair) {
    auto [First, Second] = Pair;
    return Dominators.dominates(First, Second) && !Second->hasArgument(First);
  });
}

/// Whether a return follows Call at once, or after one jump.
static bool isInTailPosition(const CallInst *Call) {
  const Instruction *Next = Call->getNextNode();
  const BasicBlock *Successor = Call->getParent()->getSingleSuccessor();
  if (Successor && Next->isTerminator())
    Next = &*Successor->getFirstNonPHIIt();
  return isa<ReturnInst>(Next);
}

RecursionCost::RecursionCost(Function &F, ArrayRef<CallInst *> Calls,
                             unsigned SizeLimit, FunctionAnalysisManager &AM)
    : SizeLimit(SizeLimit), HasLoops(!AM.getResult<LoopAnalysis>(F).empty()) {
  if (SizeLimit == NoGrowth) {
    // The function can be inlined only if no recursive call is left.
    LoopPays = all_of(Calls, isInTailPosition);
    return;
  }
  // The inlined copies of a tree recursion have work in common, which LLVM can
  // merge only while they are not in loops.
  LoopPays = HasLoops ||
             !isTreeRecursion(Calls, AM.getResult<DominatorTreeAnalysis>(F));
}

bool RecursionCost::inliningPays(unsigned Depth, uint64_t NewSize) const {
  constexpr unsigned MostLevels = 8;
  // A function that came with a loop spends its time there, not in calling.
  return !HasLoops && Depth < MostLevels && NewSize <= SizeLimit;
}
