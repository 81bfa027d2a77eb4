// When if-conversion pays. Whether it is legal is another question, which
// Speculation.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H
#define DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H

#include "Analysis/Elements.h"
#include "llvm/Analysis/ScalarEvolution.h"

namespace decaf {

/// Whether a processor would often mispredict Condition. That is so where it
/// compares elements with other data, or tests the parity of a value that is no
/// induction variable. A test against a constant looks for a mark, and mostly
/// has one outcome.
bool isDecidedByData(llvm::Value *Condition, const llvm::Loop &L);

/// Whether a choice between these two is a minimum or maximum reduction, which
/// soon settles.
bool isMinMaxReduction(const llvm::CmpInst &Compare, llvm::Value *First,
                       llvm::Value *Second);

/// Whether speculating an access to Place in L may well wait for memory: its
/// array is large, and its subscripts do not move in small steps.
bool mayMissCache(const Element &Place, const llvm::Loop &L);

/// Whether L walks its arrays in step, and no iteration takes what a near one
/// has left. The vectorizer may take it then, but not with a clamped subscript.
bool mayBeVectorized(const llvm::Loop &L, llvm::ScalarEvolution &SE);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_SELECTCOST_H
