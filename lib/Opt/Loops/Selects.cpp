// If-conversion (Allen, Kennedy, Porterfield and Warren, "Conversion of Control
// Dependence to Data Dependence", 1983). Replaces a branch in a loop that a
// processor would often mispredict by straight code: both arms run, and selects
// keep the results of the one that was meant. LLVM cannot do that where an arm
// has a bounds check or touches an array.
//
//        Head
//        /  \                 Head, Then and Else, with selects
//     Then   Else     =>       |
//        \  /                 Join
//        Join
//
// Either arm may be missing, as in the partition step of quicksort:
//
//   if (a[j] < pivot) {        c = a[j] < pivot;
//     check s;                 check (c ? s : 0);
//     t = a[s];                t = a[clamp(s)];
//     a[s] = a[j];             a[clamp(s)] = c ? a[j] : a[clamp(s)];
//     a[j] = t;                a[j] = c ? t : a[j];
//     s += 1;                  s = c ? s + 1 : s;
//   }
//
// A check is a call that stops the program if its subscript is out of bounds.
// The arm that is taken does just what it did before, in the same order. The
// other is speculated, and each of its instructions is made harmless:
//  - Arithmetic cannot trap, or the branch is left alone. It may give poison,
//    but a select does not pass on poison from the operand that it rejects.
//  - A bounds check tests subscript 0, which passes since no array is empty.
//  - An address is clamped: its offset in bytes is frozen and kept inside its
//    array, whose size is known.
//  - A store writes back what it has just loaded from the same address, in an
//    array that is not read-only. So the arm changes no memory, and the two
//    arms may run one after the other.
//
// An access needs no clamp if it is proved to be in bounds, and not poison,
// without the branch and without the flags in the arm. Here a[j] is, since Head
// has read it. That an access has no check proves nothing: an earlier pass may
// have deleted the check just because the branch implied it.
//
// If both arms end by storing to one element, they share one store of a select.
// The pass also protects the selects that LLVM has made for such a condition.
//
// Analysis/Diamonds.h decides whether a branch can be converted and which
// accesses need a clamp, before any code moves. Analysis/SelectCost.h decides
// whether it pays. This file only rewrites.
//
// Preconditions: the program has one thread, so that nothing sees a value being
// written back. Every access that it makes is inside its own array, so that a
// clamp changes nothing in the arm that is taken.

#include "Analysis/Diamonds.h"
#include "Analysis/LoopShape.h"
#include "Analysis/SelectCost.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/MDBuilder.h"

using namespace llvm;
using namespace decaf;

/// Keeps LLVM's code generator from turning a select back into a branch.
static void markUnpredictable(Instruction &I) {
  I.setMetadata(LLVMContext::MD_unpredictable,
                MDBuilder(I.getContext()).createUnpredictable());
}

namespace {

/// Moves all the code of one diamond into its head.
class Flattener {
public:
  Flattener(const Diamond &D, const AccessPlans &Plans)
      : D(D), Plans(Plans), B(D.Branch) {}

  /// Leaves the arms empty and unreachable.
  void run();

private:
  Value *ifTaken(Side S, Value *Taken, Value *Otherwise);
  void hoistArm(Side S);
  void dropSubscriptFlags(BasicBlock &Arm);
  Value *safeAddressFor(const SpeculatedAccess &Plan);
  void speculateAccess(Instruction &Access, Value *Address, Side S);
  void mergeCommonStores(const Element &Place);
  void replacePhis();

  /// D.Last holds each side's arm, which is one block, or the head if it has
  /// none.
  const Diamond &D;
  /// For each load and store of the arms: its Place, which is an array and its
  /// subscripts with their strides, and how it can run without the branch.
  const AccessPlans &Plans;
  /// Inserts just before the branch.
  IRBuilder<> B;
};

} // namespace

/// A select that gives Taken if the branch would have gone to side S. It copies
/// the branch's mark of being unpredictable.
Value *Flattener::ifTaken(Side S, Value *Taken, Value *Otherwise) {
  if (S == Else)
    std::swap(Taken, Otherwise);
  return B.CreateSelect(D.Branch->getCondition(), Taken, Otherwise, "",
                        /*MDFrom=*/D.Branch);
}

