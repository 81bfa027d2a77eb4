// When strip-mining pays. Whether it is legal is another question, which
// Distances.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_STRIPCOST_H
#define DECAF_LIB_OPT_ANALYSIS_STRIPCOST_H

#include "Analysis/Distances.h"
#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"

namespace decaf {

/// Whether LLVM's vectorizer needs the help. It deals with a constant distance
/// itself, and tests the others at run time unless one of them is zero.
inline bool stripMiningPays(const Distances &Found) {
  return Found.HasZero && !Found.Nonzero.empty() &&
         llvm::none_of(Found.Nonzero, llvm::IsaPred<llvm::SCEVConstant>);
}

/// A strip's length is rounded down to a multiple of this power of two, so that
/// vectors leave none of its iterations over.
inline uint64_t stripGranule() { return unlessStressed<uint64_t>(16, {1, 2}); }

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_STRIPCOST_H
