// Turns a checked function into three-address code, with every check in place.

#include "IR.h"
#include "Instruction.h"

#include "llvm/Support/SaveAndRestore.h"

#include <bit>

using namespace decaf;
namespace ir = decaf::lm::ir;
using ir::Op;
using ir::Value;

namespace {

/// A variable, or an element or a row that is Offset bytes into one.
struct Place {
  ir::VariableId Variable;
  const Type *Ty;
  std::optional<Value> Offset;
};

/// A block that is jumped to before its turn in the layout comes.
using Label = std::unique_ptr<ir::BasicBlock>;

class Lowering {
public:
  Lowering(const FunctionDecl &Source, SiteTable &Sites)
      : Source(Source), Sites(Sites), F{&Source, {}, {}} {}

  ir::Function run();

private:
  static Label newLabel() { return std::make_unique<ir::BasicBlock>(); }
  void begin(Label Block);
  void add(ir::Instruction I);
  void jump(ir::BasicBlock *Target) {
    add({.Opcode = Op::Jump, .Next = {Target}});
  }
  void branch(BinaryOp Test, Value Left, Value Right, ir::BasicBlock *Then,
              ir::BasicBlock *Else);
  Value temporary(const Type *Ty);
  Value compute(BinaryOp Operator, Value Left, Value Right);
  const DecafSite *site(SourceLoc Loc, StringRef Subject = "") {
    return Sites.at(Loc, Source.Id.Text, Subject);
  }

  void lower(const Stmt &S);
  void lowerIf(const If &S);
  void lowerLoop(const Loop &S);
  void lowerRead(const Read &S);
  void fillArray(const Place &To, const std::optional<Place> &From);

  Value lowerValue(const Expr &E);
  Value lowerBinary(const Binary &E);
  Value lowerConditionToValue(const Expr &E);
  std::optional<Value> lowerCall(const Call &C);
  void lowerCondition(const Expr &E, ir::BasicBlock *Then,
                      ir::BasicBlock *Else);
  Place lowerPlace(const Expr &E);
  Value load(const Place &From);
  void store(const Place &To, Value V);

  const FunctionDecl &Source;
  SiteTable &Sites;
  ir::Function F;
  llvm::DenseMap<const VarDecl *, ir::VariableId> Globals;
  /// Null after a jump.
  ir::BasicBlock *Current = nullptr;
  ir::BasicBlock *BreakTarget = nullptr, *ContinueTarget = nullptr;
};

} // namespace

ir::Function ir::lower(const FunctionDecl &F, SiteTable &Sites) {
  return Lowering(F, Sites).run();
}

ir::Function Lowering::run() {
  begin(newLabel());
  if (Source.frameSize() >= lm::MemorySize) {
    add({.Opcode = Op::Fail, .Fails = {DECAF_STACK_OVERFLOW}});
    return std::move(F);
  }
  for (const VarDecl *Var : Source.Locals)
    F.Variables.push_back({Var->Ty, Var});
  lower(*Source.Body);
  if (Current && Source.Result->is(Type::Void))
    add({.Opcode = Op::Return});
  else if (Current)
    add({.Opcode = Op::Fail,
         .Fails = {DECAF_NO_RESULT,
                   site(Source.Body->Close.Start, Source.Id.Text)}});
  return std::move(F);
}

void Lowering::begin(Label Block) {
  if (Current)
    jump(Block.get());
  Current = Block.get();
  Block->Index = F.Blocks.size();
  F.Blocks.push_back(std::move(Block));
}

void Lowering::add(ir::Instruction I) {
  if (!Current)
    begin(newLabel());
  Current->Code.push_back(std::move(I));
  if (Current->last().Opcode >= Op::Jump)
    Current = nullptr;
}

void Lowering::branch(BinaryOp Test, Value Left, Value Right,
                      ir::BasicBlock *Then, ir::BasicBlock *Else) {
  add({.Opcode = Op::Branch,
       .In = {Left, Right},
       .Operator = Test,
       .Next = {Then, Else}});
}

Value Lowering::temporary(const Type *Ty) {
  F.Variables.push_back({Ty});
  return {Ty->kind(), false, static_cast<int32_t>(F.Variables.size() - 1)};
}

Value Lowering::compute(BinaryOp Operator, Value Left, Value Right) {
  Value Out =
      temporary(Type::get(isComparison(Operator) ? Type::Bool : Left.Ty));
  add({.Opcode = Op::Binary,
       .Out = Out,
       .In = {Left, Right},
       .Operator = Operator});
  return Out;
}

