// Brings loop nests into the form that the model of Analysis/Nest.h can hold,
// by three small transformations that are each legal on their own. For the
// first see Aho, Lam, Sethi and Ullman, "Compilers: Principles, Techniques, and
// Tools".
//
// Loop-invariant code motion, since only a value that is computed outside the
// nest can be a parameter:
//
//   for i { for j < n * m { ... } }      t = n * m;
//                                        for i { for j < t { ... } }
//
// Final value replacement, since the model has no value for an induction
// variable after its loop:
//
//   for (j = a; j < b; j++) { ... }      for (j = a; j < b; j++) { ... }
//   use(j);                              use(max(a, b));
//
// Privatization of sum reductions, so that the runs of an inner loop do not
// depend on each other:
//
//   for i {                              for i {
//     for j { sum += x; }                  part = 0; for j { part += x; }
//   }                                      sum += part;
//                                        }
//
// Preconditions: none. It puts the loops into normal form and LCSSA itself, and
// finds the most to do before they are rotated.

#include "Analysis/BranchFacts.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"
#include "Analysis/Nest.h"
#include "NormalForm.h"
#include "Passes.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace decaf;

// Loop-invariant code motion.

using Variables = SmallPtrSet<const Value *, 8>;

/// The variables that Instructions write. There is no result if they may write
/// anything else.
static std::optional<Variables>
variablesWrittenBy(ArrayRef<Instruction *> Instructions) {
  Variables Written;
  for (Instruction *I : Instructions) {
    if (auto *Store = dyn_cast<StoreInst>(I))
      Written.insert(getUnderlyingObject(Store->getPointerOperand()));
    else if (auto *Fill = dyn_cast<MemIntrinsic>(I))
      Written.insert(getUnderlyingObject(Fill->getDest()));
    else if (I->mayWriteToMemory() && !isa<CheckInst>(I) &&
             !I->isLifetimeStartOrEnd())
      return std::nullopt;
  }
  if (!all_of(Written, IsaPred<GlobalVariable, AllocaInst>))
    return std::nullopt;
  return Written;
}

/// Loads each global scalar that is not Written just once, in Preheader. That
/// is safe even if the nest would not have loaded it. Returns whether there was
/// any.
static bool hoistGlobalLoads(ArrayRef<Instruction *> Instructions,
                             const Variables &Written, BasicBlock &Preheader) {
  SmallDenseMap<Value *, Instruction *> Hoisted;
  for (Instruction *I : Instructions) {
    auto *Global =
        dyn_cast_if_present<GlobalVariable>(getLoadStorePointerOperand(I));
    if (!Global || Written.contains(Global) ||
        Global->getValueType() != I->getType())
      continue;
    if (Instruction *Earlier = Hoisted.lookup(Global)) {
      I->replaceAllUsesWith(Earlier);
      continue;
    }
    I->dropUBImplyingAttrsAndMetadata();
    I->moveBefore(Preheader, Preheader.getTerminator()->getIterator());
    Hoisted[Global] = I;
  }
  return !Hoisted.empty();
}

/// Returns whether anything has moved out of Root.
static bool hoistInvariants(Loop &Root) {
  SmallVector<Instruction *> Instructions;
  for (BasicBlock *Block : Root.blocks())
    append_range(Instructions, make_pointer_range(*Block));
  std::optional<Variables> Written = variablesWrittenBy(Instructions);
  if (!Written)
    return false;
  bool Changed =
      hoistGlobalLoads(Instructions, *Written, *Root.getLoopPreheader());
  for (Instruction *I : Instructions)
    Root.makeLoopInvariant(I, Changed);
  return Changed;
}

// Final value replacement.

/// The signed comparison under which L goes on, if its header is its only way
/// out and leaves when that is false.
static std::optional<Fact> headerTestOf(const Loop &L) {
  auto *Branch = dyn_cast<BranchInst>(L.getHeader()->getTerminator());
  if (L.getExitingBlock() != L.getHeader() || !Branch ||
      Branch->getSuccessor(1) != L.getExitBlock())
    return std::nullopt;
  std::optional<Fact> Test =
      factStatedBy({Branch->getCondition(), /*Holds=*/true});
  if (!Test || !CmpInst::isSigned(Test->Predicate))
    return std::nullopt;
  return Test;
}

