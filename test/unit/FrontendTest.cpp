#include "decaf/Frontend/Frontend.h"

#include "llvm/IR/Module.h"

#include <gtest/gtest.h>

using namespace decaf;

static Compilation compile(llvm::StringRef Name, std::string Text) {
  return llvm::cantFail(Compilation::fromText(Name, std::move(Text)));
}

TEST(Frontend, GivesAModuleWithChecks) {
  Compilation C = compile("a.L", "int a[2]; void main() { a[a[0]] = 1; }");
  llvm::LLVMContext Context;
  std::unique_ptr<llvm::Module> M = C.generateIR(Context);
  ASSERT_TRUE(M);
  EXPECT_EQ(C.dialect(), Dialect::Sharif);
  EXPECT_EQ(M->getFunction("decaf.check.bounds")->getNumUses(), 2U);
}

TEST(Frontend, GivesMessagesAndNoModuleForAWrongProgram) {
  Compilation C = compile("a.spl", "void main() { int x;\n x := y; }");
  EXPECT_TRUE(C.parse());
  llvm::LLVMContext Context;
  EXPECT_FALSE(C.generateIR(Context));
  std::vector<Message> Messages = C.messages();
  ASSERT_EQ(Messages.size(), 1U);
  EXPECT_EQ(Messages[0].Code, "E0201");
  EXPECT_EQ(Messages[0].Line, 2U);
  EXPECT_EQ(Messages[0].Column, 7U);
}

TEST(Frontend, BringsItsOwnStack) {
  Compilation C = compile("a.L", "void main() {" + std::string(50000, '{') +
                                     std::string(50001, '}'));
  llvm::LLVMContext Context;
  EXPECT_TRUE(C.generateIR(Context));
}

TEST(Frontend, FailsForAMissingFile) {
  llvm::Expected<Compilation> C = Compilation::fromFile("no such file.dcf");
  ASSERT_FALSE(C);
  EXPECT_EQ(toString(C.takeError()),
            "cannot read 'no such file.dcf': No such file or directory");
}
