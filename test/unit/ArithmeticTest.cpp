#include "decaf/AST/Arithmetic.h"

#include <gtest/gtest.h>

using namespace decaf;
using enum BinaryOp;

TEST(Arithmetic, IntsWrap) {
  const Type *Int = Type::get(Type::Int);
  EXPECT_EQ(applyToIntegers(Add, Int, INT32_MAX, 1), INT32_MIN);
  EXPECT_EQ(applyToIntegers(Multiply, Int, 65536, 65537), 65536);
  EXPECT_EQ(applyToIntegers(Divide, Int, INT32_MIN, -1), INT32_MIN);
  EXPECT_EQ(applyToIntegers(Remainder, Int, INT32_MIN, -1), 0);
}

TEST(Arithmetic, DivisionTruncates) {
  const Type *Int = Type::get(Type::Int);
  EXPECT_EQ(applyToIntegers(Divide, Int, -7, 2), -3);
  EXPECT_EQ(applyToIntegers(Remainder, Int, -7, 2), -1);
}

TEST(Arithmetic, UnsignedTypesStayPositive) {
  const Type *UInt = Type::get(Type::UInt);
  EXPECT_EQ(applyToIntegers(Multiply, UInt, UINT32_MAX, UINT32_MAX), 1);
  EXPECT_EQ(applyToIntegers(Subtract, UInt, 0, 1), UINT32_MAX);
  EXPECT_EQ(wrapTo(Type::get(Type::Char), -1), 255);
}
