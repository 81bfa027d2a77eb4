// --interpret.

#include "Actions.h"

#include "decaf/Interp/Interpreter.h"

using namespace decaf;

Outcome decaf::runInterpreter(const Invocation &Call, Compilation &Source) {
  auto Libraries = LoadedLibraries::load(linkJobFor(Call, Source.program()));
  if (!Libraries)
    return explainLinkFailure(Libraries.takeError(), Call, Source);
  Call.Err.flush();
  return interpret(Source.program(), Source.diagnostics().sources(),
                   [&](StringRef Name) { return Libraries->find(Name); });
}
