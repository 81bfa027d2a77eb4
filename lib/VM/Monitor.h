// What both machines do besides executing: tracing, counting and failing.

#ifndef DECAF_LIB_VM_MONITOR_H
#define DECAF_LIB_VM_MONITOR_H

#include "decaf/VM/Machine.h"

namespace decaf {

/// Lines count from 1 here, as in an editor.
class Monitor {
public:
  Monitor(StringRef File, const MachineOptions &Options)
      : File(File), Options(Options) {}

  /// Runs Execute under the runtime, which flushes its output at the end.
  int run(llvm::function_ref<int()> Execute);

  bool isTracing() const { return Options.Trace; }
  /// Effect is what the instruction wrote, and may be empty.
  void trace(unsigned Line, StringRef Text, const Twine &Effect) const;
  void reportCount(uint64_t Executed) const;

  /// The location to report for a line. It is valid until the next call.
  const DecafSite *site(unsigned Line);
  [[noreturn]] void fail(int Status, unsigned Line, const Twine &Message);

private:
  std::string File;
  const MachineOptions &Options;
  DecafSite LineSite = {};
};

} // namespace decaf

#endif // DECAF_LIB_VM_MONITOR_H
