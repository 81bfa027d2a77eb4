// Compiling for the virtual machines, and running on them.

#include "Actions.h"

#include "decaf/VM/CodeGen.h"

using namespace decaf;

static Outcome loadAndRun(const Invocation &Call, StringRef Name,
                          std::string Bytes, const LineOrigins *Origins) {
  SourceManager Sources;
  DiagnosticEngine Diags(Sources);
  StringRef Text = Sources.add(Name, std::move(Bytes), Diags);
  std::unique_ptr<Machine> Loaded = Call.Machine == MachineKind::Lm
                                        ? loadLm(Text, Diags)
                                        : loadTPL(Text, Diags);
  if (!Loaded || Call.Does == Action::CheckMachineFile)
    return Call.show(Diags);
  return Loaded->run({Call.Trace ? &Call.Err : nullptr,
                      Call.Count ? &Call.Err : nullptr, Origins});
}

Outcome decaf::useMachineFile(const Invocation &Call) {
  Expected<std::string> Bytes = readSourceBytes(Call.Input);
  if (!Bytes)
    return Bytes.takeError();
  return loadAndRun(Call, Call.Input, std::move(*Bytes), nullptr);
}

Outcome decaf::compileForMachine(const Invocation &Call, Compilation &Source) {
  if (Call.PrintChanged)
    return llvm::createStringError("--print-changed shows LLVM IR, and code "
                                   "for a virtual machine is made without it");
  const Program &P = Source.program();
  SiteTable Sites(Source.diagnostics().sources());
  // A new engine, since the program's warnings have been shown.
  DiagnosticEngine Diags(Source.diagnostics().sources());
  bool Optimize = Call.Opt.Level > 0;
  MachineCode Code = Call.Machine == MachineKind::Lm
                         ? generateLm(P, Optimize, Sites, Diags)
                         : generateTPL(P, Optimize, Sites);
  if (Diags.hasErrors())
    return Call.show(Diags);

  // With no file to point into, faults name the source.
  if (Call.Output.empty())
    return loadAndRun(Call, P.File, std::move(Code.Text), &Code.Origins);
  Outcome Written = Call.write(Code.Text, Source.diagnostics().sources());
  if (!Written || !Call.RunsOnMachine)
    return Written;
  return loadAndRun(Call, Call.Output, std::move(Code.Text), nullptr);
}
