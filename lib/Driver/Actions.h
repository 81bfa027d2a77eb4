// The actions, a file for each, and what they share.

#ifndef DECAF_LIB_DRIVER_ACTIONS_H
#define DECAF_LIB_DRIVER_ACTIONS_H

#include "Plan.h"
#include "decaf/Backend/Linker.h"
#include "decaf/Basic/Diagnostic.h"

namespace decaf {

enum ExitStatus : uint8_t { Success, ProgramError, CallError };

/// An exit status; or a wrong call or a failure of the system, yet to be shown.
using Outcome = Expected<int>;

/// One run of the driver.
struct Invocation : Plan {
  Invocation(raw_ostream &Out, raw_ostream &Err) : Out(Out), Err(Err) {}

  /// Prints the diagnostics in the chosen form. Returns the status they imply.
  int show(const DiagnosticEngine &Diags) const;
  int show(Compilation &Source) const;
  /// Puts Bytes in the output, which is left as it was if that fails.
  Outcome write(StringRef Bytes, Compilation &Source) const;

  raw_ostream &Out, &Err;
};

// About.cpp
Outcome printHelp(const Invocation &Call);
Outcome printVersion(const Invocation &Call);
Outcome printRuntime(const Invocation &Call);
// Explain.cpp
Outcome explain(const Invocation &Call);
// Fix.cpp
Outcome fixProgram(const Invocation &Call);
// Tokens.cpp
Outcome printTokens(const Invocation &Call, Compilation &Source);

// These take a program that has been checked.

// Native.cpp
Outcome compileNatively(const Invocation &Call, Compilation &Source);
// Callouts.cpp
LinkJob linkJobFor(const Invocation &Call, const Program &P);
/// Whether P cannot run in this process.
bool needsLinker(const Invocation &Call, const Program &P);
/// Makes an executable of Object, and writes it or runs it with Arguments.
Outcome linkAndDeliver(const Invocation &Call, Compilation &Source,
                       const LinkJob &Job, StringRef Object, StringRef Runtime,
                       ArrayRef<std::string> Arguments);
// Interpret.cpp
Outcome runInterpreter(const Invocation &Call, Compilation &Source);
// Machine.cpp
Outcome compileForMachine(const Invocation &Call, Compilation &Source);
Outcome useMachineFile(const Invocation &Call);

} // namespace decaf

#endif // DECAF_LIB_DRIVER_ACTIONS_H
