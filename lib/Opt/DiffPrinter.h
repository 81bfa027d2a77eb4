// --print-changed: a diff of the IR for each pass that changes it. LLVM's
// instrumentation finds the changes. Its own printer would show whole functions
// under the names of classes.

#ifndef DECAF_LIB_OPT_DIFFPRINTER_H
#define DECAF_LIB_OPT_DIFFPRINTER_H

#include "llvm/Passes/StandardInstrumentations.h"

namespace decaf {

/// Prints to OS after each pass, for as long as it lives.
class DiffPrinter : llvm::ChangeReporter<std::string> {
public:
  /// Only is the name of the one function to watch, or empty for everything.
  DiffPrinter(llvm::PassInstrumentationCallbacks &Callbacks,
              llvm::StringRef Only, llvm::raw_ostream &OS);

private:
  void generateIRRepresentation(llvm::Any IR, llvm::StringRef,
                                std::string &Text) override;
  void handleAfter(llvm::StringRef Class, std::string &Unit,
                   const std::string &Before, const std::string &After,
                   llvm::Any) override;
  void handleInvalidated(llvm::StringRef Class) override;
  void handleInitialIR(llvm::Any) override {}
  void omitAfter(llvm::StringRef, std::string &) override {}
  void handleFiltered(llvm::StringRef, std::string &) override {}
  void handleIgnored(llvm::StringRef, std::string &) override {}

  /// F as text; empty if it is null or is not watched.
  std::string textOf(const llvm::Function *F) const;
  std::string nameOf(llvm::StringRef Class) const;

  llvm::PassInstrumentationCallbacks &Callbacks;
  llvm::StringRef Only;
  llvm::raw_ostream &OS;
  /// The function of the loop that a loop pass is working on, and may delete.
  const llvm::Function *AroundLoop = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_DIFFPRINTER_H
