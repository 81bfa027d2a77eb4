// Reorders the rounds of a loop nest whose bounds and subscripts are linear:
//
//   Analysis/Nest.h        reads the nest into a model
//   Analysis/Polyhedra.h   finds its dependences, with isl
//   Analysis/NestCost.h    prices each order, tiling, jam, packing and skew
//   NestSchedule.cpp       distributes it, and takes the cheapest legal recipe
//   NestCodeGen.cpp        writes it, behind a test that no check can fail
//
// Every element gets its updates in the order of the source, so floats come out
// exactly the same. This file brings nests into the form that the model reads.

#include "Loops/LoopTools.h"
#include "Loops/NestSchedule.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static constexpr unsigned LargestNest = 600;
/// What a program may spend on this. A new nest costs LLVM more than isl.
static constexpr int Allowance = 24, PriceOfTrying = 1, PriceOfNewNest = 2;

/// Moves invariants out, with the scalar variables that Root only reads.
static void hoistInvariants(Loop &Root) {
  SmallPtrSet<const Value *, 8> Written;
  SmallVector<Instruction *> All;
  for (BasicBlock *Block : Root.blocks()) {
    for (Instruction &I : *Block) {
      All.push_back(&I);
      if (auto *Store = dyn_cast<StoreInst>(&I))
        Written.insert(getUnderlyingObject(Store->getPointerOperand()));
    }
  }
  if (!all_of(Written, IsaPred<GlobalVariable, AllocaInst>))
    return;
  BasicBlock &Preheader = *Root.getLoopPreheader();
  SmallDenseMap<Value *, Instruction *> Loaded;
  for (Instruction *I : All) {
    auto *Global =
        dyn_cast_if_present<GlobalVariable>(getLoadStorePointerOperand(I));
    if (!Global || Written.contains(Global) ||
        Global->getValueType() != I->getType())
      continue;
    auto [First, IsNew] = Loaded.try_emplace(Global, I);
    if (IsNew)
      I->moveBefore(Preheader, Preheader.getTerminator()->getIterator());
    else
      I->replaceAllUsesWith(First->second);
  }
  bool Ignored = false;
  for (Instruction *I : All)
    Root.makeLoopInvariant(I, Ignored);
}

/// Says outright where 'for (i = a; i < b; i++)' leaves its index.
static void statePlainExits(Loop &L) {
  auto *Test = dyn_cast<BranchInst>(L.getHeader()->getTerminator());
  BasicBlock *Exit = L.getExitBlock();
  if (L.getExitingBlock() != L.getHeader() || !Test ||
      Test->getSuccessor(1) != Exit || !isa<ICmpInst>(Test->getCondition()))
    return;
  auto &Compare = *cast<ICmpInst>(Test->getCondition());
  CmpInst::Predicate Predicate = Compare.getPredicate();
  auto *Phi = dyn_cast<PHINode>(Compare.getOperand(0));
  Value *Limit = Compare.getOperand(1);
  bool Ignored = false,
       Rises = ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
  if (!Phi || Phi->getParent() != L.getHeader() ||
      !ICmpInst::isSigned(Predicate) || !L.makeLoopInvariant(Limit, Ignored))
    return;
  Value *Next = throughExits(Phi->getIncomingValueForBlock(L.getLoopLatch()));
  if (!(Rises ? match(Next, m_c_Add(m_Specific(Phi), m_One()))
              : match(Next, m_Sub(m_Specific(Phi), m_One()))))
    return;
  for (PHINode &Result : make_early_inc_range(Exit->phis())) {
    if (Result.getIncomingValue(0) != Phi)
      continue;
    IRBuilder<> B(Exit, Exit->getFirstInsertionPt());
    Value *End =
        CmpInst::isStrictPredicate(Predicate)
            ? Limit
            : B.CreateAdd(Limit, ConstantInt::getSigned(Limit->getType(),
                                                        Rises ? 1 : -1));
    Result.replaceAllUsesWith(B.CreateBinaryIntrinsic(
        Rises ? Intrinsic::smax : Intrinsic::smin,
        Phi->getIncomingValueForBlock(L.getLoopPreheader()), End));
    Result.eraseFromParent();
  }
}

/// Turns 'for j { for k { sum += x; } }' into 'for j { part = 0; for k { part
/// += x; } sum += part; }', whose inner loops do not depend on each other.
/// Wrapping makes integer sums the same in any order.
static void detachSums(Loop &Inner) {
  if (Inner.getExitingBlock() != Inner.getHeader())
    return;
  BasicBlock *Exit = Inner.getExitBlock(),
             *Preheader = Inner.getLoopPreheader();
  for (PHINode &Part : Exit->phis()) {
    auto *Sum = dyn_cast<PHINode>(Part.getIncomingValue(0));
    if (!Sum || Sum->getParent() != Inner.getHeader() || !Sum->hasNUses(2))
      continue;
    auto *Total = dyn_cast<PHINode>(Sum->getIncomingValueForBlock(Preheader));
    Value *Step = Sum->getIncomingValueForBlock(Inner.getLoopLatch());
    if (!Total || !Step->hasOneUse() ||
        !match(Step, m_c_Add(m_Specific(Sum), m_Value())))
      continue;
    cast<Instruction>(Step)->dropPoisonGeneratingFlags();
    Sum->setIncomingValueForBlock(Preheader,
                                  Constant::getNullValue(Sum->getType()));
    auto *Whole = BinaryOperator::CreateAdd(Total, &Part, "sum",
                                            Exit->getFirstInsertionPt());
    Part.replaceUsesWithIf(Whole,
                           [&](const Use &U) { return U.getUser() != Whole; });
  }
}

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
  SmallVector<Loop *> Loops = Root.getLoopsInPreorder();
  if (isFallback(Root) || makesCalls(Root) ||
      instructionCount(Root) > LargestNest ||
      !all_of(Loops, std::mem_fn(&Loop::isLoopSimplifyForm)))
    return Outcome::NotModelled;
  hoistInvariants(Root);
  for (Loop *L : Loops) {
    statePlainExits(*L);
    if (L != &Root)
      detachSums(*L);
  }
  std::unique_ptr<Nest> N = Nest::model(Root, AM.getResult<LoopAnalysis>(F),
                                        AM.getResult<DominatorTreeAnalysis>(F));
  if (!N || onlyRepeats(*N))
    return Outcome::NotModelled;
  unsigned VectorBytes = AM.getResult<TargetIRAnalysis>(F).getRegisterBitWidth(
                             TargetTransformInfo::RGK_FixedWidthVector) /
                         8;
  if (!mayGain(*N, VectorBytes))
    return Outcome::Kept;
  if (Left <= 0) {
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
