// Bounds the values that the code for isl's syntax trees can compute. isl
// reasons about unbounded integers, and its projections multiply coefficients
// together, while the code that we emit has 64 bits.

#ifndef DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H
#define DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H

#include "Analysis/Polyhedra.h"

namespace decaf {

class IslMagnitudes {
public:
  explicit IslMagnitudes(const Nest &N);

  /// Each takes in all that a tree computes. The first gives a bound on the
  /// absolute value of E.
  double add(const IslExpr &E);
  void add(const IslNode &Node);

  bool mayOverflow() const { return Largest >= 0x1p62; }

private:
  /// For the parameters, and for the induction variables of open loops.
  llvm::StringMap<double> Bounds;
  double Largest = 0;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H
