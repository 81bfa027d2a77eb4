#include "Analysis/SelectCost.h"
#include "Analysis/Affine.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"

#include "decaf/Opt/Stress.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// In a larger array a load may wait for memory, and even a mispredicted branch
/// lets the next one start early.
static constexpr uint64_t CachedBytes = 2 << 20;
/// The most speculated instructions, apart from those that compute addresses.
static constexpr int LongestArms = 14;
/// Writing back would make the untouched parts of a larger array cost memory.
static constexpr uint64_t WrittenBackBytes = 32 << 20;
/// A dependence over fewer bytes than one vector keeps a loop scalar.
static constexpr uint64_t VectorBytes = 32;

/// The load of an element from which V comes by at most two operations.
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

/// Whether V comes from a shift or a division, as the subscripts of a binary
/// search or a heap do.
static bool halvesOrDoubles(Value *V, unsigned Depth = 0) {
  auto *I = dyn_cast<Instruction>(V);
  return Depth < 5 &&
         isa_and_present<BinaryOperator, CastInst, GetElementPtrInst>(I) &&
         (I->isShift() || I->isIntDivRem() ||
          any_of(
              I->operand_values(),
              [&](Value *Operand) {
                return halvesOrDoubles(Operand, Depth + 1);
              }));
}

/// Whether Phi is stepped, so that its parity follows a pattern. LLVM turns the
/// subtraction of a constant into an addition, so any other is irregular.
static bool isStepped(PHINode &Phi) {
  return any_of(Phi.incoming_values(), [&](Value *V) {
    std::optional<Increment> Step = Increment::match(V, &Phi);
    return Step && !Step->subtracts();
  });
}

/// Whether a processor would often mispredict Condition. That is so where it
/// compares elements with other data, or tests the parity of a value that is no
/// induction variable.
static bool isDecidedByData(Value *Condition, const Loop &L) {
  auto *Compare = dyn_cast<CmpInst>(Condition);
  if (!Compare || L.isLoopInvariant(Compare))
    return false;
  Value *X = Compare->getOperand(0), *Y = Compare->getOperand(1),
        *Tested = nullptr;
  if (match(X, m_And(m_Value(Tested), m_One()))) {
    auto *Phi = dyn_cast<PHINode>(Tested);
    return elementIn(Tested) || (Phi && !isStepped(*Phi));
  }
  LoadInst *Left = elementIn(X), *Right = elementIn(Y);
  for (LoadInst *Load : {Left, Right})
    if (std::optional<Element> Place = Load ? Element::of(*Load) : std::nullopt;
        Place && Place->Size > CachedBytes &&
        halvesOrDoubles(Load->getPointerOperand()))
      return false;
  auto Changes = [&](LoadInst *Load) { return Load && L.contains(Load); };
  return !isa<Constant>(Y) && (Changes(Left) || Changes(Right)) &&
         (!Compare->isEquality() || (Left && Right));
}

/// Whether a choice between these two is a minimum or maximum reduction.
static bool isMinMaxReduction(const CmpInst &Compare, Value *First,
                              Value *Second) {
  return (isa<PHINode>(First) || isa<PHINode>(Second)) &&
         is_contained(Compare.operand_values(), First) &&
         is_contained(Compare.operand_values(), Second);
}

/// Whether L only ever adds to V, and nothing that it has loaded or multiplied.
static bool movesInSmallSteps(Value *V, const Loop &L) {
  constexpr size_t MostValues = 24;
  SmallSetVector<Value *, 8> Sources;
  Sources.insert(V);
  for (size_t Next = 0; Next < Sources.size(); ++Next) {
    Value *Source = Sources[Next];
    if (L.isLoopInvariant(Source) || Source->getType()->isIntegerTy(1))
      continue;
    if (Sources.size() > MostValues ||
        !(isa<PHINode, SelectInst, CastInst, FreezeInst, MinMaxIntrinsic>(
              Source) ||
          match(Source, m_CombineOr(m_AddLike(m_Value(), m_Value()),
                                    m_Sub(m_Value(), m_Value())))))
      return false;
    Sources.insert(cast<User>(Source)->value_op_begin(),
                   cast<User>(Source)->value_op_end());
  }
  return true;
}

/// Whether speculating an access to Place in L may well wait for memory.
static bool mayMissCache(const Element &Place, const Loop &L) {
  return Place.Size > CachedBytes &&
         !all_of(make_first_range(Place.Strides), [&](Value *Subscript) {
           return movesInSmallSteps(Subscript, L);
         });
}

/// Whether L's addresses are affine, and no iteration reads what a near one has
/// written.
static bool mayBeVectorized(const Loop &L, ScalarEvolution &SE) {
  if (!L.isInnermost() || !L.isLoopSimplifyForm() || !isPlainLoop(L))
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
             Distance->getAPInt().abs().ult(VectorBytes);
    });
  });
}

static bool isExpensive(Instruction *I) {
  return I->getOpcode() == Instruction::FDiv ||
         (isa<StoreInst>(I) && Element::of(*I)->Size > WrittenBackBytes);
}

/// Whether I only leads to an address. Most such arithmetic leaves the loop, or
/// folds into an addressing mode.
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

// In stress mode, every third seed leaves some branches for later passes to
// meet.
SelectCost::SelectCost(const LoopInfo &Loops, ScalarEvolution &SE)
    : AcceptsAll(isStressed() && stressSeed() % 3 != 0) {
  for (const Loop *L : Loops.getLoopsInPreorder())
    if (unlessStressed(true, {true, false}) && mayBeVectorized(*L, SE))
      Vectorizable.insert(L);
}

bool SelectCost::armsPay(const Diamond &D, const Loop &L) const {
  if (AcceptsAll)
    return true;
  Value *Condition = D.Branch->getCondition();
  SmallVector<Instruction *> Speculated = D.speculated();
  if (!isDecidedByData(Condition, L) ||
      count_if(Speculated, std::not_fn(isAddressArithmetic)) > LongestArms ||
      any_of(Speculated, isExpensive))
    return false;
  return none_of(D.Join->phis(), [&](PHINode &Phi) {
    return isMinMaxReduction(*cast<CmpInst>(Condition),
                             Phi.getIncomingValueForBlock(D.Last[Then]),
                             Phi.getIncomingValueForBlock(D.Last[Else]));
  });
}

bool SelectCost::accessesPay(const AccessPlans &Plans, const Loop &L) const {
  return all_of(make_second_range(Plans), [&](const SpeculatedAccess &Access) {
    if (!Access.IsInBounds && Vectorizable.contains(&L))
      return false;
    return AcceptsAll || Access.Earlier || !mayMissCache(Access.Place, L);
  });
}

bool SelectCost::shouldStay(SelectInst &Select, const Loop &L) {
  Value *Condition = Select.getCondition();
  return isDecidedByData(Condition, L) &&
         none_of(Condition->users(), [&](User *U) {
           auto *Choice = dyn_cast<SelectInst>(U);
           return Choice && isMinMaxReduction(*cast<CmpInst>(Condition),
                                              Choice->getTrueValue(),
                                              Choice->getFalseValue());
         });
}
