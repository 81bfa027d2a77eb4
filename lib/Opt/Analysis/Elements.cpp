#include "Analysis/Elements.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/MemoryBuiltins.h"

using namespace llvm;
using namespace decaf;

std::optional<Element> Element::of(Instruction &Access) {
  const DataLayout &Layout = Access.getDataLayout();
  Element E = {getLoadStorePointerOperand(&Access),
               0,
               Layout.getTypeStoreSize(getLoadStoreType(&Access)),
               {},
               APInt(64, 0)};
  OffsetTerms Steps;
  while (auto *Subscript = dyn_cast<GEPOperator>(E.Array)) {
    if (!Subscript->collectOffset(Layout, 64, Steps, E.Offset))
      return std::nullopt;
    E.Array = Subscript->getPointerOperand();
  }
  // Each use of a subscript may have widened it for itself.
  for (const auto &[Subscript, Step] : Steps) {
    auto *Wide = dyn_cast<SExtInst>(Subscript);
    E.Steps.try_emplace(Wide ? Wide->getOperand(0) : Subscript, 64, 0)
        .first->second += Step;
  }
  if (!isa<GlobalVariable, AllocaInst>(E.Array) ||
      !getObjectSize(E.Array, E.Size, Layout, nullptr) || E.Size < E.Width)
    return std::nullopt;
  return E;
}

Value *Element::safeAddress(IRBuilderBase &B,
                            function_ref<Value *(Value *)> Index) const {
  // The sum is right whenever it matters, and narrow lanes are quicker.
  unsigned Bits = Size <= INT32_MAX ? 32 : 64;
  Value *Sum = B.getInt(Offset.trunc(Bits));
  for (const auto &[Subscript, Step] : Steps) {
    Value *V = Index(Subscript);
    V = B.CreateSExtOrTrunc(V, V->getType()->getWithNewBitWidth(Bits));
    V = B.CreateMul(V, ConstantInt::get(V->getType(), Step.trunc(Bits)));
    if (Sum->getType()->isVectorTy())
      std::swap(Sum, V);
    if (auto *Lanes = dyn_cast<VectorType>(V->getType());
        Lanes && Lanes != Sum->getType())
      Sum = B.CreateVectorSplat(Lanes->getElementCount(), Sum);
    Sum = B.CreateAdd(V, Sum);
  }
  Sum = B.CreateBinaryIntrinsic(Intrinsic::umin, B.CreateFreeze(Sum),
                                ConstantInt::get(Sum->getType(), Size - Width));
  return B.CreateInBoundsPtrAdd(
      Array, B.CreateZExt(Sum, Sum->getType()->getWithNewBitWidth(64)));
}

bool Element::mayBeWrittenIn(const Loop &L, AAResults &Aliases) const {
  MemoryLocation Whole = MemoryLocation::getBeforeOrAfter(Array);
  return any_of(L.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      return I.mayWriteToMemory() && isModSet(Aliases.getModRefInfo(&I, Whole));
    });
  });
}
