// Induction variable widening. Gives an affine address to an access whose
// 32-bit subscript cannot wrap, where ScalarEvolution does not see that. The
// vectorizer would otherwise need a run-time test for wrapping, and a loop that
// needs one is not certified.
//
//   for j = k, n { ... a[zext(j - w)] ... }
//
//   p = &a[zext(k - w)];  for i = 0, n - k { ... p[i] ... }
//
// If the subscript wrapped, the address would jump by about 4 GiB from one
// iteration to the next. That cannot happen to an access that runs in every
// iteration, since both addresses are in one smaller array.
//
// Preconditions: every access that the program makes is inside its own array.

#include "Analysis/Elements.h"
#include "Loops/LoopTools.h"
#include "Passes.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

/// An array and a stride up to this size leave a gap below 4 GiB.
static constexpr uint64_t Gibibyte = 1 << 30;

namespace {

/// The address in the first iteration, and what each iteration adds to it.
struct Progression {
  const SCEV *First;
  APInt Stride;
};

} // namespace

/// What S would be if its one narrow induction variable did not wrap. Only sums
/// and products with constants may lead to that, since a division would shrink
/// the jump.
static std::optional<Progression> withoutWrap(const SCEV *S, const Loop &L,
                                              ScalarEvolution &SE) {
  if (isa<SCEVZeroExtendExpr, SCEVSignExtendExpr>(S)) {
    const auto *Narrow = dyn_cast<SCEVAddRecExpr>(S->operands().front());
    if (!Narrow || Narrow->getLoop() != &L ||
        !Narrow->getType()->isIntegerTy(32) || !S->getType()->isIntegerTy(64))
      return std::nullopt;
    const auto *Step = dyn_cast<SCEVConstant>(Narrow->getStepRecurrence(SE));
    if (!Step)
      return std::nullopt;
    return Progression{
        SE.getCastExpr(S->getSCEVType(), Narrow->getStart(), S->getType()),
        Step->getAPInt().sext(64)};
  }

  auto Varies = [&](const SCEV *Part) { return !SE.isLoopInvariant(Part, &L); };
  if (!isa<SCEVAddExpr, SCEVMulExpr>(S) || count_if(S->operands(), Varies) != 1)
    return std::nullopt;
  SmallVector<const SCEV *> Operands(S->operands());
  const SCEV *&Varying = *find_if(Operands, Varies);
  std::optional<Progression> Inner = withoutWrap(Varying, L, SE);
  if (!Inner)
    return std::nullopt;
  Varying = Inner->First;
  if (isa<SCEVAddExpr>(S))
    return Progression{SE.getAddExpr(Operands), Inner->Stride};
  const auto *Factor = dyn_cast<SCEVConstant>(S->operands().front());
  if (!Factor || Operands.size() != 2)
    return std::nullopt;
  return Progression{SE.getMulExpr(Operands),
                     Inner->Stride * Factor->getAPInt()};
}

static bool widenSubscripts(Loop &L, FunctionAnalysisManager &AM) {
  if (!isPlainLoop(L))
    return false;
  Function &F = *L.getHeader()->getParent();
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  auto Expander = makeExpander<SCEVExpander>(SE, "first");
  Instruction *Entry = L.getLoopPreheader()->getTerminator();

  SmallMapVector<Value *, Progression, 4> Proven;
  for (BasicBlock *Block : L.blocks()) {
    if (!AM.getResult<DominatorTreeAnalysis>(F).dominates(Block,
                                                          L.getLoopLatch()))
      continue;
    for (Instruction &I : *Block) {
      std::optional<Element> Place =
          isa<LoadInst, StoreInst>(I) ? Element::of(I) : std::nullopt;
      if (!Place || Place->Size > Gibibyte)
        continue;
      Value *Address = getLoadStorePointerOperand(&I);
      std::optional<Progression> Found =
          withoutWrap(SE.getSCEV(Address), L, SE);
      if (Found && Found->Stride.abs().ule(Gibibyte) &&
          Expander.isSafeToExpandAt(Found->First, Entry))
        Proven.insert({Address, *Found});
    }
  }
  if (Proven.empty())
    return false;

  PHINode *Iteration = addIterationNumber(L.getHeader(), L.getLoopPreheader(),
                                          L.getLoopLatch(), "iteration");
  for (const auto &[Address, Steps] : Proven) {
    Value *First = Expander.expandCodeFor(Steps.First, nullptr, Entry);
    IRBuilder<> B(cast<Instruction>(Address));
    Value *Affine = B.CreateInBoundsPtrAdd(
        First, B.CreateMul(Iteration, B.getInt(Steps.Stride)));
    Address->replaceAllUsesWith(Affine);
  }
  for (Value *Address : make_first_range(Proven))
    cast<Instruction>(Address)->eraseFromParent();
  return true;
}

PreservedAnalyses WidenSubscripts::run(Function &F,
                                       FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM,
                               [&](Loop &L) { return widenSubscripts(L, AM); });
}
