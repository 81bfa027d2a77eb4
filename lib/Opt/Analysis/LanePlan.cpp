#include "Analysis/LanePlan.h"
#include "Analysis/LoopShape.h"

#include "llvm/Analysis/IVDescriptors.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/PatternMatch.h"

#include <cmath>

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// Whether I is arithmetic that has a form for vectors.
static bool isArithmetic(const Instruction &I) {
  if (!fitsInLane(I.getType()))
    return false;
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I))
    return is_contained({Intrinsic::abs, Intrinsic::fabs, Intrinsic::fshl,
                         Intrinsic::fshr, Intrinsic::smin, Intrinsic::smax,
                         Intrinsic::umin, Intrinsic::umax},
                        Call->getIntrinsicID());
  return isa<BinaryOperator, UnaryOperator, CastInst, CmpInst, SelectInst,
             FreezeInst>(I) &&
         all_of(I.operand_values(),
                [](const Value *V) { return fitsInLane(V->getType()); });
}

bool LanePlan::isForeseeable(Value *V, unsigned Depth) const {
  constexpr unsigned Deepest = 6;
  if (L.isLoopInvariant(V) || is_contained(Counters, V))
    return true;
  auto &I = *cast<Instruction>(V);
  return Depth < Deepest && isArithmetic(I) &&
         (!I.isIntDivRem() || isa<Constant>(I.getOperand(1))) &&
         all_of(
             I.operand_values(),
             [&](Value *Operand) { return isForeseeable(Operand, Depth + 1); });
}

bool LanePlan::passes(BasicBlock *Block) const {
  auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
  return Blocks.contains(Block) && Branch &&
         (Branch->isUnconditional() || isKnown(Branch->getCondition()));
}

namespace {

/// In cycles: an iteration in scalar code with all of its arms and with none,
/// and in vector code.
struct IterationCost {
  double Alone, AloneAtLeast, Together;
};

class Planner {
public:
  Planner(Loop &L, Function &F, FunctionAnalysisManager &AM,
          unsigned VectorBits)
      : Plan(L), Loops(AM.getResult<LoopAnalysis>(F)),
        Dominators(AM.getResult<DominatorTreeAnalysis>(F)),
        Aliases(AM.getResult<AAManager>(F)),
        SE(AM.getResult<ScalarEvolutionAnalysis>(F)), VectorBits(VectorBits) {}

  void run();
  LanePlan Plan;

private:
  /// The values that I is worked out from, or nothing if it cannot be.
  std::optional<SmallVector<Value *>> inputsOf(Instruction &I) const;
  bool addLoop(Loop &Inner);
  void findVarying();
  IterationCost costOf(const Loop &Owner) const;
  void priceSetup();

  LoopInfo &Loops;
  const DominatorTree &Dominators;
  AAResults &Aliases;
  ScalarEvolution &SE;
  unsigned VectorBits;
};

} // namespace

std::optional<SmallVector<Value *>> Planner::inputsOf(Instruction &I) const {
  if (auto *Phi = dyn_cast<PHINode>(&I)) {
    if (!fitsInLane(I.getType()))
      return std::nullopt;
    SmallVector<Value *> Inputs;
    for (auto [From, Incoming] : zip(Phi->blocks(), Phi->incoming_values()))
      if (Plan.Blocks.contains(From))
        Inputs.push_back(Incoming);
    return Inputs;
  }
  if (isa<LoadInst>(I)) {
    std::optional<Element> Place = Element::of(I);
    if (!Place || !fitsInLane(I.getType()) ||
        Place->mayBeWrittenIn(Plan.L, Aliases))
      return std::nullopt;
    return to_vector_of<Value *>(make_first_range(Place->Steps));
  }
  if (auto *Check = dyn_cast<CheckInst>(&I))
    return SmallVector<Value *>{Check->tested()};
  if (auto *Branch = dyn_cast<BranchInst>(&I))
    return Branch->isConditional()
               ? SmallVector<Value *>{Branch->getCondition()}
               : SmallVector<Value *>();
  if (isArithmetic(I))
    return to_vector_of<Value *>(I.operand_values());
  return std::nullopt;
}

/// Whether L is counted and carries only polynomials of its iteration number.
/// LLVM will replace such a loop by a formula, but not its vector copy.
static bool hasClosedForm(const Loop &L, ScalarEvolution &SE) {
  return !isa<SCEVCouldNotCompute>(SE.getBackedgeTakenCount(&L)) &&
         all_of(L.getHeader()->phis(), [&](PHINode &Phi) {
           return SE.isSCEVable(Phi.getType()) &&
                  (SE.hasComputableLoopEvolution(SE.getSCEV(&Phi), &L) ||
                   SE.isLoopInvariant(SE.getSCEV(&Phi), &L));
         });
}

