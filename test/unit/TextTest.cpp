#include "decaf/Basic/Text.h"

#include <gtest/gtest.h>

using namespace decaf;
using namespace std::string_literals;

static std::string decoded(std::string Bytes) {
  Expected<std::string> Text = decodeText(std::move(Bytes));
  return Text ? *Text : "error: " + toString(Text.takeError());
}

TEST(Text, LineEndsBecomeNewlines) {
  EXPECT_EQ(decoded("a\r\nb\rc\r\r\nd\n"), "a\nb\nc\n\nd\n");
}

TEST(Text, OnlyAFinalControlZGoes) {
  EXPECT_EQ(decoded("a\x1A\r\n"), "a");
  EXPECT_EQ(decoded("\x1A!"), "\x1A!");
}

TEST(Text, ZerosAreBinaryOutsideComments) {
  EXPECT_EQ(decoded("a // \0\nb /* \0 */"s), "a // \0\nb /* \0 */"s);
  EXPECT_EQ(decoded("a // b\nc\0"s), "error: it holds binary data");
}

TEST(Text, BrokenEncodingsAreNamed) {
  EXPECT_EQ(decoded("\xFF\xFE!\0!"s),
            "error: it starts as UTF-16 but is damaged");
  EXPECT_EQ(decoded("\xFF\xFE\0\0!\0\0\0"s),
            "error: it is saved as UTF-32; save it as UTF-8");
}

TEST(Text, PrintableKeepsLettersAndEscapesControls) {
  EXPECT_EQ(printable("é\x1B\xFF\xE2\x80\xAE"), "é\\x1B\\xFF<U+202E>");
}

TEST(Text, NearestWordNeedsToBeNear) {
  EXPECT_EQ(nearestWord("lenght", {"width", "length"}), "length");
  EXPECT_EQ(nearestWord("X", {"y", "x"}), "x");
  EXPECT_EQ(nearestWord("i", {"j"}), "");
  EXPECT_EQ(nearestWord("total", {"table"}), "");
}
