// ScalarEvolution loses track where a 32-bit subscript is widened to an
// address, and does not multiply out '(i + 1) * n'. The 'nsw' flags that
// VersionLoops has set say that such a subscript is exact, so this works it out
// in 64 bits.

#include "Analysis/Affine.h"
#include "Analysis/Addresses.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"
#include "Precondition.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static constexpr unsigned Deepest = 8;

bool decaf::isUnitStride(const SCEV &Stride, const Instruction &Access) {
  const auto *Bytes = dyn_cast<SCEVConstant>(&Stride);
  return Bytes &&
         Bytes->getAPInt().abs() ==
             Access.getDataLayout().getTypeStoreSize(getLoadStoreType(&Access));
}

bool AffineAnalysis::isKnownBefore(const SCEV *S) const {
  return !isa<SCEVCouldNotCompute>(S) && SE.isLoopInvariant(S, &Outer) &&
         makeExpander<SCEVExpander>(SE, "").isSafeToExpandAt(
             S, Outer.getLoopPreheader()->getTerminator());
}

std::optional<Affine> AffineAnalysis::formOf(Value *V) const {
  checkPrecondition(Outer.getLoopPreheader() && Inner.getLoopPreheader() &&
                        Outer.getLoopLatch() && Inner.getLoopLatch(),
                    "loops in normal form");
  if (!SE.isSCEVable(V->getType()))
    return std::nullopt;
  std::optional<Affine> Form =
      V->getType()->isPointerTy() ? ofAddress(V) : ofEvolution(SE.getSCEV(V));
  if (Form && isKnownBefore(Form->Base) && isKnownBefore(Form->OuterStride) &&
      isKnownBefore(Form->InnerStride))
    return Form;
  return std::nullopt;
}

Affine AffineAnalysis::invariant(const SCEV *S) const {
  const SCEV *Zero = SE.getZero(SE.getEffectiveSCEVType(S->getType()));
  return {S, Zero, Zero};
}

Affine AffineAnalysis::sum(const Affine &X, const Affine &Y) const {
  return {SE.getAddExpr(X.Base, Y.Base),
          SE.getAddExpr(X.OuterStride, Y.OuterStride),
          SE.getAddExpr(X.InnerStride, Y.InnerStride)};
}

/// Multiplies sums out, so that equal forms come out as the same expression.
Affine AffineAnalysis::scaled(const Affine &X, const SCEV *Factor) const {
  auto TermsOf = [](const SCEV *const &S) {
    return isa<SCEVAddExpr>(S) ? S->operands() : ArrayRef(S);
  };
  auto Times = [&](const SCEV *S) {
    SmallVector<const SCEV *> Products;
    for (const SCEV *Left : TermsOf(S))
      for (const SCEV *Right : TermsOf(Factor))
        Products.push_back(SE.getMulExpr(Left, Right));
    return SE.getAddExpr(Products);
  };
  return {Times(X.Base), Times(X.OuterStride), Times(X.InnerStride)};
}

/// Reads the strides off ScalarEvolution's
/// {{Base,+,OuterStride},+,InnerStride}.
std::optional<Affine> AffineAnalysis::ofEvolution(const SCEV *S) const {
  Affine Form = invariant(S);
  auto TakeStep = [&](const Loop &L, const SCEV *&Step) {
    const auto *Recurrence = dyn_cast<SCEVAddRecExpr>(Form.Base);
    if (Recurrence && Recurrence->getLoop() == &L && Recurrence->isAffine()) {
      Form.Base = Recurrence->getStart();
      Step = Recurrence->getStepRecurrence(SE);
    }
  };
  TakeStep(Inner, Form.InnerStride);
  TakeStep(Outer, Form.OuterStride);
  return SE.isLoopInvariant(Form.Base, &Outer) ? std::optional(Form)
                                               : std::nullopt;
}

