#include "Analysis/Speculation.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Support/KnownBits.h"

using namespace llvm;
using namespace decaf;

// LazyValueInfo knows the tests on the way. The known bits add that an
// induction variable which starts at zero and rises is not negative.
ConstantRange decaf::rangeAt(Value *V, Instruction &Where,
                             LazyValueInfo &Ranges) {
  KnownBits Bits = computeKnownBits(V, Where.getDataLayout());
  return Ranges.getConstantRange(V, &Where, /*UndefAllowed=*/false)
      .intersectWith(ConstantRange::fromKnownBits(Bits, /*IsSigned=*/false));
}

Speculation::Speculation(BasicBlock &Head, const DominatorTree &Dominators,
                         LazyValueInfo &Ranges)
    : End(*Head.getTerminator()), Dominators(Dominators), Ranges(Ranges) {
  // The search must not grow with the function.
  unsigned InstructionsLeft = 200;
  for (const DomTreeNode *Node = Dominators[&Head]; Node;
       Node = Node->getIDom()) {
    for (Instruction &I : reverse(*Node->getBlock())) {
      if (InstructionsLeft-- == 0)
        return;
      if (isa<LoadInst, StoreInst>(I))
        if (std::optional<Element> Place = Element::of(I))
          Earlier.emplace_back(&I, *Place);
    }
  }
}

/// The values that V would have at End. Fails if it might be poison there.
std::optional<ConstantRange> Speculation::rangeOf(Value *V,
                                                  unsigned Depth) const {
  auto *I = dyn_cast<Instruction>(V);
  if (!I || Dominators.dominates(I, &End)) {
    if (!isGuaranteedNotToBeUndefOrPoison(V, nullptr, &End, &Dominators))
      return std::nullopt;
    return rangeAt(V, End, Ranges);
  }

  // I is in an arm. LLVM's analyses would use the branch, so evaluate it here.
  unsigned Bits = I->getType()->getIntegerBitWidth();
  if (isa<FreezeInst>(I))
    return ConstantRange::getFull(Bits);
  constexpr unsigned Deepest = 6;
  if (Depth == Deepest ||
      !isa<BinaryOperator, SExtInst, ZExtInst, TruncInst, MinMaxIntrinsic>(I) ||
      canCreatePoison(cast<Operator>(I), /*ConsiderFlagsAndMetadata=*/false))
    return std::nullopt;
  std::optional<ConstantRange> Left = rangeOf(I->getOperand(0), Depth + 1);
  if (!Left)
    return std::nullopt;
  if (auto *Cast = dyn_cast<CastInst>(I))
    return Left->castOp(Cast->getOpcode(), Bits);
  std::optional<ConstantRange> Right = rangeOf(I->getOperand(1), Depth + 1);
  if (!Right)
    return std::nullopt;
  if (auto *Extreme = dyn_cast<MinMaxIntrinsic>(I))
    return ConstantRange::intrinsic(Extreme->getIntrinsicID(), {*Left, *Right});
  return Left->binaryOp(cast<BinaryOperator>(I)->getOpcode(), *Right);
}

/// The offsets that Place can have in its array, in bytes.
ConstantRange Speculation::offsetsByRanges(const Element &Place) const {
  ConstantRange Offsets(Place.Offset);
  for (const auto &[Subscript, Stride] : Place.Strides) {
    std::optional<ConstantRange> Values = rangeOf(Subscript);
    if (!Values)
      return ConstantRange::getFull(64);
    Offsets = Offsets.add(Values->sextOrTrunc(64).multiply(Stride));
  }
  return Offsets;
}

bool Speculation::isInBounds(const Element &Place) const {
  // An access that has run was inside its own array, which may be another.
  for (const Element &Other : make_second_range(Earlier))
    if (Other.hasSubscriptsOf(Place) &&
        Place.validOffsets().contains(
            Other.validOffsets().add(Place.Offset - Other.Offset)))
      return true;
  return Place.validOffsets().contains(offsetsByRanges(Place));
}

Instruction *Speculation::earlierAccessTo(const Element &Place) const {
  for (const auto &[Access, Other] : Earlier)
    if (Other.isSameAs(Place))
      return Access;
  return nullptr;
}
