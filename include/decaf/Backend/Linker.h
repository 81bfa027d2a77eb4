// Joins a program with the runtime and the user's own C code, through Clang or
// cc.

#ifndef DECAF_BACKEND_LINKER_H
#define DECAF_BACKEND_LINKER_H

#include "decaf/Basic/LLVM.h"

#include <string>
#include <vector>

namespace llvm {
class Constant;
class LLVMContext;
class Module;
} // namespace llvm

namespace decaf {

struct LinkJob {
  /// Files, -lNAME and -LDIR in the user's order, and flags for the C files.
  std::vector<std::string> Inputs, CFlags;
  /// The C functions that the program calls.
  std::vector<std::string> Callouts;
  /// Takes the C compiler's warnings, and with Verbose its command line.
  raw_ostream *Messages = nullptr;
  bool Verbose = false;
  /// Whether takeCCode has taken files from Inputs.
  bool HadCFiles = false;
};

/// The link error for callouts that nothing defines. Unlike other link errors,
/// it is a mistake in the program.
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
/// that a program links at all levels or at none. Returns a table of them.
llvm::Constant *pinCallouts(llvm::Module &M, ArrayRef<std::string> Callouts);

/// Takes the C files out of Job, and returns them as one module that can become
/// part of the program. Null if there are none, or if only the linker can join
/// them.
std::unique_ptr<llvm::Module> takeCCode(LinkJob &Job,
                                        llvm::LLVMContext &Context);

/// Returns the bytes of the executable. Runtime is one of RuntimeFiles.h.
Expected<std::string> linkExecutable(StringRef Object, const LinkJob &Job,
                                     StringRef Runtime);

} // namespace decaf

#endif // DECAF_BACKEND_LINKER_H