/// Takes Inner, if all of it and all that it hands on can be worked out.
bool Planner::addLoop(Loop &Inner) {
  LoopBlocksRPO Order(&Inner);
  Order.perform(&Loops);
  size_t Before = Plan.Blocks.size();
  Plan.Blocks.insert(Order.begin(), Order.end());
  SmallVector<Instruction *> All;
  for (BasicBlock *Block : Order)
    for (Instruction &I : *Block)
      if (!isa<GetElementPtrInst>(I))
        All.push_back(&I);
  size_t Own = All.size();
  SmallVector<BasicBlock *> Exits;
  Inner.getUniqueExitBlocks(Exits);
  for (BasicBlock *Exit : Exits)
    append_range(All, make_pointer_range(Exit->phis()));

  bool Succeeds =
      isFromSource(Inner) &&
      all_of(Inner.getLoopsInPreorder(),
             [&](const Loop *Level) {
               return Level->isLoopSimplifyForm() && !hasClosedForm(*Level, SE);
             }) &&
      all_of(All, [&](Instruction *I) {
        auto Inputs = inputsOf(*I);
        return Inputs && all_of(*Inputs, [&](Value *V) {
                 return Plan.isKnown(V) || !Inner.isLoopInvariant(V);
               });
      });
  if (Succeeds) {
    Plan.Known.insert(All.begin(), All.begin() + Own);
    Plan.Inner.push_back(&Inner);
  }
  while (!Succeeds && Plan.Blocks.size() > Before)
    Plan.Blocks.pop_back();
  return Succeeds;
}

// All lanes at work in a loop are in the same round, so its counter is the same
// in each. Where paths join, lanes may have come by different ones.
void Planner::findVarying() {
  Plan.Varying.insert(Plan.Counters.begin(), Plan.Counters.end());
  for (bool Changed = true; std::exchange(Changed, false);) {
    for (BasicBlock *Block : Plan.Blocks) {
      for (Instruction &I : *Block) {
        if (!Plan.Known.contains(&I) || Plan.Varying.contains(&I))
          continue;
        if ((isa<PHINode>(I) && !Loops.isLoopHeader(Block)) ||
            any_of(*inputsOf(I),
                   [&](Value *V) { return Plan.Varying.contains(V); }))
          Changed = Plan.Varying.insert(&I).second;
      }
    }
  }
}

