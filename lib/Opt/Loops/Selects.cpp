// If-conversion. Turns a branch that the data decides, and that a processor
// would often mispredict, into selects. LLVM cannot where an arm has a check or
// touches an array. We know each array's size, so any subscript can be kept
// inside it, and an element that the program would not have written gets its
// own value back.
//
//   if (a[j] < pivot) { check s; t = a[s]; a[s] = a[j]; a[j] = t; s += 1; }
//
//   c = a[j] < pivot; check (c ? s : 0); t = a[clamp(s)];
//   a[clamp(s)] = c ? a[j] : t; a[j] = c ? t : a[j]; s += c;
//
// Each access is clamped unless Analysis/Speculation.h shows it to be in bounds
// without its branch. LongestArms bounds the speculated work for each branch
// that the program runs.
//
// Preconditions: the program has one thread, and every access that it makes is
// inside its own array.

#include "Analysis/SelectCost.h"
#include "Analysis/Speculation.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/MDBuilder.h"

using namespace llvm;
using namespace decaf;

/// In instructions, apart from those that only compute addresses.
static constexpr int LongestArms = 14;
/// Writing back would make the untouched parts of a larger array cost memory.
static constexpr uint64_t WrittenBackBytes = 32 << 20;

namespace {

/// How a load or a store of an arm will run above the branch.
struct SpeculatedAccess {
  Element Place;
  bool IsInBounds;
  /// An access to the same element whose address can serve, or null.
  Instruction *Earlier;
  /// Whether it cannot touch what another iteration writes, and so keeps its
  /// part in the promise that a loop is parallel.
  bool StaysParallel;
};

/// A branch whose sides meet again at once.
struct Diamond {
  BasicBlock *head() const { return Branch->getParent(); }

  BranchInst *Branch = nullptr;
  /// For true and for false. An arm that is missing is the head.
  std::array<BasicBlock *, 2> Arms = {};
  BasicBlock *Join = nullptr;
  /// The stores with which both arms end, if they write one element.
  SmallVector<Instruction *, 2> CommonStores;
  DenseMap<const Instruction *, SpeculatedAccess> Accesses;
};

class IfConverter {
public:
  IfConverter(Function &F, FunctionAnalysisManager &AM)
      : Loops(AM.getResult<LoopAnalysis>(F)),
        Dominators(AM.getResult<DominatorTreeAnalysis>(F)),
        Ranges(AM.getResult<LazyValueAnalysis>(F)),
        Aliases(AM.getResult<AAManager>(F)) {}

  bool convert(BranchInst &Branch, bool MayClamp);

private:
  bool planAccesses(Diamond &D, const Loop &L, bool MayClamp);
  void merge(const Diamond &D);

  LoopInfo &Loops;
  DominatorTree &Dominators;
  LazyValueInfo &Ranges;
  AAResults &Aliases;
  /// Every third seed leaves some branches, for the later passes to meet.
  bool IgnoresCost = isStressed() && stressSeed() % 3 != 0;
};

} // namespace

static SmallVector<Instruction *, 2> commonStores(const Diamond &D) {
  SmallVector<Instruction *, 2> Stores;
  SmallVector<Element, 2> Places;
  for (BasicBlock *Arm : D.Arms) {
    auto Last = find_if(reverse(*Arm), [](const Instruction &I) {
      return I.mayReadOrWriteMemory();
    });
    if (Arm == D.head() || Last == Arm->rend() || !isa<StoreInst>(*Last))
      return {};
    std::optional<Element> Place = Element::of(*Last);
    if (!Place)
      return {};
    Stores.push_back(&*Last);
    Places.push_back(*Place);
  }
  if (!Places[0].isSameAs(Places[1]) ||
      getLoadStoreType(Stores[0]) != getLoadStoreType(Stores[1]))
    return {};
  return Stores;
}

