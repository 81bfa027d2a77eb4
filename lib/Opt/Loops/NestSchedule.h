// The scheduler of the pass `nests`: finds a new, legal order for the statement
// instances of a nest. NestSchedule.cpp has the algorithm and an example.

#ifndef DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H
#define DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H

#include "Analysis/NestCost.h"
#include "Analysis/Polyhedra.h"

namespace decaf {

/// A part of a statement's iteration domain, with its new schedule.
struct Piece {
  const Statement *Stmt;
  Set Domain;
  Schedule Order;
  /// Set if this is the kernel of a recipe, whose inner loop is the last
  /// dimension of Order. Domain then has only the first of each set of jammed
  /// instances, which stands for them all.
  std::optional<Recipe> Kernel = {};
  /// For a kernel: whether, within one run of the inner loop, each element that
  /// is written is always named by the same subscripts, and has no guards.
  /// Elements can then stay in registers (scalar replacement).
  bool AllowsScalarReplacement = false;
};

/// Pieces that cover each instance of N's statements exactly once, apart from
/// statements that write nothing, and that respect every dependence. Empty if
/// no legal order is worth new code, or if isl's quota runs out.
std::vector<Piece> scheduleNest(const Nest &N, Polyhedra &Isl,
                                unsigned VectorBytes);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTSCHEDULE_H
