// The compiler walks trees by recursion, which reads best. The deepest tree
// that the limits allow needs more stack than a process starts with.

#ifndef DECAF_BASIC_LARGESTACK_H
#define DECAF_BASIC_LARGESTACK_H

#include "llvm/ADT/STLFunctionalExtras.h"

namespace decaf {

/// Runs Work with enough stack for any program within the limits, or with
/// what the limits on memory allow.
void runOnLargeStack(llvm::function_ref<void()> Work);

} // namespace decaf

#endif // DECAF_BASIC_LARGESTACK_H
