// A temporary folder in which a C compiler is run.

#ifndef DECAF_LIB_BACKEND_WORKSPACE_H
#define DECAF_LIB_BACKEND_WORKSPACE_H

#include "decaf/Basic/LLVM.h"

#include <csignal>
#include <memory>
#include <string>
#include <vector>

namespace decaf {

/// What links, and compiles C: Clang, or else the system's cc.
struct CCompiler {
  std::string Path;
  bool IsClang;
};

Expected<CCompiler> findCCompiler();

/// Everything in the folder goes when this object does. Until then, Ctrl-C and
/// its like stop only the child, and end the process once the folder is gone.
class Workspace {
public:
  static Expected<std::unique_ptr<Workspace>> create();
  ~Workspace();

  std::string path(StringRef Name) const;
  /// Returns the new file's path.
  Expected<std::string> write(StringRef Name, StringRef Bytes) const;
  Expected<std::string> read(StringRef Name) const;

  struct Outcome {
    bool Succeeded;
    /// All that it printed.
    std::string Messages;
  };
  /// No shell is involved. The command is shown on Log, if that is not null.
  Expected<Outcome> run(StringRef Program, ArrayRef<std::string> Arguments,
                        raw_ostream *Log) const;

private:
  Workspace();

  std::string Folder;
  std::vector<std::pair<int, struct sigaction>> OldActions;
};

} // namespace decaf

#endif // DECAF_LIB_BACKEND_WORKSPACE_H
