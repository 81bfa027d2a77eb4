// Loop versioning, to move checks out of loops (Midkiff, Moreira and Snir,
// "Optimizing Array Reference Checking in Java Programs", 1998). Before a nest,
// one test works out the extreme values of its subscripts and divisors. If all
// are safe, the nest runs without those checks, and with the knowledge that its
// subscripts do not wrap. Otherwise a copy runs that has every check, and fails
// just where it should.
//
//   for i = 0, n { a[i * k] = 0; }
//
//   if (0 <= (n - 1) * k && (n - 1) * k < length of a) { the loop, unchecked }
//   else { the loop as it was }
//
// Analysis/Intervals.h builds the test, and Analysis/VersionCost.h chooses the
// loop before which it goes. No instruction is copied twice, so a function at
// most doubles.
//
// Preconditions: the nest is in normal form and LCSSA, and each array's length
// is a constant. The 'nsw' flags that this adds hold only where their
// instructions now stand.

#include "Analysis/Intervals.h"
#include "Analysis/VersionCost.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

/// The arithmetic in the nest that leads to the checked values, and may wrap.
static SmallVector<Instruction *> arithmeticOf(ArrayRef<CheckInst *> Checks,
                                               const Loop &Nest) {
  SmallSetVector<Instruction *, 16> Found;
  auto Add = [&](Value *V) {
    if (isa<OverflowingBinaryOperator, PHINode, PossiblyDisjointInst, CastInst>(
            V) &&
        !Nest.isLoopInvariant(V))
      Found.insert(cast<Instruction>(V));
  };
  for (const CheckInst *Check : Checks)
    Add(Check->tested());
  for (size_t Next = 0; Next < Found.size(); ++Next)
    for_each(Found[Next]->operand_values(), Add);
  return to_vector(make_filter_range(Found, [](const Instruction *I) {
    return isa<OverflowingBinaryOperator>(I) && !I->hasNoSignedWrap();
  }));
}

static void version(Loop &Nest, LoopInfo &Loops, DominatorTree &Dominators) {
  checkPrecondition(Nest.isLoopSimplifyForm(), "a nest in normal form");
  IntervalBuilder Intervals(Nest, Loops, Dominators);
  SmallSetVector<Value *, 16> Tests;
  SmallVector<CheckInst *> Moved;
  for (CheckInst *Check : checksIn(Nest)) {
    if (Value *Test = Intervals.testThatPasses(*Check)) {
      Tests.insert(Test);
      Moved.push_back(Check);
    }
  }
  // The cost model may have found a test that is not found here. Where
  // induction variables bound each other, the answers depend on the order of
  // the queries.
  if (Moved.empty())
    return;
  SmallVector<Instruction *> Exact;
  for (Instruction *I : arithmeticOf(Moved, Nest)) {
    if (Value *Test = Intervals.testForNoWrap(*I)) {
      Tests.insert(Test);
      Exact.push_back(I);
    }
  }

  Value *Safe = Intervals.allOf(Tests.getArrayRef());
  if (!PatternMatch::match(Safe, PatternMatch::m_One())) {
    BasicBlock *Choice = Nest.getLoopPreheader();
    remark("version", Nest.getStartLoc(), *Choice->getParent(),
           "one test before this loop stands in for checks inside it");
    ValueToValueMapTy Copies;
    setOrigin(versionLoop(Nest, Safe, ".checked", Loops, Dominators, Copies),
              LoopOrigin::CheckedCopy);
    for (CheckInst *Check : Moved)
      cast<CallInst>(Copies[Check])
          ->addFnAttr(Attribute::get(Check->getContext(), FallbackAttribute));
    Choice->getTerminator()->setMetadata(
        LLVMContext::MD_prof,
        MDBuilder(Choice->getContext()).createLikelyBranchWeights());
  }
  for (CheckInst *Check : Moved)
    Check->eraseFromParent();
  for (Instruction *I : Exact)
    I->setHasNoSignedWrap();
}

PreservedAnalyses VersionLoops::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  for (Loop *L : Loops.getLoopsInPreorder()) {
    if (!L->isInnermost())
      continue;
    if (Loop *Nest = chooseNestToVersion(*L, Loops, Dominators)) {
      version(*Nest, Loops, Dominators);
      Changed = true;
    }
  }
  return preservedIf(!Changed);
}
