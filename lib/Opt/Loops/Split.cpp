// Index-set splitting (Allen and Kennedy, "Optimizing Compilers for Modern
// Architectures", 2001). Splits a loop's iterations into consecutive parts that
// are each simple enough to vectorize. There are two reasons to split.
//
// A test of an induction variable, whose outcome changes at one point, or for
// one iteration:
//
//   for j = 0, n { if (j >= k) { A } B }
//
//   for j = 0, k { B }  for j = k, n { A B }
//
// An element that every iteration reads and at most one writes. It is read
// before the loop, and again after that iteration:
//
//   for j = 0, n { d[j] = f(d[k], j); }
//
//   t = d[k];  for j = 0, k + 1 { d[j] = f(t, j); }
//   t = d[k];  for j = k + 1, n { d[j] = f(t, j); }
//
// Both work by making the loop stop early, inside a new outer loop that resumes
// it where it stopped. So the iterations keep their order. There is no cost
// model: a small loop is split wherever one of these is recognized.
//
// Preconditions: the loop has no check or call, and its latch is its only exit.
// What is computed ahead of the loop is frozen, since the iterations that would
// have computed it may never run.

#include "Analysis/Affine.h"
#include "Analysis/BranchFacts.h"
#include "Analysis/InductionVariables.h"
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

/// A comparison of an induction variable, plus or minus an optional offset,
/// with a limit. The loop changes neither the offset nor the limit.
struct Guard {
  ICmpInst *Compare;
  PHINode *Variable;
  bool Falls;
  std::optional<Increment> Offset;
  /// 'Variable + Offset Early Limit' holds in the first iterations, if in any.
  CmpInst::Predicate Early;
  Value *Limit;
  /// The outcome of Compare in those iterations.
  bool IsTrueEarly;
};

} // namespace

/// Compare as a guard on Phi, if Phi has a constant step and does not wrap.
static std::optional<Guard> asGuardOn(PHINode &Phi, ICmpInst &Compare,
                                      const Loop &L) {
  std::optional<InductionVariable> Variable = InductionVariable::match(Phi, L);
  if (!Variable || !Variable->cannotWrap())
    return std::nullopt;
  std::optional<int64_t> Step = Variable->constantStep();
  std::optional<Fact> Test = factStatedBy({&Compare, /*Holds=*/true});
  if (!Step || !Test)
    return std::nullopt;
  if (L.isLoopInvariant(Test->Left))
    Test = Test->swapped();
  CmpInst::Predicate Predicate = Test->preferSigned();
  if (CmpInst::isUnsigned(Predicate) || !L.isLoopInvariant(Test->Right))
    return std::nullopt;

  // The sum may wrap. With a step of one, that is at a value that is known.
  std::optional<Increment> Offset = Increment::match(Test->Left, &Phi);
  if (Test->Left != &Phi &&
      !(Offset && Variable->hasUnitStep() && L.isLoopInvariant(Offset->Amount)))
    return std::nullopt;

  bool Falls = *Step < 0;
  bool IsLess = ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
  bool IsTrueEarly =
      Compare.isEquality() ? Predicate == CmpInst::ICMP_NE : IsLess != Falls;
  CmpInst::Predicate Early =
      IsTrueEarly ? Predicate : CmpInst::getInversePredicate(Predicate);
  return Guard{&Compare, &Phi, Falls, Offset, Early, Test->Right, IsTrueEarly};
}

/// The first guard among the operands of Condition's '&&' and '||'.
static std::optional<Guard> findGuard(Value *Condition, const Loop &L,
                                      unsigned Depth = 0) {
  constexpr unsigned Deepest = 4;
  Value *X = nullptr, *Y = nullptr;
  if (Depth < Deepest &&
      match(Condition, m_LogicalOp(m_Value(X), m_Value(Y)))) {
    std::optional<Guard> First = findGuard(X, L, Depth + 1);
    return First ? First : findGuard(Y, L, Depth + 1);
  }
  if (auto *Compare = dyn_cast<ICmpInst>(Condition))
    for (PHINode &Phi : L.getHeader()->phis())
      if (std::optional<Guard> Found = asGuardOn(Phi, *Compare, L))
        return Found;
  return std::nullopt;
}