static std::optional<Diamond> diamondAt(BranchInst &Branch, const Loop &L) {
  Diamond D;
  D.Branch = &Branch;
  D.Arms.fill(D.head());
  std::array<BasicBlock *, 2> Ends = {};
  for (unsigned Side : {0, 1}) {
    BasicBlock *Next = Ends[Side] = Branch.getSuccessor(Side);
    if (Next->getSinglePredecessor() && Next->getSingleSuccessor() &&
        isa<BranchInst>(Next->getTerminator())) {
      D.Arms[Side] = Next;
      Ends[Side] = Next->getSingleSuccessor();
    }
  }
  D.Join = Ends[0];
  if (Ends[0] != Ends[1] || D.Arms[0] == D.Arms[1] || !L.contains(D.Join) ||
      D.Join == L.getHeader())
    return std::nullopt;
  D.CommonStores = commonStores(D);
  return D;
}

/// The instructions that would run even when their arm is not taken.
static SmallVector<Instruction *> speculatedIn(const Diamond &D) {
  SmallVector<Instruction *> Found;
  for (BasicBlock *Arm : D.Arms)
    if (Arm != D.head())
      for (Instruction &I : drop_end(*Arm))
        if (!is_contained(D.CommonStores, &I))
          Found.push_back(&I);
  return Found;
}

/// Whether I is harmless in an arm that is not taken, once its subscripts are
/// seen to.
static bool canSpeculate(Instruction &I) {
  if (isa<LoadInst, StoreInst>(I)) {
    std::optional<Element> Place = Element::of(I);
    auto *Global = Place ? dyn_cast<GlobalVariable>(Place->Array) : nullptr;
    return Place && !(isa<StoreInst>(I) && Global && Global->isConstant());
  }
  // Subscript 0 passes any bounds check.
  if (auto *Check = dyn_cast<CheckInst>(&I))
    return Check->kind() == CheckKind::Bounds;
  return !isa<PHINode>(I) && isSafeToSpeculativelyExecute(&I);
}

static bool isDear(Instruction &I) {
  return I.getOpcode() == Instruction::FDiv ||
         (isa<StoreInst>(I) && Element::of(I)->Size > WrittenBackBytes);
}

/// Most such arithmetic leaves the loop, or folds into an addressing mode.
static bool isAddressArithmetic(const Instruction *I) {
  constexpr unsigned Longest = 4;
  for (unsigned Step = 0; Step < Longest && !isa<GetElementPtrInst>(I);
       ++Step) {
    if (!I->getType()->isIntegerTy(64) || isa<LoadInst>(I) || !I->hasOneUser())
      return false;
    I = I->user_back();
  }
  return isa<GetElementPtrInst>(I);
}

static bool pays(const Diamond &D, const Loop &L) {
  SmallVector<Instruction *> Speculated = speculatedIn(D);
  if (!isDecidedByData(D.Branch->getCondition(), L) ||
      count_if(Speculated, std::not_fn(isAddressArithmetic)) > LongestArms ||
      any_of(make_pointee_range(Speculated), isDear))
    return false;
  return none_of(D.Join->phis(), [&](PHINode &Phi) {
    return isMinMaxReduction(*cast<CmpInst>(D.Branch->getCondition()),
                             Phi.getIncomingValueForBlock(D.Arms[0]),
                             Phi.getIncomingValueForBlock(D.Arms[1]));
  });
}

/// Asks every question before any code moves. Fails if an access needs a clamp
/// and may not have one, or would cost more than a mispredicted branch.
bool IfConverter::planAccesses(Diamond &D, const Loop &L, bool MayClamp) {
  Speculation Known(*D.head(), Dominators, Ranges);
  for (Instruction *I : speculatedIn(D)) {
    if (!isa<LoadInst, StoreInst>(I))
      continue;
    Element Place = *Element::of(*I);
    bool IsInBounds = Known.isInBounds(Place);
    if (!IsInBounds && !MayClamp)
      return false;
    Instruction *Earlier = Known.earlierAccessTo(Place);
    if (!Earlier && mayMissCache(Place, L) && !IgnoresCost)
      return false;
    const MDNode *Group = I->getMetadata(LLVMContext::MD_access_group);
    bool StaysParallel =
        Group && L.isInnermost() &&
        ((Earlier &&
          Earlier->getMetadata(LLVMContext::MD_access_group) == Group) ||
         !Place.mayBeWrittenIn(L, Aliases));
    D.Accesses.try_emplace(
        I, SpeculatedAccess{Place, IsInBounds, Earlier, StaysParallel});
  }
  return true;
}

