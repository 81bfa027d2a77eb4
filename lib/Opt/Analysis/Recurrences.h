// Reduction recognition (Allen and Kennedy, "Optimizing Compilers for Modern
// Architectures", 2001), and first-order recurrences. Besides induction
// variables, these are the scalars that a loop may carry and still vectorize.
//
//   for i = 0, n { sum += a[i] * last; last = a[i]; }
//
// Here sum is a reduction, and last a first-order recurrence. Each test reads
// only the instructions, and so assumes nothing. Phi must be in the header of
// L, which must have one latch.

#ifndef DECAF_LIB_OPT_ANALYSIS_RECURRENCES_H
#define DECAF_LIB_OPT_ANALYSIS_RECURRENCES_H

#include "llvm/Analysis/LoopInfo.h"

namespace decaf {

/// 'sum += x', any number of times and under any conditions, where nothing else
/// in the loop reads sum. The one operator may also be a product, a minimum, a
/// maximum or a bitwise one. All are associative and commutative on integers
/// that wrap.
bool isIntegerReduction(llvm::PHINode &Phi, const llvm::Loop &L);

/// 'last = x', where x does not depend on last.
bool isFirstOrderRecurrence(llvm::PHINode &Phi, const llvm::Loop &L);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_RECURRENCES_H
