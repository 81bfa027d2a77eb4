// When outer-loop vectorization pays. A vector iteration of an inner loop costs
// the same however many lanes are still active, so it pays only above some
// number of them. How long lanes stay active depends on the data, so this model
// makes half of the decision, and the compiled program the other half. That
// keeps an account, called its credit, of the scalar iterations that it has
// saved, and pauses when the credit is negative.
//
// Whether the change is legal is another question, which LanePlan.h answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_LANECOST_H
#define DECAF_LIB_OPT_ANALYSIS_LANECOST_H

#include "Analysis/LanePlan.h"
#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/ScalarEvolution.h"

namespace decaf {

/// The iterations in one batch. They fill more than one register, so that long
/// operations overlap.
inline unsigned laneCount() { return isStressed() ? 4 : 16; }

struct LaneCost {
  /// The credit at the start and at most, in scalar iterations of an inner
  /// loop.
  static constexpr int FirstCredit = 512, MostCredit = 16384;
  /// What any batch costs, in the same unit.
  static constexpr int PriceOfBatch = 24;
  /// The fewest batches that are left out after a loss.
  static constexpr int BatchesPaused = 128;

  /// Whether an inner loop should stay scalar, whatever becomes of the others.
  static bool isBetterScalar(const llvm::Loop &Inner,
                             llvm::ScalarEvolution &SE);
  /// Fails unless Plan is likely to gain.
  static std::optional<LaneCost>
  ifProfitable(const LanePlan &Plan, llvm::FunctionAnalysisManager &AM);

  /// How many lanes must be active for an iteration of each inner loop to pay.
  llvm::DenseMap<const llvm::Loop *, unsigned> BreakEven;
  /// What a batch spends outside its inner loops, as a number of iterations of
  /// one: scalar iterations, and vector iterations.
  unsigned SetupCredit = 0, SetupFuel = 0;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LANECOST_H
