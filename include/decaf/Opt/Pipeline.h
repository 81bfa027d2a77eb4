// Runs our passes and LLVM's over a module from IRGen. lib/Opt/Pipeline.cpp has
// their order.

#ifndef DECAF_OPT_PIPELINE_H
#define DECAF_OPT_PIPELINE_H

#include "decaf/Basic/LLVM.h"
#include "decaf/Opt/Remark.h"

#include <optional>
#include <string>
#include <vector>

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace decaf {

/// One row of Passes.def.
struct NamedPass {
  StringRef Name;
  /// The names of the classes that carry it out, with spaces between.
  StringRef Classes;
};

/// All rows, in their order.
ArrayRef<NamedPass> namedPasses();
/// The row with this name or alias, in any letter case. Null if there is none.
const NamedPass *findPass(StringRef Word);
/// The row that has this class. Null if there is none.
const NamedPass *passOfClass(StringRef Class);

/// Which passes run, as -opt chooses them. By default, all.
class PassSelection {
public:
  /// Each word is "all", "none", a pass's name, or "-" and one to drop it.
  static Expected<PassSelection> parse(ArrayRef<std::string> Words);

  /// Whether the pass of this class may run. One that Passes.def does not name
  /// is groundwork for the others, and always may.
  bool allows(StringRef Class) const;

private:
  std::vector<bool> Allowed = std::vector<bool>(namedPasses().size(), true);
};

struct OptOptions {
  /// From 0 to 3, as in -O2.
  unsigned Level = 2;
  PassSelection Passes;
  /// If set, these passes run in place of the pipeline: --passes.
  std::optional<std::string> PassList;
  /// Whether such a list may leave check intrinsics, since no code will be
  /// made.
  bool MayKeepChecks = false;
  /// If set, takes what became of each check and loop, by source line.
  std::vector<Remark> *Remarks = nullptr;
  /// If set, takes a diff for each pass that changes the IR.
  raw_ostream *Changes = nullptr;
  /// If not empty, the one function whose changes are shown.
  std::string Watched;
};

/// Fails unless List names passes in the syntax of LLVM's 'opt'.
Error checkPassList(StringRef List);

/// Fails if this machine lacks what OptOptions::Changes needs.
Error checkDiffWorks();

/// Leaves no check intrinsic in M, unless the options allow it. CCode, which
/// may be null, becomes part of M once our own passes have run. Those run only
/// on IR that bears IRGen's mark.
void optimize(llvm::Module &M, llvm::TargetMachine &Machine, OptOptions Options,
              std::unique_ptr<llvm::Module> CCode);

} // namespace decaf

#endif // DECAF_OPT_PIPELINE_H
