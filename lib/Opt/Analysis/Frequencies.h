// Static profile estimation: how often each block runs in one run of the
// program, after Wu and Larus, "Static Branch Frequency and Program Profile
// Analysis" (1994).
//
//   void f()    { for j = 0, n { A } }        A runs about 32 * 32 times
//   void main() { for i = 0, n { f(); } }     the call runs about 32 times
//
// LLVM estimates the blocks of one function relative to its entry, and takes a
// loop to have some thirty iterations. This carries those estimates down the
// call graph, callers first. They only guide effort, so a wrong one is safe.

#ifndef DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H
#define DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H

#include "llvm/IR/Module.h"
#include "llvm/IR/PassManager.h"

namespace decaf {

using Frequencies = llvm::DenseMap<const llvm::BasicBlock *, double>;

/// The expected number of runs of each block of M, but for the blocks of the
/// functions that are not to be optimized.
Frequencies estimateFrequencies(llvm::Module &M,
                                llvm::FunctionAnalysisManager &AM);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H
