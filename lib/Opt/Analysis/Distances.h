// Dependence distances in one loop, by the strong SIV test (Goff, Kennedy and
// Tseng, "Practical Dependence Testing", 1991): two accesses with the same
// stride are always the same distance apart, which may be symbolic.
//
//   for j = c, n { w[j] += w[j - c]; }        distances 0 and -4 * c bytes

#ifndef DECAF_LIB_OPT_ANALYSIS_DISTANCES_H
#define DECAF_LIB_OPT_ANALYSIS_DISTANCES_H

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"

#include <optional>

namespace decaf {

struct Distances {
  /// Fails unless L has a store, and every access to an array that it writes is
  /// a load or a store that moves by one element, as the store to that array
  /// does. L must be in normal form.
  static std::optional<Distances>
  of(const llvm::Loop &L, llvm::ScalarEvolution &SE, llvm::AAResults &Aliases);

  /// The distances other than zero, in bytes, from each store to each other
  /// access to its array. Each can be computed before the loop.
  llvm::SmallSetVector<const llvm::SCEV *, 4> Nonzero;
  /// Whether an iteration touches the element that it writes a second time.
  bool HasZero = false;
  /// The type of all accesses that have a distance.
  llvm::Type *Element = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_DISTANCES_H