/// Replaces the uses of L's induction variable after L, if it steps by one
/// toward an invariant limit. It ends at the first value that fails the test,
/// which is its start if the loop does not run. Returns whether the IR changed.
static bool replaceFinalValue(Loop &L) {
  std::optional<Fact> Test = headerTestOf(L);
  auto *Phi = Test ? dyn_cast<PHINode>(Test->Left) : nullptr;
  if (!Phi || Phi->getParent() != L.getHeader())
    return false;
  bool Changed = false;
  Value *Limit = Test->Right;
  if (!L.makeLoopInvariant(Limit, Changed))
    return Changed;
  bool Rises =
      ICmpInst::isLT(Test->Predicate) || ICmpInst::isLE(Test->Predicate);
  int64_t Step = Rises ? 1 : -1;
  std::optional<InductionVariable> Variable = InductionVariable::match(*Phi, L);
  if (!Variable || Variable->constantStep() != Step)
    return Changed;

  BasicBlock *Exit = L.getExitBlock();
  for (PHINode &Result : make_early_inc_range(Exit->phis())) {
    if (Result.getIncomingValue(0) != Phi)
      continue;
    IRBuilder<> B(Exit, Exit->getFirstInsertionPt());
    Value *End = Limit;
    // If this sum wraps, the loop never ends, and so never gets here.
    if (!CmpInst::isStrictPredicate(Test->Predicate))
      End = B.CreateAdd(Limit, ConstantInt::getSigned(Limit->getType(), Step));
    Result.replaceAllUsesWith(B.CreateBinaryIntrinsic(
        Rises ? Intrinsic::smax : Intrinsic::smin, firstValueOf(*Phi, L), End));
    Result.eraseFromParent();
    Changed = true;
  }
  return Changed;
}

// Privatization of sum reductions.

/// Whether Sum is an integer that L only adds to, and whose one other use is
/// after L. Nothing can then tell what it started from.
static bool isSumReduction(PHINode &Sum, const Loop &L) {
  if (Sum.getParent() != L.getHeader() || !Sum.hasNUses(2))
    return false;
  std::optional<Increment> Step = Increment::match(nextValueOf(Sum, L), &Sum);
  return Step && !Step->subtracts() && Step->Update->hasOneUse();
}

/// Makes each sum in Inner start from zero, and adds its old start afterwards.
/// Integers wrap, so their sum is the same in any order. Returns whether there
/// was any such sum.
static bool privatizeSums(Loop &Inner) {
  // A switch can leave the loop by several edges, and then there is no one
  // exit.
  BasicBlock *Exit = Inner.getExitBlock();
  if (!Exit || Exit->getSinglePredecessor() != Inner.getHeader())
    return false;
  bool Changed = false;
  for (PHINode &Part : Exit->phis()) {
    auto *Sum = dyn_cast<PHINode>(Part.getIncomingValue(0));
    if (!Sum || !isSumReduction(*Sum, Inner))
      continue;
    // Only a start that is a phi can be what an outer loop carries.
    auto *Start = dyn_cast<PHINode>(firstValueOf(*Sum, Inner));
    if (!Start)
      continue;
    // A partial sum may wrap where the whole did not.
    cast<Instruction>(nextValueOf(*Sum, Inner))->dropPoisonGeneratingFlags();
    Sum->setIncomingValueForBlock(Inner.getLoopPreheader(),
                                  Constant::getNullValue(Sum->getType()));
    auto *Whole = BinaryOperator::CreateAdd(Start, &Part, "sum",
                                            Exit->getFirstInsertionPt());
    Part.replaceUsesWithIf(Whole,
                           [&](const Use &U) { return U.getUser() != Whole; });
    Changed = true;
  }
  return Changed;
}

/// Prepares Root and then each nest inside it, so that an invariant moves as
/// far out as it can. Returns whether the IR changed.
static bool prepare(Loop &Root) {
  if (Root.isInnermost())
    return false;
  bool Changed = false;
  if (Nest::isCandidate(Root)) {
    Changed |= hoistInvariants(Root);
    for (Loop *L : Root.getLoopsInPreorder()) {
      Changed |= replaceFinalValue(*L);
      if (L != &Root)
        Changed |= privatizeSums(*L);
    }
  }
  for (Loop *Inner : Root)
    Changed |= prepare(*Inner);
  return Changed;
}

PreservedAnalyses PrepareNests::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  for (Loop *L : AM.getResult<LoopAnalysis>(F))
    Changed |= prepare(*L);
  return preservedIf(!Changed);
}
