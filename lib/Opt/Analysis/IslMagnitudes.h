// An overflow analysis of the syntax trees that isl generates. isl reasons
// about unbounded integers, and its projections multiply coefficients together,
// while the code that we emit for a tree has 64 bits.
//
// This is interval arithmetic on absolute values. If |p0| <= 2^26, then
// '3 * p0 - 5' has the bound 3 * 2^26 + 5, and so, but for one more step, does
// the induction variable of a loop that runs from 0 up to it.

#ifndef DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H
#define DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H

#include "Analysis/Polyhedra.h"

namespace decaf {

class IslMagnitudes {
public:
  /// Assumes that the value of each of N's parameters is within
  /// Parameter::Largest of zero.
  explicit IslMagnitudes(const Nest &N);

  /// Takes account of every value that the code for E computes. Returns a bound
  /// on the absolute value of E.
  double add(const IslExpr &E);
  /// Takes account of every value that the code for Node computes.
  void add(const IslNode &Node);

  /// Whether any of those values may not fit in 64 bits. The bit to spare
  /// covers the rounding of doubles.
  bool mayOverflow() const { return Largest >= 0x1p62; }

private:
  double addOperation(const IslExpr &E);

  /// By name, for the parameters and the enclosing loops' induction variables.
  llvm::StringMap<double> Bounds;
  double Largest = 0;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_ISLMAGNITUDES_H
