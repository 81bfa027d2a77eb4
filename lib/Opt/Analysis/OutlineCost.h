// When outlining pays. It saves compile time and costs a call at run time, so
// the answers rest on Workload.h and on the limits of Limits.h. Which blocks
// may legally become a function is another question, which Program/Outline.cpp
// answers.

#ifndef DECAF_LIB_OPT_ANALYSIS_OUTLINECOST_H
#define DECAF_LIB_OPT_ANALYSIS_OUTLINECOST_H

#include "Analysis/Workload.h"

namespace decaf {

/// How a part may reach a local array of the function that it comes from.
enum class Sharing : uint8_t {
  /// Only if the array can become a global.
  AsGlobal,
  /// Failing that, by a pointer, which hides the array's size from our passes.
  AsGlobalOrByPointer,
};

class OutlineCost {
public:
  /// Under stress, this draws a limit that small functions may exceed.
  OutlineCost();

  /// Whether a function or a part with this workload is quick to optimize.
  bool fits(const Workload &Load) const;
  /// Whether a function is so large that parts should be taken out of it, even
  /// if they must share its arrays in this way.
  bool needsOutlining(const Workload &Function, Sharing Arrays) const;
  /// Whether a part takes enough out of its function to be worth a call.
  bool isWorthACall(const Workload &Part) const;
  /// How many instructions a block may have, so that several fit in a part.
  uint64_t longestBlock() const;

private:
  uint64_t MostWork;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_OUTLINECOST_H
