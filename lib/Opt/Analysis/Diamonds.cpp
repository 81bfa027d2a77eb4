#include "Analysis/Diamonds.h"

#include "decaf/IRGen/Checks.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;
using namespace decaf;

/// The last instruction of Arm that touches memory, if that is a store.
static StoreInst *finalStoreOf(BasicBlock &Arm) {
  for (Instruction &I : reverse(Arm))
    if (I.mayReadOrWriteMemory())
      return dyn_cast<StoreInst>(&I);
  return nullptr;
}

static SmallVector<Instruction *, 2> commonStoresOf(const Diamond &D) {
  if (!D.hasArm(Then) || !D.hasArm(Else))
    return {};
  StoreInst *First = finalStoreOf(*D.Last[Then]);
  StoreInst *Second = finalStoreOf(*D.Last[Else]);
  if (!First || !Second || getLoadStoreType(First) != getLoadStoreType(Second))
    return {};
  std::optional<Element> One = Element::of(*First);
  std::optional<Element> Other = Element::of(*Second);
  if (!One || !Other || !One->isSameAs(*Other))
    return {};
  return {First, Second};
}

/// Whether Block has one way in, and a plain jump as its one way out.
static bool isArm(const BasicBlock &Block) {
  return Block.getSinglePredecessor() && Block.getSingleSuccessor() &&
         isa<BranchInst>(Block.getTerminator());
}

std::optional<Diamond> Diamond::at(BranchInst &Branch, const Loop &L) {
  Diamond D;
  D.Branch = &Branch;
  std::array<BasicBlock *, 2> Ends = {};
  for (Side S : {Then, Else}) {
    BasicBlock *Next = Branch.getSuccessor(S);
    D.Last[S] = isArm(*Next) ? Next : D.head();
    Ends[S] = isArm(*Next) ? Next->getSingleSuccessor() : Next;
  }
  D.Join = Ends[Then];
  if (Ends[Then] != Ends[Else] || (!D.hasArm(Then) && !D.hasArm(Else)) ||
      !L.contains(D.Join) || D.Join == L.getHeader())
    return std::nullopt;
  D.CommonStores = commonStoresOf(D);
  return D;
}

SmallVector<Instruction *> Diamond::speculated() const {
  SmallVector<Instruction *> Found;
  for (Side S : {Then, Else})
    if (hasArm(S))
      for (Instruction &I : drop_end(*Last[S]))
        if (!is_contained(CommonStores, &I))
          Found.push_back(&I);
  return Found;
}

static bool canBeMadeHarmless(Instruction *I) {
  // An address in a known array can be clamped, and a store can write the old
  // value back, unless the array is read-only.
  if (isa<LoadInst, StoreInst>(I)) {
    std::optional<Element> Place = Element::of(*I);
    if (!Place)
      return false;
    auto *Global = dyn_cast<GlobalVariable>(Place->Array);
    return isa<LoadInst>(I) || !Global || !Global->isConstant();
  }
  // Subscript 0 passes any bounds check.
  if (auto *Check = dyn_cast<CheckInst>(I))
    return Check->kind() == CheckKind::Bounds;
  return !isa<PHINode>(I) && isSafeToSpeculativelyExecute(I);
}

bool Diamond::canSpeculate() const {
  return all_of(speculated(), canBeMadeHarmless);
}

AccessPlans decaf::planAccesses(const Diamond &D, const Loop &L,
                                const Speculation &Known, AAResults &Aliases) {
  AccessPlans Plans;
  for (Instruction *I : D.speculated()) {
    if (!isa<LoadInst, StoreInst>(I))
      continue;
    Element Place = *Element::of(*I);
    Instruction *Earlier = Known.earlierAccessTo(Place);
    // The promise covers only the accesses that the program makes. A new one
    // keeps it if it repeats such an access, or if nothing writes its array.
    const MDNode *Group = I->getMetadata(LLVMContext::MD_access_group);
    bool RepeatsInGroup =
        Earlier && Earlier->getMetadata(LLVMContext::MD_access_group) == Group;
    bool StaysParallel = Group && L.isInnermost() &&
                         (RepeatsInGroup || !Place.mayBeWrittenIn(L, Aliases));
    Plans.try_emplace(I, SpeculatedAccess{Place, Known.isInBounds(Place),
                                          Earlier, StaysParallel});
  }
  return Plans;
}
