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
// Preconditions: none, since the model refuses what it cannot hold. It holds
// the most before loops are rotated, and after PrepareNests.cpp.

#include "Loops/LoopTools.h"
#include "Loops/NestSchedule.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// What a program may spend on this. A new nest costs LLVM more than isl.
static constexpr int Allowance = 24, PriceOfTrying = 1, PriceOfNewNest = 2;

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

static Outcome optimize(Loop &Root, FunctionAnalysisManager &AM, int &Left) {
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
  if (Left <= 0 && !isStressed()) {
    remark("budget", Root.getStartLoc(), F,
           "this loop is over the budget, and is optimized less");
    return Outcome::Kept;
  }

  Left -= PriceOfTrying;
  Polyhedra Space(*N);
  std::vector<Piece> Pieces = scheduleNest(*N, Space, VectorBytes);
  if (Pieces.empty() || !generateNest(*N, Pieces, Space))
    return Space.hasFailed() ? Outcome::NotModelled : Outcome::Kept;
  Left -= PriceOfNewNest;
  for (const Piece &P : Pieces)
    if (P.Kernel)
      describe(P, F);
  // The old nest is now for short loops and for those that fail a check.
  for (CheckInst *Check : checksIn(Root))
    Check->addFnAttr(Attribute::get(F.getContext(), FallbackAttribute));
  return Outcome::Rescheduled;
}

PreservedAnalyses OptimizeNests::run(Module &M,
                                     ModuleAnalysisManager &Analyses) {
  FunctionAnalysisManager &AM =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  int Left = Allowance;
  for (Function &F : M) {
    if (F.isDeclaration() || F.hasOptNone())
      continue;
    normalizeLoops(F, AM);
    // Loops are found again by their headers, since each change renews them
    // all.
    SmallVector<BasicBlock *> Headers;
    auto Add = [&](const auto &Loops) {
      for (const Loop *L : Loops)
        if (!L->isInnermost())
          Headers.push_back(L->getHeader());
    };
    Add(AM.getResult<LoopAnalysis>(F));
    while (!Headers.empty()) {
      Loop &Root =
          *AM.getResult<LoopAnalysis>(F).getLoopFor(Headers.pop_back_val());
      SmallPtrSet<const BasicBlock *, 32> Old;
      for (const BasicBlock &Block : F)
        Old.insert(&Block);
      Outcome Result = optimize(Root, AM, Left);
      if (Result == Outcome::NotModelled)
        Add(Root);
      if (Result != Outcome::Rescheduled)
        continue;
      AM.invalidate(F, PreservedAnalyses::none());
      normalizeLoops(F, AM);
      for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
        if (!Old.contains(L->getHeader()))
          markAsFallback(*L);
    }
  }
  return PreservedAnalyses::none();
}
