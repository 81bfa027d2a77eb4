// A new order for the rounds of a nest, and the code for it.

#ifndef DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H
#define DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H

#include "Analysis/NestCost.h"
#include "Analysis/Polyhedra.h"

namespace decaf {

/// Some rounds of a statement, and when they run.
struct Piece {
  const Statement *Code;
  Set Rounds;
  Time When;
  /// If set, each of the rounds stands for all those that are jammed with it,
  /// and the last of When is the inner loop.
  std::optional<Recipe> Kernel = {};
  /// Whether, in one run of that loop, different subscripts never name an
  /// element that is written. Elements can then stay in registers.
  bool IsUnaliased = false;
};

/// Empty if no order that is legal is worth the trouble.
std::vector<Piece> scheduleNest(const Nest &N, Polyhedra &Space,
                                unsigned VectorBytes);

/// Adds code for Pieces, which runs in place of the nest when a test finds the
/// model right and the loops long. Returns false if it has changed nothing.
bool generateNest(Nest &N, llvm::ArrayRef<Piece> Pieces, Polyhedra &Space);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H
