#include "Analysis/NarrowingCost.h"

#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;
using namespace decaf;

/// Whether Access is in an innermost loop and may be skipped in an iteration,
/// so that the vectorizer would have to mask it.
static bool wouldBeMasked(Instruction &Access, FunctionAnalysisManager &AM) {
  Function &F = *Access.getFunction();
  const Loop *L = AM.getResult<LoopAnalysis>(F).getLoopFor(Access.getParent());
  if (!L || !L->isInnermost() || !L->getLoopLatch())
    return false;
  return !AM.getResult<DominatorTreeAnalysis>(F).dominates(Access.getParent(),
                                                           L->getLoopLatch());
}

static bool hasMaskedAccess(Value &Address, FunctionAnalysisManager &AM) {
  return any_of(Address.users(), [&](User *U) {
    return isa<GEPOperator>(U) ? hasMaskedAccess(*U, AM)
                               : wouldBeMasked(*cast<Instruction>(U), AM);
  });
}

bool decaf::narrowingPays(GlobalVariable &Array, FunctionAnalysisManager &AM) {
  if (isStressed())
    return Array.getValueType()->isArrayTy();
  // A small array is in the cache anyway.
  constexpr uint64_t SmallestBytes = 256 << 10;
  if (Array.getDataLayout().getTypeAllocSize(Array.getValueType()) <
      SmallestBytes)
    return false;
  // AVX2 has no masked loads and stores for elements of 8 or 16 bits.
  return !hasMaskedAccess(Array, AM);
}
