#include "Analysis/LanePlan.h"
#include "Analysis/LoopShape.h"

#include "llvm/Analysis/LoopIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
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

bool LanePlan::isSpeculatable(Value *V, unsigned Depth) const {
  constexpr unsigned Deepest = 6;
  if (L.isLoopInvariant(V) || is_contained(Recurrences, V))
    return true;
  auto &I = *cast<Instruction>(V);
  return Depth < Deepest && isArithmetic(I) &&
         (!I.isIntDivRem() || isa<Constant>(I.getOperand(1))) &&
         all_of(
             I.operand_values(),
             [&](Value *Operand) {
               return isSpeculatable(Operand, Depth + 1);
             });
}

bool LanePlan::continuesPast(BasicBlock *Block) const {
  auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
  return Blocks.contains(Block) && Branch &&
         (Branch->isUnconditional() || isKnown(Branch->getCondition()));
}

namespace {

class Planner {
public:
  Planner(Loop &L, Function &F, FunctionAnalysisManager &AM,
          function_ref<bool(const Loop &)> LeaveOut)
      : Plan(L), Loops(AM.getResult<LoopAnalysis>(F)),
        Aliases(AM.getResult<AAManager>(F)), LeaveOut(LeaveOut) {}

  void run();
  LanePlan Plan;

private:
  /// The values that I is computed from, or nothing if lanes cannot compute it.
  std::optional<SmallVector<Value *>> inputsOf(Instruction &I) const;
  void findRecurrences();
  void addBlock(BasicBlock &Block);
  bool addLoop(Loop &Inner);
  void findVarying();

  LoopInfo &Loops;
  AAResults &Aliases;
  function_ref<bool(const Loop &)> LeaveOut;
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
    return to_vector_of<Value *>(make_first_range(Place->Strides));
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

/// Adds Inner to the plan, if all of it and all of its results can be computed
/// ahead. Otherwise leaves the plan as it was.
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
               return Level->isLoopSimplifyForm() && !LeaveOut(*Level);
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

/// Divergence analysis, iterated to a fixed point. A value varies if an input
/// does, or if it is a phi where paths join, since lanes may have come by
/// different ones. All active lanes of an inner loop are in the same iteration,
/// so a phi in its header varies only if an input does.
void Planner::findVarying() {
  Plan.Varying.insert(Plan.Recurrences.begin(), Plan.Recurrences.end());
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

/// Finds the greatest fixed point: it starts with all phis, and drops each one
/// whose next value needs something that is not left.
void Planner::findRecurrences() {
  Loop &L = Plan.L;
  append_range(Plan.Recurrences, make_pointer_range(L.getHeader()->phis()));
  auto MustGo = [&](PHINode *Phi) {
    return !fitsInLane(Phi->getType()) ||
           !Plan.isSpeculatable(nextValueOf(*Phi, L));
  };
  while (true) {
    auto *Lost = find_if(Plan.Recurrences, MustGo);
    if (Lost == Plan.Recurrences.end())
      break;
    Plan.Recurrences.erase(Lost);
  }
  Plan.Known.insert(Plan.Recurrences.begin(), Plan.Recurrences.end());
}

/// Adds a block that is in no inner loop, with what can be computed of it.
void Planner::addBlock(BasicBlock &Block) {
  for (Instruction &I : Block) {
    // The scalar code makes every check outside the inner loops, and
    // findRecurrences() has dealt with the header's phis.
    if (isa<CheckInst>(I) || (isa<PHINode>(I) && &Block == Plan.L.getHeader()))
      continue;
    std::optional<SmallVector<Value *>> Inputs = inputsOf(I);
    if (Inputs && all_of(*Inputs, [&](Value *V) { return Plan.isKnown(V); }))
      Plan.Known.insert(&I);
  }
  Plan.Blocks.insert(&Block);
}

void Planner::run() {
  Loop &L = Plan.L;
  findRecurrences();
  LoopBlocksRPO Order(&L);
  Order.perform(&Loops);
  size_t BlocksNeeded = 0;
  for (BasicBlock *Block : Order) {
    bool IsReached = Block == L.getHeader() ||
                     any_of(predecessors(Block), [&](BasicBlock *From) {
                       return Plan.continuesPast(From);
                     });
    if (!IsReached)
      continue;
    Loop *Owner = Loops.getLoopFor(Block);
    if (Owner == &L)
      addBlock(*Block);
    else if (!Plan.Blocks.contains(Block) && addLoop(*Owner))
      BlocksNeeded = Plan.Blocks.size();
  }
  // What follows the last inner loop is left to the scalar code.
  while (Plan.Blocks.size() > BlocksNeeded)
    Plan.Blocks.pop_back();
  findVarying();
}

std::optional<LanePlan>
LanePlan::make(Loop &L, FunctionAnalysisManager &AM,
               function_ref<bool(const Loop &)> LeaveOut) {
  Function &F = *L.getHeader()->getParent();
  // A lane that went back to any block but a header would be left behind.
  if (!isReducible(L, AM.getResult<LoopAnalysis>(F)))
    return std::nullopt;
  Planner P(L, F, AM, LeaveOut);
  P.run();
  if (P.Plan.Inner.empty())
    return std::nullopt;
  return std::move(P.Plan);
}
