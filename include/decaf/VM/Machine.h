// The virtual machines: Sharif's, for .Lm files, and TPL's.

#ifndef DECAF_VM_MACHINE_H
#define DECAF_VM_MACHINE_H

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/Sites.h"

#include <memory>

namespace decaf {

/// Maps a line of generated code that can fail to its place in the source.
using LineOrigins = llvm::DenseMap<unsigned, const DecafSite *>;

struct MachineOptions {
  /// Takes each instruction as it runs, with the value that it writes.
  raw_ostream *Trace = nullptr;
  /// Takes the number of instructions executed.
  raw_ostream *Count = nullptr;
  /// With this, a fault names the source and not the machine code's own line.
  const LineOrigins *Origins = nullptr;
};

/// A machine with a program loaded.
class Machine {
public:
  virtual ~Machine() = default;
  /// Returns the program's exit status. A fault ends the process.
  virtual Expected<int> run(const MachineOptions &Options) = 0;
};

/// Text is a file of the diagnostics' sources. Both report every malformed
/// line, and then return null.
std::unique_ptr<Machine> loadLm(StringRef Text, DiagnosticEngine &Diags);
std::unique_ptr<Machine> loadTPL(StringRef Text, DiagnosticEngine &Diags);

} // namespace decaf

#endif // DECAF_VM_MACHINE_H
