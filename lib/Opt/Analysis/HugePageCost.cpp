#include "Analysis/HugePageCost.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

static constexpr uint64_t SmallestGathered = 256 << 10,
                          LargestGathered = 8 << 20;
/// The most memory that gathering can waste on account of one function. A limit
/// for the whole program would make a loop slower in a larger one.
static constexpr uint64_t MostPerFunction = 32 << 20;

static uint64_t sizeOf(const GlobalVariable &Global) {
  return Global.getDataLayout().getTypeAllocSize(Global.getValueType());
}

using Functions = SmallPtrSet<const Function *, 8>;

/// Adds the functions that use Address, also through constant offsets.
static void findUsers(const Constant &Address, Functions &Into) {
  for (const User *U : Address.users()) {
    if (const auto *I = dyn_cast<Instruction>(U))
      Into.insert(I->getFunction());
    else if (const auto *Offset = dyn_cast<ConstantExpr>(U))
      findUsers(*Offset, Into);
  }
}

GatheringCost::GatheringCost()
    : TakesSmallArrays(unlessStressed(false, {false, true})) {}

bool GatheringCost::pays(const GlobalVariable &Array) const {
  uint64_t Size = sizeOf(Array);
  uint64_t Smallest = TakesSmallArrays ? CacheLineSize : SmallestGathered;
  if (Size < Smallest || Size > LargestGathered)
    return false;
  Functions Users;
  findUsers(Array, Users);
  return any_of(Users, [&](const Function *F) {
    return Charged.lookup(F) + Size <= MostPerFunction;
  });
}

void GatheringCost::charge(const GlobalVariable &Array) {
  Functions Users;
  findUsers(Array, Users);
  for (const Function *F : Users)
    Charged[F] += sizeOf(Array);
}

bool GatheringCost::isWorthABlock(uint64_t Bytes) const {
  return Bytes >= HugePageSize || TakesSmallArrays;
}

SweepCost::SweepCost()
    : TakesSmallArrays(unlessStressed(false, {false, false, false, true})) {}

bool SweepCost::paysFor(const GlobalVariable &Array) const {
  return sizeOf(Array) > LargestGathered || TakesSmallArrays;
}

bool SweepCost::paysBefore(const Loop &L) {
  // Deeper in a nest, the advice would be repeated too often.
  constexpr unsigned Deepest = 2;
  return L.getLoopDepth() <= Deepest;
}

Value *SweepCost::emitIsDense(IRBuilderBase &B, Value *InnerStride,
                              Value *RowBytes, Value *OuterStride) {
  // A row skips no page, and the gap after it is at most a page longer than it.
  // Compared without sign, a negative stride is too large.
  Value *RowsAreDense = B.CreateICmpULE(InnerStride, B.getInt64(PageSize));
  Value *LongestStride =
      B.CreateAdd(B.CreateShl(RowBytes, 1), B.getInt64(PageSize));
  return B.CreateAnd(RowsAreDense, B.CreateICmpULE(OuterStride, LongestStride));
}
