// The state of the scheduler, which NestSchedule.cpp and NestUnrollAndJam.cpp
// share: statements whose schedules are partly chosen.

#ifndef DECAF_LIB_OPT_LOOPS_NESTGROUP_H
#define DECAF_LIB_OPT_LOOPS_NESTGROUP_H

#include "Loops/NestSchedule.h"

namespace decaf {

/// Statements that share all the loops that have been chosen for them so far.
struct Group {
  struct Member {
    const Statement *Stmt;
    /// The dimensions of its schedule that have been chosen.
    Schedule Prefix = {};
    /// The levels of the original loops whose induction variables Prefix does
    /// not yet determine, in ascending order.
    llvm::SmallVector<unsigned> Unscheduled = {};
    /// Whether Prefix has a loop over strips of several iterations.
    bool IsStripMined = false;
  };

  /// The position of S in Members, or their number if S is not one of them.
  size_t indexOf(const Statement *S) const;
  bool contains(const Statement *S) const {
    return indexOf(S) < Members.size();
  }

  /// Adds to Uncarried those of Candidates that have both ends in this group.
  void inheritDependences(llvm::ArrayRef<Dependence> Candidates);

  /// Extends the schedule of each member by its own one of Values, unless that
  /// would run the sink of a dependence before its source. Returns whether it
  /// did. If not, the group is as it was.
  bool tryAddDimension(llvm::ArrayRef<std::string> Values, Polyhedra &Isl);

  /// In the order of the source.
  llvm::SmallVector<Member, 2> Members = {};
  /// The dependences between members that are not yet carried: the pairs of
  /// instances to which the prefixes give equal times.
  std::vector<Dependence> Uncarried = {};
};

/// Completes the schedules of G with the inner loop of Lead's recipe R, if that
/// is legal. G must be inside all the other loops of R already.
std::optional<std::vector<Piece>> tryUnrollAndJam(const Group &G,
                                                  const Statement &Lead,
                                                  const Recipe &R,
                                                  Polyhedra &Isl);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTGROUP_H
