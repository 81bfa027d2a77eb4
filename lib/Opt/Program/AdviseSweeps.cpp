// Compiler-inserted paging advice. Of an array that is too large for
// HugePages.cpp, only the part that a loop is about to fill gets huge pages, so
// that a sparse table stays cheap. Such a loop is called a sweep here.
//
//   int a[100000000];                  advise(&a[0], 4 * (n - 1) bytes);
//   for i = 0, n { a[i] = i; }    =>   for i = 0, n { a[i] = i; }
//
// The range runs from the first store to the last, and follows from the affine
// form of the address and from the trip counts of one or two loops. Its size is
// made 0 if a test at run time finds the stores too far apart.
//
// Advice changes no value, so any would be legal. This file decides whether the
// range can be computed before the loop, and Analysis/HugePageCost.h whether
// the advice pays.
//
// Preconditions: none. What is computed ahead of the loop is frozen, since the
// iterations that would have computed it may never run.

#include "Analysis/Affine.h"
#include "Analysis/BranchFacts.h"
#include "Analysis/HugePageCost.h"
#include "Analysis/LoopShape.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Program/HugePages.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

namespace {

/// The stores that one instruction makes in a nest of two loops, in terms that
/// are known before the nest. For a single loop, the outer stride is zero.
struct Sweep {
  Affine Address;
  /// One less than the trip counts.
  const SCEV *InnerBackedges, *OuterBackedges;
  /// Whether the inner loop runs at all.
  KnownCondition Entry;
};

} // namespace

/// A condition under which Inner runs in every iteration of Outer, and without
/// which it runs in none.
static std::optional<KnownCondition>
entryTestOf(const Loop &Outer, const Loop &Inner,
            const DominatorTree &Dominators) {
  if (Dominators.dominates(Inner.getHeader(), Outer.getLoopLatch()))
    return KnownCondition{ConstantInt::getTrue(Inner.getHeader()->getContext()),
                          true};
  BasicBlock *Entry = Inner.getLoopPreheader(),
             *Before = Entry->getSinglePredecessor();
  if (!Before || !Dominators.dominates(Before, Outer.getLoopLatch()))
    return std::nullopt;
  std::optional<KnownCondition> Guard = conditionOnEdge(*Before, *Entry);
  return Guard && Outer.isLoopInvariant(Guard->Condition) ? Guard
                                                          : std::nullopt;
}

/// Describes Store, which runs in each iteration of Inner. Outer is the loop
/// around Inner, or Inner itself.
static std::optional<Sweep> findSweep(StoreInst &Store, const Loop &Outer,
                                      const Loop &Inner, ScalarEvolution &SE,
                                      const DominatorTree &Dominators) {
  if (!Outer.isLoopSimplifyForm() || !Inner.isLoopSimplifyForm() ||
      !onlyExit(Outer))
    return std::nullopt;
  std::optional<KnownCondition> Entry = entryTestOf(Outer, Inner, Dominators);
  if (!Entry)
    return std::nullopt;
  AffineAnalysis Forms(Outer, Inner, SE);
  std::optional<Affine> Address = Forms.formOf(Store.getPointerOperand());
  const SCEV *InnerBackedges = SE.getBackedgeTakenCount(&Inner);
  const SCEV *OuterBackedges = SE.getBackedgeTakenCount(&Outer);
  if (!Address || !Forms.isKnownBefore(InnerBackedges) ||
      !Forms.isKnownBefore(OuterBackedges))
    return std::nullopt;
  return Sweep{*Address, InnerBackedges, OuterBackedges, *Entry};
}

static void adviseBefore(const Loop &Outer, const Sweep &S,
                         ScalarEvolution &SE) {
  IRBuilder<> B(Outer.getLoopPreheader()->getTerminator());
  auto Expander = makeExpander<SCEVExpander>(SE, "sweep");
  auto Expand = [&](const SCEV *Expression) {
    Value *V = B.CreateFreeze(
        Expander.expandCodeFor(Expression, nullptr, B.GetInsertPoint()));
    return V->getType()->isPointerTy() ? V : B.CreateZExt(V, B.getInt64Ty());
  };
  Value *InnerStride = Expand(S.Address.InnerStride);
  Value *OuterStride = Expand(S.Address.OuterStride);
  Value *RowBytes = B.CreateMul(InnerStride, Expand(S.InnerBackedges));
  Value *IsDense =
      SweepCost::emitIsDense(B, InnerStride, RowBytes, OuterStride);
  Value *Size =
      B.CreateAdd(RowBytes, B.CreateMul(OuterStride, Expand(S.OuterBackedges)));
  Value *IsEntered = B.CreateICmpEQ(B.CreateFreeze(S.Entry.Condition),
                                    B.getInt1(S.Entry.Holds));
  Value *Start = Expand(S.Address.Base);
  adviseHugePages(
      B, Start,
      B.CreateSelect(B.CreateAnd(IsDense, IsEntered), Size, B.getInt64(0)));
  remark("hugepages", Outer.getStartLoc(), *B.GetInsertBlock()->getParent(),
         "what this loop fills is put on huge pages");
}

/// Gives advice for Store before the loop around Inner or, failing that, before
/// Inner. Returns whether it has.
static bool adviseFor(StoreInst &Store, const Loop &Inner,
                      FunctionAnalysisManager &AM) {
  Function &F = *Store.getFunction();
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  const Loop *Parent = Inner.getParentLoop();
  for (const Loop *Outer : {Parent, &Inner}) {
    if (!Outer || !SweepCost::paysBefore(*Outer))
      continue;
    if (std::optional<Sweep> S =
            findSweep(Store, *Outer, Inner, SE, Dominators)) {
      adviseBefore(*Outer, *S, SE);
      return true;
    }
  }
  return false;
}

/// For each global that is worth advice, the first store to it that runs in
/// every iteration of L.
static SmallVector<StoreInst *> storesToAdvise(const Loop &L,
                                               const DominatorTree &Dominators,
                                               const SweepCost &Cost) {
  SmallVector<StoreInst *> Stores;
  SmallPtrSet<const Value *, 4> Seen;
  for (BasicBlock *Block : L.blocks()) {
    if (!Dominators.dominates(Block, L.getLoopLatch()))
      continue;
    for (Instruction &I : *Block) {
      auto *Store = dyn_cast<StoreInst>(&I);
      if (!Store)
        continue;
      const auto *Array = dyn_cast<GlobalVariable>(
          getUnderlyingObject(Store->getPointerOperand()));
      if (!Array || !Cost.paysFor(*Array))
        continue;
      if (Seen.insert(Array).second)
        Stores.push_back(Store);
    }
  }
  return Stores;
}

PreservedAnalyses AdviseSweeps::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  SweepCost Cost;
  for (const Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    if (!L->isInnermost() || !onlyExit(*L) || !isFromSource(*L))
      continue;
    for (StoreInst *Store : storesToAdvise(*L, Dominators, Cost))
      Changed |= adviseFor(*Store, *L, AM);
  }
  return preservedIf(!Changed);
}
