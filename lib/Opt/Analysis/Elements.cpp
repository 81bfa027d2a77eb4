#include "Analysis/Elements.h"
#include "Analysis/Addresses.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static void addSubscript(Element &E, Value *Subscript, const APInt &Stride) {
  // Each use of a subscript may have widened it for itself.
  if (auto *Wide = dyn_cast<SExtInst>(Subscript))
    Subscript = Wide->getOperand(0);
  E.Strides.try_emplace(Subscript, 64, 0).first->second += Stride;
}

/// Takes apart a sum of the kind that Element::address makes. It wraps as
/// addresses do, so that is exact.
static void addByteOffset(Element &E, Value *Bytes, unsigned Depth = 0) {
  constexpr unsigned Deepest = 4;
  Value *X = nullptr, *Y = nullptr;
  const APInt *Number = nullptr;
  bool IsWide = Bytes->getType()->isIntegerTy(64);
  if (IsWide && match(Bytes, m_APInt(Number))) {
    E.Offset += *Number;
  } else if (IsWide && Depth < Deepest &&
             match(Bytes, m_Add(m_Value(X), m_Value(Y)))) {
    addByteOffset(E, X, Depth + 1);
    addByteOffset(E, Y, Depth + 1);
  } else if (IsWide && match(Bytes, m_Mul(m_Value(X), m_APInt(Number)))) {
    addSubscript(E, X, *Number);
  } else {
    addSubscript(E, Bytes, APInt(64, 1));
  }
}

std::optional<Element> Element::of(Instruction &Access) {
  if (Access.isVolatile() || Access.isAtomic())
    return std::nullopt;
  const DataLayout &Layout = Access.getDataLayout();
  std::optional<DecomposedAddress> Address =
      DecomposedAddress::of(getLoadStorePointerOperand(&Access), Layout);
  if (!Address)
    return std::nullopt;
  Element E = {Address->Base,
               0,
               Layout.getTypeStoreSize(getLoadStoreType(&Access)),
               {},
               Address->Offset};
  SmallMapVector<Value *, APInt, 4> Strides;
  for (auto [Index, Stride] : Address->Terms)
    Strides.try_emplace(Index, 64, 0).first->second += Stride;
  for (const auto &[Subscript, Stride] : Strides) {
    if (Stride.isOne())
      addByteOffset(E, Subscript);
    else
      addSubscript(E, Subscript, Stride);
  }
  if (!isa<GlobalVariable, AllocaInst>(E.Array) ||
      !getObjectSize(E.Array, E.Size, Layout, nullptr) || E.Size < E.Width)
    return std::nullopt;
  return E;
}

bool Element::hasSubscriptsOf(const Element &Other) const {
  return Strides.size() == Other.Strides.size() &&
         all_of(Strides, [&](const auto &Own) {
           const auto *Theirs = Other.Strides.find(Own.first);
           return Theirs != Other.Strides.end() && Theirs->second == Own.second;
         });
}

Align Element::alignment(const DataLayout &Layout) const {
  Align Result = commonAlignment(Array->getPointerAlignment(Layout),
                                 Offset.getZExtValue());
  for (const APInt &Stride : make_second_range(Strides))
    Result = commonAlignment(Result, Stride.getZExtValue());
  return Result;
}

Value *Element::address(IRBuilderBase &B) const {
  Value *Sum = B.getInt(Offset);
  for (const auto &[Subscript, Stride] : Strides)
    Sum =
        B.CreateAdd(B.CreateMul(B.CreateSExtOrTrunc(Subscript, B.getInt64Ty()),
                                B.getInt(Stride)),
                    Sum);
  return B.CreateInBoundsPtrAdd(Array, Sum);
}

Value *Element::clampedAddress(IRBuilderBase &B,
                               function_ref<Value *(Value *)> Index) const {
  // An offset inside the array is exact in 32 bits if the size fits in them,
  // and vectors of those are quicker.
  unsigned Bits = Size <= INT32_MAX ? 32 : 64;
  Value *Sum = B.getInt(Offset.trunc(Bits));
  for (const auto &[Subscript, Stride] : Strides) {
    Value *V = Index(Subscript);
    V = B.CreateSExtOrTrunc(V, V->getType()->getWithNewBitWidth(Bits));
    V = B.CreateMul(V, ConstantInt::get(V->getType(), Stride.trunc(Bits)));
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
