// Joins a program with the runtime and the user's own C code, through Clang.

#ifndef DECAF_BACKEND_LINKER_H
#define DECAF_BACKEND_LINKER_H

#include "decaf/Basic/LLVM.h"

#include <string>
#include <vector>

namespace llvm {
class Module;
} // namespace llvm

namespace decaf {

struct LinkJob {
  /// Files, -lNAME and -LDIR in the user's order, and flags for the C files.
  std::vector<std::string> Inputs, CFlags;
  /// The C functions that the program calls.
  std::vector<std::string> Callouts;
  /// Takes Clang's warnings, and with Verbose its command line.
  raw_ostream *Messages = nullptr;
  bool Verbose = false;
};

/// The failure that is the program's fault: nothing defines these callouts.
class UndefinedCallouts : public llvm::ErrorInfo<UndefinedCallouts> {
public:
  explicit UndefinedCallouts(std::vector<std::string> Names)
      : Names(std::move(Names)) {}
  void log(raw_ostream &OS) const override;
  std::error_code convertToErrorCode() const override;

  static char ID;
  std::vector<std::string> Names;
};

/// Makes M refer to each callout, even one that the optimizer has dropped, so
/// that a program links at all levels or at none.
void pinCallouts(llvm::Module &M, ArrayRef<std::string> Callouts);

/// Returns the bytes of the executable.
Expected<std::string> linkExecutable(StringRef Object, const LinkJob &Job);

/// The C functions for a program that runs in this process.
class LoadedLibraries {
public:
  /// Loads the job's inputs, for good, and checks that every callout exists.
  static Expected<LoadedLibraries> load(const LinkJob &Job);

  /// Looks in the user's code, the runtime and the C library, in that order.
  /// Null if none has Name.
  void *find(StringRef Name) const;

private:
  void *UserCode = nullptr, *CLibrary = nullptr;
};

} // namespace decaf

#endif // DECAF_BACKEND_LINKER_H
