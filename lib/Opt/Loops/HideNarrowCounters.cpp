// Guards against two faults that make LLVM's vectorizer write wrong code. The
// first (llvm/llvm-project#215690) is met by a loop such as this:
//
//   for i = 0, n { ring[i % 64] += key[i % 4]; }
//
// To ScalarEvolution these subscripts are counters of 6 and of 2 bits. LLVM
// may assume that each does not wrap, and test that before the loop; but it
// drops the test of the narrow one, as if that of the wide one implied it.
//
// The fault needs counters of two widths in one loop. So all but the widest are
// hidden behind a 'freeze', into which ScalarEvolution does not look.
//
// Setting LLVM's -vectorize-scev-check-threshold to 0 is not enough: in a loop
// that only reads, the assumptions are made after that limit has been checked.
//
// The second, which LLVM 22 has mended, needs only one counter:
//
//   for i = 0, n { sum += ring[5 * i % 256]; }
//
// If a counter starts at zero, the test leaves out its step: it asks whether n
// fits in 8 bits, and not 5 * n. So counters that stride are hidden too.

#include "Passes.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/CommandLine.h"

using namespace llvm;
using namespace decaf;

static cl::opt<bool> Unguarded(
    "decaf-unguarded", cl::Hidden,
    cl::desc("Leave loops open to LLVM's faults with narrow counters"));

/// Whether S depends on the counters of L, and on nothing else that L changes.
static bool isCounter(const SCEV *S, const Loop &L, ScalarEvolution &SE) {
  return !SE.isLoopInvariant(S, &L) &&
         !SCEVExprContains(S, [&](const SCEV *Part) {
           const auto *Leaf = dyn_cast<SCEVUnknown>(Part);
           const auto *I =
               Leaf ? dyn_cast<Instruction>(Leaf->getValue()) : nullptr;
           return I && L.contains(I) && !isa<PHINode>(I);
         });
}

using Widenings = SmallVector<const SCEVCastExpr *, 2>;

/// The parts of I's value that widen a counter.
static Widenings widenedCounters(Instruction &I, const Loop &L,
                                 ScalarEvolution &SE) {
  Widenings Found;
  if (SE.isSCEVable(I.getType()))
    SCEVExprContains(SE.getSCEV(&I), [&](const SCEV *Part) {
      if (isa<SCEVZeroExtendExpr, SCEVSignExtendExpr>(Part) &&
          isCounter(Part->operands()[0], L, SE))
        Found.push_back(cast<SCEVCastExpr>(Part));
      return false;
    });
  return Found;
}

/// Whether Widened is unsigned, and may go up by more than one at a time.
static bool mayStride(const SCEVCastExpr *Widened, ScalarEvolution &SE) {
  if (!isa<SCEVZeroExtendExpr>(Widened))
    return false;
  const auto *Counter = dyn_cast<SCEVAddRecExpr>(Widened->getOperand());
  if (!Counter)
    return true;
  const SCEV *Step = Counter->getStepRecurrence(SE);
  return !Step->isOne() && !SE.isKnownNegative(Step);
}

static bool hideNarrowCounters(Loop &L, LoopInfo &Loops, ScalarEvolution &SE) {
  auto WidthOf = [&](const SCEVCastExpr *Widened) {
    return SE.getTypeSizeInBits(Widened->getOperand()->getType());
  };
  LoopBlocksRPO Blocks(&L);
  Blocks.perform(&Loops);
  SmallVector<Instruction *> Widening;
  uint64_t Widest = 0;
  for (BasicBlock *Block : Blocks) {
    for (Instruction &I : *Block) {
      Widenings Counters = widenedCounters(I, L, SE);
      if (!Counters.empty())
        Widening.push_back(&I);
      for (const SCEVCastExpr *Widened : Counters)
        Widest = std::max(Widest, WidthOf(Widened));
    }
  }

  auto IsAtRisk = [&](const SCEVCastExpr *Widened) {
    return WidthOf(Widened) < Widest ||
           (WrapTestIgnoresStep && mayStride(Widened, SE));
  };
  bool Changed = false;
  // In this order, hiding one value clears those that are made from it.
  for (Instruction *I : Widening) {
    if (none_of(widenedCounters(*I, L, SE), IsAtRisk))
      continue;
    SE.forgetValue(I);
    auto *Hidden =
        new FreezeInst(I, I->getName(), *I->getInsertionPointAfterDef());
    I->replaceUsesWithIf(Hidden, [&](Use &U) { return U.getUser() != Hidden; });
    Changed = true;
  }
  if (Changed)
    SE.forgetLoop(&L);
  return Changed;
}

PreservedAnalyses HideNarrowCounters::run(Function &F,
                                          FunctionAnalysisManager &AM) {
  if (Unguarded || F.hasOptNone())
    return PreservedAnalyses::all();
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  bool Changed = false;
  for (Loop *L : Loops.getLoopsInPreorder())
    if (L->isInnermost())
      Changed |= hideNarrowCounters(*L, Loops,
                                    AM.getResult<ScalarEvolutionAnalysis>(F));
  if (!Changed)
    return PreservedAnalyses::all();
  // The vectorizer must see the same expressions that we did.
  PreservedAnalyses Kept = PreservedAnalyses::allInSet<CFGAnalyses>();
  Kept.preserve<ScalarEvolutionAnalysis>();
  return Kept;
}
