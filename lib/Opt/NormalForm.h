// The form in which our passes take loops. LLVM calls its two parts loop
// simplify form and loop-closed SSA (LCSSA).
//
//       Preheader          the one block outside that enters the loop
//           |
//        Header <--+       has a phi for each value that iterations pass on
//           |      |
//          ...     |
//           |      |
//         Latch ---+       the one block that starts another iteration
//           |
//          Exit            is entered only from the loop, and has a phi for
//                          each of its values that is used afterwards

#ifndef DECAF_LIB_OPT_NORMALFORM_H
#define DECAF_LIB_OPT_NORMALFORM_H

#include "llvm/IR/PassManager.h"

namespace decaf {

/// Puts every loop of F into that form. Returns whether F changed.
bool normalizeLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM);

} // namespace decaf

#endif // DECAF_LIB_OPT_NORMALFORM_H
