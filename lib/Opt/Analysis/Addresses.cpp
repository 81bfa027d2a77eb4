#include "Analysis/Addresses.h"
#include "Analysis/LoopShape.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;
using namespace decaf;

/// Adds the indices of one instruction to Address. Returns false if it cannot.
static bool addIndices(GEPOperator &Step, const DataLayout &Layout,
                       DecomposedAddress &Address) {
  for (auto At = gep_type_begin(Step); At != gep_type_end(Step); ++At) {
    auto *Number = dyn_cast<ConstantInt>(At.getOperand());
    if (At.getIndexedType()->isScalableTy())
      return false;
    if (StructType *Record = At.getStructTypeOrNull()) {
      Address.Offset += Layout.getStructLayout(Record)->getElementOffset(
          Number->getZExtValue());
      continue;
    }
    uint64_t Stride = At.getSequentialElementStride(Layout);
    if (Number)
      Address.Offset += Number->getValue().sextOrTrunc(64) * Stride;
    else if (Stride != 0)
      Address.Terms.push_back({At.getOperand(), Stride});
  }
  return true;
}

std::optional<DecomposedAddress> DecomposedAddress::of(Value *Pointer,
                                                       const DataLayout &Layout,
                                                       AtLoopExits Exits) {
  DecomposedAddress Address = {Pointer, APInt(64, 0), {}};
  while (true) {
    if (Exits == AtLoopExits::LookThrough)
      Address.Base = throughExits(Address.Base);
    auto *Step = dyn_cast<GEPOperator>(Address.Base);
    if (!Step)
      return Address;
    if (!addIndices(*Step, Layout, Address))
      return std::nullopt;
    Address.Base = Step->getPointerOperand();
  }
}
