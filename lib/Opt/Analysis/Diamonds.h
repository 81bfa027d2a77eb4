// Whether if-conversion is legal: which branches have the right shape, and how
// each instruction of their arms can run when its arm is not taken.
//
//        Head              Head
//        /  \              |  \         A triangle counts as a diamond
//     Arm    Arm           |  Arm       with one empty arm.
//        \  /              |  /
//        Join              Join
//
// Loops/Selects.cpp has an example, and says why the result is correct.
// SelectCost.h decides whether it pays.

#ifndef DECAF_LIB_OPT_ANALYSIS_DIAMONDS_H
#define DECAF_LIB_OPT_ANALYSIS_DIAMONDS_H

#include "Analysis/Speculation.h"

#include <array>

namespace decaf {

/// A side of a branch, as the index of its successor.
enum Side : uint8_t { Then, Else };

/// A branch in a loop whose sides meet again after at most one block each.
struct Diamond {
  /// Fails unless the conditional Branch heads one that lies inside L.
  static std::optional<Diamond> at(llvm::BranchInst &Branch,
                                   const llvm::Loop &L);

  llvm::BasicBlock *head() const { return Branch->getParent(); }
  bool hasArm(Side S) const { return Last[S] != head(); }
  /// The instructions that would run even when their arm is not taken.
  llvm::SmallVector<llvm::Instruction *> speculated() const;
  /// Whether each of those can be made harmless.
  bool canSpeculate() const;

  llvm::BranchInst *Branch = nullptr;
  /// The block from which each side enters Join: its arm, or else the head.
  std::array<llvm::BasicBlock *, 2> Last = {};
  llvm::BasicBlock *Join = nullptr;
  /// If the last accesses of both arms are stores to one element, those two, by
  /// side. One of them always runs, so they need no speculation.
  llvm::SmallVector<llvm::Instruction *, 2> CommonStores;
};

/// How a load or a store of an arm can run above the branch.
struct SpeculatedAccess {
  Element Place;
  /// Whether it is inside its array without the branch, and needs no clamp.
  bool IsInBounds;
  /// An access to the same element that has run before the branch, or null.
  llvm::Instruction *Earlier;
  /// Whether it cannot touch what another iteration writes, and so keeps its
  /// part in the promise that a loop is parallel.
  bool StaysParallel;
};
using AccessPlans = llvm::DenseMap<const llvm::Instruction *, SpeculatedAccess>;

/// A plan for each speculated access of D, for which canSpeculate() must hold.
/// Known must be for D's head, and L is the innermost loop around that.
AccessPlans planAccesses(const Diamond &D, const llvm::Loop &L,
                         const Speculation &Known, llvm::AAResults &Aliases);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_DIAMONDS_H
