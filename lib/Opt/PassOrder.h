// Which pass must precede which, and why. The idea is that of the table
// 'passOrder' in the Go compiler's ssa package.
//
// This table does not make the order; Pipeline.cpp does. But
// test/unit/PassOrderTest.cpp builds the real pipeline, and fails if it breaks
// a rule or lacks a pass that a rule names. So add a rule with each pass that
// depends on another.

#ifndef DECAF_LIB_OPT_PASSORDER_H
#define DECAF_LIB_OPT_PASSORDER_H

#include <cstdint>
#include <string_view>

namespace decaf::order {

/// A pass may stand in the pipeline several times, and a rule may mean only one
/// of those runs.
enum class Which : uint8_t { Every, First, Last };

/// Some runs of the pass with this class name. A bare name means every run.
struct Runs {
  constexpr Runs(const char *Pass, Which Selected = Which::Every)
      : Pass(Pass), Selected(Selected) {}

  std::string_view Pass;
  Which Selected;
};

constexpr Runs first(const char *Pass) { return {Pass, Which::First}; }
constexpr Runs last(const char *Pass) { return {Pass, Which::Last}; }

/// Each run in Earlier must come before each run in Later.
struct Rule {
  Runs Earlier, Later;
  std::string_view Reason;
};

/// The place between the two halves of the pipeline, which is not a pass.
constexpr const char *JoinCCode = "joinCCode";

// clang-format off
inline constexpr Rule Rules[] = {
  // In another order, a program could go wrong or fail to link.

  {first("KeepFramesSmall"), "InlinerPass",
   "a local array that is inlined into a recursion can overflow the stack"},
  {JoinCCode, last("KeepFramesSmall"),
   "the C code brings new arrays and new recursions"},
  {last("KeepFramesSmall"), last("InlinerPass"),
   "the inliner that serves the C code must not enlarge frames either"},
  {"UseRanges", JoinCCode,
   "the analysis takes each local to start at zero, which is false of C"},
  {"LowerChecks", JoinCCode,
   "lowering declares that a failure writes no variable of the module; C's "
   "exit handlers may, so joining must find that claim and withdraw it"},
  {"OptimizeNests", "ForgetEffects",
   "a new schedule may write scratch arrays, unknown to what has been inferred "
   "of its function"},
  {"RunInLanes", "ForgetEffects",
   "the vector code writes globals of its own, unknown to what has been "
   "inferred of its function"},
  {"ForgetEffects", "GVNPass",
   "LLVM's passes trust what a function is said to read and write"},
  {"WidenSubscripts", "CertifyLoops",
   "a loop must not change once it is certified, and one whose subscript seems "
   "to wrap is refused"},
  {"CertifyLoops", "LoopVectorizePass",
   "the vectorizer miscompiles some of the loops that certification refuses"},
  {"OptimizeNests", "KeepDataNear",
   "its scratch arrays count towards the 2 GiB that code can reach"},
  {"Outline", "KeepDataNear",
   "the locals that it makes global count towards those 2 GiB too"},
  {"KeepDataNear", "HugePages",
   "gathering must leave out the arrays that are marked as far away"},

  // In another order, compiling would be slow or the executable large.

  {"LimitVariables", "SROAPass",
   "SROA may walk the whole function for each variable that is left to it"},
  {first("Outline"), first("RemoveChecks"),
   "a function may be too large in the source, and slow even to simplify"},
  {"LimitInlining", "InlinerPass",
   "the inliner would put the whole program into main, but for these marks"},
  {first("InlinerPass"), last("Outline"),
   "a function may become too large by inlining"},
  {"GlobalOptPass", "KeepZerosOut",
   "GlobalOpt makes a constant of an array that nothing writes"},

  // In another order, a pass would find less to do.

  {first("SROAPass"), "Outline",
   "a scalar that is still in memory would become a global, not a parameter"},
  {first("RemoveChecks"), "InlinerPass",
   "the inliner prices each check as a call"},
  {first("UnfoldRecursion"), "InlinerPass",
   "a recursion that has become a loop can be inlined"},
  {first("InlinerPass"), "VersionLoops",
   "a loop that makes a call is not versioned"},
  {"PromoteGlobals", "OptimizeNests",
   "a global can be an induction variable only once it is an SSA value"},
  {"PrepareNests", "OptimizeNests",
   "the model refuses some nests until they are prepared"},
  {"OptimizeNests", "LoopRotatePass",
   "the model reads loops that have their test at the top"},
  {first("LICMPass"), "HoistElements",
   "a load is hoisted only if its address is computed outside the loop"},
  {first("HoistElements"), "LoopRotatePass",
   "rotation copies the loads of a loop's header"},
  {first("LoopFullUnrollPass"), last("HoistElements"),
   "only innermost loops are served, and unrolling makes others innermost"},
  {"HoistElements", "VersionLoops",
   "a subscript such as 'j - w[i]' can be tested before the loop only if w[i] "
   "is read there"},
  {"RemoveChecks", "LowerChecks",
   "it sees a check only as an intrinsic"},
  {"UseRanges", "LowerChecks",
   "it removes a check only as an intrinsic"},
  {"OptimizeNests", "LowerChecks",
   "the model can hold a check, but not a second exit from a loop"},
  {"VersionLoops", "LowerChecks",
   "it sees a check only as an intrinsic"},
  {"MakeSelects", "LowerChecks",
   "an arm must be one block, and a lowered check would split it"},
  {"VersionLoops", "SplitLoops",
   "only a loop without checks is split"},
  {"VersionLoops", "ParallelRuns",
   "only a loop without checks is strip-mined"},
  {"VersionLoops", "AdviseSweeps",
   "only a loop with one exit gets advice, and a lowered check is another"},
  {first("LoopRotatePass"), "SplitLoops",
   "only a loop that exits from its latch is split"},
  {"SplitLoops", "ParallelRuns",
   "strip-mining needs one stride for all accesses to a written array, so in "
   "Floyd's algorithm splitting must first take d[i][k] out of the loop"},
  {"ForgetEffects", last("PostOrderFunctionAttrsPass"),
   "what has been forgotten is inferred again"},
  {"LoopVectorizePass", "HugePages",
   "once the arrays are one block, alias analysis cannot tell them apart"},

  // In another order, -decaf-check-accesses would miss faults.

  {"LoopVectorizePass", "CheckAccesses",
   "the vector loads and stores are to be checked too"},
  {"InstCombinePass", "CheckAccesses",
   "InstCombine would trust the flags on addresses that the tests doubt"},
  {"CheckAccesses", "HugePages",
   "once the arrays are one block, straying into a neighbour goes unseen"},
};
// clang-format on

} // namespace decaf::order

#endif // DECAF_LIB_OPT_PASSORDER_H
