// Moves checks out of loops. Before a nest, one test works out the extreme
// values of its subscripts and divisors. If all are safe, the nest runs without
// those checks, and with the knowledge that its subscripts do not wrap.
// Otherwise a copy runs that has every check, and fails just where it should.
//
//   for i = 0, n { a[i * k] = 0; }
//
//   if (0 <= (n - 1) * k && (n - 1) * k < length of a) { the loop, unchecked }
//   else { the loop as it was }
//
// No instruction is copied twice, so a function at most doubles.
//
// Preconditions: the nest is in normal form and LCSSA, and each array's length
// is a constant. The 'nsw' flags that this adds hold only where their
// instructions now stand.

#include "Analysis/Intervals.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

/// A test that Check passes whenever the nest reaches it; null if there is
/// none.
static Value *testFor(CheckInst &Check, IntervalBuilder &Intervals) {
  if (Check.kind() == CheckKind::Result)
    return nullptr;
  BasicBlock *Where = Check.getParent();
  Value *Test =
      Check.kind() == CheckKind::Divisor
          ? Intervals.nonzero(Check.tested(), Where)
          : Intervals.within(Intervals.at(Check.tested(), Where), 0,
                             cast<ConstantInt>(Check.length())->getSExtValue() -
                                 1);
  return Test && !PatternMatch::match(Test, PatternMatch::m_Zero()) ? Test
                                                                    : nullptr;
}

/// The arithmetic in the nest that leads to the checked values.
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

namespace {

class Versioner {
public:
  Versioner(LoopInfo &Loops, DominatorTree &Dominators)
      : Loops(Loops), Dominators(Dominators) {}

  /// The loop around Inner, or Inner itself, before which to test.
  Loop *chooseNest(Loop &Inner);
  void version(Loop &Nest);

private:
  unsigned countMovable(ArrayRef<CheckInst *> Checks, Loop &Nest);

  LoopInfo &Loops;
  DominatorTree &Dominators;
};

} // namespace

unsigned Versioner::countMovable(ArrayRef<CheckInst *> Checks, Loop &Nest) {
  if (!Nest.isLoopSimplifyForm() ||
      instructionCount(Nest) > limits::LargestVersioned)
    return 0;
  IntervalBuilder Intervals(Nest, Loops, Dominators);
  return count_if(Checks, [&](CheckInst *C) { return testFor(*C, Intervals); });
}

// Further out, the test runs less often and frees whole nests for interchange.
// So go out for as long as that loses none of the innermost checks.
Loop *Versioner::chooseNest(Loop &Inner) {
  // Beside a call, a check costs next to nothing.
  if (makesCalls(Inner) || !isFromSource(Inner))
    return nullptr;
  SmallVector<CheckInst *> Checks = checksIn(Inner);
  unsigned Movable = countMovable(Checks, Inner);
  if (Movable == 0 && !Checks.empty())
    return nullptr;
  Loop *Nest = &Inner;
  for (unsigned Depth = 1; Depth < limits::DeepestVersioned; ++Depth) {
    Loop *Outer = Nest->getParentLoop();
    if (!Outer || Outer->getSubLoops().size() > 1 || makesCalls(*Outer) ||
        countMovable(Checks, *Outer) < Movable)
      break;
    Nest = Outer;
  }
  return Movable > 0 || countMovable(checksIn(*Nest), *Nest) > 0 ? Nest
                                                                 : nullptr;
}

void Versioner::version(Loop &Nest) {
  checkPrecondition(Nest.isLoopSimplifyForm(), "a nest in normal form");
  IntervalBuilder Intervals(Nest, Loops, Dominators);
  SmallSetVector<Value *, 16> Tests;
  SmallVector<CheckInst *> Moved;
  for (CheckInst *Check : checksIn(Nest)) {
    if (Value *Test = testFor(*Check, Intervals)) {
      Tests.insert(Test);
      Moved.push_back(Check);
    }
  }
  // Where counters bound each other, the answers depend on which is asked
  // first.
  if (Moved.empty())
    return;
  SmallVector<Instruction *> Exact;
  for (Instruction *I : arithmeticOf(Moved, Nest)) {
    if (Value *Test = Intervals.exactness(*I)) {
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
  Versioner V(Loops, AM.getResult<DominatorTreeAnalysis>(F));
  for (Loop *L : Loops.getLoopsInPreorder()) {
    if (Loop *Nest = L->isInnermost() ? V.chooseNest(*L) : nullptr) {
      V.version(*Nest);
      Changed = true;
    }
  }
  return preservedIf(!Changed);
}
