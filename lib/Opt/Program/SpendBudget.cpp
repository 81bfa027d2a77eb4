// Decides how much care each function and each loop nest can have. The program
// has an allowance that grows with its size, and the deepest loops are served
// first. The prices cover what LLVM's passes and its code generator take for
// the loops that ours leave, and are roughly milliseconds.
//
// A nest that goes without is neither copied, unrolled nor vectorized. A
// function that goes without keeps what the scalar passes have done, and gets
// no more.

#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

static constexpr double BaseAllowance = 1600, AllowancePerInstruction = 0.12;
/// Past these, ScalarEvolution's time grows faster than any price could follow.
static constexpr unsigned DeepestLoop = 12, MostCounters = 100;

namespace {

/// A function, or one of its outermost loops.
struct Claim {
  Function *F;
  Loop *Nest;
  unsigned Depth = 0;
  double Price = 0;
  size_t Position = 0;
};

} // namespace

static unsigned ownSize(const Loop &L) {
  unsigned Size = instructionCount(L);
  for (const Loop *Inner : L)
    Size -= instructionCount(*Inner);
  return Size;
}

static void addClaims(Function &F, const LoopInfo &Loops,
                      std::vector<Claim> &Claims) {
  double Size = F.getInstructionCount();
  Claim Whole = {&F, nullptr, 0, 0.5 + Size / 20 + Size * Size / 40'000};
  for (Loop *Nest : Loops) {
    Claim Part = {&F, Nest};
    for (const Loop *L : Nest->getLoopsInPreorder()) {
      double Own = ownSize(*L);
      Part.Depth = std::max(Part.Depth, L->getLoopDepth());
      double Checks = L->isInnermost() ? checksIn(*L).size() : 0;
      Part.Price += (L->isInnermost() ? 15 : 5) + Own / 4 + Own * Own / 400 +
                    5 * Checks + Checks * Checks / 2;
      Whole.Price += 4 + Size / 300 + Own * Own / 2000;
      if (L->getLoopDepth() > DeepestLoop ||
          range_size(L->getHeader()->phis()) > MostCounters)
        Whole.Price = std::numeric_limits<double>::infinity();
    }
    Whole.Depth = std::max(Whole.Depth, Part.Depth);
    Claims.push_back(Part);
  }
  Claims.push_back(Whole);
}

static void refuse(const Claim &C) {
  if (!C.Nest)
    return leaveAlone(*C.F, "the function that ends here is over its budget, "
                            "and is optimized less");
  remark("budget", C.Nest->getStartLoc(), *C.F,
         "this loop is over the budget, and is optimized less");
  markAsFallback(*C.Nest);
  for (Loop *L : C.Nest->getLoopsInPreorder())
    addStringMetadataToLoop(L, "llvm.loop.disable_nonforced", 1);
}

PreservedAnalyses SpendBudget::run(Module &M, ModuleAnalysisManager &AM) {
  FunctionAnalysisManager &Analyses =
      AM.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  std::vector<Claim> Claims;
  for (Function &F : M)
    if (!F.isDeclaration() && !F.hasOptNone())
      addClaims(F, Analyses.getResult<LoopAnalysis>(F), Claims);
  for (auto [Position, C] : enumerate(Claims))
    C.Position = Position;
  sort(Claims, [](const Claim &A, const Claim &B) {
    return std::tuple(!A.Nest, A.Depth, B.Position) >
           std::tuple(!B.Nest, B.Depth, A.Position);
  });

  double Left =
      BaseAllowance + AllowancePerInstruction * M.getInstructionCount();
  if (isStressed())
    Left = std::numeric_limits<double>::max();
  for (const Claim &C : Claims) {
    if (C.F->hasOptNone())
      continue;
    if (C.Price > Left)
      refuse(C);
    else
      Left -= C.Price;
  }
  return PreservedAnalyses::all();
}
