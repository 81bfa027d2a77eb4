// Value numbering: constant folding, copy propagation and the removal of
// common subexpressions, in one walk along each run of blocks that has no join.
//
// Things that are known to be equal get one number. An operand is replaced by
// the best holder of its number, and a computation whose number already has a
// holder becomes a copy.

#include "IR.h"

#include "decaf/AST/Arithmetic.h"

#include <bit>
#include <cmath>
#include <map>

using namespace decaf;
using namespace decaf::lm::ir;

static std::optional<Value> foldConstants(BinaryOp Operator, Value A, Value B) {
  Type::Kind Result = isComparison(Operator) ? Type::Bool : A.Ty;
  if (A.Ty != Type::Float) {
    if (isDivision(Operator) && B.Bits == 0)
      return std::nullopt;
    return Value::integer(
        applyToIntegers(Operator, Type::get(A.Ty), A.Bits, B.Bits), Result);
  }
  auto Left = std::bit_cast<float>(A.Bits),
       Right = std::bit_cast<float>(B.Bits);
  if (isComparison(Operator))
    return Value::integer(compare(Operator, Left, Right), Result);
  // The machine has no immediate for an infinity or a NaN.
  float Number = applyToFloats(Operator, Left, Right);
  if (!std::isfinite(Number))
    return std::nullopt;
  return Value{Result, true, std::bit_cast<int32_t>(Number)};
}

/// The result of 'A Operator B', if that needs no instruction.
static std::optional<Value> fold(BinaryOp Operator, Value A, Value B) {
  if (A.IsConstant && B.IsConstant)
    return foldConstants(Operator, A, B);
  const Value Zero = Value::integer(0), One = Value::integer(1);
  bool Adds = Operator == BinaryOp::Add;
  bool Multiplies = Operator == BinaryOp::Multiply;
  if ((B == Zero && (Adds || Operator == BinaryOp::Subtract)) ||
      (B == One && (Multiplies || Operator == BinaryOp::Divide)))
    return A;
  if ((A == Zero && Adds) || (A == One && Multiplies))
    return B;
  if (Multiplies && (A == Zero || B == Zero))
    return Zero;
  return std::nullopt;
}

namespace {

class Numbering {
public:
  explicit Numbering(const Function &F) : F(F) {}

  /// Returns false if I is not needed.
  bool simplify(Instruction &I);

private:
  using Number = unsigned;
  /// What is computed, by which operator or of which type, and from what.
  using Expression = std::tuple<Op, int, Number, Number>;

  Number fresh() {
    Holders.emplace_back();
    return Holders.size() - 1;
  }
  Number numberOf(Value V);
  Number contentsOf(VariableId Array);
  std::optional<Value> holderOf(Number N);
  void assign(Value Out, Number N);
  bool simplifyComputation(Instruction &I, Expression Key);
  bool simplifyTest(Instruction &I);

  const Function &F;
  /// An array's number stands for its contents, and a store gives it a new one.
  std::map<VariableId, Number> Locals, Globals;
  std::map<Expression, Number> Known;
  /// For each number, a constant or a variable that once held it.
  std::vector<std::optional<Value>> Holders;

  std::map<VariableId, Number> &tableOf(VariableId Id) {
    return F.Variables[Id].isGlobal() ? Globals : Locals;
  }
};

} // namespace

Numbering::Number Numbering::contentsOf(VariableId Id) {
  auto [Entry, IsNew] = tableOf(Id).try_emplace(Id);
  if (IsNew)
    Entry->second = fresh();
  return Entry->second;
}

Numbering::Number Numbering::numberOf(Value V) {
  if (!V.IsConstant) {
    Number N = contentsOf(V.id());
    if (!holderOf(N))
      Holders[N] = V;
    return N;
  }
  auto [Entry, IsNew] = Known.try_emplace({Op::Copy, V.Ty, V.Bits, 0});
  if (IsNew) {
    Entry->second = fresh();
    Holders.back() = V;
  }
  return Entry->second;
}

std::optional<Value> Numbering::holderOf(Number N) {
  std::optional<Value> V = Holders[N];
  if (V && !V->IsConstant && contentsOf(V->id()) != N)
    return std::nullopt;
  return V;
}

void Numbering::assign(Value Out, Number N) {
  tableOf(Out.id())[Out.id()] = N;
  if (!holderOf(N))
    Holders[N] = Out;
}

bool Numbering::simplifyComputation(Instruction &I, Expression Key) {
  auto [Entry, IsNew] = Known.try_emplace(Key);
  if (IsNew)
    Entry->second = fresh();
  std::optional<Value> Same = holderOf(Entry->second);
  if (!Same && I.Opcode == Op::Binary)
    Same = fold(I.Operator, I.In[0], I.In[1]);
  if (!Same) {
    assign(*I.Out, Entry->second);
    return true;
  }
  I = {.Opcode = Op::Copy, .Out = I.Out, .In = {*Same}};
  return simplify(I);
}

bool Numbering::simplifyTest(Instruction &I) {
  std::optional<Value> Outcome = fold(I.Operator, I.In[0], I.In[1]);
  if (I.Opcode == Op::Branch) {
    if (Outcome)
      I = {.Opcode = Op::Jump, .Next = {I.Next[Outcome->Bits ? 0 : 1]}};
    return true;
  }
  // A guard that has been passed once will be passed again.
  Expression Key = {Op::Guard, static_cast<int>(I.Operator), numberOf(I.In[0]),
                    numberOf(I.In[1])};
  return Outcome ? Outcome->Bits != 0 : Known.try_emplace(Key).second;
}

bool Numbering::simplify(Instruction &I) {
  for (Value &V : I.In)
    V = holderOf(numberOf(V)).value_or(V);

  switch (I.Opcode) {
  case Op::Copy: {
    Number N = numberOf(I.In[0]);
    bool IsNeeded = contentsOf(I.Out->id()) != N;
    assign(*I.Out, N);
    return IsNeeded;
  }
  case Op::Binary:
    return simplifyComputation(I, {Op::Binary, static_cast<int>(I.Operator),
                                   numberOf(I.In[0]), numberOf(I.In[1])});
  case Op::Load:
    return simplifyComputation(
        I, {Op::Load, 0, contentsOf(I.Array), numberOf(I.In[0])});
  case Op::Store: {
    Number Stored = numberOf(I.In[1]);
    tableOf(I.Array).erase(I.Array);
    Known[{Op::Load, 0, contentsOf(I.Array), numberOf(I.In[0])}] = Stored;
    return true;
  }
  case Op::Guard:
  case Op::Branch:
    return simplifyTest(I);
  case Op::Call:
    Globals.clear();
    [[fallthrough]];
  default:
    if (I.Out)
      assign(*I.Out, fresh());
    return true;
  }
}

void lm::ir::numberValues(Function &F) {
  std::vector<unsigned> Predecessors = F.countPredecessors();
  auto State = std::make_unique<Numbering>(F);
  const BasicBlock *Previous = nullptr;
  for (auto &B : F.Blocks) {
    if (Previous && (Predecessors[B->Index] != 1 ||
                     !llvm::is_contained(Previous->successors(), B.get())))
      State = std::make_unique<Numbering>(F);
    std::vector<Instruction> Kept;
    for (Instruction &I : B->Code)
      if (State->simplify(I))
        Kept.push_back(std::move(I));
    B->Code = std::move(Kept);
    Previous = B.get();
  }
}