/// Whether the guard's late outcome is sure to last into the iteration in which
/// its left side is Next. An equality holds for one iteration, and an
/// inequality for all the rest, or until the sum wraps.
static Value *staysLate(const Guard &G, Value *Next, IRBuilder<> &B) {
  if (G.Compare->isEquality())
    return B.getFalse();
  if (!G.Offset)
    return B.getTrue();
  unsigned Bits = Next->getType()->getIntegerBitWidth();
  APInt Wrapped =
      G.Falls ? APInt::getSignedMaxValue(Bits) : APInt::getSignedMinValue(Bits);
  return B.CreateICmpNE(Next, B.getInt(Wrapped));
}

/// Makes two copies of L, in each of which the guard is a constant. Each runs
/// while its constant is right, and an outer loop then chooses again.
static void splitAtGuard(Loop &L, const Guard &G, FunctionAnalysisManager &AM) {
  BasicBlock *Header = L.getHeader(), *Latch = L.getLoopLatch();
  Function &F = *Header->getParent();
  remark("split", G.Compare->getDebugLoc(), F,
         "the loop is split where this test changes its outcome");
  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  Value *Limit = B.CreateFreeze(G.Limit), *Offset = nullptr;
  if (G.Offset) {
    Offset = B.CreateFreeze(G.Offset->Amount);
    if (G.Offset->subtracts())
      Offset = B.CreateNeg(Offset);
  }
  auto LeftSideAfter = [&](BasicBlock *Predecessor) {
    Value *Variable = G.Variable->getIncomingValueForBlock(Predecessor);
    return Offset ? B.CreateAdd(Variable, Offset) : Variable;
  };
  B.SetInsertPoint(Latch->getTerminator());
  Value *Next = LeftSideAfter(Latch);
  Value *Stay = B.CreateICmp(G.Early, Next, Limit);
  Value *StayLate = staysLate(G, Next, B);
  BasicBlock *Start = splitIntoParts(L, Stay);
  B.SetInsertPoint(Start->getTerminator());
  Value *IsEarly = B.CreateICmp(G.Early, LeftSideAfter(Start), Limit, "early");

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
    if (std::optional<Guard> G = findGuard(Branch->getCondition(), L)) {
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

/// Load has an invariant address. A store with a unit stride reaches that in at
/// most one iteration, whose number is the distance divided by the stride.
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
  if (!isUnitStride(*Written->InnerStride, *Store) ||
      !Forms.isKnownBefore(Distance))
    return false;

  auto Expander = makeExpander<SCEVExpander>(SE, "split");
  Instruction *Entry = L.getLoopPreheader()->getTerminator();
  remark("split", Load.getDebugLoc(), F,
         "the loop is split at the one iteration that may write this element");
  IRBuilder<> B(Entry);
  Value *Writing = B.CreateSDiv(
      B.CreateFreeze(Expander.expandCodeFor(Distance, nullptr, Entry)),
      cast<SCEVConstant>(Written->InnerStride)->getValue(), "writing");
  PHINode *Iteration = addIterationNumber(L.getHeader(), L.getLoopPreheader(),
                                          L.getLoopLatch(), "iteration");
  B.SetInsertPoint(onlyExit(L));
  BasicBlock *Start = splitIntoParts(L, B.CreateICmpNE(Iteration, Writing));
  Load.moveBefore(*Start, Start->getTerminator()->getIterator());
  return true;
}

PreservedAnalyses SplitLoops::run(Function &F, FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM, [&](Loop &L) {
    if (!isPlainLoop(L))
      return false;
    // A read in the header happens in every iteration, so it is safe to move.
    for (Instruction &I : *L.getHeader())
      if (auto *Load = dyn_cast<LoadInst>(&I);
          Load && L.hasLoopInvariantOperands(Load) &&
          trySplitAtWrite(L, *Load, AM))
        return true;
    return trySplitAtGuard(L, AM);
  });
}
