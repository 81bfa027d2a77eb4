// Guards against a fault in LLVM (llvm/llvm-project#215690), which makes its
// vectorizer write wrong code for a loop such as this:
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

#include "Passes.h"

#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/Instructions.h"
#include "llvm/Support/CommandLine.h"

#include <set>

using namespace llvm;
using namespace decaf;

static cl::opt<bool> Unguarded(
    "decaf-unguarded", cl::Hidden,
    cl::desc("Leave loops open to LLVM's fault with narrow counters"));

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

/// The widths of the counters that I's value widens.
static std::set<uint64_t> counterWidths(Instruction &I, const Loop &L,
                                        ScalarEvolution &SE) {
  std::set<uint64_t> Widths;
  if (SE.isSCEVable(I.getType()))
    SCEVExprContains(SE.getSCEV(&I), [&](const SCEV *Part) {
      if (isa<SCEVZeroExtendExpr, SCEVSignExtendExpr>(Part) &&
          isCounter(Part->operands()[0], L, SE))
        Widths.insert(SE.getTypeSizeInBits(Part->operands()[0]->getType()));
      return false;
    });
  return Widths;
}

static bool hideNarrowCounters(Loop &L, LoopInfo &Loops, ScalarEvolution &SE) {
  LoopBlocksRPO Blocks(&L);
  Blocks.perform(&Loops);
  SmallVector<Instruction *> Widening;
  std::set<uint64_t> All;
  for (BasicBlock *Block : Blocks) {
    for (Instruction &I : *Block) {
      std::set<uint64_t> Widths = counterWidths(I, L, SE);
      if (!Widths.empty())
        Widening.push_back(&I);
      All.merge(Widths);
    }
  }
  if (All.size() < 2)
    return false;

  // In this order, hiding one value clears those that are made from it.
  for (Instruction *I : Widening) {
    std::set<uint64_t> Widths = counterWidths(*I, L, SE);
    Widths.erase(*All.rbegin());
    if (Widths.empty())
      continue;
    SE.forgetValue(I);
    auto *Hidden =
        new FreezeInst(I, I->getName(), *I->getInsertionPointAfterDef());
    I->replaceUsesWithIf(Hidden, [&](Use &U) { return U.getUser() != Hidden; });
  }
  SE.forgetLoop(&L);
  return true;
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
