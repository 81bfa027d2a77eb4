#include "LoopPair.h"
#include "LoopTools.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;
using namespace decaf;

std::optional<LoopPair> LoopPair::find(Loop &Inner, ScalarEvolution &SE) {
  // The test of independence compares every pair of accesses.
  constexpr unsigned LargestPair = 300;
  Loop *Outer = Inner.getParentLoop();
  if (!Outer || Outer->getSubLoops().size() != 1 ||
      !Outer->isLoopSimplifyForm() || !onlyExit(*Outer) || !onlyExit(Inner) ||
      isFallback(Inner) || instructionCount(*Outer) > LargestPair)
    return std::nullopt;
  LoopPair Pair(*Outer, Inner, SE);
  if (Pair.walksColumns() && Pair.isRectangle())
    return Pair;
  return std::nullopt;
}

/// The size of a step, if it is a constant.
static std::optional<uint64_t> sizeOf(const SCEV *Step) {
  if (const auto *Known = dyn_cast<SCEVConstant>(Step))
    return Known->getAPInt().abs().getZExtValue();
  return std::nullopt;
}

bool LoopPair::walksColumns() const {
  int Gain = 0;
  for (BasicBlock *Block : Inner.blocks()) {
    for (Instruction &I : *Block) {
      Value *Address = getLoadStorePointerOperand(&I);
      std::optional<Affine> Walk = Address ? affineForm(Address) : std::nullopt;
      if (!Walk)
        continue;
      constexpr uint64_t Near = 32;
      auto Jumps = [&](const SCEV *Step) {
        return sizeOf(Step).value_or(Near) >= Near;
      };
      Gain += static_cast<int>(Jumps(Walk->Down)) -
              static_cast<int>(Jumps(Walk->Across));
    }
  }
  return Gain > 0;
}

bool LoopPair::isRectangle() {
  // Whether the inner loop runs must not depend on the outer round.
  for (BasicBlock *Block = Inner.getLoopPreheader();;
       Block = Block->getSinglePredecessor()) {
    auto *Branch =
        Block ? dyn_cast<BranchInst>(Block->getTerminator()) : nullptr;
    if (!Branch || (Branch->isConditional() &&
                    !Outer.isLoopInvariant(Branch->getCondition())))
      return false;
    Before.insert(Block);
    if (Block == Outer.getHeader())
      break;
  }

  OuterRepeats = SE.getBackedgeTakenCount(&Outer);
  InnerRepeats = SE.getBackedgeTakenCount(&Inner);
  for (const SCEV **Repeats : {&OuterRepeats, &InnerRepeats}) {
    // Loops this short are better unrolled.
    constexpr uint64_t Short = 8;
    if (!Forms.isKnownBefore(*Repeats) ||
        sizeOf(*Repeats).value_or(Short) < Short)
      return false;
    *Repeats =
        SE.getNoopOrZeroExtend(*Repeats, Type::getInt64Ty(SE.getContext()));
  }
  return true;
}

/// Returns whether V can be computed for any outer round, ahead of its time.
bool LoopPair::addInput(Value *V) {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || !Outer.contains(I) || Inner.contains(I) || affineForm(I) ||
      !Inputs.insert(I))
    return true;
  return !isa<PHINode, CallInst>(I) &&
         all_of(I->operand_values(),
                [&](Value *Operand) { return addInput(Operand); });
}

bool LoopPair::findInputs() {
  return all_of(Inner.blocks(), [&](BasicBlock *Block) {
    return all_of(*Block, [&](Instruction &I) {
      return all_of(I.operand_values(), [&](Value *V) { return addInput(V); });
    });
  });
}

bool LoopPair::areColumnsIndependent() {
  MapVector<const Value *, SmallVector<Instruction *>> ByArray;
  for (BasicBlock *Block : Outer.blocks()) {
    for (Instruction &I : *Block) {
      if (const Value *Address = getLoadStorePointerOperand(&I))
        ByArray[getUnderlyingObject(Address)].push_back(&I);
      else if (I.mayHaveSideEffects() || I.mayReadFromMemory())
        return false;
    }
  }
  for (auto &[Array, Accesses] : ByArray) {
    if (!isa<GlobalVariable, AllocaInst>(Array))
      return false;
    for (Instruction *Access : Accesses)
      if (auto *Store = dyn_cast<StoreInst>(Access))
        for (Instruction *Other : Accesses)
          if (!mayReorder(*Store, *Other))
            return false;
  }
  return true;
}

/// For a store and an access to the same array, which may be that store. The
/// inner loop and its inputs will run early; all else keeps its order.
bool LoopPair::mayReorder(StoreInst &Store, Instruction &Other) {
  bool OtherRunsEarly = Inner.contains(&Other) || Inputs.contains(&Other);
  if (!Inner.contains(&Store) && !OtherRunsEarly)
    return true;
  std::optional<Affine> Written = affineForm(Store.getPointerOperand());
  std::optional<Affine> Touched =
      affineForm(getLoadStorePointerOperand(&Other));
  if (!Written || !Touched ||
      getLoadStoreType(&Store) != getLoadStoreType(&Other) ||
      Inner.contains(&Store) != Inner.contains(&Other))
    return false;
  if (Inner.contains(&Store))
    return mayReorderInside(*Written, *Touched);
  // An input that only its own round overwrites, afterwards.
  return *Written == *Touched && sizeOf(Written->Across).value_or(0) > 0 &&
         !Before.contains(Store.getParent());
}

// Two rounds that touch one element must keep their order. They do, unless one
// is later in the outer loop and earlier in the inner one.
bool LoopPair::mayReorderInside(const Affine &Written, const Affine &Other) {
  uint64_t Across = sizeOf(Written.Across).value_or(0);
  if (Written == Other && Written.Across->isZero())
    return sizeOf(Written.Down).value_or(0) > 0;
  if (Written.Across != Other.Across || Written.Down != Other.Down ||
      Across == 0)
    return false;
  if (Written.Down->isZero())
    return Written == Other;

  // Find the two as so many rows and columns apart. If rows do not overlap,
  // there is no other way for them to meet.
  const SCEV *Distance = SE.getMinusSCEV(Written.Base, Other.Base);
  int64_t Step = cast<SCEVConstant>(Written.Across)->getAPInt().getSExtValue();
  constexpr int64_t FarthestColumn = 4;
  for (int64_t Rows : {0, 1, -1, 2, -2}) {
    const auto *Rest = dyn_cast<SCEVConstant>(SE.getMinusSCEV(
        Distance, SE.getMulExpr(SE.getConstant(Distance->getType(), Rows, true),
                                Written.Down)));
    if (!Rest || Rest->getAPInt().srem(Step) != 0)
      continue;
    int64_t Columns = Rest->getAPInt().getSExtValue() / Step;
    if (std::abs(Columns) > FarthestColumn)
      continue;
    RowTests.push_back(
        {Written.Down, Across, static_cast<uint64_t>(std::abs(Columns))});
    return Rows * Columns >= 0;
  }
  return false;
}
