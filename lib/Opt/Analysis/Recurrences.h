// The plain ways in which a loop carries a scalar from one iteration to the
// next. Each test reads only the instructions, and so assumes nothing. Phi must
// be in the header of L, which must have one latch.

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
