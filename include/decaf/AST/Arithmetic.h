// What the operators compute. The interpreter runs on these definitions, and
// everything that folds constants in the tree agrees with it by using them.

#ifndef DECAF_AST_ARITHMETIC_H
#define DECAF_AST_ARITHMETIC_H

#include "decaf/AST/Expr.h"

namespace decaf {

/// Brings Value into the range of an integer or boolean type, by wrapping.
int64_t wrapTo(const Type *Ty, int64_t Value);

int64_t negate(const Type *Ty, int64_t Value);

/// Applies Op to two integers or booleans of type Ty. A comparison gives 1 or
/// 0. A divisor must not be zero.
int64_t applyToIntegers(BinaryOp Op, const Type *Ty, int64_t Left,
                        int64_t Right);

/// Applies an arithmetic operator to two floats.
float applyToFloats(BinaryOp Op, float Left, float Right);

template <typename T> bool compare(BinaryOp Op, T Left, T Right) {
  switch (Op) {
  case BinaryOp::Less:
    return Left < Right;
  case BinaryOp::LessEqual:
    return Left <= Right;
  case BinaryOp::Greater:
    return Left > Right;
  case BinaryOp::GreaterEqual:
    return Left >= Right;
  case BinaryOp::Equal:
    return Left == Right;
  case BinaryOp::NotEqual:
    return Left != Right;
  default:
    llvm_unreachable("not a comparison");
  }
}

/// The value of a checked integer or boolean expression that is made of a few
/// literals and cannot fail.
std::optional<int64_t> constantValue(const Expr &E);

} // namespace decaf

#endif // DECAF_AST_ARITHMETIC_H
