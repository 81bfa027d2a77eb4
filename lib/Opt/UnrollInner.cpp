// Asks LLVM to unroll a short inner loop completely if that lets the loop
// around it be vectorized. LLVM weighs unrolling only by what it saves in the
// loop itself, and its vectorizer handles only innermost loops.
//
//   for i = 0, n { r = i; for bit = 0, 20 { r = r * r % m; } a[i] = r; }
//
// Each round of the inner loop needs the one before, but all the values of i
// could go through it side by side.

#include "LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/Analysis/IVDescriptors.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

/// Whether no round of L needs a result of the one before, sums apart.
static bool hasIndependentRounds(Loop &L, ScalarEvolution &SE) {
  return all_of(L.getHeader()->phis(), [&](PHINode &Phi) {
    InductionDescriptor Counter;
    RecurrenceDescriptor Sum;
    return InductionDescriptor::isInductionPHI(&Phi, &L, &SE, Counter) ||
           RecurrenceDescriptor::isReductionPHI(&Phi, &L, Sum, nullptr, nullptr,
                                                nullptr, &SE);
  });
}

static bool onlyComputes(const Loop &L) {
  return all_of(L.blocks(), [](const BasicBlock *Block) {
    return none_of(*Block, [](const Instruction &I) {
      return I.mayWriteToMemory() ||
             (I.isIntDivRem() && !isa<Constant>(I.getOperand(1)));
    });
  });
}

/// A long chain with a counter in every link takes LLVM's strength reduction
/// minutes to look at.
static bool usesOuterCounter(const Loop &L, ScalarEvolution &SE) {
  auto IsOuterCounter = [&](Value *V) {
    return L.isLoopInvariant(V) && SE.isSCEVable(V->getType()) &&
           SE.hasComputableLoopEvolution(SE.getSCEV(V), L.getParentLoop());
  };
  return any_of(L.blocks(), [&](BasicBlock *Block) {
    return any_of(*Block, [&](Instruction &I) {
      return !isa<PHINode, GetElementPtrInst>(I) &&
             any_of(I.operand_values(), IsOuterCounter);
    });
  });
}

PreservedAnalyses UnrollInner::run(Function &F, FunctionAnalysisManager &AM) {
  constexpr unsigned MostRounds = 32, LargestUnrolled = 1000;
  return rewriteInnermostLoops(F, AM, [&](Loop &Inner) {
    Loop *Outer = Inner.getParentLoop();
    if (!Outer || Outer->getSubLoops().size() > 1 ||
        !Outer->isLoopSimplifyForm() || !onlyExit(*Outer) || !onlyExit(Inner) ||
        makesCalls(*Outer) || isFallback(Inner) || !onlyComputes(Inner))
      return false;
    ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
    uint64_t Rounds = SE.getSmallConstantTripCount(&Inner);
    if (Rounds == 0 || Rounds > MostRounds || usesOuterCounter(Inner, SE) ||
        Rounds * instructionCount(Inner) > LargestUnrolled ||
        hasIndependentRounds(Inner, SE) || !hasIndependentRounds(*Outer, SE))
      return false;
    remark("flatten", Inner.getStartLoc(), F,
           "this loop is unrolled for the sake of the one around it");
    addStringMetadataToLoop(&Inner, "llvm.loop.unroll.full", 1);
    return true;
  });
}
