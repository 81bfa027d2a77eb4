#include "Frame.h"

using namespace decaf;
using namespace decaf::lm;

int64_t Frame::grow(uint64_t Bytes) {
  return Size += static_cast<int64_t>(Bytes);
}

Frame::Frame(const ir::Function &F) : Depths(F.Variables.size()) {
  size_t Parameters = F.Source->Parameters.size();
  Size = parameter(Parameters) - 4;
  for (size_t Id = 0; Id < std::min(Parameters, Depths.size()); ++Id)
    Depths[Id] = parameter(Id);

  // A small frame allows deeper recursion, so temporaries share slots if each
  // is live in only one block. Any other variable has a slot of its own.
  std::vector<const ir::BasicBlock *> Home(F.Variables.size());
  auto Own = [&](ir::VariableId Id) {
    if (!Depths[Id] && !F.Variables[Id].isGlobal())
      Depths[Id] = grow(4);
  };
  for (ir::VariableId Id : F.variablesAcrossBlocks())
    Own(Id);
  for (const auto &B : F.Blocks)
    for (const ir::Instruction &I : B->Code)
      if (I.Out && std::exchange(Home[I.Out->id()], B.get()))
        Own(I.Out->id());

  std::vector<int64_t> Free;
  for (const auto &B : F.Blocks)
    shareSlots(F, *B, Free);
  for (auto [Id, Var] : llvm::enumerate(F.Variables))
    if (Var.Ty->isArray() && !Var.isGlobal())
      Depths[Id] = grow(Var.Ty->size());
}

/// Walks backwards: a variable takes a slot at its last use, and gives it back
/// at its one definition.
void Frame::shareSlots(const ir::Function &F, const ir::BasicBlock &B,
                       std::vector<int64_t> &Free) {
  llvm::DenseSet<ir::VariableId> Borrowers;
  auto Borrow = [&](ir::Value V) {
    if (V.IsConstant || Depths[V.id()] || F.Variables[V.id()].isGlobal())
      return;
    if (Free.empty())
      Free.push_back(grow(4));
    Depths[V.id()] = Free.back();
    Free.pop_back();
    Borrowers.insert(V.id());
  };
  for (const ir::Instruction &I : llvm::reverse(B.Code)) {
    if (I.Out) {
      Borrow(*I.Out);
      if (Borrowers.erase(I.Out->id()))
        Free.push_back(Depths[I.Out->id()]);
    }
    for (ir::Value V : I.In)
      Borrow(V);
  }
}
