// Vectorization legality (Allen and Kennedy, "Optimizing Compilers for Modern
// Architectures", 2001): which loops LLVM's loop vectorizer may have.
//
// That pass has miscompiled several kinds of our loops, always at the edge of
// what it accepts. So this analysis admits a small class for which
// vectorization is the textbook's, and refuses everything else. A certified
// loop is like this one:
//
//   for i = 0, n {
//     if (b[2 * i] > 0) { a[i] = a[i + k] + table[c[i]]; }
//     sum += a[i];
//   }
//
//  - It is innermost and counted, and its latch is its only exit.
//  - Each value that it carries between iterations is an induction variable, a
//    reduction, or a first-order recurrence.
//  - What is used afterwards is a reduction, or follows from the induction
//    variables.
//  - Each store has a constant stride, so its address never repeats.
//  - All accesses to an array that it writes have the same stride.
//  - No two stores to one array have a stride of 2, 4, 8, ... elements.
//  - No address widens a narrow induction variable, which might wrap.
//
// LLVM still makes its own dependence test, and asks its own cost model.

#ifndef DECAF_LIB_OPT_ANALYSIS_VECTORIZABLE_H
#define DECAF_LIB_OPT_ANALYSIS_VECTORIZABLE_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/PassManager.h"

namespace decaf {

/// Why a loop is not certified, in words for a remark. Empty if it is.
using Refusal = std::optional<llvm::StringRef>;

/// L must be in LCSSA form, so that its results can be found.
Refusal whyNotVectorizable(llvm::Loop &L, llvm::FunctionAnalysisManager &AM);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_VECTORIZABLE_H