/// Takes the flags that may rest on the branch off the arithmetic by which Arm
/// computes a subscript that will not be clamped.
static void dropSubscriptFlags(BasicBlock &Arm, const Diamond &D) {
  SmallPtrSet<const Value *, 8> Needed;
  for (Instruction &I : reverse(Arm)) {
    if (auto Found = D.Accesses.find(&I); Found != D.Accesses.end()) {
      if (Found->second.IsInBounds)
        for (Value *Subscript : make_first_range(Found->second.Place.Steps))
          Needed.insert(Subscript);
    } else if (Needed.contains(&I) && !isa<FreezeInst>(I)) {
      I.dropPoisonGeneratingAnnotations();
      Needed.insert(I.value_op_begin(), I.value_op_end());
    }
  }
}

static Value *addressFor(const SpeculatedAccess &A, IRBuilder<> &B) {
  if (A.Earlier)
    return getLoadStorePointerOperand(A.Earlier);
  return A.IsInBounds ? A.Place.address(B) : A.Place.clampedAddress(B);
}

/// Moves the code of an arm above the branch, where it has its effects only if
/// the condition chooses that side.
static void hoist(const Diamond &D, unsigned Side) {
  BasicBlock &Arm = *D.Arms[Side];
  IRBuilder<> B(D.Branch);
  auto Choose = [&](Value *Taken, Value *Otherwise) {
    if (Side == 1)
      std::swap(Taken, Otherwise);
    return B.CreateSelect(D.Branch->getCondition(), Taken, Otherwise, "",
                          D.Branch);
  };
  dropSubscriptFlags(Arm, D);
  SmallDenseMap<std::pair<Value *, Type *>, Value *> NewAddresses;
  for (Instruction &I : make_early_inc_range(drop_end(Arm))) {
    I.dropUBImplyingAttrsAndUnknownMetadata(LLVMContext::MD_access_group);
    if (auto *Check = dyn_cast<CheckInst>(&I)) {
      Value *Zero = Constant::getNullValue(Check->tested()->getType());
      Check->setArgOperand(0, Choose(Check->tested(), Zero));
    } else if (isa<LoadInst, StoreInst>(I)) {
      const SpeculatedAccess &Access = D.Accesses.at(&I);
      Type *Ty = getLoadStoreType(&I);
      Value *&Address = NewAddresses[{getLoadStorePointerOperand(&I), Ty}];
      if (!Address)
        Address = addressFor(Access, B);
      Align Alignment =
          Access.IsInBounds
              ? std::min(getLoadStoreAlignment(&I),
                         Access.Place.alignment(I.getDataLayout()))
              : Align(1);
      if (!Access.StaysParallel)
        I.setMetadata(LLVMContext::MD_access_group, nullptr);
      if (auto *Store = dyn_cast<StoreInst>(&I)) {
        LoadInst *Old = B.CreateAlignedLoad(Ty, Address, Alignment);
        Old->copyMetadata(I, LLVMContext::MD_access_group);
        Store->setOperand(0, Choose(Store->getValueOperand(), Old));
        Store->setOperand(StoreInst::getPointerOperandIndex(), Address);
        Store->setAlignment(Alignment);
      } else {
        I.setOperand(LoadInst::getPointerOperandIndex(), Address);
        cast<LoadInst>(I).setAlignment(Alignment);
      }
    }
    I.moveBefore(*D.head(), D.Branch->getIterator());
  }
}

