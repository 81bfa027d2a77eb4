// What a pass takes for granted, checked in release builds too.

#ifndef DECAF_LIB_OPT_PRECONDITION_H
#define DECAF_LIB_OPT_PRECONDITION_H

#include "llvm/ADT/Twine.h"
#include "llvm/Support/ErrorHandling.h"

namespace decaf {

/// Stops the compiler unless Holds, since going on could give wrong code. Needs
/// completes the sentence "a pass needs ...". A failure is a fault of ours,
/// unless --passes has handed the pass IR that IRGen would never write.
inline void checkPrecondition(bool Holds, const llvm::Twine &Needs) {
  if (!Holds)
    llvm::report_fatal_error("a pass needs " + Needs, /*gen_crash_diag=*/false);
}

} // namespace decaf

#endif // DECAF_LIB_OPT_PRECONDITION_H
