// Feeds any bytes to a front end, and whatever it accepts to the code
// generators. DECAF_FUZZ_LANG picks the dialect, as --lang does.

#include "decaf/Basic/DiagnosticPrinter.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Basic/LargeStack.h"
#include "decaf/Frontend/Frontend.h"
#include "decaf/Parse/Parse.h"
#include "decaf/Sema/Sema.h"
#include "decaf/VM/CodeGen.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/xxhash.h"

using namespace decaf;

/// Whatever a code generator writes, its machine must load.
static void generateForMachine(Compilation &Source, bool Optimize) {
  bool IsLm = Source.dialect() == Dialect::Sharif;
  SiteTable Sites(Source.diagnostics().sources());
  MachineCode Code =
      IsLm ? generateLm(Source.program(), Optimize, Sites, Source.diagnostics())
           : generateTPL(Source.program(), Optimize, Sites);
  if (Source.diagnostics().hasErrors())
    return;
  SourceManager Sources;
  DiagnosticEngine Diags(Sources);
  StringRef Text = Sources.add("code", std::move(Code.Text), Diags);
  if (!(IsLm ? loadLm(Text, Diags) : loadTPL(Text, Diags)))
    llvm::report_fatal_error("the machine refuses generated code");
}

static Dialect chosenDialect() {
  std::optional<std::string> Flag =
      llvm::sys::Process::GetEnv("DECAF_FUZZ_LANG");
  for (const DialectRules &Rules : allDialects())
    if (Rules.Flag == Flag)
      return Rules.Id;
  return Dialect::MIT;
}

/// Reads Bytes without repairs, and says whether they have a syntax error.
static bool failsToParse(const std::string &Bytes, const DialectRules &Rules) {
  SourceManager Sources;
  DiagnosticEngine Diags(Sources);
  Lexer Lex(Sources.add("input", Bytes, Diags), Rules, Sources, Diags);
  ASTContext Ctx;
  Program Tree;
  parseProgram(Lex, Ctx, Diags, Tree);
  if (!Diags.hasErrors())
    return false;
  if (!Diags.hasGivenUp())
    checkProgram(Tree, Rules, Ctx, Diags);
  printDiagnostics(Diags, llvm::nulls());
  return true;
}

static void compile(std::string Bytes) {
  static const Dialect Language = chosenDialect();
  // A repair reads its text hundreds of times, so only one in eight gets one.
  if (llvm::xxh3_64bits(Bytes) % 8 != 0 &&
      failsToParse(Bytes, rulesOf(Language)))
    return;
  FrontendOptions Options;
  Options.Language = Language;
  Options.WarningOptions = {"all"};
  Compilation Source =
      llvm::cantFail(Compilation::fromText("input", std::move(Bytes), Options));
  bool IsLegal = Source.check();
  Source.printDiagnostics(llvm::nulls());
  printDiagnosticsAsJSON(Source.diagnostics(), llvm::nulls());
  Source.handoutError();
  if (!IsLegal)
    return;

  Source.printAST(llvm::nulls());
  llvm::LLVMContext Context;
  Source.generateIR(Context, {DebugLevel::Full});
  if (Source.dialect() == Dialect::Sharif || Source.dialect() == Dialect::SPL)
    for (bool Optimize : {false, true})
      generateForMachine(Source, Optimize);
}

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  compile({Data, Data + Size});
  return 0;
}

// Under AddressSanitizer a large stack is slow to map, so the linker wraps
// libFuzzer's main and all inputs share one.
extern "C" int __real_main(int, char **);
extern "C" int __wrap_main(int Count, char **Words) {
  int Status = 0;
  runOnLargeStack([&] { Status = __real_main(Count, Words); });
  return Status;
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
