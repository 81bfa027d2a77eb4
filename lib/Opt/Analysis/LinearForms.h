// Reads a nest's integers as linear forms. Wrapping arithmetic gives the true
// value whenever that fits, so only the ends of a calculation need to be shown
// to fit: what is compared, widened or used as a subscript.

#ifndef DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H
#define DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H

#include "Analysis/BranchFacts.h"
#include "Analysis/Nest.h"

namespace decaf {

class LinearForms {
public:
  explicit LinearForms(Nest &N) : N(N) {}

  /// The loops around the place that is asked about, the outermost first.
  llvm::SmallVector<const NestLoop *> Around;

  /// V's value, if that is linear and cannot have wrapped.
  std::optional<Linear> exact(llvm::Value *V);

  /// A subscript such as 'i * n + j' is a Row and a Column. Without a Stride,
  /// all of it is in Column.
  struct Subscript {
    Linear Row, Column;
    std::optional<int> Stride;
  };
  std::optional<Subscript> subscript(llvm::Value *V);

  /// A form that is negative just where Known is false.
  std::optional<Linear> margin(const Fact &Known);
  int termFor(Parameter P);

private:
  /// The factors of products of two terms, of which the first is the lower.
  using Quadratic = std::map<std::pair<int, int>, int64_t>;

  std::optional<Quadratic> read(llvm::Value *V, unsigned Depth);
  bool fits(const Quadratic &Q) const;
  int64_t magnitude(const Linear &Form) const;

  Nest &N;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H
