// The cost model of the pass `nests`: the ways to run a statement's loops, what
// each would cost, and every threshold of profit. NestCost.cpp has an example.
// Whether a way is legal is another question, which Loops/NestSchedule.h
// answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_NESTCOST_H
#define DECAF_LIB_OPT_ANALYSIS_NESTCOST_H

#include "Analysis/Nest.h"

namespace decaf {

/// A new loop, each iteration of which covers Factor consecutive iterations of
/// the original loop at Level. With a Factor of 1 it is that loop itself.
struct StripMinedLoop {
  unsigned Level;
  int64_t Factor = 1;
};

/// A transformation recipe: one way to run a statement's two or three innermost
/// loops. The new loops are Tile, then Outer, and then Inner.
struct Recipe {
  /// The loop directly around the inner loop.
  const StripMinedLoop &parent() const { return Outer.back(); }
  /// How many copies of the statement are in the body of the inner loop.
  int64_t jammedCopies() const;

  /// A loop over tiles of parent(), whose Factor is a multiple of parent()'s.
  std::optional<StripMinedLoop> Tile;
  /// One or two loops. Each is unrolled by its Factor, and the copies are
  /// jammed together in the inner loop.
  llvm::SmallVector<StripMinedLoop, 2> Outer;
  /// The level of the original loop that becomes the inner one.
  unsigned Inner = 0;
  /// Each copy that unrolling parent() makes runs this many iterations of the
  /// inner loop behind the copy before it.
  int64_t Skew = 0;
  /// Whether the operands for which canPack holds are read from transposed
  /// copies.
  bool Packs = false;
  /// Whether Cost relies on the inner loop's iterations being independent. If
  /// they are not, the recipe must be refused.
  bool IsParallel = false;
  /// In cycles for each instance of the statement.
  double Cost = 0;
};

/// The ways to run the loops of S at Levels that are clearly quicker than their
/// present order, the quickest first. Levels must be in ascending order, and
/// unless it has two or three there is no recipe. VectorBytes is the size of a
/// vector register.
std::vector<Recipe> recipesFor(const Statement &S,
                               llvm::ArrayRef<unsigned> Levels,
                               unsigned VectorBytes);

/// Whether any statement of N has such a recipe. Most nests have none, and
/// this saves their dependence analysis.
bool mayGain(const Nest &N, unsigned VectorBytes);

/// Whether it is better to leave N's outermost loop as it is, and to take each
/// nest inside it alone.
bool prefersInnerNests(const Nest &N);

/// Whether A probably takes less of its nest's time than B does.
bool isLighter(const Statement &A, const Statement &B);

/// Whether a recipe for S repays new code for the whole nest, whose most deeply
/// nested statement has the depth Deepest.
bool isWorthRescheduling(const Statement &S, unsigned Deepest);

/// The trip count that a recipe's inner loop must reach, in at least one of its
/// runs, to repay the work around it.
int64_t minimumTripCount();

/// Whether S's access A, with the loop at level Inner innermost, walks down a
/// column of a matrix that S reads again and again. The nest then never writes
/// that matrix, so a transposed copy of it stays valid.
bool canPack(const Statement &S, const Access &A, unsigned Inner);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_NESTCOST_H