/// A flag such as 'nsw' may be true only because of the branch, and would make
/// a speculated result poison. A clamp freezes its subscript, which turns
/// poison into some number. An access without a clamp does not, so the
/// arithmetic that leads to its subscripts must lose such flags.
void Flattener::dropSubscriptFlags(BasicBlock &Arm) {
  // Going backwards meets each use before its definition.
  SmallPtrSet<const Value *, 8> LeadsToSubscript;
  for (Instruction &I : reverse(Arm)) {
    if (auto Found = Plans.find(&I); Found != Plans.end()) {
      const SpeculatedAccess &Plan = Found->second;
      if (Plan.IsInBounds)
        for (Value *Subscript : make_first_range(Plan.Place.Strides))
          LeadsToSubscript.insert(Subscript);
    } else if (LeadsToSubscript.contains(&I) && !isa<FreezeInst>(I)) {
      I.dropPoisonGeneratingAnnotations();
      LeadsToSubscript.insert(I.value_op_begin(), I.value_op_end());
    }
  }
}

/// An address that is inside the array whichever way the branch would go. The
/// arm's own address will not do, since its flags may rest on the branch too.
Value *Flattener::safeAddressFor(const SpeculatedAccess &Plan) {
  // An access to the same element may have run before the branch.
  if (Plan.Earlier)
    return getLoadStorePointerOperand(Plan.Earlier);
  return Plan.IsInBounds ? Plan.Place.address(B) : Plan.Place.clampedAddress(B);
}

/// Makes a load or a store of side S use Address, and change memory only if
/// that side is taken.
void Flattener::speculateAccess(Instruction &Access, Value *Address, Side S) {
  const SpeculatedAccess &Plan = Plans.at(&Access);
  // A clamped offset comes from poison at worst, and may then be any byte.
  Align Alignment(1);
  if (Plan.IsInBounds)
    Alignment = std::min(getLoadStoreAlignment(&Access),
                         Plan.Place.alignment(Access.getDataLayout()));
  // An access group tells the vectorizer that no other iteration touches this
  // element, which may be untrue of an element that the program never asked
  // for. It stays true if the access repeats one of the group, or the array is
  // not written.
  if (!Plan.StaysParallel)
    Access.setMetadata(LLVMContext::MD_access_group, nullptr);

  if (auto *Load = dyn_cast<LoadInst>(&Access)) {
    Load->setOperand(LoadInst::getPointerOperandIndex(), Address);
    Load->setAlignment(Alignment);
    return;
  }
  auto &Store = cast<StoreInst>(Access);
  Value *New = Store.getValueOperand();
  LoadInst *Old = B.CreateAlignedLoad(New->getType(), Address, Alignment);
  Old->copyMetadata(Store, LLVMContext::MD_access_group);
  Store.setOperand(0, ifTaken(S, New, Old));
  Store.setOperand(StoreInst::getPointerOperandIndex(), Address);
  Store.setAlignment(Alignment);
}

/// Moves the arm of side S above the branch, in its order.
void Flattener::hoistArm(Side S) {
  BasicBlock &Arm = *D.Last[S];
  dropSubscriptFlags(Arm);
  // Accesses that shared an address share its clamp, so that LLVM still sees
  // them as one element. With the same type too, they have the same Place, and
  // so agree on whether they need a clamp.
  SmallDenseMap<std::pair<Value *, Type *>, Value *> SafeAddresses;
  for (Instruction &I : make_early_inc_range(drop_end(Arm))) {
    // A claim such as 'noundef' may hold only when the arm is taken.
    I.dropUBImplyingAttrsAndUnknownMetadata(LLVMContext::MD_access_group);
    if (auto *Check = dyn_cast<CheckInst>(&I)) {
      Value *Zero = Constant::getNullValue(Check->tested()->getType());
      Check->setArgOperand(0, ifTaken(S, Check->tested(), Zero));
    } else if (isa<LoadInst, StoreInst>(I)) {
      Value *&Address =
          SafeAddresses[{getLoadStorePointerOperand(&I), getLoadStoreType(&I)}];
      if (!Address)
        Address = safeAddressFor(Plans.at(&I));
      speculateAccess(I, Address, S);
    }
    I.moveBefore(*D.head(), D.Branch->getIterator());
  }
}

/// Turns 'if (c) { a[k] = x; } else { a[k] = y; }' into 'a[k] = c ? x : y'.
/// Both arms use the subscripts, so those are defined above the branch. One of
/// the stores would have run, so Place is in bounds. No access or check follows
/// either in its arm, so the merged store may come last.
void Flattener::mergeCommonStores(const Element &Place) {
  auto *Kept = cast<StoreInst>(D.CommonStores[Then]);
  auto *Other = cast<StoreInst>(D.CommonStores[Else]);
  Kept->setOperand(
      0, ifTaken(Then, Kept->getValueOperand(), Other->getValueOperand()));
  Kept->setOperand(StoreInst::getPointerOperandIndex(), Place.address(B));
  Kept->setAlignment(std::min(Kept->getAlign(), Other->getAlign()));
  Kept->setMetadata(LLVMContext::MD_access_group,
                    intersectAccessGroups(Kept, Other));
  B.Insert(Kept);
  Other->deleteValue();
}