std::optional<Affine> AffineAnalysis::ofAddress(Value *Pointer) const {
  std::optional<DecomposedAddress> Address =
      DecomposedAddress::of(Pointer, SE.getDataLayout());
  if (!Address)
    return std::nullopt;
  std::optional<Affine> Form = ofEvolution(SE.getSCEV(Address->Base));
  if (!Form)
    return std::nullopt;
  for (auto [Index, Stride] : Address->Terms) {
    std::optional<Affine> Subscript = ofSubscript(Index, 0);
    if (!Subscript)
      return std::nullopt;
    Form = sum(*Form, scaled(*Subscript, SE.getConstant(APInt(64, Stride))));
  }
  return sum(*Form, invariant(SE.getConstant(Address->Offset)));
}

/// V, sign-extended to 64 bits. The extension distributes over an operation
/// only if that has the flag 'nsw'.
std::optional<Affine> AffineAnalysis::ofSubscript(Value *V,
                                                  unsigned Depth) const {
  Type *Wide = Type::getInt64Ty(V->getContext());
  auto Of = [&](Value *Operand) { return ofSubscript(Operand, Depth + 1); };
  auto Number = [&](int64_t N) {
    return SE.getConstant(Wide, N, /*isSigned=*/true);
  };
  auto AsIs = [&] {
    return ofEvolution(SE.getNoopOrSignExtend(SE.getSCEV(V), Wide));
  };
  if (Depth > Deepest)
    return AsIs();

  Value *X = nullptr, *Y = nullptr;
  uint64_t Bits = 0;
  if (match(V, m_SExtLike(m_Value(X))))
    return Of(X);
  if (auto *Phi = dyn_cast<PHINode>(V); Phi && Outer.contains(Phi))
    return ofInductionVariable(*Phi, Depth);
  if (match(V, m_NSWShl(m_Value(X), m_ConstantInt(Bits))) && Bits < 31)
    if (std::optional<Affine> Form = Of(X))
      return scaled(*Form, Number(int64_t{1} << Bits));
  if (match(V, m_Not(m_Value(X))))
    if (std::optional<Affine> Form = Of(X))
      return sum(scaled(*Form, Number(-1)), invariant(Number(-1)));

  bool Adds = match(V, m_NSWAddLike(m_Value(X), m_Value(Y)));
  bool Subtracts = match(V, m_NSWSub(m_Value(X), m_Value(Y)));
  if (!Adds && !Subtracts && !match(V, m_NSWMul(m_Value(X), m_Value(Y))))
    return AsIs();
  std::optional<Affine> Left = Of(X), Right = Of(Y);
  if (!Left || !Right)
    return std::nullopt;
  if (Adds || Subtracts)
    return sum(*Left, Adds ? *Right : scaled(*Right, Number(-1)));
  // A product is affine only if one factor is invariant.
  if (*Left == invariant(Left->Base))
    std::swap(Left, Right);
  if (*Right != invariant(Right->Base))
    return std::nullopt;
  return scaled(*Left, Right->Base);
}

std::optional<Affine>
AffineAnalysis::ofInductionVariable(PHINode &Phi, unsigned Depth) const {
  const Loop &L = Inner.contains(&Phi) ? Inner : Outer;
  std::optional<InductionVariable> Variable = InductionVariable::match(Phi, L);
  if (!Variable || !Variable->cannotWrap() ||
      !Outer.isLoopInvariant(Variable->Amount))
    return std::nullopt;
  std::optional<Affine> Form = ofSubscript(firstValueOf(Phi, L), Depth + 1);
  std::optional<Affine> Amount = ofSubscript(Variable->Amount, Depth + 1);
  if (!Form || !Amount)
    return std::nullopt;
  const SCEV *Stride =
      Variable->subtracts() ? SE.getNegativeSCEV(Amount->Base) : Amount->Base;
  (&L == &Inner ? Form->InnerStride : Form->OuterStride) = Stride;
  return Form;
}
