// Float printing and remainder.

#include "internal.h"

#include <math.h>
#include <stdlib.h>

/// The number Digits * 10^Exponent.
typedef struct Decimal {
  uint32_t Digits;
  int Exponent;
} Decimal;

static bool readsBackAs(Decimal D, float Value) {
  char Text[DECAF_FLOAT_TEXT_SIZE];
  snprintf(Text, sizeof Text, "%ue%d", D.Digits, D.Exponent);
  return strtof(Text, NULL) == Value;
}

static Decimal roundToDigits(float Value, int Count) {
  char Text[DECAF_FLOAT_TEXT_SIZE];
  snprintf(Text, sizeof Text, "%.*e", Count - 1, (double)Value);
  Decimal D = {0, 0};
  const char *Next = Text;
  for (; *Next != 'e'; ++Next)
    if (decaf_is_digit(*Next))
      D.Digits = D.Digits * 10 + (uint32_t)(*Next - '0');
  D.Exponent = (int)strtol(Next + 1, NULL, 10) - (Count - 1);
  return D;
}

// Java always shows two digits, so it picks the best two: 1.4E-45, not 1.0E-45.
static Decimal shortestDecimal(float Value) {
  enum { ALWAYS_ENOUGH = 9 };
  for (int Count = 2; Count < ALWAYS_ENOUGH; ++Count) {
    Decimal D = roundToDigits(Value, Count);
    if (readsBackAs(D, Value))
      return D;
    // At a power of two the next float up is twice as far as the next down,
    // so a decimal above may read back where the nearest one does not.
    ++D.Digits;
    if (readsBackAs(D, Value))
      return D;
  }
  return roundToDigits(Value, ALWAYS_ENOUGH);
}

int decaf_format_float(char *Text, float Value) {
  const size_t Size = DECAF_FLOAT_TEXT_SIZE;
  if (isnan(Value))
    return snprintf(Text, Size, "NaN");
  const char *Sign = signbit(Value) ? "-" : "";
  if (isinf(Value) || Value == 0)
    return snprintf(Text, Size, "%s%s", Sign, Value == 0 ? "0.0" : "Infinity");

  Decimal D = shortestDecimal(Value < 0 ? -Value : Value);
  for (; D.Digits % 10 == 0; D.Digits /= 10)
    ++D.Exponent;
  char Digits[DECAF_NUMBER_SIZE];
  int Count = snprintf(Digits, sizeof Digits, "%u", D.Digits);
  int BeforePoint = Count + D.Exponent;

  if (BeforePoint > 7 || BeforePoint < -2)
    return snprintf(Text, Size, "%s%c.%sE%d", Sign, Digits[0],
                    Count > 1 ? Digits + 1 : "0", BeforePoint - 1);
  if (BeforePoint <= 0)
    return snprintf(Text, Size, "%s0.%.*s%s", Sign, -BeforePoint, "00", Digits);
  if (BeforePoint >= Count)
    return snprintf(Text, Size, "%s%s%.*s.0", Sign, Digits, D.Exponent,
                    "000000");
  return snprintf(Text, Size, "%s%.*s.%s", Sign, BeforePoint, Digits,
                  Digits + BeforePoint);
}

float decaf_float_remainder(float Dividend, float Divisor) {
  if (isnan(Divisor) || Divisor == 0 || !isfinite(Dividend))
    return NAN;
  // Long division in base two. Each subtraction is exact, because the two
  // numbers are within a factor of two of each other.
  double Rest = signbit(Dividend) ? -Dividend : Dividend;
  double Unit = Divisor < 0 ? -Divisor : Divisor;
  if (Rest < Unit)
    return Dividend;
  double Step = Unit;
  while (Step * 2 <= Rest)
    Step *= 2;
  while (Step >= Unit) {
    if (Rest >= Step)
      Rest -= Step;
    Step /= 2;
  }
  return (float)(signbit(Dividend) ? -Rest : Rest);
}
