#include "Analysis/LaneCost.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"

#include "llvm/Analysis/IVDescriptors.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/PatternMatch.h"

#include <cmath>

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

namespace {

/// Rough cycles for one instruction: in one scalar iteration, and in one vector
/// iteration of all lanes.
struct Cycles {
  double Scalar, Vector;
};

/// The cycles of an iteration: in scalar code with all of its arms and with
/// none, and in vector code.
struct IterationCost {
  /// Vector code runs every arm, even one that scalar code never takes. So the
  /// arms may count for at most half of what a lane is thought to save.
  double savedPerLane() const { return std::min(Scalar, 2 * ScalarAtLeast); }
  unsigned breakEven() const {
    constexpr double SafetyFactor = 1.2;
    return static_cast<unsigned>(
        std::ceil(SafetyFactor * Vector / savedPerLane()));
  }

  double Scalar, ScalarAtLeast, Vector;
};

} // namespace

static Cycles cyclesOf(const Instruction &I, unsigned VectorBits) {
  const Value *Data = isa<CmpInst>(I) ? I.getOperand(0) : &I;
  unsigned Bits = std::max(32U, Data->getType()->getScalarSizeInBits());
  double Registers = 1.0 * laneCount() * Bits / std::min(VectorBits, 256U);
  bool IsWide = Bits > 32;
  if (I.isIntDivRem() && match(I.getOperand(1), m_Power2()))
    return {1.5, 1.2 * Registers};
  if (I.isIntDivRem() && isa<Constant>(I.getOperand(1)))
    return {6, IsWide ? 60 : 4 * Registers};
  if (I.isIntDivRem())
    return {14, IsWide ? 250 : 14 * Registers};
  switch (I.getOpcode()) {
  case Instruction::FDiv:
    return {8, 3.5 * Registers};
  case Instruction::Mul:
    return {2, 1.2 * Registers};
  case Instruction::Load:
    return {2.5, 2.0 * laneCount()};
  case Instruction::Br:
    return {I.getNumSuccessors() - 1.0, 0.5 * Registers};
  case Instruction::PHI:
    return {0, 0.2 * Registers};
  default:
    return {I.getType()->isFloatTy() ? 1.5 : 0.6, 0.4 * Registers};
  }
}

static unsigned vectorBitsOf(Function &F, FunctionAnalysisManager &AM) {
  return AM.getResult<TargetIRAnalysis>(F).getRegisterBitWidth(
      TargetTransformInfo::RGK_FixedWidthVector);
}

/// The cost of the planned blocks of Owner that are in no loop inside it.
static IterationCost costOf(const Loop &Owner, const LanePlan &Plan,
                            FunctionAnalysisManager &AM) {
  constexpr double Uniform = 0.3, Bookkeeping = 3;
  Function &F = *Owner.getHeader()->getParent();
  unsigned VectorBits = vectorBitsOf(F, AM);
  IterationCost Cost = {Uniform, Uniform, Bookkeeping};
  for (BasicBlock *Block : Plan.Blocks) {
    if (AM.getResult<LoopAnalysis>(F).getLoopFor(Block) != &Owner)
      continue;
    bool AlwaysRuns = AM.getResult<DominatorTreeAnalysis>(F).dominates(
        Block, Owner.getLoopLatch());
    for (Instruction &I : *Block) {
      if (!Plan.Known.contains(&I))
        continue;
      Cycles Own = Plan.Varying.contains(&I) ? cyclesOf(I, VectorBits)
                                             : Cycles{Uniform, Uniform};
      Cost.Scalar += Own.Scalar;
      Cost.Vector += Own.Vector;
      if (AlwaysRuns)
        Cost.ScalarAtLeast += Own.Scalar;
    }
  }
  return Cost;
}