void Lowering::lower(const Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block:
    for (const Stmt *Child : cast<Block>(S).Body)
      lower(*Child);
    return;
  case StmtKind::Declare:
    for (const VarDecl *Var : cast<Declare>(S).Vars) {
      Place Whole = {Var->Slot, Var->Ty, std::nullopt};
      if (Var->Ty->isArray())
        fillArray(Whole, std::nullopt);
      else
        store(Whole, Value::integer(0, Var->Ty->kind()));
    }
    return;
  case StmtKind::Assign: {
    const auto &A = cast<Assign>(S);
    Place Target = lowerPlace(*A.Target);
    if (Target.Ty->isArray())
      return fillArray(Target, lowerPlace(*A.Value));
    return store(Target, lowerValue(*A.Value));
  }
  case StmtKind::CallStmt:
    lowerCall(*cast<Call>(cast<CallStmt>(S).TheCall));
    return;
  case StmtKind::If:
    return lowerIf(cast<If>(S));
  case StmtKind::Loop:
    return lowerLoop(cast<Loop>(S));
  case StmtKind::Return:
    if (const Expr *Result = cast<Return>(S).Value)
      return add({.Opcode = Op::Return, .In = {lowerValue(*Result)}});
    return add({.Opcode = Op::Return});
  case StmtKind::Break:
    return jump(BreakTarget);
  case StmtKind::Continue:
    return jump(ContinueTarget);
  case StmtKind::Read:
    return lowerRead(cast<Read>(S));
  case StmtKind::Write:
    for (const Expr *Item : cast<Write>(S).Operands)
      add({.Opcode = Op::Write,
           .In = {lowerValue(*Item)},
           .Fails = {.Site = site(S.Range.Start)}});
    return;
  case StmtKind::RangeFor:
  case StmtKind::FileStmt:
    break;
  }
  llvm_unreachable("the machine's language has no such statement");
}

void Lowering::lowerIf(const If &S) {
  Label Then = newLabel(), Else = newLabel(), End = newLabel();
  lowerCondition(*S.Condition, Then.get(), S.Else ? Else.get() : End.get());
  begin(std::move(Then));
  lower(*S.Then);
  if (S.Else) {
    if (Current)
      jump(End.get());
    begin(std::move(Else));
    lower(*S.Else);
  }
  begin(std::move(End));
}

void Lowering::lowerLoop(const Loop &S) {
  Label Body = newLabel(), Step = newLabel(), End = newLabel();
  if (S.Init)
    lower(*S.Init);
  begin(newLabel());
  ir::BasicBlock *Test = Current;
  llvm::SaveAndRestore OuterBreak(BreakTarget, End.get());
  llvm::SaveAndRestore OuterContinue(ContinueTarget,
                                     S.Step ? Step.get() : Test);
  lowerCondition(*S.Condition, Body.get(), End.get());
  begin(std::move(Body));
  lower(*S.Body);
  if (S.Step) {
    begin(std::move(Step));
    lower(*S.Step);
  }
  jump(Test);
  begin(std::move(End));
}

void Lowering::lowerRead(const Read &S) {
  for (const Expr *Target : S.Operands) {
    Place To = lowerPlace(*Target);
    Value Input = temporary(To.Ty);
    add({.Opcode = Op::Read,
         .Out = Input,
         .Fails = {.Site = site(S.Range.Start)}});
    store(To, Input);
  }
}

/// Copies From, or else zeros, into To, with a loop over the elements.
void Lowering::fillArray(const Place &To, const std::optional<Place> &From) {
  const Type *Element = To.Ty;
  while (Element->isArray())
    Element = Element->element();
  Value Done = temporary(Type::get(Type::Int));
  auto ElementOf = [&](const Place &Array) -> Place {
    return {Array.Variable, Element,
            Array.Offset ? compute(BinaryOp::Add, *Array.Offset, Done) : Done};
  };

  add({.Opcode = Op::Copy, .Out = Done, .In = {Value::integer(0)}});
  Label End = newLabel();
  begin(newLabel());
  ir::BasicBlock *Body = Current;
  Value V = From ? load(ElementOf(*From)) : Value::integer(0, Element->kind());
  store(ElementOf(To), V);
  add({.Opcode = Op::Binary,
       .Out = Done,
       .In = {Done, Value::integer(static_cast<int64_t>(Element->size()))},
       .Operator = BinaryOp::Add});
  branch(BinaryOp::Less, Done,
         Value::integer(static_cast<int64_t>(To.Ty->size())), Body, End.get());
  begin(std::move(End));
}

Value Lowering::lowerValue(const Expr &E) {
  auto Float = [](float Number) {
    return Value{Type::Float, true, std::bit_cast<int32_t>(Number)};
  };
  switch (E.Kind) {
  case ExprKind::IntLiteral:
    return Value::integer(cast<IntLiteral>(E).Value, E.Ty->kind());
  case ExprKind::FloatLiteral:
    return Float(cast<FloatLiteral>(E).Value);
  case ExprKind::VarRef:
  case ExprKind::Subscript:
    return load(lowerPlace(E));
  case ExprKind::Unary: {
    Value Operand = lowerValue(*cast<Unary>(E).Operand);
    if (cast<Unary>(E).Op == UnaryOp::Not)
      return compute(BinaryOp::Equal, Operand, Value::integer(0, Type::Bool));
    // The machine has no unary minus, and 0.0 - 0.0 is not -0.0.
    if (E.Ty->is(Type::Float))
      return compute(BinaryOp::Multiply, Operand, Float(-1));
    return compute(BinaryOp::Subtract, Value::integer(0), Operand);
  }
  case ExprKind::Binary:
    return lowerBinary(cast<Binary>(E));
  case ExprKind::Call:
    return *lowerCall(cast<Call>(E));
  default:
    llvm_unreachable("the machine's language has no such value");
  }
}

