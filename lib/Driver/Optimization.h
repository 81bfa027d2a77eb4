// Runs the optimizer as the command line asks, and under a deadline.

#ifndef DECAF_LIB_DRIVER_OPTIMIZATION_H
#define DECAF_LIB_DRIVER_OPTIMIZATION_H

#include "Actions.h"
#include "Deadline.h"

#include "decaf/Backend/Target.h"

namespace decaf {

/// What the optimizer has to tell.
struct OptReport {
  /// The level that was used, which is 0 if the deadline has passed.
  unsigned Level = 0;
  /// Empty unless --remarks or --emit=html needs them.
  std::vector<Remark> Remarks;
};

/// Optimizes M, unless the call asks for the IR as IRGen wrote it. The C files
/// that become part of M are taken out of Job.
///
/// This may start Limit, and leaves it running so that it covers code
/// generation too. The caller must stop it before it prints anything, since the
/// process that takes over at the deadline would print that again.
Expected<OptReport> optimizeModule(const Invocation &Call, const Origin &From,
                                   llvm::Module &M, Target &Machine,
                                   LinkJob &Job, Deadline &Limit);

} // namespace decaf

#endif // DECAF_LIB_DRIVER_OPTIMIZATION_H
