// Every limit that is there to save compile time. docs/limits.md explains them
// to users.
//
// Many of LLVM's passes are quadratic in the size of one function. So functions
// are kept small, and each limit bounds the work on one function, one loop or
// one cycle of values. The total is then linear in the size of the program, and
// what a loop gets does not depend on the code around it. Only the ration of
// extras is shared, and it grows with the program.
//
// Sizes are in IR instructions, of which a line of source makes about six. How
// deep a recursive query looks, and whether a change pays at run time, are not
// here: each stands beside its code.

#ifndef DECAF_OPT_LIMITS_H
#define DECAF_OPT_LIMITS_H

#include <cstdint>

namespace decaf::limits {

// One function. Inlining stops at these, and outlining restores them.

/// The most that instructions * (loops + LoopsForScalarPasses) may be, since
/// each loop that is rewritten renews the analyses of its whole function. The
/// scalar passes together cost about as much as that many more loops.
constexpr uint64_t MostWork = 60'000, LoopsForScalarPasses = 10;
/// ScalarEvolution's time is exponential in the depth of a nest.
constexpr unsigned DeepestLoop = 12;
/// LLVM copies no larger function into several callers.
constexpr uint64_t LargestCopied = 200;
/// How many variables may be live across so many instructions.
constexpr unsigned MostLongLived = 256, LongLiveRange = 3000;
/// Past this, SSA form is built in a way that hides variables from a debugger.
constexpr uint64_t MostVariablesTimesBlocks = 2'000'000;
/// How often one function is partitioned for outlining. Each time takes
/// DeepestLoop levels off its nests.
constexpr unsigned MostOutliningPasses = 4;
/// A loop that can reach a local array only by pointer is optimized less well
/// in a part. It stays in its function until that is so many times too large.
constexpr uint64_t ExcessForPointers = 4;
/// Outlining merges no join blocks that have so many predecessors.
constexpr unsigned MostMergedEdges = 256;
/// What outlining cannot bring below this is not optimized.
constexpr uint64_t LargestOptimized = 15'000;

// One loop nest, which these passes leave alone if it is larger.

constexpr unsigned LargestVersioned = 1000, DeepestVersioned = 4;
constexpr unsigned LargestForElements = 1000, LargestRescheduled = 600;
constexpr unsigned LargestInLanes = 400, LargestReshaped = 150;
/// Each loop is a dimension of isl's sets, and its time grows steeply with
/// them.
constexpr unsigned DeepestRescheduled = 6;
/// The search for a schedule tries so many mixes of transformations in one
/// nest, and so many ways to fuse loops for one new loop.
constexpr unsigned MostRecipesTried = 100, MostFusionsTried = 8;
/// Certification compares each pair of a loop's loads and stores.
constexpr unsigned MostCertifiedAccesses = 256;
/// isl's operations for a nest that is expected to run, and for one that may
/// not. A million take about half a second.
constexpr unsigned long IslQuota = 1'200'000, RationedIslQuota = 600'000;

// One value, or one strongly connected component of values.

/// How many earlier checks of the same value a check is compared with.
constexpr unsigned MostEarlierChecks = 8;
/// Range analysis learns nothing from a test of a value with so many uses,
/// since it looks at each use for each test.
constexpr unsigned MostUsesRefined = 64;
/// The sweeps over one component after which range analysis gives up on it, and
/// the number of widening thresholds that it may have.
constexpr unsigned MostSweeps = 100, MostThresholds = 32;

// The whole program.

/// Even for a function that they skip, LLVM's passes find the loops, in space
/// that is quadratic in their depth. Past this depth, none of them runs.
constexpr unsigned DeepestForAnyPass = 1000;
/// The optimizing register allocator is not used if an unoptimized function is
/// larger.
constexpr uint64_t LargestForRegisterAllocator = 100'000;
/// How often constants are propagated, each time through one more global.
constexpr unsigned MostPropagations = 4;
/// The locals outside main that one pass may turn into globals.
constexpr uint64_t MostStaticBytes = 32 << 20;
/// The ration of nests that isl may work on although they may never run. A nest
/// that is expected to run is always served.
constexpr unsigned FirstRation = 24, InstructionsPerRation = 200;
/// The processor time after which a compile counts as hung. It is several
/// times what the slowest known programs of each size need.
constexpr double BackstopSeconds = 120, BackstopSecondsPerInstruction = 0.01;

} // namespace decaf::limits

#endif // DECAF_OPT_LIMITS_H
