#include "Analysis/Distances.h"
#include "Analysis/Affine.h"
#include "Analysis/LoopShape.h"

#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;
using namespace decaf;

std::optional<Distances> Distances::of(const Loop &L, ScalarEvolution &SE,
                                       AAResults &Aliases) {
  SmallVector<Instruction *> Accesses = accessesIn(L);
  auto Stores = make_filter_range(Accesses, IsaPred<StoreInst>);
  if (Stores.empty() || !all_of(Accesses, IsaPred<LoadInst, StoreInst>))
    return std::nullopt;

  AffineAnalysis Forms(L, L, SE);
  Distances Found;
  Found.Element = getLoadStoreType(*Stores.begin());
  for (Instruction *Store : Stores) {
    Value *Target = getLoadStorePointerOperand(Store);
    std::optional<Affine> Written = Forms.formOf(Target);
    if (!Written || !isUnitStride(*Written->InnerStride, *Store))
      return std::nullopt;
    for (Instruction *Other : Accesses) {
      Value *Address = getLoadStorePointerOperand(Other);
      if (Other == Store || Aliases.isNoAlias(getUnderlyingObject(Address),
                                              getUnderlyingObject(Target)))
        continue;
      std::optional<Affine> Touched = Forms.formOf(Address);
      if (!Touched || Touched->InnerStride != Written->InnerStride ||
          getLoadStoreType(Other) != Found.Element ||
          getLoadStoreType(Store) != Found.Element)
        return std::nullopt;
      const SCEV *Distance = SE.getMinusSCEV(Touched->Base, Written->Base);
      if (!Forms.isKnownBefore(Distance))
        return std::nullopt;
      if (Distance->isZero())
        Found.HasZero = true;
      else
        Found.Nonzero.insert(Distance);
    }
  }
  return Found;
}