/// The phis of the join chose by the path that was taken. Selects now choose by
/// the condition. A phi stays, since other blocks may lead to the join too.
void Flattener::replacePhis() {
  for (PHINode &Phi : D.Join->phis()) {
    Value *Chosen = ifTaken(Then, Phi.getIncomingValueForBlock(D.Last[Then]),
                            Phi.getIncomingValueForBlock(D.Last[Else]));
    for (BasicBlock *From : D.Last)
      Phi.removeIncomingValue(From, /*DeletePHIIfEmpty=*/false);
    Phi.addIncoming(Chosen, D.head());
  }
}

void Flattener::run() {
  markUnpredictable(*D.Branch);
  // The common stores are set aside, so that they are not speculated.
  std::optional<Element> CommonPlace;
  if (!D.CommonStores.empty())
    CommonPlace = Element::of(*D.CommonStores[Then]);
  for (Instruction *Store : D.CommonStores)
    Store->removeFromParent();

  for (Side S : {Then, Else})
    if (D.hasArm(S))
      hoistArm(S);
  if (CommonPlace)
    mergeCommonStores(*CommonPlace);
  replacePhis();
  B.CreateBr(D.Join);
  D.Branch->eraseFromParent();
}

static void remarkAt(Value *Condition, const Function &F) {
  if (auto *Test = dyn_cast<Instruction>(Condition))
    remark("selects", Test->getDebugLoc(), F,
           "the data decides this test, so both arms run without a branch");
}

/// If-converts Branch, whose innermost loop is L, if that is legal and pays.
/// Keeps the loops, the dominators and the ranges up to date.
static bool convert(BranchInst &Branch, const Loop &L, const SelectCost &Cost,
                    FunctionAnalysisManager &AM) {
  std::optional<Diamond> D = Diamond::at(Branch, L);
  if (!D || !D->canSpeculate() || !Cost.armsPay(*D, L))
    return false;
  BasicBlock *Head = D->head();
  Function &F = *Head->getParent();
  DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  LazyValueInfo &Ranges = AM.getResult<LazyValueAnalysis>(F);
  AccessPlans Plans =
      planAccesses(*D, L, Speculation(*Head, Dominators, Ranges),
                   AM.getResult<AAManager>(F));
  if (!Cost.accessesPay(Plans, L))
    return false;

  remarkAt(Branch.getCondition(), F);
  Flattener(*D, Plans).run();
  // The cached ranges of the values that have moved rested on the branch.
  Ranges.clear();
  for (BasicBlock *Arm : D->Last) {
    if (Arm == Head)
      continue;
    checkPrecondition(Dominators[Arm]->isLeaf(), "arms of one block each");
    Dominators.eraseNode(Arm);
    AM.getResult<LoopAnalysis>(F).removeBlock(Arm);
    Arm->eraseFromParent();
  }
  return true;
}

/// LLVM has if-converted the simplest branches itself, and its x86 code
/// generator would turn some of those selects back.
static void keepSelects(BasicBlock &Block, const Loop &L) {
  for (Instruction &I : Block) {
    auto *Select = dyn_cast<SelectInst>(&I);
    if (!Select || Select->hasMetadata(LLVMContext::MD_unpredictable) ||
        !SelectCost::shouldStay(*Select, L))
      continue;
    remarkAt(Select->getCondition(), *Block.getParent());
    markUnpredictable(*Select);
  }
}

PreservedAnalyses MakeSelects::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  // ScalarEvolution is asked only here, before anything changes.
  SelectCost Cost(Loops, AM.getResult<ScalarEvolutionAnalysis>(F));
  // In postorder an inner 'if' comes first. If it shares its join with the
  // outer one, its head is then an arm of that. An arm comes before its head,
  // so no block is visited after it has been erased.
  for (BasicBlock *Block : to_vector(post_order(&F))) {
    const Loop *L = Loops.getLoopFor(Block);
    if (!L)
      continue;
    auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    if (Branch && Branch->isConditional())
      Changed |= convert(*Branch, *L, Cost, AM);
    keepSelects(*Block, *L);
  }
  return preservedIf(!Changed);
}