/// Runs both arms in the head, and keeps the analyses up to date.
void IfConverter::merge(const Diamond &D) {
  BranchInst &Branch = *D.Branch;
  BasicBlock *Head = D.head();
  // Each select takes this from the branch, and LLVM then leaves it a select.
  Branch.setMetadata(LLVMContext::MD_unpredictable,
                     MDBuilder(Branch.getContext()).createUnpredictable());
  IRBuilder<> B(&Branch);
  auto Choose = [&](Value *First, Value *Second) {
    return B.CreateSelect(Branch.getCondition(), First, Second, "", &Branch);
  };
  std::optional<Element> Common;
  if (!D.CommonStores.empty())
    Common = Element::of(*D.CommonStores[0]);
  for (Instruction *Store : D.CommonStores)
    Store->removeFromParent();
  for (unsigned Side : {0, 1})
    if (D.Arms[Side] != Head)
      hoist(D, Side);
  // One of the two would have run, so this element is in bounds.
  if (Common) {
    Instruction *Kept = D.CommonStores[0], *Other = D.CommonStores[1];
    Kept->setOperand(0, Choose(Kept->getOperand(0), Other->getOperand(0)));
    Kept->setOperand(StoreInst::getPointerOperandIndex(), Common->address(B));
    cast<StoreInst>(Kept)->setAlignment(
        std::min(getLoadStoreAlignment(Kept), getLoadStoreAlignment(Other)));
    Kept->setMetadata(LLVMContext::MD_access_group,
                      intersectAccessGroups(Kept, Other));
    B.Insert(Kept);
    Other->deleteValue();
  }
  for (PHINode &Phi : D.Join->phis()) {
    Value *Chosen = Choose(Phi.getIncomingValueForBlock(D.Arms[0]),
                           Phi.getIncomingValueForBlock(D.Arms[1]));
    for (BasicBlock *Arm : D.Arms)
      Phi.removeIncomingValue(Arm, /*DeletePHIIfEmpty=*/false);
    Phi.addIncoming(Chosen, Head);
  }
  B.CreateBr(D.Join);
  Branch.eraseFromParent();
  Ranges.clear();
  for (BasicBlock *Arm : D.Arms) {
    if (Arm == Head)
      continue;
    checkPrecondition(Dominators[Arm]->isLeaf(), "arms of one block each");
    Dominators.eraseNode(Arm);
    Loops.removeBlock(Arm);
    Arm->eraseFromParent();
  }
}

static void remarkAt(Value *Condition, const Function &F) {
  if (auto *Test = dyn_cast<Instruction>(Condition))
    remark("selects", Test->getDebugLoc(), F,
           "the data decides this test, so both arms run without a branch");
}

bool IfConverter::convert(BranchInst &Branch, bool MayClamp) {
  const Loop &L = *Loops.getLoopFor(Branch.getParent());
  std::optional<Diamond> D = diamondAt(Branch, L);
  if (!D)
    return false;
  SmallVector<Instruction *> Speculated = speculatedIn(*D);
  if (!all_of(make_pointee_range(Speculated), canSpeculate) ||
      !(IgnoresCost || pays(*D, L)) || !planAccesses(*D, L, MayClamp))
    return false;
  remarkAt(Branch.getCondition(), *Branch.getFunction());
  merge(*D);
  return true;
}

/// The x86 code generator would turn some selects back into branches.
static void keepSelects(BasicBlock &Block, const Loop &L) {
  for (Instruction &I : Block) {
    if (!isa<SelectInst>(I) || I.hasMetadata(LLVMContext::MD_unpredictable))
      continue;
    Value *Condition = I.getOperand(0);
    if (!isDecidedByData(Condition, L) ||
        any_of(Condition->users(), [&](User *U) {
          return isa<SelectInst>(U) &&
                 isMinMaxReduction(*cast<CmpInst>(Condition), U->getOperand(1),
                                   U->getOperand(2));
        }))
      continue;
    remarkAt(Condition, *Block.getParent());
    I.setMetadata(LLVMContext::MD_unpredictable,
                  MDBuilder(I.getContext()).createUnpredictable());
  }
}

PreservedAnalyses MakeSelects::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  SmallPtrSet<const Loop *, 8> ForVectors;
  for (const Loop *L : Loops.getLoopsInPreorder())
    if (unlessStressed(true, {true, false}) &&
        mayBeVectorized(*L, AM.getResult<ScalarEvolutionAnalysis>(F)))
      ForVectors.insert(L);
  IfConverter Converter(F, AM);
  // An inner test goes first, and its block may then be an arm of the outer.
  for (BasicBlock *Block : to_vector(post_order(&F))) {
    const Loop *L = Loops.getLoopFor(Block);
    if (!L)
      continue;
    auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    if (Branch && Branch->isConditional())
      Changed |= Converter.convert(*Branch, !ForVectors.contains(L));
    keepSelects(*Block, *L);
  }
  return preservedIf(!Changed);
}
