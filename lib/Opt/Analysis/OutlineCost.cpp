#include "Analysis/OutlineCost.h"

#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"

using namespace decaf;

OutlineCost::OutlineCost() {
  // Most seeds keep the usual limit, so that the other passes get whole nests.
  constexpr uint64_t Usual = limits::MostWork, Tiny = 400, Small = 2000;
  MostWork = unlessStressed(Usual, {Usual, Usual, Usual, Usual, Tiny, Small});
}

bool OutlineCost::fits(const Workload &Load) const {
  return Load.fits(MostWork);
}

bool OutlineCost::needsOutlining(const Workload &Function,
                                 Sharing Arrays) const {
  if (Arrays == Sharing::AsGlobal)
    return !fits(Function);
  return !Function.fits(MostWork * limits::ExcessForPointers);
}

bool OutlineCost::isWorthACall(const Workload &Part) const {
  // A call in place of a little straight-line code would save nothing.
  constexpr uint64_t SmallestShare = 32;
  return Part.Loops > 0 || Part.work() >= MostWork / SmallestShare;
}

uint64_t OutlineCost::longestBlock() const {
  constexpr uint64_t BlocksPerPart = 4;
  uint64_t LongestLoopFreePart = MostWork / limits::LoopsForScalarPasses;
  return LongestLoopFreePart / BlocksPerPart;
}
