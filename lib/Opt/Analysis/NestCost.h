// The ways to run a statement's loops, and what each would cost. Whether a way
// is legal is another question, which NestSchedule.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_NESTCOST_H
#define DECAF_LIB_OPT_ANALYSIS_NESTCOST_H

#include "Analysis/Nest.h"

namespace decaf {

/// A loop that takes Rounds of a counter's rounds at a time.
struct Band {
  int Counter;
  int64_t Rounds;
};

struct Recipe {
  /// Loops that keep a block of an operand in the cache, outermost of all.
  llvm::SmallVector<Band, 1> Tiles;
  /// The outer loops. The rounds that each takes are unrolled and jammed
  /// together in the innermost loop.
  llvm::SmallVector<Band, 2> Outer;
  int Inner = 0;
  /// Each jammed round of the last outer loop lags this far behind the last.
  int64_t Skew = 0;
  /// Whether the cost counts on the inner loop's rounds being independent.
  bool IsParallel = false;
  /// Whether the operands for which canPack holds are read from transposed
  /// copies.
  bool Packs = false;
  /// In cycles for each round of the statement.
  double Cost = 0;
};

/// The ways to run these loops of S that are clearly quicker than their present
/// order, the quickest first.
std::vector<Recipe> recipesFor(const Statement &S, llvm::ArrayRef<int> Counters,
                               unsigned VectorBytes);

/// Whether any statement has such a way. Most nests have none, and cost no
/// more.
bool mayGain(const Nest &N, unsigned VectorBytes);

/// Whether A walks down a column of a matrix that the nest reads again and
/// again, and never writes.
bool canPack(const Statement &S, const Access &A, int Inner);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_NESTCOST_H
