// The entry point of the shared library through which an executable that holds
// a user's C code runs the interpreter. Interpret.cpp builds that executable.

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Frontend/Frontend.h"
#include "decaf/Interp/Interpreter.h"

#if LLVM_ADDRESS_SANITIZER_BUILD
#include <sanitizer/lsan_interface.h>
#endif

using namespace decaf;

/// Words are the file's name, its language, "strict" or "plain", and the
/// folders for #include. The driver has checked Text. Callouts is in the order
/// of Program::calloutNames.
extern "C" int decaf_interpret(int Count, char **Words, const char *Text,
                               int Size, void *const *Callouts) {
#if LLVM_ADDRESS_SANITIZER_BUILD
  // The program exits from its own stack, so what ours holds would look leaked.
  __lsan::ScopedDisabler IgnoreLeaks;
#endif
  FrontendOptions Options;
  for (const DialectRules &Rules : allDialects())
    if (Rules.Flag == Words[1])
      Options.Language = Rules.Id;
  Options.IncludeFolders.assign(Words + 3, Words + Count);
  Options.IgnoreWarnings = Options.ForInterpreter = true;
  Compilation Source = llvm::cantFail(
      Compilation::fromText(Words[0], std::string(Text, Size), Options));
  if (!Source.check()) {
    Source.printDiagnostics(llvm::errs());
    return 1;
  }
  std::vector<std::string> Names = Source.program().calloutNames();
  std::optional<Promises> Strict;
  if (StringRef(Words[2]) == "strict")
    Strict = promisesOf(Source.dialect());
  Error Failure = interpret(
      Source.program(), Source.diagnostics().sources(),
      [&](StringRef Name) {
        return Callouts[llvm::find(Names, Name) - Names.begin()];
      },
      Strict);
  llvm::errs() << "decaf-llvm: error: " << toString(std::move(Failure)) << '\n';
  return 2;
}
