// Polyhedral loop optimization: reorders the iterations of a loop nest whose
// bounds and subscripts are linear, by loop distribution, interchange, tiling,
// unroll-and-jam and skewing. See Allen and Kennedy, "Optimizing Compilers for
// Modern Architectures", for the transformations, and Analysis/Nest.h for the
// model.
//
//   for i {                         for i { s[i] = 0; }
//     s = 0;                        for j by 8 { for i {
//     for j { s += a[j][i]; }   =>    s[i] += a[j][i]; ... s[i] += a[j+7][i];
//     b[i] = s;                     } }
//   }                               the last n mod 8 rows
//                                   for i { b[i] = s[i]; }
//
// The steps are these, in an order for reading:
//
//   Analysis/Nest.cpp          builds the model, with Analysis/LinearForms.cpp
//   Analysis/Polyhedra.cpp     finds its dependences, with isl
//   Analysis/NestCost.cpp      lists and prices the ways to run each statement
//   NestSchedule.cpp           takes the cheapest that are legal, with
//                              NestUnrollAndJam.cpp for the inner loop
//   NestCodeGen.cpp            adds the new nest behind a run-time test, with
//                              IslLoops.cpp and NestWriter.cpp
//
// Every element gets its updates in the order of the source, so floats come out
// exactly the same.
//
// This is the slowest of all passes. So the nests that may never run share a
// ration, and of those the ones that would run longest are served first.
//
// Preconditions: none, since the model refuses what it cannot hold. It holds
// the most before loops are rotated, and after PrepareNests.cpp.

#include "Analysis/Frequencies.h"
#include "Loops/NestCodeGen.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// Says what the recipe of a kernel has done.
static void remarkOn(const Piece &Kernel, const Function &F) {
  const Recipe &R = *Kernel.Kernel;
  bool HasNewInnerLoop = R.Inner != Kernel.Stmt->depth() - 1;
  bool SwapsOuterLoops = R.Outer.front().Level > R.Outer.back().Level;
  SmallVector<StringRef> Steps;
  if (HasNewInnerLoop || SwapsOuterLoops)
    Steps.push_back("interchanged");
  if (R.Tile)
    Steps.push_back("tiled");
  if (R.jammedCopies() > 1)
    Steps.push_back("unrolled and jammed");
  if (R.Skew != 0)
    Steps.push_back("skewed");
  if (R.Packs)
    Steps.push_back("given a packed operand");
  if (Steps.empty())
    Steps.push_back("distributed");
  remark("nests", Kernel.Stmt->Loops.back()->L->getStartLoc(), F,
         "the nest around this loop is " + join(Steps, ", "));
}

namespace {

enum class Outcome : uint8_t {
  /// The nest is as it was, but the nests inside it may do better alone.
  TryInnerNests,
  /// The nest is as it was, and so are to be those inside it.
  Kept,
  Rescheduled
};

/// Gives the operations that isl may spend on one more nest, or 0 for none.
using QuotaSource = function_ref<unsigned long()>;

} // namespace

static Outcome optimize(Loop &Root, FunctionAnalysisManager &AM,
                        QuotaSource TakeQuota) {
  Function &F = *Root.getHeader()->getParent();
  std::unique_ptr<Nest> N = Nest::model(Root, AM.getResult<LoopAnalysis>(F),
                                        AM.getResult<DominatorTreeAnalysis>(F));
  if (!N || prefersInnerNests(*N))
    return Outcome::TryInnerNests;
  unsigned VectorBits = AM.getResult<TargetIRAnalysis>(F).getRegisterBitWidth(
      TargetTransformInfo::RGK_FixedWidthVector);
  unsigned VectorBytes = VectorBits / 8;
  if (!mayGain(*N, VectorBytes))
    return Outcome::Kept;
  unsigned long Quota = TakeQuota();
  if (Quota == 0) {
    remark("budget", Root.getStartLoc(), F,
           "this nest is not rescheduled, since others seem to run more often");
    return Outcome::Kept;
  }

  Polyhedra Isl(*N, Quota);
  std::vector<Piece> Pieces = scheduleNest(*N, Isl, VectorBytes);
  // A smaller nest may fit in the quota where this one did not.
  if (Pieces.empty() || !generateNest(*N, Pieces, Isl))
    return Isl.hasFailed() ? Outcome::TryInnerNests : Outcome::Kept;
  for (const Piece &P : Pieces)
    if (P.Kernel)
      remarkOn(P, F);
  // The original nest now runs only if the run-time test fails.
  for (CheckInst *Check : checksIn(Root))
    Check->addFnAttr(Attribute::get(F.getContext(), FallbackAttribute));
  return Outcome::Rescheduled;
}

