#include "decaf/AST/Arithmetic.h"

#include "decaf_runtime.h"

using namespace decaf;

int64_t decaf::wrapTo(const Type *Ty, int64_t Value) {
  switch (Ty->kind()) {
  case Type::Bool:
    return Value != 0;
  case Type::Char:
    return static_cast<uint8_t>(Value);
  case Type::Int:
    return static_cast<int32_t>(Value);
  case Type::UInt:
    return static_cast<uint32_t>(Value);
  case Type::Long:
    return Value;
  default:
    llvm_unreachable("not an integer type");
  }
}

int64_t decaf::negate(const Type *Ty, int64_t Value) {
  return applyToIntegers(BinaryOp::Subtract, Ty, 0, Value);
}

int64_t decaf::applyToIntegers(BinaryOp Op, const Type *Ty, int64_t Left,
                               int64_t Right) {
  // Unsigned arithmetic wraps in C++ too.
  uint64_t X = Left, Y = Right;
  switch (Op) {
  case BinaryOp::Add:
    return wrapTo(Ty, X + Y);
  case BinaryOp::Subtract:
    return wrapTo(Ty, X - Y);
  case BinaryOp::Multiply:
    return wrapTo(Ty, X * Y);
  case BinaryOp::Divide:
    return Right == -1 ? negate(Ty, Left) : Left / Right;
  case BinaryOp::Remainder:
    return Right == -1 ? 0 : Left % Right;
  case BinaryOp::And:
  case BinaryOp::AndThen:
    return Left & Right;
  case BinaryOp::Or:
  case BinaryOp::OrElse:
    return Left | Right;
  case BinaryOp::Xor:
    return Left ^ Right;
  default:
    return compare(Op, Left, Right);
  }
}

float decaf::applyToFloats(BinaryOp Op, float Left, float Right) {
  switch (Op) {
  case BinaryOp::Add:
    return Left + Right;
  case BinaryOp::Subtract:
    return Left - Right;
  case BinaryOp::Multiply:
    return Left * Right;
  case BinaryOp::Divide:
    return Left / Right;
  case BinaryOp::Remainder:
    return decaf_float_remainder(Left, Right);
  default:
    llvm_unreachable("not an arithmetic operator");
  }
}

static std::optional<int64_t> fold(const Expr &E, unsigned Levels) {
  if (Levels == 0 || (!E.Ty->isInteger() && !E.Ty->is(Type::Bool)))
    return std::nullopt;
  if (const auto *Literal = dyn_cast<IntLiteral>(&E))
    return Literal->Value;
  if (const auto *Conversion = dyn_cast<Convert>(&E))
    if (std::optional<int64_t> Value = fold(*Conversion->Operand, Levels - 1))
      return wrapTo(E.Ty, *Value);
  if (const auto *U = dyn_cast<Unary>(&E))
    if (std::optional<int64_t> Value = fold(*U->Operand, Levels - 1))
      return U->Op == UnaryOp::Not ? !*Value : negate(E.Ty, *Value);
  if (const auto *B = dyn_cast<Binary>(&E))
    if (std::optional<int64_t> Left = fold(*B->Left, Levels - 1))
      if (std::optional<int64_t> Right = fold(*B->Right, Levels - 1))
        if (*Right != 0 || !isDivision(B->Op))
          return applyToIntegers(B->Op, B->Left->Ty, *Left, *Right);
  return std::nullopt;
}

std::optional<int64_t> decaf::constantValue(const Expr &E) {
  // Callers ask at every level of a tree, so the answer must come quickly.
  constexpr unsigned Levels = 8;
  return fold(E, Levels);
}
