// When scalar promotion pays. It trades a load and a store around a loop for
// all of those inside it, so its only real cost is register pressure.

#ifndef DECAF_LIB_OPT_ANALYSIS_PROMOTIONCOST_H
#define DECAF_LIB_OPT_ANALYSIS_PROMOTIONCOST_H

namespace decaf {

/// How many of the globals that a loop assigns to are considered. More would
/// not fit in the registers.
constexpr unsigned MostPromotedPerLoop = 16;

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_PROMOTIONCOST_H
