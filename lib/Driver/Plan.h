// What a command line asks for, with every default settled.

#ifndef DECAF_LIB_DRIVER_PLAN_H
#define DECAF_LIB_DRIVER_PLAN_H

#include "decaf/Frontend/Frontend.h"
#include "decaf/Opt/Pipeline.h"

namespace decaf {

enum class Action : uint8_t {
  Help,
  Version,
  PrintRuntime,
  Explain,
  /// Prints tokens; Scan does it as the MIT course of 2010 does.
  Tokens,
  Scan,
  Parse,
  Check,
  Fix,
  AST,
  /// From here to Executable, the outputs of the LLVM path.
  IRGen,
  LLVM,
  Bitcode,
  CFG,
  HTML,
  Assembly,
  Object,
  Executable,
  JIT,
  Interpret,
  /// Writes code for the dialect's machine, runs it, or both.
  MachineCode,
  /// Runs or checks a .Lm or .tpl file.
  RunMachineFile,
  CheckMachineFile,
};

enum class MachineKind : uint8_t { Lm, TPL };

struct Plan {
  /// Settles what course mode leaves to the program's edition.
  void settleForEdition(Dialect Language);

  Action Does = Action::Executable;
  /// The program; for Explain, the code.
  std::string Input;
  /// Whether that is a .ll or .bc file.
  bool ReadsIR = false;
  /// "-" is standard output. Empty if nothing is written.
  std::string Output;
  /// C files, objects, archives, -l and -L, in their order.
  std::vector<std::string> LinkInputs;

  FrontendOptions Frontend;
  IRGenOptions IR;
  OptOptions Opt;
  std::string CPU;

  MachineKind Machine = MachineKind::Lm;
  bool RunsOnMachine = false, Trace = false, Count = false;

  /// The interpreter stops where the program depends on unspecified behaviour.
  bool Strict = false;
  /// The MIT course's: the output holds the runtime too.
  bool SelfContained = false;
  /// The Sharif course's: syntax errors are worded as in the handout.
  bool HandoutErrors = false;
  bool Remarks = false, ShowTree = false, Verbose = false, JSON = false;
  bool PrintChanged = false, TimeReport = false;
  /// Without this, colour goes to a terminal only.
  std::optional<bool> Color;
};

/// Fills in P. After a failure, its choice of JSON and colour still holds.
Error parseCommandLine(ArrayRef<const char *> Arguments, Plan &P);

} // namespace decaf

#endif // DECAF_LIB_DRIVER_PLAN_H