Value Lowering::lowerBinary(const Binary &E) {
  if (isShortCircuit(E.Op))
    return lowerConditionToValue(E);
  Value Left = lowerValue(*E.Left);
  Value Right = lowerValue(*E.Right);
  if (isDivision(E.Op) && E.Ty->is(Type::Int))
    add({.Opcode = Op::Guard,
         .In = {Right, Value::integer(0)},
         .Operator = BinaryOp::Equal,
         .Fails = {DECAF_DIVISION_BY_ZERO, site(E.operatorLoc())}});
  return compute(E.Op, Left, Right);
}

Value Lowering::lowerConditionToValue(const Expr &E) {
  Value Out = temporary(E.Ty);
  Label Then = newLabel(), End = newLabel();
  add({.Opcode = Op::Copy, .Out = Out, .In = {Value::integer(0, Type::Bool)}});
  lowerCondition(E, Then.get(), End.get());
  begin(std::move(Then));
  add({.Opcode = Op::Copy, .Out = Out, .In = {Value::integer(1, Type::Bool)}});
  begin(std::move(End));
  return Out;
}

std::optional<Value> Lowering::lowerCall(const Call &C) {
  ir::Instruction I = {.Opcode = Op::Call, .Callee = C.Callee};
  for (const Expr *Argument : C.Arguments)
    I.In.push_back(lowerValue(*Argument));
  if (!C.Ty->is(Type::Void))
    I.Out = temporary(C.Ty);
  add(I);
  return I.Out;
}

void Lowering::lowerCondition(const Expr &E, ir::BasicBlock *Then,
                              ir::BasicBlock *Else) {
  if (const auto *Not = dyn_cast<Unary>(&E))
    return lowerCondition(*Not->Operand, /*Then=*/Else, /*Else=*/Then);
  const auto *B = dyn_cast<Binary>(&E);
  if (!B)
    return branch(BinaryOp::NotEqual, lowerValue(E),
                  Value::integer(0, Type::Bool), Then, Else);
  if (isComparison(B->Op)) {
    Value Left = lowerValue(*B->Left);
    return branch(B->Op, Left, lowerValue(*B->Right), Then, Else);
  }
  Label Open = newLabel();
  if (B->Op == BinaryOp::AndThen)
    lowerCondition(*B->Left, Open.get(), Else);
  else
    lowerCondition(*B->Left, Then, Open.get());
  begin(std::move(Open));
  lowerCondition(*B->Right, Then, Else);
}

Place Lowering::lowerPlace(const Expr &E) {
  if (const auto *Ref = dyn_cast<VarRef>(&E)) {
    if (!Ref->Var->IsGlobal)
      return {Ref->Var->Slot, E.Ty, std::nullopt};
    auto [Entry, IsNew] = Globals.try_emplace(Ref->Var, F.Variables.size());
    if (IsNew)
      F.Variables.push_back({E.Ty, Ref->Var});
    return {Entry->second, E.Ty, std::nullopt};
  }

  const auto &S = cast<Subscript>(E);
  Place Base = lowerPlace(*S.Base);
  Value Index = lowerValue(*S.Index);
  Value Length = Value::integer(Base.Ty->length());
  Name Array = S.array().Id;
  ir::Failure Fails = {DECAF_OUT_OF_BOUNDS, site(Array.loc(), Array.Text),
                       Length.Bits};
  add({.Opcode = Op::Guard,
       .In = {Index, Value::integer(0)},
       .Operator = BinaryOp::Less,
       .Fails = Fails});
  add({.Opcode = Op::Guard,
       .In = {Index, Length},
       .Operator = BinaryOp::GreaterEqual,
       .Fails = Fails});
  Value Offset = compute(BinaryOp::Multiply, Index,
                         Value::integer(static_cast<int64_t>(E.Ty->size())));
  if (Base.Offset)
    Offset = compute(BinaryOp::Add, *Base.Offset, Offset);
  return {Base.Variable, E.Ty, Offset};
}

static Value valueOf(const Place &Scalar) {
  return {Scalar.Ty->kind(), false, static_cast<int32_t>(Scalar.Variable)};
}

Value Lowering::load(const Place &From) {
  // A local cannot change before its value is used, but a call may come
  // between the read of a global and its use.
  if (!From.Offset && !F.Variables[From.Variable].isGlobal())
    return valueOf(From);
  Value Out = temporary(From.Ty);
  if (From.Offset)
    add({.Opcode = Op::Load,
         .Out = Out,
         .In = {*From.Offset},
         .Array = From.Variable});
  else
    add({.Opcode = Op::Copy, .Out = Out, .In = {valueOf(From)}});
  return Out;
}

void Lowering::store(const Place &To, Value V) {
  if (To.Offset)
    add({.Opcode = Op::Store, .In = {*To.Offset, V}, .Array = To.Variable});
  else
    add({.Opcode = Op::Copy, .Out = valueOf(To), .In = {V}});
}
