// Static estimates of how often each block runs in one run of the program,
// after Wu and Larus, "Static Branch Frequency and Program Profile Analysis"
// (1994). LLVM estimates the blocks of one function, where it takes a loop to
// have some thirty iterations. This carries that down the call graph.

#ifndef DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H
#define DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H

#include "llvm/IR/Module.h"
#include "llvm/IR/PassManager.h"

namespace decaf {

using Frequencies = llvm::DenseMap<const llvm::BasicBlock *, double>;

/// Leaves out the functions that are not to be optimized.
Frequencies estimateFrequencies(llvm::Module &M,
                                llvm::FunctionAnalysisManager &AM);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_FREQUENCIES_H
