// Links a program with the C code that it calls, and tells the user about the
// callouts that nothing defines.

#include "Actions.h"

#include "decaf/AST/Decl.h"
#include "decaf/Backend/Process.h"
#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Text.h"

using namespace decaf;

LinkJob decaf::linkJobFor(const Invocation &Call, const Origin &From) {
  LinkJob Job;
  Job.Inputs = Call.LinkInputs;
  // LLVM turns instructions that IRGen never writes, such as 'frem', into
  // calls.
  if (Call.ReadsIR)
    Job.Inputs.emplace_back("-lm");
  Job.Messages = &Call.Err;
  Job.Verbose = Call.Verbose;
  Job.CFlags.push_back("-O" + std::to_string(Call.Opt.Level));
  // Fused operations would make floats differ between engines.
  Job.CFlags.emplace_back("-ffp-contract=off");
  if (Call.IR.Debug == DebugLevel::Full)
    Job.CFlags.emplace_back("-g");
  if (Call.Frontend.IgnoreWarnings)
    Job.CFlags.emplace_back("-w");
  if (!Call.CPU.empty())
    Job.CFlags.push_back("-march=" + Call.CPU);
  for (const std::string &Folder : Call.Frontend.IncludeFolders)
    Job.CFlags.push_back("-I" + Folder);
  Job.Callouts = From.Callouts;
  return Job;
}

static std::vector<std::string> absentFromProcess(const Origin &From) {
  std::vector<std::string> Names = From.Callouts;
  llvm::erase_if(Names, findInProcess);
  return Names;
}

// Only an executable gives C code all that it may expect: thread-local
// variables, one 'stdout', and the parts of the C library that are not shared.
// Edited IR may expect as much.
bool decaf::needsLinker(const Invocation &Call, const Origin &From) {
  return Call.ReadsIR || !Call.LinkInputs.empty() ||
         !absentFromProcess(From).empty();
}

static void reportUndefined(const Program &P, StringRef Name,
                            DiagnosticEngine &Diags) {
  const Callout *First = *llvm::find_if(
      P.Callouts, [&](const Callout *C) { return C->Symbol->Value == Name; });
  SourceRange Range = First->Symbol->Range;
  bool IsImport = !textOf(Range).starts_with("\"");
  Diagnostic &D = Diags.report(Diag::UndefinedCallout, Range,
                               IsImport ? "import" : "callout", quoted(Name));
  StringRef Meant = nearestCFunction(Name);
  if (llvm::any_of(P.Functions,
                   [&](const FunctionDecl *F) { return F->Id.Text == Name; }))
    D.help("to call the program's own method, write '" + Name + "(...)'");
  else if (!Meant.empty() && IsImport)
    D.help("did you mean " + quoted(Meant) + "?");
  else if (!Meant.empty())
    D.help("did you mean " + quoted(Meant) + "?",
           {{Range, "\"" + Meant.str() + "\""}});
  else
    D.help("name the .c, .o or .a file or the -l library that defines it");
}

Origin decaf::originOf(Compilation &Source) {
  const Program &P = Source.program();
  return {Source.diagnostics().sources(), P.File, P.calloutNames(),
          [&P](StringRef Name, DiagnosticEngine &Diags) {
            reportUndefined(P, Name, Diags);
          }};
}

/// Turns missing callouts into errors at their places, and passes on any other.
static Outcome explainLinkFailure(Error Failure, const Invocation &Call,
                                  const Origin &From) {
  // A new engine, since the program's warnings have been shown.
  DiagnosticEngine Diags(From.Sources);
  if (Error Other = llvm::handleErrors(
          std::move(Failure), [&](const UndefinedCallouts &Missing) {
            for (const std::string &Name : Missing.Names)
              From.ReportUndefined(Name, Diags);
          }))
    return Other;
  return Call.show(Diags);
}

Outcome decaf::linkAndDeliver(const Invocation &Call, const Origin &From,
                              const LinkJob &Job, StringRef Object,
                              StringRef Runtime,
                              ArrayRef<std::string> Arguments) {
  Expected<std::string> Bytes = linkExecutable(Object, Job, Runtime);
  bool Runs = Call.Does != Action::Executable;
  if (Bytes && Runs) {
    Call.Err.flush();
    return replaceProcess(*Bytes, Arguments);
  }
  if (Bytes)
    return Call.write(*Bytes, From.Sources);
  Error Failure = Bytes.takeError();
  // Without a linker, a misspelt callout is still the likelier cause.
  if (Runs && Call.LinkInputs.empty() && !Call.ReadsIR &&
      !Failure.isA<UndefinedCallouts>()) {
    llvm::consumeError(std::move(Failure));
    Failure = llvm::make_error<UndefinedCallouts>(absentFromProcess(From));
  }
  return explainLinkFailure(std::move(Failure), Call, From);
}
