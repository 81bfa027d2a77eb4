// The actions, a file for each, and what they share.

#ifndef DECAF_LIB_DRIVER_ACTIONS_H
#define DECAF_LIB_DRIVER_ACTIONS_H

#include "Plan.h"
#include "decaf/Backend/Linker.h"
#include "decaf/Basic/Diagnostic.h"
#include "llvm/Support/Timer.h"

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
  /// Prints a wrong call or a failure of the system. Returns CallError.
  int showFailure(Error Failure) const;
  /// Under -ftime-report, prints the times so far.
  void showTimes() const;
  /// Puts Bytes in the output, which is left as it was if that fails.
  Outcome write(StringRef Bytes, const SourceManager &Sources) const;

  raw_ostream &Out, &Err;
};

/// Times a phase for as long as it lives, under -ftime-report.
struct PhaseTimer : llvm::NamedRegionTimer {
  PhaseTimer(const Plan &P, StringRef Phase)
      : NamedRegionTimer(Phase, Phase, "decaf-llvm", "Phases of decaf-llvm",
                         P.TimeReport) {}
};

/// What compiling and linking need to know of the input, be it a program or IR.
struct Origin {
  const SourceManager &Sources;
  StringRef File;
  /// The symbols that it needs from C, and how to say that one is missing.
  std::vector<std::string> Callouts = {};
  std::function<void(StringRef, DiagnosticEngine &)> ReportUndefined = {};
};

// About.cpp
Outcome printHelp(const Invocation &Call);
Outcome printVersion(const Invocation &Call);
Outcome printRuntime(const Invocation &Call);
// Explain.cpp
Outcome explain(const Invocation &Call);
// Fix.cpp
Outcome fixProgram(const Invocation &Call);
// IRInput.cpp
/// Reads a .ll or .bc file, and checks or compiles it.
Outcome useIRFile(const Invocation &Call);
// Tokens.cpp
Outcome printTokens(const Invocation &Call, Compilation &Source);

// Where these take a program, it has been checked.

// Native.cpp
/// Generates IR for Source, and passes it to compileModule.
Outcome compileNatively(const Invocation &Call, Compilation &Source);
/// Optimizes M, generates the form that the action asks for, and writes, links
/// or runs that.
Outcome compileModule(const Invocation &Call, const Origin &From,
                      llvm::Module &M);
// Callouts.cpp
/// The result refers to Source, which must outlive it.
Origin originOf(Compilation &Source);
/// The user's files and libraries, and the flags with which to compile their C.
LinkJob linkJobFor(const Invocation &Call, const Origin &From);
/// Whether the input cannot run in this process.
bool needsLinker(const Invocation &Call, const Origin &From);
/// Makes an executable of Object, and writes it or runs it with Arguments.
Outcome linkAndDeliver(const Invocation &Call, const Origin &From,
                       const LinkJob &Job, StringRef Object, StringRef Runtime,
                       ArrayRef<std::string> Arguments);
// Interpret.cpp
Outcome runInterpreter(const Invocation &Call, Compilation &Source);
// Machine.cpp
/// Generates code for the dialect's virtual machine, and writes or runs it.
Outcome compileForMachine(const Invocation &Call, Compilation &Source);
/// Runs or checks a .Lm or .tpl file, in place of a program.
Outcome useMachineFile(const Invocation &Call);

} // namespace decaf

#endif // DECAF_LIB_DRIVER_ACTIONS_H
