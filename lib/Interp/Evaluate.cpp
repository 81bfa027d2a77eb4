// Expressions and locations.

#include "Evaluator.h"

#include "decaf/AST/Arithmetic.h"
#include "llvm/Support/Endian.h"

using namespace decaf;
namespace endian = llvm::support::endian;
constexpr llvm::endianness Native = llvm::endianness::native;

Value Evaluator::load(const Type *Ty, Address From) {
  if (Ty->is(Type::Float))
    return {.Float = endian::read<float>(From, Native)};
  if (Ty->is(Type::Long))
    return {endian::read<int64_t>(From, Native)};
  return {wrapTo(Ty, Ty->size() == 1 ? *From : endian::read32(From, Native))};
}

void Evaluator::store(const Type *Ty, Value V, Address To) {
  if (Ty->is(Type::Float))
    endian::write<float>(To, V.Float, Native);
  else if (Ty->is(Type::Long))
    endian::write64(To, V.Int, Native);
  else if (Ty->size() == 1)
    *To = static_cast<char>(V.Int);
  else
    endian::write32(To, V.Int, Native);
}

Address Evaluator::addressOf(const VarDecl &Var) const {
  return Var.IsGlobal ? Globals + GlobalLayout.Offsets[Var.Slot]
                      : Current->Start + Current->Variables->Offsets[Var.Slot];
}

Address Evaluator::locate(const Expr &E) {
  if (const auto *Ref = dyn_cast<VarRef>(&E))
    return addressOf(*Ref->Var);
  // Nothing writes to a string but a callout that breaks C's rules.
  if (const auto *Text = dyn_cast<StringLiteral>(&E))
    return const_cast<Address>(Text->Value.data());
  if (const auto *Invalid = dyn_cast<InvalidExpr>(&E))
    raise(*Invalid);

  const auto &S = cast<Subscript>(E);
  if (Strict)
    beginOperands(S.Range.Start, *S.Base, *S.Index);
  Address Base = locate(*S.Base);
  if (Strict)
    Order.next(*S.Index);
  int64_t Index = evaluate(*S.Index).Int;
  if (Strict)
    Order.end();
  int64_t Length = S.Base->Ty->length();
  if (Index < 0 || Index >= Length) {
    if (Strict)
      noteBadSubscript(S, Index);
    Name Array = S.array().Id;
    decaf_fail_bounds64(Index, Length, site(Array.loc(), Array.Text));
  }
  return Base + Index * S.storedType()->size();
}

Value Evaluator::fetch(const Expr &Location) {
  Address From = locate(Location);
  if (Strict)
    noteRead(Location, From);
  return load(Location.storedType(), From);
}

Value Evaluator::evaluate(const Expr &E) {
  switch (E.Kind) {
  case ExprKind::Invalid:
    raise(cast<InvalidExpr>(E));
  case ExprKind::IntLiteral:
    return {cast<IntLiteral>(E).Value};
  case ExprKind::FloatLiteral:
    return {.Float = cast<FloatLiteral>(E).Value};
  case ExprKind::VarRef:
  case ExprKind::Subscript:
    return fetch(E);
  case ExprKind::Unary:
    return evaluateUnary(cast<Unary>(E));
  case ExprKind::Binary:
    return evaluateBinary(cast<Binary>(E));
  case ExprKind::Convert:
    return evaluateConvert(cast<Convert>(E));
  case ExprKind::Call:
    return evaluateCall(cast<Call>(E));
  case ExprKind::Callout:
    return callOut(cast<Callout>(E));
  case ExprKind::StringLiteral:
    break;
  }
  llvm_unreachable("a string is not a value");
}

Value Evaluator::evaluateUnary(const Unary &U) {
  Value Operand = evaluate(*U.Operand);
  if (U.Op == UnaryOp::Not)
    return {!Operand.Int};
  if (U.Ty->is(Type::Float))
    return {.Float = -Operand.Float};
  if (Strict)
    checkArithmetic(BinaryOp::Subtract, U.Ty, 0, Operand.Int, U.Range.Start);
  return {negate(U.Ty, Operand.Int)};
}

Value Evaluator::evaluateBinary(const Binary &B) {
  if (Strict && !isShortCircuit(B.Op))
    return evaluateStrictly(B);
  Value Left = evaluate(*B.Left);
  if ((B.Op == BinaryOp::AndThen && !Left.Int) ||
      (B.Op == BinaryOp::OrElse && Left.Int))
    return Left;
  return combine(B, Left, evaluate(*B.Right));
}

Value Evaluator::combine(const Binary &B, Value Left, Value Right) {
  const Type *Ty = B.Left->Ty;
  if (Ty->is(Type::Float) && isComparison(B.Op))
    return {compare(B.Op, Left.Float, Right.Float)};
  if (Ty->is(Type::Float))
    return {.Float = applyToFloats(B.Op, Left.Float, Right.Float)};
  return apply(B.Op, Ty, Left, Right, B.operatorLoc());
}

Value Evaluator::apply(BinaryOp Op, const Type *Ty, Value Left, Value Right,
                       SourceLoc Loc) {
  if (Strict)
    checkArithmetic(Op, Ty, Left.Int, Right.Int, Loc);
  if (isDivision(Op) && Right.Int == 0)
    decaf_fail_divisor(site(Loc));
  return {applyToIntegers(Op, Ty, Left.Int, Right.Int)};
}

Value Evaluator::evaluateConvert(const Convert &C) {
  int64_t Operand = evaluate(*C.Operand).Int;
  int64_t Result = wrapTo(C.Ty, Operand);
  if (Strict && Result != Operand && !C.Ty->is(Type::UInt))
    refuse(C.Range.Start, "the value does not fit its new type");
  return {Result};
}

Value Evaluator::evaluateCall(const Call &C) {
  if (call(*C.Callee, C.Arguments))
    return Returned;
  if (Strict)
    refuse(C.Id.loc(), "the call gives no result");
  decaf_fail_result(site(C.Id.loc(), C.Id.Text));
}

void Evaluator::raise(const InvalidExpr &E) {
  for (const Expr *Operand : E.Operands)
    evaluate(*Operand);
  decaf_fail(DECAF_TYPE_ERROR, site(E.Range.Start), "%.*s",
             static_cast<int>(E.Message.size()), E.Message.begin());
}
