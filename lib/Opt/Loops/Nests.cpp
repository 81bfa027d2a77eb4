// Reorders the rounds of a loop nest whose bounds and subscripts are linear:
//
//   Analysis/Nest.h        reads the nest into a model
//   Analysis/Polyhedra.h   finds its dependences, with isl
//   Analysis/NestCost.h    prices each order, tiling, jam, packing and skew
//   NestSchedule.cpp       distributes it, and takes the cheapest legal recipe
//   NestCodeGen.cpp        writes it, behind a test that no check can fail
//
// Every element gets its updates in the order of the source, so floats come out
// exactly the same.
//
// This is the dearest of all passes. So the nests that may never run share a
// ration, and of those the ones that would run longest are served first.
//
// Preconditions: none, since the model refuses what it cannot hold. It holds
// the most before loops are rotated, and after PrepareNests.cpp.

#include "Analysis/Frequencies.h"
#include "Loops/LoopTools.h"
#include "Loops/NestSchedule.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// Whether the outermost loop picks no elements, as a loop of time steps does.
static bool onlyRepeats(const Nest &N) {
  return none_of(N.Statements, [](const Statement &S) {
    return any_of(S.Accesses,
                  [](const Access &A) { return A.Array->Base && A.uses(0); });
  });
}

static void describe(const Piece &P, const Function &F) {
  const Recipe &R = *P.Kernel;
  SmallVector<StringRef> Done;
  bool Jams = any_of(R.Outer, [](const Band &B) { return B.Rounds > 1; });
  for (auto [Applies, Word] :
       {std::pair<bool, StringRef>(R.Inner != P.Code->depth() - 1 ||
                                       R.Outer.front().Counter >
                                           R.Outer.back().Counter,
                                   "interchanged"),
        {!R.Tiles.empty(), "tiled"},
        {Jams, "unrolled and jammed"},
        {R.Skew != 0, "skewed"},
        {R.Packs, "given a packed operand"}})
    if (Applies)
      Done.push_back(Word);
  remark("nests", P.Code->Loops.back()->L->getStartLoc(), F,
         "the nest around this loop is " + join(Done, ", ") +
             (Done.empty() ? "distributed" : ""));
}

namespace {
enum class Outcome : uint8_t { NotModelled, Kept, Rescheduled };
} // namespace

/// TakeQuota gives the operations that isl may spend, or 0 if the ration is
/// spent.
static Outcome optimize(Loop &Root, FunctionAnalysisManager &AM,
                        function_ref<unsigned long()> TakeQuota) {
  Function &F = *Root.getHeader()->getParent();
  std::unique_ptr<Nest> N = Nest::model(Root, AM.getResult<LoopAnalysis>(F),
                                        AM.getResult<DominatorTreeAnalysis>(F));
  if (!N || (onlyRepeats(*N) && unlessStressed(true, {true, false})))
    return Outcome::NotModelled;
  unsigned VectorBytes = AM.getResult<TargetIRAnalysis>(F).getRegisterBitWidth(
                             TargetTransformInfo::RGK_FixedWidthVector) /
                         8;
  if (!mayGain(*N, VectorBytes))
    return Outcome::Kept;
  unsigned long Quota = TakeQuota();
  if (Quota == 0) {
    remark("budget", Root.getStartLoc(), F,
           "this nest is not rescheduled, since others seem to run more often");
    return Outcome::Kept;
  }

  Polyhedra Space(*N, Quota);
  std::vector<Piece> Pieces = scheduleNest(*N, Space, VectorBytes);
  if (Pieces.empty() || !generateNest(*N, Pieces, Space))
    return Space.hasFailed() ? Outcome::NotModelled : Outcome::Kept;
  for (const Piece &P : Pieces)
    if (P.Kernel)
      describe(P, F);
  // The old nest is now for short loops and for those that fail a check.
  for (CheckInst *Check : checksIn(Root))
    Check->addFnAttr(Attribute::get(F.getContext(), FallbackAttribute));
  return Outcome::Rescheduled;
}

/// Optimizes the nest at Outermost, or else the nests inside it. Loops are
/// known by their headers, since each change renews them all.
static void optimizeWithin(BasicBlock &Outermost, FunctionAnalysisManager &AM,
                           function_ref<unsigned long()> TakeQuota) {
  Function &F = *Outermost.getParent();
  SmallVector<BasicBlock *> Headers = {&Outermost};
  while (!Headers.empty()) {
    Loop &Root =
        *AM.getResult<LoopAnalysis>(F).getLoopFor(Headers.pop_back_val());
    if (Root.isInnermost())
      continue;
    SmallPtrSet<const BasicBlock *, 32> Old;
    for (const BasicBlock &Block : F)
      Old.insert(&Block);
    Outcome Result = optimize(Root, AM, TakeQuota);
    if (Result == Outcome::NotModelled)
      for (const Loop *Inner : Root)
        Headers.push_back(Inner->getHeader());
    if (Result != Outcome::Rescheduled)
      continue;
    AM.invalidate(F, PreservedAnalyses::none());
    normalizeLoops(F, AM);
    for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
      if (!Old.contains(L->getHeader()))
        setOrigin(*L, LoopOrigin::Rescheduled);
  }
}

PreservedAnalyses OptimizeNests::run(Module &M,
                                     ModuleAnalysisManager &Analyses) {
  FunctionAnalysisManager &AM =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  auto Functions = make_filter_range(M, [](const Function &F) {
    return !F.isDeclaration() && !F.hasOptNone();
  });
  for (Function &F : Functions)
    normalizeLoops(F, AM);

  Frequencies Runs = estimateFrequencies(M, AM);
  std::multimap<double, BasicBlock *, std::greater<>> HottestFirst;
  // The estimate for code that always runs can fall a little short of 1.
  constexpr double AboutOnce = 0.9;
  SmallPtrSet<const BasicBlock *, 32> ExpectedToRun;
  for (Function &F : Functions) {
    for (Loop *Outermost : reverse(AM.getResult<LoopAnalysis>(F))) {
      double Hottest = 0;
      for (const BasicBlock *Block : Outermost->blocks())
        Hottest = std::max(Hottest, Runs.lookup(Block));
      if (Runs.lookup(Outermost->getLoopPreheader()) >= AboutOnce)
        ExpectedToRun.insert(Outermost->getHeader());
      HottestFirst.emplace(Hottest, Outermost->getHeader());
    }
  }

  int64_t Ration = limits::FirstRation +
                   M.getInstructionCount() / limits::InstructionsPerRation;
  for (BasicBlock *Header : make_second_range(HottestFirst))
    optimizeWithin(*Header, AM, [&] {
      if (ExpectedToRun.contains(Header))
        return limits::IslQuota;
      return Ration-- > 0 ? limits::RationedIslQuota : 0;
    });
  return PreservedAnalyses::none();
}
