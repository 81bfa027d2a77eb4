#include "Analysis/SelectCost.h"
#include "Analysis/Affine.h"
#include "Analysis/LoopShape.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// Past this, a load may wait for memory, and even a guess lets it start early.
static constexpr uint64_t CachedBytes = 2 << 20;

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

bool decaf::isDecidedByData(Value *Condition, const Loop &L) {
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

bool decaf::isMinMaxReduction(const CmpInst &Compare, Value *First,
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

bool decaf::mayMissCache(const Element &Place, const Loop &L) {
  return Place.Size > CachedBytes &&
         !all_of(make_first_range(Place.Steps), [&](Value *Subscript) {
           return movesInSmallSteps(Subscript, L);
         });
}

bool decaf::mayBeVectorized(const Loop &L, ScalarEvolution &SE) {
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
             Distance->getAPInt().abs().ult(32);
    });
  });
}
