// Turns a branch that the data decides, and that a processor would often guess
// wrongly, into selects. LLVM cannot where an arm has a check or touches an
// array. We know each array's size, so any subscript can be kept inside it, and
// an element that the program would not have written gets its own value back.
//
//   if (a[j] < pivot) { check s; t = a[s]; a[s] = a[j]; a[j] = t; s += 1; }
//
//   c = a[j] < pivot; check (c ? s : 0); t = a[clamp(s)];
//   a[clamp(s)] = c ? a[j] : t; a[j] = c ? t : a[j]; s += c;

#include "Analysis/Affine.h"
#include "Analysis/Elements.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// Past this, a load may wait for memory, and even a guess lets it start early.
static constexpr uint64_t CachedBytes = 2 << 20;
/// Writing back would make the untouched parts of a larger array cost memory.
static constexpr uint64_t WrittenBackBytes = 32 << 20;

/// The element that V is, give or take a little arithmetic.
static LoadInst *elementIn(Value *V, unsigned Depth = 0) {
  auto *I = dyn_cast<Instruction>(V);
  if (auto *Load = dyn_cast_if_present<LoadInst>(I))
    return isa<GetElementPtrInst>(Load->getPointerOperand()) ? Load : nullptr;
  if (Depth < 2 && isa_and_present<BinaryOperator, CastInst>(I))
    for (Value *Operand : I->operand_values())
      if (LoadInst *Found = elementIn(Operand, Depth + 1))
        return Found;
  return nullptr;
}

/// Whether V moves as a subscript of a search does: by halves or by doubles.
static bool leaps(Value *V, unsigned Depth = 0) {
  auto *I = dyn_cast<Instruction>(V);
  return Depth < 5 &&
         isa_and_present<BinaryOperator, CastInst, GetElementPtrInst>(I) &&
         (I->isShift() || I->isIntDivRem() ||
          any_of(
              I->operand_values(),
              [&](Value *Operand) { return leaps(Operand, Depth + 1); }));
}

/// Elements in order with other data, or the parity of a value that is no
/// counter. A test against a constant looks for a mark, and mostly has one
/// outcome.
static bool isDecidedByData(Value *Condition, const Loop &L) {
  auto *Compare = dyn_cast<CmpInst>(Condition);
  if (!Compare || L.isLoopInvariant(Compare))
    return false;
  Value *X = Compare->getOperand(0), *Y = Compare->getOperand(1),
        *Tested = nullptr;
  if (match(X, m_And(m_Value(Tested), m_One()))) {
    auto *Phi = dyn_cast<PHINode>(Tested);
    return elementIn(Tested) ||
           (Phi && none_of(Phi->incoming_values(), [&](Value *V) {
              return match(V, m_Add(m_Specific(Phi), m_Value()));
            }));
  }
  LoadInst *Left = elementIn(X), *Right = elementIn(Y);
  for (LoadInst *Load : {Left, Right})
    if (std::optional<Element> Place = Load ? Element::of(*Load) : std::nullopt;
        Place && Place->Size > CachedBytes && leaps(Load->getPointerOperand()))
      return false;
  auto Changes = [&](LoadInst *Load) { return Load && L.contains(Load); };
  return !isa<Constant>(Y) && (Changes(Left) || Changes(Right)) &&
         (!Compare->isEquality() || (Left && Right));
}

/// Whether a choice between these two keeps the best so far, which soon
/// settles.
static bool keepsRecord(const CmpInst &Compare, Value *First, Value *Second) {
  return (isa<PHINode>(First) || isa<PHINode>(Second)) &&
         is_contained(Compare.operand_values(), First) &&
         is_contained(Compare.operand_values(), Second);
}

using Values = SmallPtrSet<Value *, 16>;

/// Adds V and the values that it is worked out from. Fails if they are many.
static bool addSources(Value *V, Values &Into) {
  constexpr size_t Most = 32;
  if (isa<Constant>(V) || !Into.insert(V).second ||
      isa<LoadInst, PHINode, Argument>(V))
    return true;
  return Into.size() < Most &&
         all_of(
             cast<Instruction>(V)->operand_values(),
             [&](Value *Operand) { return addSources(Operand, Into); });
}

/// Whether the address of Access is in its array even if its arm is not taken.
/// It is if the block before has used it, or if neither the test nor a check in
/// the arm says anything of its subscripts: what made those safe still holds.
static bool isSafeAnyway(Instruction &Access) {
  BasicBlock &Arm = *Access.getParent(), &Before = *Arm.getSinglePredecessor();
  Value *Address = getLoadStorePointerOperand(&Access);
  if (any_of(Before, [&](Instruction &I) {
        return getLoadStorePointerOperand(&I) == Address &&
               getLoadStoreType(&I) == getLoadStoreType(&Access);
      }))
    return true;
  Values Tested, Used;
  return addSources(Before.getTerminator()->getOperand(0), Tested) &&
         all_of(Arm,
                [&](Instruction &I) {
                  return !isa<CheckInst>(I) ||
                         addSources(I.getOperand(0), Tested);
                }) &&
         addSources(Address, Used) &&
         none_of(Used, [&](Value *V) { return Tested.contains(V); });
}

