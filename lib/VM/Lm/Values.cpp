// Value numbering over extended basic blocks, with constant folding, copy
// propagation and common subexpression elimination. See Cooper and Torczon,
// "Engineering a Compiler", on local and superlocal value numbering.
//
//   t1 = a + b             t1 = a + b
//   c = a                  c = a
//   t2 = c + b      =>     t2 = t1
//   n = 2                  n = 2
//   t3 = n * 4             t3 = 8
//
// Values that are known to be equal get the same number. A number's leader is a
// constant, or a variable that still holds that value. Each operand is replaced
// by the leader of its number, and a computation whose number has a leader
// becomes a copy. DeadStores.cpp then removes the copies that nothing reads.
//
// The tables carry over to the next block in the layout if the current block is
// its only predecessor. Otherwise they start empty, so whatever they hold is
// true on every path to the instruction at hand.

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

class ValueNumbering {
public:
  explicit ValueNumbering(const Function &F) : F(F) {}

  /// Rewrites I, and records its effect. Returns false if I is not needed.
  bool simplify(Instruction &I);

private:
  using Number = unsigned;
  /// What is computed, by which operator or of which type, and from what.
  using Expression = std::tuple<Op, int, Number, Number>;

  Number newNumber() {
    Leaders.emplace_back();
    return Leaders.size() - 1;
  }
  Number numberOf(Value V);
  /// The number of what a variable or an array holds now.
  Number contentsOf(VariableId Id);
  /// Empty if the leader was a variable that has since been assigned to.
  std::optional<Value> leaderOf(Number N);
  void assign(Value Out, Number N);
  // These return what simplify() does.
  bool simplifyComputation(Instruction &I, Expression Key);
  bool simplifyTest(Instruction &I);

  const Function &F;
  /// An array's number stands for its contents, and a store gives it a new one.
  /// The globals are apart because a call may change them all.
  std::map<VariableId, Number> Locals, Globals;
  /// The constants, computations and guards that have been seen.
  std::map<Expression, Number> Known;
  /// For each number, its leader, which may be out of date.
  std::vector<std::optional<Value>> Leaders;

  std::map<VariableId, Number> &tableOf(VariableId Id) {
    return F.Variables[Id].isGlobal() ? Globals : Locals;
  }
};

} // namespace

ValueNumbering::Number ValueNumbering::contentsOf(VariableId Id) {
  auto [Entry, IsNew] = tableOf(Id).try_emplace(Id);
  if (IsNew)
    Entry->second = newNumber();
  return Entry->second;
}

ValueNumbering::Number ValueNumbering::numberOf(Value V) {
  if (!V.IsConstant) {
    Number N = contentsOf(V.id());
    if (!leaderOf(N))
      Leaders[N] = V;
    return N;
  }
  auto [Entry, IsNew] = Known.try_emplace({Op::Copy, V.Ty, V.Bits, 0});
  if (IsNew) {
    Entry->second = newNumber();
    Leaders.back() = V;
  }
  return Entry->second;
}

std::optional<Value> ValueNumbering::leaderOf(Number N) {
  std::optional<Value> V = Leaders[N];
  if (V && !V->IsConstant && contentsOf(V->id()) != N)
    return std::nullopt;
  return V;
}

void ValueNumbering::assign(Value Out, Number N) {
  tableOf(Out.id())[Out.id()] = N;
  if (!leaderOf(N))
    Leaders[N] = Out;
}

bool ValueNumbering::simplifyComputation(Instruction &I, Expression Key) {
  auto [Entry, IsNew] = Known.try_emplace(Key);
  if (IsNew)
    Entry->second = newNumber();
  std::optional<Value> Same = leaderOf(Entry->second);
  if (!Same && I.Opcode == Op::Binary)
    Same = fold(I.Operator, I.In[0], I.In[1]);
  if (!Same) {
    assign(*I.Out, Entry->second);
    return true;
  }
  I = {.Opcode = Op::Copy, .Out = I.Out, .In = {*Same}};
  return simplify(I);
}

bool ValueNumbering::simplifyTest(Instruction &I) {
  std::optional<Value> Outcome = fold(I.Operator, I.In[0], I.In[1]);
  if (I.Opcode == Op::Branch) {
    if (Outcome)
      I = {.Opcode = Op::Jump, .Next = {I.Next[Outcome->Bits ? 0 : 1]}};
    return true;
  }
  Expression Key = {Op::Guard, static_cast<int>(I.Operator), numberOf(I.In[0]),
                    numberOf(I.In[1])};
  // A guard is needed unless its condition is false, or the same guard has been
  // passed already.
  if (Outcome)
    return Outcome->Bits != 0;
  return Known.try_emplace(Key).second;
}

bool ValueNumbering::simplify(Instruction &I) {
  for (Value &V : I.In)
    V = leaderOf(numberOf(V)).value_or(V);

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
    // Earlier loads from the array are out of date, but a load of this element
    // gives the value that is stored (store-to-load forwarding).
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
      assign(*I.Out, newNumber());
    return true;
  }
}

void lm::ir::numberValues(Function &F) {
  std::vector<unsigned> Predecessors = F.countPredecessors();
  auto State = std::make_unique<ValueNumbering>(F);
  const BasicBlock *Previous = nullptr;
  for (auto &B : F.Blocks) {
    if (Previous && (Predecessors[B->Index] != 1 ||
                     !llvm::is_contained(Previous->successors(), B.get())))
      State = std::make_unique<ValueNumbering>(F);
    std::vector<Instruction> Kept;
    for (Instruction &I : B->Code)
      if (State->simplify(I))
        Kept.push_back(std::move(I));
    B->Code = std::move(Kept);
    Previous = B.get();
  }
}
