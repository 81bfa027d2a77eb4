// The machine that code is generated for.

#ifndef DECAF_BACKEND_TARGET_H
#define DECAF_BACKEND_TARGET_H

#include "decaf/Basic/LLVM.h"

#include <memory>
#include <string>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace decaf {

class Target {
public:
  /// CPU is a value of -march=, or empty for any processor of this kind.
  static Expected<Target> forHost(StringRef CPU, unsigned OptLevel);

  Target(Target &&) noexcept;
  ~Target();

  /// Gives M the data layout and its functions the processor. With
  /// KeepsChoices, a function that already names a specific processor keeps it.
  void adopt(llvm::Module &M, bool KeepsChoices = false) const;
  /// Switches to the fast code generator of -O0.
  void stopOptimizing();
  std::string emitObject(llvm::Module &M) const;
  std::string emitAssembly(llvm::Module &M) const;

  llvm::TargetMachine &machine() const { return *Machine; }

private:
  explicit Target(llvm::TargetMachine *Machine);
  std::unique_ptr<llvm::TargetMachine> Machine;
};

} // namespace decaf

#endif // DECAF_BACKEND_TARGET_H