/// Whether L walks its arrays in step, and no round takes what a near one has
/// left. The vectorizer may take it then, but not with a clamped subscript.
static bool mayBeVectorized(const Loop &L, ScalarEvolution &SE) {
  if (!L.isInnermost() || !L.isLoopSimplifyForm() || !isWorthReshaping(L))
    return false;
  AffineAnalysis Forms(L, L, SE);
  SmallVector<const SCEV *> Read, Written;
  for (BasicBlock *Block : L.blocks()) {
    for (Instruction &I : *Block) {
      Value *Address = getLoadStorePointerOperand(&I);
      std::optional<Affine> Form =
          Address ? Forms.formOf(Address) : std::nullopt;
      if (isa<CheckInst>(I) || (Address && !Form))
        return false;
      if (Form)
        (isa<LoadInst>(I) ? Read : Written).push_back(Form->Base);
    }
  }
  return all_of(Written, [&](const SCEV *To) {
    return none_of(Read, [&](const SCEV *From) {
      const auto *Distance = dyn_cast<SCEVConstant>(SE.getMinusSCEV(To, From));
      return Distance && !Distance->isZero() &&
             Distance->getAPInt().abs().ult(32);
    });
  });
}

static bool canAlwaysRun(Instruction &I, bool MayClamp) {
  if (isa<LoadInst, StoreInst>(I)) {
    std::optional<Element> Place = Element::of(I);
    return Place && (isa<LoadInst>(I) || Place->Size <= WrittenBackBytes) &&
           (MayClamp || isSafeAnyway(I));
  }
  if (auto *Check = dyn_cast<CheckInst>(&I))
    return Check->kind() == CheckKind::Bounds;
  return !isa<PHINode>(I) && I.getOpcode() != Instruction::FDiv &&
         isSafeToSpeculativelyExecute(&I);
}

/// Moves the code of Arm above Branch, where it has its effects only if When
/// holds.
static void hoist(BasicBlock &Arm, BranchInst &Branch, bool When) {
  IRBuilder<> B(&Branch);
  auto Choose = [&](Value *Taken, Value *Otherwise) {
    return B.CreateSelect(Branch.getCondition(), When ? Taken : Otherwise,
                          When ? Otherwise : Taken, "", &Branch);
  };
  SmallDenseMap<Value *, Value *> SafeAddresses;
  for (Instruction &I : Arm)
    if (Value *Address = getLoadStorePointerOperand(&I);
        Address && isSafeAnyway(I))
      SafeAddresses[Address] = Address;
  for (Instruction &I : make_early_inc_range(drop_end(Arm))) {
    I.dropUBImplyingAttrsAndUnknownMetadata(LLVMContext::MD_access_group);
    if (Value *Address = getLoadStorePointerOperand(&I)) {
      Value *&Safe = SafeAddresses[Address];
      Safe = Safe ? Safe : Element::of(I)->safeAddress(B);
      if (isa<StoreInst>(I)) {
        LoadInst *Old = B.CreateLoad(getLoadStoreType(&I), Safe);
        Old->copyMetadata(I, LLVMContext::MD_access_group);
        I.setOperand(0, Choose(I.getOperand(0), Old));
      }
      I.setOperand(isa<StoreInst>(I), Safe);
      // Another round may own the element that a clamp leads to.
      if (Safe != Address)
        I.setMetadata(LLVMContext::MD_access_group, nullptr);
    } else if (isa<CheckInst>(I)) {
      I.setOperand(0, Choose(I.getOperand(0), Constant::getNullValue(
                                                  I.getOperand(0)->getType())));
    }
    I.moveBefore(*Branch.getParent(), Branch.getIterator());
  }
}

using Arms = std::array<BasicBlock *, 2>;

/// The stores with which both arms end, if they write one element.
static SmallVector<Instruction *, 2> commonStores(const Arms &Both) {
  SmallVector<Instruction *, 2> Stores;
  SmallVector<Element, 2> Places;
  for (BasicBlock *Arm : Both) {
    auto Last = find_if(reverse(*Arm), [](const Instruction &I) {
      return I.mayReadOrWriteMemory();
    });
    std::optional<Element> Place = Last != Arm->rend() &&
                                           isa<StoreInst>(*Last) &&
                                           Arm->getSingleSuccessor()
                                       ? Element::of(*Last)
                                       : std::nullopt;
    // With an offset, one arm's address might pass outside the array on its
    // way.
    if (!Place || (!Place->Offset.isZero() && !isSafeAnyway(*Last)))
      return {};
    Stores.push_back(&*Last);
    Places.push_back(*Place);
  }
  if (Places[0].Array != Places[1].Array ||
      Places[0].Offset != Places[1].Offset ||
      !equal(Places[0].Steps, Places[1].Steps) ||
      getLoadStoreType(Stores[0]) != getLoadStoreType(Stores[1]))
    return {};
  return Stores;
}

