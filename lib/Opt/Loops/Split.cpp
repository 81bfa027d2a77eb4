// Splits a loop where something changes that is otherwise the same in every
// round, so that each part is simple enough to vectorize. Two things qualify.
//
// A guard on the counter, which changes at one point or for one round:
//
//   for j = 0, n { if (j >= k) { A } B }
//
//   for j = 0, k { B }  for j = k, n { A B }
//
// An element that every round reads and at most one round writes, such as
// d[i][k] in a loop over j that writes d[i][j]. It is read before the loop, and
// again after that round.
//
// Both work by making the loop stop early, inside a new outer loop that resumes
// it where it stopped.
//
// Preconditions: the loop has no check or call, and its latch is its only exit.
// What is computed ahead of the loop is frozen, since the iterations that would
// have computed it may never run.

#include "Analysis/Affine.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

namespace {

/// A comparison of a counter, give or take an offset, with a fixed limit.
struct Guard {
  ICmpInst *Compare;
  PHINode *Counter;
  /// The counter itself, or the sum.
  Instruction *Subject;
  APInt Step;
  /// 'Subject Early Limit' holds at first, if ever.
  CmpInst::Predicate Early;
  Value *Limit;
  bool IsTrueEarly;
};

} // namespace

static std::optional<Guard> asGuard(Value *Condition, const Loop &L,
                                    unsigned Depth = 0) {
  constexpr unsigned Deepest = 4;
  Value *X = nullptr, *Y = nullptr;
  if (Depth < Deepest &&
      match(Condition, m_LogicalOp(m_Value(X), m_Value(Y)))) {
    std::optional<Guard> First = asGuard(X, L, Depth + 1);
    return First ? First : asGuard(Y, L, Depth + 1);
  }
  auto *Compare = dyn_cast<ICmpInst>(Condition);
  if (!Compare || (Compare->isUnsigned() && !hasSameSign(*Compare)))
    return std::nullopt;
  CmpInst::Predicate Predicate = Compare->getSignedPredicate();
  X = Compare->getOperand(0);
  Y = Compare->getOperand(1);
  if (L.isLoopInvariant(X)) {
    std::swap(X, Y);
    Predicate = CmpInst::getSwappedPredicate(Predicate);
  }
  for (PHINode &Counter : L.getHeader()->phis()) {
    const APInt *Step = nullptr;
    Value *Offset = Y;
    if (!match(Counter.getIncomingValueForBlock(L.getLoopLatch()),
               m_NSWAdd(m_Specific(&Counter), m_APInt(Step))) ||
        !(X == &Counter ||
          (Step->abs().isOne() &&
           (match(X, m_c_Add(m_Specific(&Counter), m_Value(Offset))) ||
            match(X, m_Sub(m_Specific(&Counter), m_Value(Offset)))))) ||
        !L.isLoopInvariant(Y) || !L.isLoopInvariant(Offset))
      continue;
    bool IsBelow = ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
    bool IsTrueEarly = Compare->isEquality() ? Predicate == CmpInst::ICMP_NE
                                             : IsBelow != Step->isNegative();
    return Guard{Compare,
                 &Counter,
                 cast<Instruction>(X),
                 *Step,
                 IsTrueEarly ? Predicate
                             : CmpInst::getInversePredicate(Predicate),
                 Y,
                 IsTrueEarly};
  }
  return std::nullopt;
}

static void splitAtGuard(Loop &L, const Guard &G, FunctionAnalysisManager &AM) {
  BasicBlock *Header = L.getHeader(), *Latch = L.getLoopLatch();
  Function &F = *Header->getParent();
  remark("split", G.Compare->getDebugLoc(), F,
         "the loop is split where this test changes its outcome");
  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  Value *Limit = B.CreateFreeze(G.Limit), *Offset = nullptr;
  if (G.Subject != G.Counter) {
    Offset = B.CreateFreeze(
        G.Subject->getOperand(G.Subject->getOperand(0) == G.Counter));
    if (G.Subject->getOpcode() == Instruction::Sub)
      Offset = B.CreateNeg(Offset);
  }
  auto SubjectFrom = [&](BasicBlock *Block) {
    Value *Counter = G.Counter->getIncomingValueForBlock(Block);
    return Offset ? B.CreateAdd(Counter, Offset) : Counter;
  };
  B.SetInsertPoint(Latch->getTerminator());
  Value *Next = SubjectFrom(Latch);
  Value *Stay = B.CreateICmp(G.Early, Next, Limit);
  // An equality holds for one round, and an order until a sum wraps.
  unsigned Bits = G.Step.getBitWidth();
  Value *StayLate =
      G.Compare->isEquality() || !Offset
          ? B.getInt1(!G.Compare->isEquality())
          : B.CreateICmpNE(Next,
                           B.getInt(G.Step.isNegative()
                                        ? APInt::getSignedMaxValue(Bits)
                                        : APInt::getSignedMinValue(Bits)));
  BasicBlock *Start = splitIntoParts(L, Stay);
  B.SetInsertPoint(Start->getTerminator());
  Value *IsEarly = B.CreateICmp(G.Early, SubjectFrom(Start), Limit, "early");

  AM.invalidate(F, PreservedAnalyses::none());
  normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  ValueToValueMapTy Late;
  versionLoop(*Loops.getLoopFor(Header), IsEarly, ".late", Loops,
              AM.getResult<DominatorTreeAnalysis>(F), Late);
  Late[Stay]->replaceAllUsesWith(isa<Constant>(StayLate) ? StayLate
                                                         : &*Late[StayLate]);
  Late[G.Compare]->replaceAllUsesWith(B.getInt1(!G.IsTrueEarly));
  G.Compare->replaceAllUsesWith(B.getInt1(G.IsTrueEarly));
}

