#include "Analysis/Recurrences.h"
#include "Analysis/LoopShape.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace decaf;

using Slice = SmallSetVector<Value *, 8>;

/// Phi, and all that L computes from it in this iteration or a later one.
static Slice forwardSlice(PHINode &Phi, const Loop &L) {
  Slice Found;
  Found.insert(&Phi);
  for (size_t Next = 0; Next < Found.size(); ++Next)
    for (User *U : Found[Next]->users())
      if (L.contains(cast<Instruction>(U)))
        Found.insert(U);
  return Found;
}

/// An opcode, and for a call its intrinsic.
using Operation = std::pair<unsigned, Intrinsic::ID>;

/// The operation by which I folds one more value into a partial result.
static std::optional<Operation> reducingOperation(Instruction &I,
                                                  const Slice &Partial) {
  if (!isa<BinaryOperator, MinMaxIntrinsic>(I))
    return std::nullopt;
  bool IsLeft = Partial.contains(I.getOperand(0));
  if (IsLeft == Partial.contains(I.getOperand(1)))
    return std::nullopt;
  if (auto *Extreme = dyn_cast<MinMaxIntrinsic>(&I))
    return Operation(Instruction::Call, Extreme->getIntrinsicID());
  if (I.getOpcode() == Instruction::Sub && IsLeft)
    return Operation(Instruction::Add, Intrinsic::not_intrinsic);
  if (I.isAssociative())
    return Operation(I.getOpcode(), Intrinsic::not_intrinsic);
  return std::nullopt;
}

/// Whether I only picks one of several partial results of this iteration.
static bool choosesAmong(Instruction &I, const Slice &Partial, const Loop &L) {
  auto IsPartial = [&](Value *V) { return Partial.contains(V); };
  if (auto *Select = dyn_cast<SelectInst>(&I))
    return !IsPartial(Select->getCondition()) &&
           IsPartial(Select->getTrueValue()) &&
           IsPartial(Select->getFalseValue());
  return isa<PHINode>(I) && I.getParent() != L.getHeader() &&
         all_of(I.operand_values(), IsPartial);
}

bool decaf::isIntegerReduction(PHINode &Phi, const Loop &L) {
  Slice Partial = forwardSlice(Phi, L);
  if (!Phi.getType()->isIntegerTy() || !Partial.contains(nextValueOf(Phi, L)))
    return false;
  std::optional<Operation> Only;
  for (Value *V : drop_begin(Partial)) {
    auto &I = *cast<Instruction>(V);
    if (choosesAmong(I, Partial, L))
      continue;
    std::optional<Operation> Own = reducingOperation(I, Partial);
    if (!Own || Only.value_or(*Own) != Own)
      return false;
    Only = Own;
  }
  return Only.has_value();
}

bool decaf::isFirstOrderRecurrence(PHINode &Phi, const Loop &L) {
  Value *Next = nextValueOf(Phi, L);
  return !L.isLoopInvariant(Next) && !forwardSlice(Phi, L).contains(Next);
}
