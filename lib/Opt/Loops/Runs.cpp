// Strip-mining (Allen and Kennedy, "Optimizing Compilers for Modern
// Architectures", 2001), by a dependence distance that is known only at run
// time. Much of dynamic programming has such a loop:
//
//   for j = coin, n { ways[j] += ways[j - coin]; }
//
//   for each strip of at most 'coin' iterations {
//     in parallel: ways[j] += ways[j - coin];
//   }
//
// LLVM sees that the elements read and those written overlap, and gives up. But
// iterations that are less than 'coin' apart are independent. So each strip, or
// run, is marked as parallel, and LLVM vectorizes it. If the distance is too
// short for vectors, the loop runs as it was. Analysis/Distances.h finds the
// distances, and Analysis/StripCost.h decides whether to use them.
//
// Preconditions: the loop has no check or call, and its latch is its only exit.
// Every access to an array that it writes moves by one element, which also
// keeps LLVM from reordering them within an iteration.

#include "Analysis/StripCost.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

/// Promises LLVM that L, whose back edge is Back, carries no dependence.
static void markAsParallel(const Loop &L, Instruction &Back) {
  LLVMContext &Context = Back.getContext();
  MDNode *Group = MDNode::getDistinct(Context, {});
  for (Instruction *I : accessesIn(L))
    I->setMetadata(LLVMContext::MD_access_group, Group);
  MDNode *Parallel = MDNode::get(
      Context, {MDString::get(Context, "llvm.loop.parallel_accesses"), Group});
  // Interleaving would take more iterations at a time than a short strip has.
  MDNode *Plain = MDNode::get(
      Context, {MDString::get(Context, "llvm.loop.interleave.count"),
                ConstantAsMetadata::get(
                    ConstantInt::get(Type::getInt32Ty(Context), 1))});
  Back.setMetadata(LLVMContext::MD_loop,
                   makePostTransformationMetadata(
                       Context, Back.getMetadata(LLVMContext::MD_loop), {},
                       {Parallel, Plain}));
}

static void stripMine(Loop &L, const Distances &Found,
                      FunctionAnalysisManager &AM) {
  Function &F = *L.getHeader()->getParent();
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  remark("runs", L.getStartLoc(), F,
         "the loop is strip-mined into runs of independent iterations");

  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  auto Expander = makeExpander<SCEVExpander>(SE, "distance");
  Value *Nearest = B.getInt64(INT64_MAX);
  for (const SCEV *Distance : Found.Nonzero) {
    Value *Bytes = B.CreateFreeze(
        Expander.expandCodeFor(Distance, nullptr, B.GetInsertPoint()));
    Nearest = B.CreateBinaryIntrinsic(
        Intrinsic::umin, Nearest,
        B.CreateBinaryIntrinsic(Intrinsic::abs, Bytes, B.getFalse()));
  }
  uint64_t Width = F.getDataLayout().getTypeStoreSize(Found.Element);
  Value *Length = B.CreateAnd(B.CreateUDiv(Nearest, B.getInt64(Width)),
                              -stripGranule(), "run");

  ValueToValueMapTy Copies;
  setOrigin(versionLoop(L, B.CreateIsNotNull(Length), ".serial",
                        AM.getResult<LoopAnalysis>(F),
                        AM.getResult<DominatorTreeAnalysis>(F), Copies),
            LoopOrigin::SerialCopy);
  PHINode *Iteration = addIterationNumber(L.getHeader(), L.getLoopPreheader(),
                                          L.getLoopLatch(), "iteration");
  B.SetInsertPoint(onlyExit(L));
  markAsParallel(L, *onlyExit(L));
  BasicBlock *Start = splitIntoParts(
      L, B.CreateICmpNE(Iteration->getIncomingValueForBlock(L.getLoopLatch()),
                        Length));
  // Each strip counts its own iterations.
  Iteration->setIncomingValueForBlock(Start, B.getInt64(0));
}

PreservedAnalyses ParallelRuns::run(Function &F, FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM, [&](Loop &L) {
    if (!isPlainLoop(L))
      return false;
    std::optional<Distances> Found =
        Distances::of(L, AM.getResult<ScalarEvolutionAnalysis>(F),
                      AM.getResult<AAManager>(F));
    if (!Found || !stripMiningPays(*Found))
      return false;
    stripMine(L, *Found, AM);
    return true;
  });
}
