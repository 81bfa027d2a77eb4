// When it pays to give an array narrower elements. Whether that is legal is
// another question, which Program/NarrowArrays.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_NARROWINGCOST_H
#define DECAF_LIB_OPT_ANALYSIS_NARROWINGCOST_H

#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/PassManager.h"

namespace decaf {

/// Whether Array is large enough to gain from taking less of the caches, and
/// has no access that would vectorize worse. Each use of it must be a load, a
/// store, or a step towards the address of one.
bool narrowingPays(llvm::GlobalVariable &Array,
                   llvm::FunctionAnalysisManager &AM);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_NARROWINGCOST_H
