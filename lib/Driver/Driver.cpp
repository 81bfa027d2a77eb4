// Dispatches a plan to its action, and shows what went wrong.

#include "decaf/Driver/Driver.h"

#include "Actions.h"
#include "decaf/Basic/DiagnosticPrinter.h"
#include "decaf/Basic/LargeStack.h"
#include "decaf/Basic/Text.h"
#include "llvm/Support/Process.h"

#include <unistd.h>

using namespace decaf;

int Invocation::show(const DiagnosticEngine &Diags) const {
  if (JSON)
    printDiagnosticsAsJSON(Diags, Err);
  else
    printDiagnostics(Diags, Err);
  Err.flush();
  return Diags.hasFailed() ? ProgramError : Success;
}

int Invocation::show(Compilation &Source) const {
  std::optional<std::string> Handout = Source.handoutError();
  if (!HandoutErrors || JSON || !Handout)
    return show(Source.diagnostics());
  Err << *Handout << '\n';
  return ProgramError;
}

void Invocation::showTimes() const {
  if (!TimeReport)
    return;
  llvm::TimerGroup::printAll(Err);
  llvm::TimerGroup::clearAll();
}

static Outcome compile(const Invocation &Call, Compilation &Source) {
  if (Call.Does == Action::Tokens || Call.Does == Action::Scan)
    return printTokens(Call, Source);
  bool Passed = [&] {
    PhaseTimer Timer(Call, "parsing and checking");
    return Call.Does == Action::Parse ? Source.parse() : Source.check();
  }();
  if (Passed && Call.ShowTree)
    Source.printAST(Call.Err);
  int Status = Call.show(Source);
  if (!Passed)
    return Status;

  switch (Call.Does) {
  case Action::Parse:
  case Action::Check:
    return Success;
  case Action::AST: {
    std::string Text;
    llvm::raw_string_ostream OS(Text);
    Source.printAST(OS);
    return Call.write(Text, Source.diagnostics().sources());
  }
  case Action::Interpret:
    Call.showTimes();
    return runInterpreter(Call, Source);
  case Action::MachineCode:
    return compileForMachine(Call, Source);
  default:
    return compileNatively(Call, Source);
  }
}

static Outcome act(Invocation &Call) {
  switch (Call.Does) {
  case Action::Help:
    return printHelp(Call);
  case Action::Version:
    return printVersion(Call);
  case Action::PrintRuntime:
    return printRuntime(Call);
  case Action::Explain:
    return explain(Call);
  case Action::Fix:
    return fixProgram(Call);
  case Action::RunMachineFile:
  case Action::CheckMachineFile:
    return useMachineFile(Call);
  default:
    if (Call.ReadsIR)
      return useIRFile(Call);
    Expected<Compilation> Source =
        Compilation::fromFile(Call.Input, Call.Frontend);
    if (!Source)
      return Source.takeError();
    Call.settleForEdition(Source->dialect());
    return compile(Call, *Source);
  }
}

int Invocation::showFailure(Error Failure) const {
  std::string Message = toString(std::move(Failure));
  if (JSON) {
    printFailureAsJSON(Message, Err);
    return CallError;
  }
  Err << "decaf-llvm: ";
  Err.changeColor(raw_ostream::RED, /*Bold=*/true) << "error: ";
  Err.resetColor() << Message << '\n';
  return CallError;
}

/// Valid IR can ask for what the code generator lacks, and so can -mllvm.
[[noreturn]] static void giveUp(void *Data, const char *Reason, bool) {
  const auto &Call = *static_cast<const Invocation *>(Data);
  Call.showFailure(llvm::createStringError(
      (Call.Input.empty() ? "LLVM refuses an option given with -mllvm"
                          : "LLVM cannot compile " + quoted(Call.Input)) +
      ": " + printable(StringRef(Reason).split('\n').first)));
  Call.Err.flush();
  _exit(Call.ReadsIR ? ProgramError : CallError);
}

int decaf::runDriver(ArrayRef<const char *> Arguments, raw_ostream &Out,
                     raw_ostream &Err) {
  Invocation Call(Out, Err);
  Err.enable_colors(false);
  llvm::ScopedFatalErrorHandler Handler(giveUp, &Call);
  Error WrongCall = parseCommandLine(Arguments, Call);
  bool ColorRefused =
      !llvm::sys::Process::GetEnv("NO_COLOR").value_or("").empty();
  Err.enable_colors(Call.Color.value_or(Err.has_colors() && !ColorRefused));
  if (WrongCall)
    return Call.showFailure(std::move(WrongCall));

  int Status = Success;
  runOnLargeStack([&] {
    Outcome Result = act(Call);
    Status = Result ? *Result : Call.showFailure(Result.takeError());
  });
  Call.showTimes();
  return Status;
}
