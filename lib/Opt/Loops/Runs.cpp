// Lets LLVM vectorize a loop that updates an array from elements a run-time
// distance away, as much of dynamic programming does:
//
//   for j = coin, n { ways[j] += ways[j - coin]; }
//
// LLVM sees that the elements read and those written overlap, and gives up. But
// rounds that are less than 'coin' apart have nothing to do with each other. So
// the loop is cut into runs of at most that many rounds, and each is marked as
// parallel. If the distance is too short for vectors, the loop runs as it was.
//
// Preconditions: the loop has no check or call, and its latch is its only exit.
// Every access to an array that it writes moves by one element, which also
// keeps LLVM from reordering them within an iteration.

#include "Analysis/Affine.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

/// Runs are a multiple of this long, so that they leave no rounds over.
static constexpr uint64_t VectorIterations = 16;

static SmallVector<Instruction *> accessesOf(const Loop &L) {
  SmallVector<Instruction *> Accesses;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (I.mayReadOrWriteMemory())
        Accesses.push_back(&I);
  return Accesses;
}

/// The distances in bytes from each element that the loop writes to the others
/// of its array that it touches. Empty if the loop is not of our kind.
static SmallVector<const SCEV *> findDistances(Loop &L, Instruction &First,
                                               ScalarEvolution &SE,
                                               AAResults &Aliases) {
  AffineAnalysis Forms(L, L, SE);
  SmallVector<Instruction *> Accesses = accessesOf(L);
  if (!all_of(Accesses, IsaPred<LoadInst, StoreInst>))
    return {};
  SmallSetVector<const SCEV *, 4> Distances;
  bool ReadsOwnElement = false;
  for (Instruction *Store : make_filter_range(Accesses, IsaPred<StoreInst>)) {
    Value *Target = getLoadStorePointerOperand(Store);
    std::optional<Affine> Written = Forms.formOf(Target);
    if (!Written || !isElementStep(*Written->InnerStride, *Store))
      return {};
    for (Instruction *Other : Accesses) {
      Value *Address = getLoadStorePointerOperand(Other);
      if (Other == Store || Aliases.isNoAlias(getUnderlyingObject(Address),
                                              getUnderlyingObject(Target)))
        continue;
      std::optional<Affine> Touched = Forms.formOf(Address);
      if (!Touched || Touched->InnerStride != Written->InnerStride ||
          getLoadStoreType(Other) != getLoadStoreType(&First) ||
          getLoadStoreType(Store) != getLoadStoreType(&First))
        return {};
      const SCEV *Distance = SE.getMinusSCEV(Touched->Base, Written->Base);
      if (Distance->isZero())
        ReadsOwnElement = true;
      else if (isa<SCEVConstant>(Distance) || !Forms.isKnownBefore(Distance))
        return {};
      else
        Distances.insert(Distance);
    }
  }
  // Otherwise LLVM tests the distances itself.
  return ReadsOwnElement ? SmallVector<const SCEV *>(Distances.getArrayRef())
                         : SmallVector<const SCEV *>();
}

static void markAsParallel(const Loop &L, Instruction &Back) {
  LLVMContext &Context = Back.getContext();
  MDNode *Group = MDNode::getDistinct(Context, {});
  for (Instruction *I : accessesOf(L))
    I->setMetadata(LLVMContext::MD_access_group, Group);
  MDNode *Parallel = MDNode::get(
      Context, {MDString::get(Context, "llvm.loop.parallel_accesses"), Group});
  // Interleaving would take more rounds at a time than a short run has.
  MDNode *Plain = MDNode::get(
      Context, {MDString::get(Context, "llvm.loop.interleave.count"),
                ConstantAsMetadata::get(
                    ConstantInt::get(Type::getInt32Ty(Context), 1))});
  Back.setMetadata(LLVMContext::MD_loop,
                   makePostTransformationMetadata(
                       Context, Back.getMetadata(LLVMContext::MD_loop), {},
                       {Parallel, Plain}));
}

static bool cutIntoRuns(Loop &L, StoreInst &Store,
                        FunctionAnalysisManager &AM) {
  Function &F = *Store.getFunction();
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  SmallVector<const SCEV *> Distances =
      findDistances(L, Store, SE, AM.getResult<AAManager>(F));
  if (Distances.empty())
    return false;
  remark("runs", L.getStartLoc(), F,
         "the loop is cut into runs of independent rounds");

  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  auto Expander = makeExpander<SCEVExpander>(SE, "distance");
  Value *Nearest = B.getInt64(INT64_MAX);
  for (const SCEV *Distance : Distances) {
    Value *Bytes = B.CreateFreeze(
        Expander.expandCodeFor(Distance, nullptr, B.GetInsertPoint()));
    Nearest = B.CreateBinaryIntrinsic(
        Intrinsic::umin, Nearest,
        B.CreateBinaryIntrinsic(Intrinsic::abs, Bytes, B.getFalse()));
  }
  uint64_t Width = F.getDataLayout().getTypeStoreSize(getLoadStoreType(&Store));
  Value *Length =
      B.CreateAnd(B.CreateUDiv(Nearest, B.getInt64(Width)),
                  -unlessStressed<uint64_t>(VectorIterations, {1, 2}), "run");

  ValueToValueMapTy Copies;
  setOrigin(versionLoop(L, B.CreateIsNotNull(Length), ".serial",
                        AM.getResult<LoopAnalysis>(F),
                        AM.getResult<DominatorTreeAnalysis>(F), Copies),
            LoopOrigin::SerialCopy);
  PHINode *Round = addIterationNumber(L.getHeader(), L.getLoopPreheader(),
                                      L.getLoopLatch(), "round");
  B.SetInsertPoint(onlyExit(L));
  markAsParallel(L, *onlyExit(L));
  BasicBlock *Start = splitIntoParts(
      L, B.CreateICmpNE(Round->getIncomingValueForBlock(L.getLoopLatch()),
                        Length));
  Round->setIncomingValueForBlock(Start, B.getInt64(0));
  return true;
}

PreservedAnalyses ParallelRuns::run(Function &F, FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM, [&](Loop &L) {
    if (!isPlainLoop(L))
      return false;
    SmallVector<Instruction *> Accesses = accessesOf(L);
    auto *Store = find_if(Accesses, IsaPred<StoreInst>);
    return Store != Accesses.end() &&
           cutIntoRuns(L, *cast<StoreInst>(*Store), AM);
  });
}
