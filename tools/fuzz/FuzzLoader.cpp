// Feeds any bytes to a machine's loader. DECAF_FUZZ_FILE is the name that they
// go by, which picks the machine.

#include "decaf/Basic/DiagnosticPrinter.h"
#include "decaf/VM/Machine.h"
#include "llvm/Support/Process.h"

using namespace decaf;

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  static const std::string Name =
      llvm::sys::Process::GetEnv("DECAF_FUZZ_FILE").value_or("input.Lm");
  SourceManager Sources;
  DiagnosticEngine Diags(Sources);
  StringRef Text = Sources.add(Name, {Data, Data + Size}, Diags);
  std::unique_ptr<Machine> Loaded =
      Name.ends_with(".tpl") ? loadTPL(Text, Diags) : loadLm(Text, Diags);
  if (!Loaded != Diags.hasErrors())
    llvm::report_fatal_error("a refusal without a reason, or the reverse");
  printDiagnostics(Diags, llvm::nulls());
  return 0;
}
