// Brings loop nests into the form that the model of Analysis/Nest.h reads, by
// three small steps that each stand alone: loop-invariant code motion, final
// value replacement, and privatization of sums.
//
// Preconditions: none. It puts the loops into normal form and LCSSA itself, and
// finds the most to do before they are rotated.

#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"
#include "Analysis/Nest.h"
#include "NormalForm.h"
#include "Passes.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// Moves invariants out, with the scalar variables that Root only reads.
static bool hoistInvariants(Loop &Root) {
  SmallPtrSet<const Value *, 8> Written;
  SmallVector<Instruction *> All;
  for (BasicBlock *Block : Root.blocks()) {
    for (Instruction &I : *Block) {
      All.push_back(&I);
      if (auto *Store = dyn_cast<StoreInst>(&I))
        Written.insert(getUnderlyingObject(Store->getPointerOperand()));
      else if (auto *Fill = dyn_cast<MemIntrinsic>(&I))
        Written.insert(getUnderlyingObject(Fill->getDest()));
      else if (I.mayWriteToMemory() && !isa<CheckInst>(I) &&
               !I.isLifetimeStartOrEnd())
        return false;
    }
  }
  if (!all_of(Written, IsaPred<GlobalVariable, AllocaInst>))
    return false;
  BasicBlock &Preheader = *Root.getLoopPreheader();
  SmallDenseMap<Value *, Instruction *> Loaded;
  for (Instruction *I : All) {
    auto *Global =
        dyn_cast_if_present<GlobalVariable>(getLoadStorePointerOperand(I));
    if (!Global || Written.contains(Global) ||
        Global->getValueType() != I->getType())
      continue;
    auto [First, IsNew] = Loaded.try_emplace(Global, I);
    if (IsNew) {
      I->dropUBImplyingAttrsAndMetadata();
      I->moveBefore(Preheader, Preheader.getTerminator()->getIterator());
    } else {
      I->replaceAllUsesWith(First->second);
    }
  }
  bool Changed = !Loaded.empty();
  for (Instruction *I : All)
    Root.makeLoopInvariant(I, Changed);
  return Changed;
}

/// Says outright where 'for (i = a; i < b; i++)' leaves its index.
static bool statePlainExits(Loop &L) {
  auto *Test = dyn_cast<BranchInst>(L.getHeader()->getTerminator());
  BasicBlock *Exit = L.getExitBlock();
  if (L.getExitingBlock() != L.getHeader() || !Test ||
      Test->getSuccessor(1) != Exit || !isa<ICmpInst>(Test->getCondition()))
    return false;
  auto &Compare = *cast<ICmpInst>(Test->getCondition());
  CmpInst::Predicate Predicate = Compare.getPredicate();
  auto *Phi = dyn_cast<PHINode>(Compare.getOperand(0));
  Value *Limit = Compare.getOperand(1);
  bool Changed = false,
       Rises = ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
  if (!Phi || Phi->getParent() != L.getHeader() ||
      !ICmpInst::isSigned(Predicate) || !L.makeLoopInvariant(Limit, Changed))
    return Changed;
  std::optional<InductionVariable> Variable = InductionVariable::match(*Phi, L);
  if (!Variable || Variable->constantStep() != (Rises ? 1 : -1))
    return Changed;
  for (PHINode &Result : make_early_inc_range(Exit->phis())) {
    if (Result.getIncomingValue(0) != Phi)
      continue;
    IRBuilder<> B(Exit, Exit->getFirstInsertionPt());
    Value *End =
        CmpInst::isStrictPredicate(Predicate)
            ? Limit
            : B.CreateAdd(Limit, ConstantInt::getSigned(Limit->getType(),
                                                        Rises ? 1 : -1));
    Result.replaceAllUsesWith(B.CreateBinaryIntrinsic(
        Rises ? Intrinsic::smax : Intrinsic::smin,
        Phi->getIncomingValueForBlock(L.getLoopPreheader()), End));
    Result.eraseFromParent();
    Changed = true;
  }
  return Changed;
}

/// Turns 'for j { for k { sum += x; } }' into 'for j { part = 0; for k { part
/// += x; } sum += part; }', whose inner loops do not depend on each other.
/// Wrapping makes integer sums the same in any order.
static bool detachSums(Loop &Inner) {
  BasicBlock *Exit = Inner.getExitBlock(),
             *Preheader = Inner.getLoopPreheader();
  // A switch can leave the loop by several edges, and then there is no one
  // exit.
  if (!Exit || Exit->getSinglePredecessor() != Inner.getHeader())
    return false;
  bool Changed = false;
  for (PHINode &Part : Exit->phis()) {
    auto *Sum = dyn_cast<PHINode>(Part.getIncomingValue(0));
    if (!Sum || Sum->getParent() != Inner.getHeader() || !Sum->hasNUses(2))
      continue;
    auto *Total = dyn_cast<PHINode>(Sum->getIncomingValueForBlock(Preheader));
    Value *Step = Sum->getIncomingValueForBlock(Inner.getLoopLatch());
    if (!Total || !Step->hasOneUse() ||
        !match(Step, m_c_Add(m_Specific(Sum), m_Value())))
      continue;
    cast<Instruction>(Step)->dropPoisonGeneratingFlags();
    Sum->setIncomingValueForBlock(Preheader,
                                  Constant::getNullValue(Sum->getType()));
    auto *Whole = BinaryOperator::CreateAdd(Total, &Part, "sum",
                                            Exit->getFirstInsertionPt());
    Part.replaceUsesWithIf(Whole,
                           [&](const Use &U) { return U.getUser() != Whole; });
    Changed = true;
  }
  return Changed;
}

/// Outer nests go first, so that each invariant moves as far out as it can.
static void prepare(Loop &Root, bool &Changed) {
  if (Root.isInnermost())
    return;
  if (Nest::isCandidate(Root)) {
    Changed |= hoistInvariants(Root);
    for (Loop *L : Root.getLoopsInPreorder()) {
      Changed |= statePlainExits(*L);
      if (L != &Root)
        Changed |= detachSums(*L);
    }
  }
  for (Loop *Inner : Root)
    prepare(*Inner, Changed);
}

PreservedAnalyses PrepareNests::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  for (Loop *L : AM.getResult<LoopAnalysis>(F))
    prepare(*L, Changed);
  return preservedIf(!Changed);
}
