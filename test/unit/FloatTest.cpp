#include "decaf_runtime.h"

#include <gtest/gtest.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <random>

static std::string format(float Value) {
  char Text[DECAF_FLOAT_TEXT_SIZE];
  return {Text, Text + decaf_format_float(Text, Value)};
}

/// The significant digits of a decimal, without its point or its exponent.
static std::string digitsOf(std::string Text) {
  Text = Text.substr(0, Text.find_first_of("eE"));
  std::erase(Text, '.');
  Text.erase(0, Text.find_first_not_of("-0"));
  return Text.erase(Text.find_last_not_of('0') + 1);
}

static void expectShortest(float Value) {
  char Text[64];
  char *End =
      std::to_chars(Text, std::end(Text), Value, std::chars_format::scientific)
          .ptr;
  EXPECT_EQ(digitsOf(format(Value)), digitsOf({Text, End}));
  EXPECT_EQ(std::strtof(format(Value).c_str(), nullptr), Value);
}

static float randomFloat(std::mt19937 &Random) {
  return std::bit_cast<float>(static_cast<uint32_t>(Random()));
}

TEST(Float, PrintsAsJavaDoes) {
  EXPECT_EQ(format(100), "100.0");
  EXPECT_EQ(format(1234567), "1234567.0");
  EXPECT_EQ(format(12345678), "1.2345678E7");
  EXPECT_EQ(format(0.00123F), "0.00123");
  EXPECT_EQ(format(-0.000999F), "-9.99E-4");
  EXPECT_EQ(format(3.4028235e38F), "3.4028235E38");
  EXPECT_EQ(format(-0.0F), "-0.0");
  EXPECT_EQ(format(-NAN), "NaN");
}

TEST(Float, PrintsTheShortestDigitsThatReadBack) {
  for (int Exponent = -126; Exponent < 128; ++Exponent)
    expectShortest(std::ldexp(1.0F, Exponent));
  std::mt19937 Random(1);
  for (int Trial = 0; Trial < 20000; ++Trial)
    if (float Value = randomFloat(Random); std::isnormal(Value))
      expectShortest(Value);
}

TEST(Float, RemainderIsThatOfC) {
  auto Expect = [](float Left, float Right) {
    EXPECT_EQ(format(decaf_float_remainder(Left, Right)),
              format(std::fmod(Left, Right)))
        << Left << " % " << Right;
  };
  for (float Left : {0.0F, -0.0F, 6.0F, -6.0F, INFINITY, NAN})
    for (float Right : {0.0F, 3.0F, -4.0F, INFINITY, NAN})
      Expect(Left, Right);
  std::mt19937 Random(2);
  for (int Trial = 0; Trial < 5000; ++Trial) {
    float Left = randomFloat(Random);
    Expect(Left, randomFloat(Random));
  }
}
