// Tells the linker about a program's callouts, and the user about those that
// the linker could not find.

#include "Actions.h"

#include "decaf/AST/Decl.h"
#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringSet.h"

using namespace decaf;

LinkJob decaf::linkJobFor(const Invocation &Call, const Program &P) {
  LinkJob Job;
  Job.Inputs = Call.LinkInputs;
  Job.Messages = &Call.Err;
  Job.Verbose = Call.Verbose;
  Job.CFlags.push_back("-O" + std::to_string(Call.Opt.Level));
  if (Call.IR.Debug == DebugLevel::Full)
    Job.CFlags.emplace_back("-g");
  if (Call.Frontend.IgnoreWarnings)
    Job.CFlags.emplace_back("-w");
  if (!Call.CPU.empty())
    Job.CFlags.push_back("-march=" + Call.CPU);
  for (const std::string &Folder : Call.Frontend.IncludeFolders)
    Job.CFlags.push_back("-I" + Folder);

  llvm::StringSet<> Seen;
  for (const Callout *C : P.Callouts)
    if (Seen.insert(C->Symbol->Value).second)
      Job.Callouts.push_back(C->Symbol->Value.str());
  return Job;
}

static void reportUndefined(const Program &P, StringRef Name,
                            DiagnosticEngine &Diags) {
  const Callout *First = *llvm::find_if(
      P.Callouts, [&](const Callout *C) { return C->Symbol->Value == Name; });
  SourceRange Range = First->Symbol->Range;
  Diagnostic &D = Diags.report(Diag::UndefinedCallout, Range, quoted(Name));
  StringRef Meant =
      nearestWord(Name, llvm::map_to_vector(knownCFunctions(),
                                            std::mem_fn(&CFunction::Name)));
  if (llvm::any_of(P.Functions,
                   [&](const FunctionDecl *F) { return F->Id.Text == Name; }))
    D.help("to call the program's own method, write '" + Name + "(...)'");
  else if (!Meant.empty())
    D.help("did you mean " + quoted(Meant) + "?",
           {{Range, "\"" + Meant.str() + "\""}});
  else
    D.help("name the .c, .o or .a file or the -l library that defines it");
}

Outcome decaf::explainLinkFailure(Error Failure, const Invocation &Call,
                                  Compilation &Source) {
  // A new engine, since the program's warnings have been shown.
  DiagnosticEngine Diags(Source.diagnostics().sources());
  if (Error Other = llvm::handleErrors(
          std::move(Failure), [&](const UndefinedCallouts &Missing) {
            for (const std::string &Name : Missing.Names)
              reportUndefined(Source.program(), Name, Diags);
          }))
    return Other;
  return Call.show(Diags);
}