/// Roughly the cycles that I adds to a round alone, and to a round of all
/// lanes.
static std::pair<double, double> cyclesOf(const Instruction &I,
                                          unsigned VectorBits) {
  unsigned Bits = std::max(32U, (isa<CmpInst>(I) ? I.getOperand(0) : &I)
                                    ->getType()
                                    ->getScalarSizeInBits());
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

/// For the blocks of Owner that are in no loop inside it.
IterationCost Planner::costOf(const Loop &Owner) const {
  constexpr double Uniform = 0.3, Bookkeeping = 3;
  IterationCost Cost = {Uniform, Uniform, Bookkeeping};
  for (BasicBlock *Block : Plan.Blocks) {
    if (Loops.getLoopFor(Block) != &Owner)
      continue;
    bool AlwaysRuns = Dominators.dominates(Block, Owner.getLoopLatch());
    for (Instruction &I : *Block) {
      if (!Plan.Known.contains(&I))
        continue;
      auto [One, All] = Plan.Varying.contains(&I) ? cyclesOf(I, VectorBits)
                                                  : std::pair(Uniform, Uniform);
      Cost.Alone += One;
      Cost.AloneAtLeast += AlwaysRuns ? One : 0;
      Cost.Together += All;
    }
  }
  return Cost;
}

/// Vector code runs every arm, even one that scalar code never takes. So the
/// arms may count for at most half of what an iteration is thought to save.
static double savedBy(const IterationCost &Cost) {
  return std::min(Cost.Alone, 2 * Cost.AloneAtLeast);
}

static unsigned breakEven(const IterationCost &Cost) {
  constexpr double Margin = 1.2;
  return static_cast<unsigned>(
      std::ceil(Margin * Cost.Together / savedBy(Cost)));
}

/// Prices the code before and between the inner loops in terms of the first.
void Planner::priceSetup() {
  double Setup = costOf(Plan.L).Together;
  IterationCost Unit = costOf(*Plan.Inner.front());
  Plan.SetupCredit = static_cast<unsigned>(Setup / savedBy(Unit));
  Plan.SetupFuel = static_cast<unsigned>(Setup / Unit.Together);
}

/// Whether LLVM can vectorize Inner as it is: it only counts, and sums
/// integers.
static bool hasIndependentRounds(Loop &Inner) {
  return Inner.isInnermost() && onlyExit(Inner) && checksIn(Inner).empty() &&
         all_of(
             Inner.getHeader()->phis(),
             [&](PHINode &Phi) {
               Value *Step = nullptr;
               RecurrenceDescriptor Sum;
               return (match(Phi.getIncomingValueForBlock(Inner.getLoopLatch()),
                             m_c_Add(m_Specific(&Phi), m_Value(Step))) &&
                       Inner.isLoopInvariant(Step)) ||
                      (Phi.getType()->isIntegerTy() &&
                       RecurrenceDescriptor::isReductionPHI(&Phi, &Inner, Sum));
             }) &&
         none_of(Inner.blocks(), [&](BasicBlock *Block) {
           return any_of(*Block, [](const Instruction &I) {
             return I.isIntDivRem() && !isa<Constant>(I.getOperand(1));
           });
         });
}

void Planner::run() {
  Loop &L = Plan.L;
  append_range(Plan.Counters, make_pointer_range(L.getHeader()->phis()));
  auto IsUnforeseen = [&](PHINode *Phi) {
    return !fitsInLane(Phi->getType()) ||
           !Plan.isForeseeable(Phi->getIncomingValueForBlock(L.getLoopLatch()));
  };
  for (auto *Lost = find_if(Plan.Counters, IsUnforeseen);
       Lost != Plan.Counters.end(); Lost = find_if(Plan.Counters, IsUnforeseen))
    Plan.Counters.erase(Lost);
  Plan.Known.insert(Plan.Counters.begin(), Plan.Counters.end());

  LoopBlocksRPO Order(&L);
  Order.perform(&Loops);
  size_t Needed = 0;
  for (BasicBlock *Block : Order) {
    if (Block != L.getHeader() &&
        none_of(predecessors(Block),
                [&](BasicBlock *From) { return Plan.passes(From); }))
      continue;
    if (Loop *Inner = Loops.getLoopFor(Block); Inner != &L) {
      if (!Plan.Blocks.contains(Block) && addLoop(*Inner))
        Needed = Plan.Blocks.size();
      continue;
    }
    for (Instruction &I : *Block) {
      // The scalar round makes every check outside the inner loops.
      auto Inputs =
          isa<CheckInst>(I) || (isa<PHINode>(I) && Block == L.getHeader())
              ? std::nullopt
              : inputsOf(I);
      if (Inputs && all_of(*Inputs, [&](Value *V) { return Plan.isKnown(V); }))
        Plan.Known.insert(&I);
    }
    Plan.Blocks.insert(Block);
  }
  while (Plan.Blocks.size() > Needed)
    Plan.Blocks.pop_back();

  findVarying();
  constexpr unsigned MostLanesToPay = 9;
  bool Pays = false;
  for (Loop *Top : Plan.Inner) {
    for (Loop *Inner : Top->getLoopsInPreorder()) {
      Plan.BreakEven[Inner] =
          unlessStressed(breakEven(costOf(*Inner)), {0U, 0U, 2U});
      Pays |= Inner->isInnermost() && Plan.BreakEven[Inner] <= MostLanesToPay &&
              !hasIndependentRounds(*Inner) &&
              any_of(Inner->blocks(), [&](BasicBlock *Block) {
                return any_of(*Block, [&](Instruction &I) {
                  return Plan.Varying.contains(&I);
                });
              });
    }
  }
  if (!Pays && !isStressed())
    Plan.Inner.clear();
  if (!Plan.Inner.empty() && !isStressed())
    priceSetup();
}

std::optional<LanePlan> LanePlan::make(Loop &L, FunctionAnalysisManager &AM,
                                       unsigned VectorBits) {
  Function &F = *L.getHeader()->getParent();
  // A lane that went back to any block but a header would be left behind.
  if (!isReducible(L, AM.getResult<LoopAnalysis>(F)))
    return std::nullopt;
  Planner P(L, F, AM, VectorBits);
  P.run();
  if (P.Plan.Inner.empty())
    return std::nullopt;
  return std::move(P.Plan);
}
