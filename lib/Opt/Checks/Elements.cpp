// Speculative load hoisting, a form of loop-invariant code motion (Aho, Lam,
// Sethi and Ullman, "Compilers: Principles, Techniques, and Tools"). An element
// with an invariant subscript is read once, before a loop that never writes its
// array. LLVM cannot do that, because the read must wait for its check.
//
//   for j = 0, n { check i; use(w[i]); }
//
//   t = w[clamp(i)];  for j = 0, n { check i; use(t); }
//
// We know each array's size, so the early read can be kept inside the array
// whatever the subscript is. The check stays where it was: if it passes, the
// early read had the right element, and if it fails, nothing uses the value.
//
// This matters most where the element is part of a subscript or a guard, as in
// 'best[j - weight[i]]', which can only then be tested ahead of the loop.
//
// Preconditions: alias analysis sees every write, since the loop makes no
// calls. The speculated work is one load for each entry to the loop.

#include "Analysis/Elements.h"
#include "Analysis/LoopShape.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"

using namespace llvm;
using namespace decaf;

static bool hoist(LoadInst &Load, Loop &L, AAResults &Aliases) {
  std::optional<Element> Place =
      L.hasLoopInvariantOperands(&Load) ? Element::of(Load) : std::nullopt;
  if (!Place || Place->mayBeWrittenIn(L, Aliases))
    return false;
  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  // A clamped offset may be any number of bytes, so promise no alignment.
  Value *Early = B.CreateAlignedLoad(Load.getType(), Place->clampedAddress(B),
                                     Align(1), Load.getName());
  remark("elements", Load.getDebugLoc(), *Load.getFunction(),
         "this element is read once, before the loop");
  Load.replaceAllUsesWith(Early);
  Load.eraseFromParent();
  return true;
}

PreservedAnalyses HoistElements::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  AAResults &Aliases = AM.getResult<AAManager>(F);
  // Each candidate costs a walk over its loop.
  for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    if (!L->isInnermost() || !L->getLoopPreheader() || makesCalls(*L) ||
        instructionCount(*L) > limits::LargestForElements)
      continue;
    for (BasicBlock *Block : L->blocks())
      for (Instruction &I : make_early_inc_range(*Block))
        if (auto *Load = dyn_cast<LoadInst>(&I))
          Changed |= hoist(*Load, *L, Aliases);
  }
  return preservedIf(!Changed);
}
