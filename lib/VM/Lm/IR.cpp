#include "IR.h"

using namespace decaf;
using namespace decaf::lm;

std::vector<ir::VariableId> ir::Function::variablesAcrossBlocks() const {
  std::vector<VariableId> Result;
  std::vector<bool> IsListed(Variables.size());
  std::vector<const BasicBlock *> LastWriter(Variables.size());
  for (const auto &B : Blocks) {
    for (const Instruction &I : B->Code) {
      for (Value V : I.In) {
        if (V.IsConstant || LastWriter[V.id()] == B.get() || IsListed[V.id()])
          continue;
        IsListed[V.id()] = true;
        Result.push_back(V.id());
      }
      if (I.Out)
        LastWriter[I.Out->id()] = B.get();
    }
  }
  return Result;
}

std::vector<unsigned> ir::Function::countPredecessors() const {
  std::vector<unsigned> Counts(Blocks.size());
  // The call leads to the entry.
  Counts[0] = 1;
  for (const auto &B : Blocks)
    for (const BasicBlock *Next : B->successors())
      ++Counts[Next->Index];
  return Counts;
}

BinaryOp ir::negated(BinaryOp Operator) {
  switch (Operator) {
  case BinaryOp::Less:
    return BinaryOp::GreaterEqual;
  case BinaryOp::LessEqual:
    return BinaryOp::Greater;
  case BinaryOp::Greater:
    return BinaryOp::LessEqual;
  case BinaryOp::GreaterEqual:
    return BinaryOp::Less;
  case BinaryOp::Equal:
    return BinaryOp::NotEqual;
  case BinaryOp::NotEqual:
    return BinaryOp::Equal;
  default:
    llvm_unreachable("not a comparison");
  }
}
