#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"

#include "llvm/IR/Constants.h"

using namespace llvm;
using namespace decaf;

/// V as an increment of each operand for which it is one. Addition commutes, so
/// 'x + y' is an increment of x and of y, while 'x - y' is one of x alone.
static SmallVector<std::pair<Value *, Increment>, 2> readingsOf(Value *V) {
  auto *Update = dyn_cast<BinaryOperator>(V);
  if (!Update || !Update->getType()->isIntegerTy())
    return {};
  Value *Left = Update->getOperand(0), *Right = Update->getOperand(1);
  switch (Update->getOpcode()) {
  case Instruction::Add:
    return {{Left, {Update, Right}}, {Right, {Update, Left}}};
  case Instruction::Sub:
    return {{Left, {Update, Right}}};
  default:
    return {};
  }
}

std::optional<Increment> Increment::match(Value *V, const Value *X) {
  for (auto [Operand, Reading] : readingsOf(V))
    if (Operand == X)
      return Reading;
  return std::nullopt;
}

std::optional<int64_t> Increment::constantStep() const {
  const auto *Number = dyn_cast<ConstantInt>(Amount);
  // With a bit to spare, neither the step nor its negation overflows.
  if (!Number || !Number->getValue().isSignedIntN(63))
    return std::nullopt;
  return subtracts() ? -Number->getSExtValue() : Number->getSExtValue();
}

std::optional<InductionVariable> InductionVariable::match(PHINode &Phi,
                                                          const Loop &L) {
  if (Phi.getParent() != L.getHeader())
    return std::nullopt;
  std::optional<Increment> Step =
      Increment::match(throughExits(nextValueOf(Phi, L)), &Phi);
  if (!Step || !L.isLoopInvariant(Step->Amount))
    return std::nullopt;
  return InductionVariable{*Step, &Phi};
}

bool decaf::isPointerInductionVariable(PHINode &Phi, const Loop &L) {
  auto *Advance = dyn_cast<GetElementPtrInst>(nextValueOf(Phi, L));
  return Advance && Advance->getPointerOperand() == &Phi &&
         all_of(Advance->indices(),
                [&](Value *Index) { return L.isLoopInvariant(Index); });
}

/// Whether V comes from Phi by increments alone, on every path. Adds those to
/// Found, by a depth-first search backwards from V.
static bool findIncrements(Value *V, const PHINode &Phi, unsigned Depth,
                           SmallVectorImpl<Increment> &Found) {
  constexpr unsigned Deepest = 5, WidestMerge = 5;
  if (V == &Phi)
    return true;
  if (Depth == Deepest)
    return false;
  auto ComesFromPhi = [&](Value *Operand) {
    return findIncrements(Operand, Phi, Depth + 1, Found);
  };
  if (auto *Merge = dyn_cast<PHINode>(V))
    return Merge->getNumIncomingValues() <= WidestMerge &&
           all_of(Merge->incoming_values(), ComesFromPhi);
  if (auto *Choice = dyn_cast<SelectInst>(V))
    return ComesFromPhi(Choice->getTrueValue()) &&
           ComesFromPhi(Choice->getFalseValue());

  size_t Before = Found.size();
  for (auto [Operand, Reading] : readingsOf(V)) {
    if (ComesFromPhi(Operand)) {
      Found.push_back(Reading);
      return true;
    }
    Found.truncate(Before);
  }
  return false;
}

SmallVector<Increment> decaf::incrementsOf(PHINode &Phi, const Loop &L) {
  SmallVector<Increment> Found;
  if (!findIncrements(nextValueOf(Phi, L), Phi, 0, Found))
    Found.clear();
  return Found;
}