/// Runs both arms in Branch's own block. One that is missing is that block.
static void merge(BranchInst &Branch, const Arms &Both, BasicBlock &Join,
                  LoopInfo &Loops) {
  BasicBlock *Block = Branch.getParent();
  // Each select takes this from the branch, and LLVM then leaves it a select.
  Branch.setMetadata(LLVMContext::MD_unpredictable,
                     MDBuilder(Branch.getContext()).createUnpredictable());
  IRBuilder<> B(&Branch);
  auto Choose = [&](Value *First, Value *Second) {
    return B.CreateSelect(Branch.getCondition(), First, Second, "", &Branch);
  };
  SmallVector<Instruction *, 2> Stores = commonStores(Both);
  for (Instruction *Store : Stores)
    Store->removeFromParent();
  for (unsigned Side : {0, 1})
    if (Both[Side] != Block)
      hoist(*Both[Side], Branch, Side == 0);
  if (!Stores.empty()) {
    Stores[0]->setOperand(
        0, Choose(Stores[0]->getOperand(0), Stores[1]->getOperand(0)));
    B.Insert(Stores[0]);
    Stores[1]->deleteValue();
  }
  for (PHINode &Phi : Join.phis()) {
    Value *Chosen = Choose(Phi.getIncomingValueForBlock(Both[0]),
                           Phi.getIncomingValueForBlock(Both[1]));
    for (BasicBlock *Arm : Both)
      Phi.removeIncomingValue(Arm, /*DeletePHIIfEmpty=*/false);
    Phi.addIncoming(Chosen, Block);
  }
  B.CreateBr(&Join);
  Branch.eraseFromParent();
  for (BasicBlock *Arm : Both) {
    if (Arm == Block)
      continue;
    Loops.removeBlock(Arm);
    Arm->eraseFromParent();
  }
}

static bool flatten(BranchInst &Branch, LoopInfo &Loops, bool MayClamp) {
  constexpr size_t LongestArms = 18;
  BasicBlock *Block = Branch.getParent(), *Join = nullptr;
  Arms Both = {Block, Block};
  for (unsigned Side : {0, 1}) {
    BasicBlock *Next = Branch.getSuccessor(Side);
    if (Next->getSinglePredecessor() && Next->getSingleSuccessor())
      Both[Side] = std::exchange(Next, Next->getSingleSuccessor());
    if (std::exchange(Join, Next) != Next && Side == 1)
      return false;
  }
  SmallVector<Instruction *, 2> Stores = commonStores(Both);
  size_t Length = 0;
  for (BasicBlock *Arm : Both)
    if (Arm != Block && !all_of(drop_end(*Arm), [&](Instruction &I) {
          return ++Length <= LongestArms &&
                 (is_contained(Stores, &I) || canAlwaysRun(I, MayClamp));
        }))
      return false;
  auto &Compare = *cast<CmpInst>(Branch.getCondition());
  const Loop &L = *Loops.getLoopFor(Block);
  if (Both[0] == Both[1] || !L.contains(Join) || Join == L.getHeader() ||
      any_of(Join->phis(), [&](PHINode &Phi) {
        return keepsRecord(Compare, Phi.getIncomingValueForBlock(Both[0]),
                           Phi.getIncomingValueForBlock(Both[1]));
      }))
    return false;
  remark("selects", Compare.getDebugLoc(), *Block->getParent(),
         "the data decides this test, so both arms run without a branch");
  merge(Branch, Both, *Join, Loops);
  return true;
}

PreservedAnalyses MakeSelects::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  SmallPtrSet<const Loop *, 8> ForVectors;
  for (const Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
    if (mayBeVectorized(*L, AM.getResult<ScalarEvolutionAnalysis>(F)))
      ForVectors.insert(L);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  // An inner test goes first, and its block may then be an arm of the outer.
  for (BasicBlock *Block : to_vector(post_order(&F))) {
    const Loop *L = Loops.getLoopFor(Block);
    if (!L)
      continue;
    auto *Branch = dyn_cast<BranchInst>(Block->getTerminator());
    if (Branch && Branch->isConditional() &&
        isDecidedByData(Branch->getCondition(), *L))
      Changed |= flatten(*Branch, Loops, !ForVectors.contains(L));
    // The x86 code generator would turn some selects back into branches.
    for (Instruction &I : *Block) {
      if (!isa<SelectInst>(I) || I.hasMetadata(LLVMContext::MD_unpredictable) ||
          !isDecidedByData(I.getOperand(0), *L) ||
          any_of(I.getOperand(0)->users(), [&](User *U) {
            return isa<SelectInst>(U) &&
                   keepsRecord(*cast<CmpInst>(I.getOperand(0)),
                               U->getOperand(1), U->getOperand(2));
          }))
        continue;
      remark("selects", cast<Instruction>(I.getOperand(0))->getDebugLoc(), F,
             "the data decides this test, so both arms run without a branch");
      I.setMetadata(LLVMContext::MD_unpredictable,
                    MDBuilder(I.getContext()).createUnpredictable());
    }
  }
  return preservedIf(!Changed);
}
