#include "decaf/Frontend/Compiler.h"

#include <gtest/gtest.h>

#include <fstream>

namespace {

class HandoutClasses : public testing::Test {
protected:
  const std::string &fileWith(const std::string &Text) {
    std::ofstream(Path) << Text;
    return Path;
  }
  void TearDown() override { std::remove(Path.c_str()); }

  template <typename Action> static std::string thrownBy(Action Act) {
    try {
      Act();
    } catch (const std::runtime_error &E) {
      return E.what();
    }
    return "nothing";
  }

private:
  std::string Path = testing::TempDir() + "handout-" + std::to_string(getpid());
};

} // namespace

TEST_F(HandoutClasses, ScannerGivesNamesAndValues) {
  Compiler::Scanner S(fileWith("if ( i >= 0x12 ) 'a' 99999999999"));
  std::string Seen;
  for (std::string Token; (Token = S.NextToken()) != "EOF";)
    Seen += Token + "/" + S.CV + " ";
  EXPECT_EQ(Seen, "if/ (/ id/i >=/i int_literal/0x12 )/0x12 char_literal/'a' "
                  "int_literal/99999999999 ");
  EXPECT_EQ(S.NextToken(), "EOF");
}

TEST_F(HandoutClasses, ScannerThrowsOnReachingABadToken) {
  Compiler::Scanner S(fileWith("int\n@"));
  EXPECT_EQ(S.NextToken(), "int");
  EXPECT_EQ(thrownBy([&] { S.NextToken(); }), "Invalid Token at line 2 = @");
}

TEST_F(HandoutClasses, ParserChecksSyntaxOnly) {
  auto Parse = [&](const std::string &Text) {
    return thrownBy([&] { Compiler::Parser(fileWith(Text)).Parse(); });
  };
  EXPECT_EQ(Parse("void 45(int a) { }"),
            "Unexpected Token at line 1 = int_literal");
  EXPECT_EQ(Parse("void f() { undeclared = 1; }"), "nothing");
  EXPECT_EQ(Parse(""), "nothing");
}

TEST_F(HandoutClasses, AMissingFileThrows) {
  EXPECT_EQ(thrownBy([] { Compiler::Scanner S("absent.L"); }),
            "cannot read 'absent.L': No such file or directory");
}