// A counted loop that carries only polynomials of its iteration number has a
// closed form. LLVM will replace it by that formula, but not its vector copy.
bool LaneCost::isBetterScalar(const Loop &Inner, ScalarEvolution &SE) {
  return !isa<SCEVCouldNotCompute>(SE.getBackedgeTakenCount(&Inner)) &&
         all_of(Inner.getHeader()->phis(), [&](PHINode &Phi) {
           return SE.isSCEVable(Phi.getType()) &&
                  (SE.hasComputableLoopEvolution(SE.getSCEV(&Phi), &Inner) ||
                   SE.isLoopInvariant(SE.getSCEV(&Phi), &Inner));
         });
}

static bool hasInstruction(const Loop &L,
                           function_ref<bool(Instruction &)> Test) {
  return any_of(L.blocks(),
                [&](BasicBlock *Block) { return any_of(*Block, Test); });
}

/// Whether LLVM is likely to vectorize the innermost loop Inner as it is: it
/// carries only induction variables and integer reductions.
static bool suitsLoopVectorizer(Loop &Inner) {
  auto IsSimple = [&](PHINode &Phi) {
    RecurrenceDescriptor Sum;
    return InductionVariable::match(Phi, Inner) ||
           (Phi.getType()->isIntegerTy() &&
            RecurrenceDescriptor::isReductionPHI(&Phi, &Inner, Sum));
  };
  return onlyExit(Inner) && checksIn(Inner).empty() &&
         all_of(Inner.getHeader()->phis(), IsSimple) &&
         !hasInstruction(Inner, [](Instruction &I) {
           return I.isIntDivRem() && !isa<Constant>(I.getOperand(1));
         });
}

/// Whether Inner does work that differs by lane, and that lanes do cheaply and
/// LLVM's vectorizer would not.
static bool gains(Loop &Inner, const LanePlan &Plan, unsigned BreakEven) {
  constexpr unsigned HighestBreakEven = 9;
  return Inner.isInnermost() && BreakEven <= HighestBreakEven &&
         !suitsLoopVectorizer(Inner) &&
         hasInstruction(
             Inner, [&](Instruction &I) { return Plan.Varying.contains(&I); });
}

static bool isShort(const Loop *L, ScalarEvolution &SE) {
  unsigned MostIterations = SE.getSmallConstantMaxTripCount(L);
  return MostIterations != 0 && MostIterations < laneCount();
}

std::optional<LaneCost> LaneCost::ifProfitable(const LanePlan &Plan,
                                               FunctionAnalysisManager &AM) {
  Function &F = *Plan.L.getHeader()->getParent();
  if (vectorBitsOf(F, AM) == 0)
    return std::nullopt;
  SmallVector<Loop *> AllInner;
  for (Loop *Top : Plan.Inner)
    append_range(AllInner, Top->getLoopsInPreorder());
  LaneCost Cost;
  for (Loop *Inner : AllInner)
    Cost.BreakEven[Inner] =
        unlessStressed(costOf(*Inner, Plan, AM).breakEven(), {0U, 0U, 2U});
  if (isStressed())
    return Cost;

  if (none_of(AllInner, [&](Loop *Inner) {
        return gains(*Inner, Plan, Cost.BreakEven[Inner]);
      }))
    return std::nullopt;
  // A short outer loop leaves lanes idle, and LLVM unrolls a short inner one.
  ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
  if (isShort(&Plan.L, SE) ||
      all_of(AllInner, [&](const Loop *Inner) { return isShort(Inner, SE); }))
    return std::nullopt;

  // The code before and between the inner loops is priced in terms of the
  // first.
  double Setup = costOf(Plan.L, Plan, AM).Vector;
  IterationCost Unit = costOf(*Plan.Inner.front(), Plan, AM);
  Cost.SetupCredit = static_cast<unsigned>(Setup / Unit.savedPerLane());
  Cost.SetupFuel = static_cast<unsigned>(Setup / Unit.Vector);
  // Such a batch would be out of credit before its first iteration.
  if (PriceOfBatch + Cost.SetupCredit >= FirstCredit)
    return std::nullopt;
  return Cost;
}