static bool trySplitAtGuard(Loop &L, FunctionAnalysisManager &AM) {
  for (BasicBlock *Block : L.blocks()) {
    auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    if (Block == L.getLoopLatch() || !Branch || !Branch->isConditional())
      continue;
    if (std::optional<Guard> G = asGuard(Branch->getCondition(), L)) {
      splitAtGuard(L, *G, AM);
      return true;
    }
  }
  return false;
}

/// The one instruction in L that may write what Load reads, if it is a store
/// that comes after it.
static StoreInst *onlyWriter(LoadInst &Load, const Loop &L,
                             AAResults &Aliases) {
  SmallVector<Instruction *> Writers;
  MemoryLocation Array =
      MemoryLocation::getBeforeOrAfter(Load.getPointerOperand());
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (isModSet(Aliases.getModRefInfo(&I, Array)))
        Writers.push_back(&I);
  auto *Store = Writers.size() == 1 ? dyn_cast<StoreInst>(Writers[0]) : nullptr;
  if (!Store || getLoadStoreType(Store) != Load.getType() ||
      (Store->getParent() == Load.getParent() && Store->comesBefore(&Load)))
    return nullptr;
  return Store;
}

static bool trySplitAtWrite(Loop &L, LoadInst &Load,
                            FunctionAnalysisManager &AM) {
  Function &F = *Load.getFunction();
  StoreInst *Store = onlyWriter(Load, L, AM.getResult<AAManager>(F));
  if (!Store)
    return false;
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  AffineAnalysis Forms(L, L, SE);
  std::optional<Affine> Read = Forms.formOf(Load.getPointerOperand());
  std::optional<Affine> Written = Forms.formOf(Store->getPointerOperand());
  if (!Read || !Written)
    return false;
  const SCEV *Distance = SE.getMinusSCEV(Read->Base, Written->Base);
  if (!isElementStep(*Written->InnerStride, *Store) ||
      !Forms.isKnownBefore(Distance))
    return false;

  auto Expander = makeExpander<SCEVExpander>(SE, "split");
  Instruction *Entry = L.getLoopPreheader()->getTerminator();
  remark("split", Load.getDebugLoc(), F,
         "the loop is split at the one round that may write this element");
  IRBuilder<> B(Entry);
  Value *Writing = B.CreateSDiv(
      B.CreateFreeze(Expander.expandCodeFor(Distance, nullptr, Entry)),
      cast<SCEVConstant>(Written->InnerStride)->getValue(), "writing");
  PHINode *Round = addIterationNumber(L.getHeader(), L.getLoopPreheader(),
                                      L.getLoopLatch(), "round");
  B.SetInsertPoint(onlyExit(L));
  BasicBlock *Start = splitIntoParts(L, B.CreateICmpNE(Round, Writing));
  Load.moveBefore(*Start, Start->getTerminator()->getIterator());
  return true;
}

PreservedAnalyses SplitLoops::run(Function &F, FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM, [&](Loop &L) {
    if (!isPlainLoop(L))
      return false;
    // A read in the header happens in every round, so it is safe to move.
    for (Instruction &I : *L.getHeader())
      if (auto *Load = dyn_cast<LoadInst>(&I);
          Load && L.hasLoopInvariantOperands(Load) &&
          trySplitAtWrite(L, *Load, AM))
        return true;
    return trySplitAtGuard(L, AM);
  });
}