/// Renews the analyses of F after a nest has been rescheduled, and marks the
/// loops whose headers are not among OldBlocks.
static void adoptNewLoops(Function &F, FunctionAnalysisManager &AM,
                          const SmallPtrSetImpl<BasicBlock *> &OldBlocks) {
  AM.invalidate(F, PreservedAnalyses::none());
  normalizeLoops(F, AM);
  for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
    if (!OldBlocks.contains(L->getHeader()))
      setOrigin(*L, LoopOrigin::Rescheduled);
}

/// Optimizes the nest whose header is Outermost, or else the nests inside it.
/// Loops are known by their headers, since each change renews every Loop
/// object.
static void optimizeWithin(BasicBlock &Outermost, FunctionAnalysisManager &AM,
                           QuotaSource TakeQuota) {
  Function &F = *Outermost.getParent();
  SmallVector<BasicBlock *> Worklist = {&Outermost};
  while (!Worklist.empty()) {
    Loop &Root =
        *AM.getResult<LoopAnalysis>(F).getLoopFor(Worklist.pop_back_val());
    if (Root.isInnermost())
      continue;
    SmallPtrSet<BasicBlock *, 32> OldBlocks;
    for (BasicBlock &Block : F)
      OldBlocks.insert(&Block);
    switch (optimize(Root, AM, TakeQuota)) {
    case Outcome::TryInnerNests:
      for (const Loop *Inner : Root)
        Worklist.push_back(Inner->getHeader());
      break;
    case Outcome::Kept:
      break;
    case Outcome::Rescheduled:
      adoptNewLoops(F, AM, OldBlocks);
      break;
    }
  }
}

namespace {
struct OutermostLoop {
  BasicBlock *Header;
  bool IsExpectedToRun;
};
} // namespace

/// The outermost loops of Functions, in descending order of how often their
/// hottest block is estimated to run.
static SmallVector<OutermostLoop> hottestFirst(ArrayRef<Function *> Functions,
                                               const Frequencies &Runs,
                                               FunctionAnalysisManager &AM) {
  // The estimate for code that always runs can fall a little short of 1.
  constexpr double AboutOnce = 0.9;
  std::multimap<double, OutermostLoop, std::greater<>> Sorted;
  for (Function *F : Functions) {
    for (Loop *L : reverse(AM.getResult<LoopAnalysis>(*F))) {
      double Hottest = 0;
      for (const BasicBlock *Block : L->blocks())
        Hottest = std::max(Hottest, Runs.lookup(Block));
      bool IsExpectedToRun = Runs.lookup(L->getLoopPreheader()) >= AboutOnce;
      Sorted.emplace(Hottest, OutermostLoop{L->getHeader(), IsExpectedToRun});
    }
  }
  return to_vector_of<OutermostLoop>(make_second_range(Sorted));
}

PreservedAnalyses OptimizeNests::run(Module &M,
                                     ModuleAnalysisManager &Analyses) {
  FunctionAnalysisManager &AM =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  SmallVector<Function *> Functions;
  for (Function &F : M)
    if (!F.isDeclaration() && !F.hasOptNone())
      Functions.push_back(&F);
  for (Function *F : Functions)
    normalizeLoops(*F, AM);

  Frequencies Runs = estimateFrequencies(M, AM);
  uint64_t Ration = limits::FirstRation +
                    M.getInstructionCount() / limits::InstructionsPerRation;
  for (const OutermostLoop &L : hottestFirst(Functions, Runs, AM)) {
    optimizeWithin(*L.Header, AM, [&]() -> unsigned long {
      if (L.IsExpectedToRun)
        return limits::IslQuota;
      if (Ration == 0)
        return 0;
      --Ration;
      return limits::RationedIslQuota;
    });
  }
  return PreservedAnalyses::none();
}
