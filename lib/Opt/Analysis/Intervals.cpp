// Interval arithmetic (Moore, "Interval Analysis", 1966). Each result is tested
// to fit in 32 bits, which shows that the operation does not wrap, and keeps
// the next one from overflowing 64. A 64-bit value is held to the same range:
// no subscript needs more.

#include "Analysis/Intervals.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static bool isIntOrLong(const Value *V) {
  return V->getType()->isIntegerTy(32) || V->getType()->isIntegerTy(64);
}

IntervalBuilder::IntervalBuilder(Loop &Nest, LoopInfo &Loops,
                                 DominatorTree &Dominators)
    : Nest(Nest), Loops(Loops), Dominators(Dominators),
      B(Nest.getHeader()->getContext(),
        InstSimplifyFolder(Nest.getHeader()->getDataLayout()),
        IRBuilderCallbackInserter(
            [this](Instruction *I) { Built.push_back(I); })) {
  B.SetInsertPoint(Nest.getLoopPreheader()->getTerminator());
}

IntervalBuilder::~IntervalBuilder() {
  for (Instruction *I : reverse(Built))
    if (I->use_empty())
      I->eraseFromParent();
}

Value *IntervalBuilder::both(Value *X, Value *Y) {
  if (!X || !Y)
    return X ? X : Y;
  return B.CreateAnd(X, Y, "safe");
}

Value *IntervalBuilder::allOf(ArrayRef<Value *> Tests) {
  // LLVM takes a conjunction apart, and weighs each part against each later
  // comparison. That pays for a few parts, and takes seconds for many. So the
  // rest are hidden from it, in a count of how many fail.
  constexpr size_t MostInView = 12;
  Value *All = B.getTrue(), *Failures = B.getInt32(0);
  for (Value *Test : Tests.take_front(MostInView))
    All = both(All, Test);
  for (Value *Test : Tests.drop_front(std::min(MostInView, Tests.size())))
    Failures =
        B.CreateAdd(Failures, B.CreateZExt(B.CreateNot(Test), B.getInt32Ty()));
  return both(All, B.CreateIsNull(Failures));
}

Value *IntervalBuilder::least(Value *X, Value *Y) {
  if (!X || !Y)
    return X ? X : Y;
  return B.CreateBinaryIntrinsic(Intrinsic::smin, X, Y);
}

Value *IntervalBuilder::greatest(Value *X, Value *Y) {
  if (!X || !Y)
    return X ? X : Y;
  return B.CreateBinaryIntrinsic(Intrinsic::smax, X, Y);
}

/// A test that I is valid and lies from Low to High; null if it is unbounded.
Value *IntervalBuilder::testWithin(const Interval &I, int64_t Low,
                                   int64_t High) {
  if (!I.isBounded())
    return nullptr;
  return both(I.Valid, both(B.CreateICmpSGE(I.Low, constant(Low)),
                            B.CreateICmpSLE(I.High, constant(High))));
}

/// A test that V is never zero in Where; null if none is found.
Value *IntervalBuilder::testNonzero(Value *V, BasicBlock *Where) {
  // An invariant is tested as it is, and need not fit in 32 bits.
  if (isIntOrLong(V) && Nest.isLoopInvariant(V))
    return B.CreateIsNotNull(point(V).Low);
  Interval I = at(V, Where);
  if (!I.Low)
    return nullptr;
  Value *Above = B.CreateICmpSGT(I.Low, constant(0));
  return both(I.Valid,
              I.High ? B.CreateOr(Above, B.CreateIsNeg(I.High)) : Above);
}

Value *IntervalBuilder::testThatPasses(CheckInst &Check) {
  Value *Test = nullptr;
  if (Check.kind() == CheckKind::Divisor) {
    Test = testNonzero(Check.tested(), Check.getParent());
  } else if (Check.kind() == CheckKind::Bounds) {
    int64_t Length = cast<ConstantInt>(Check.length())->getSExtValue();
    Test = testWithin(at(Check.tested(), Check.getParent()), 0, Length - 1);
  }
  return Test && !match(Test, m_Zero()) ? Test : nullptr;
}

Value *IntervalBuilder::testForNoWrap(Instruction &I) {
  // This avoids at(), which may get bounds from a guard even for a value that
  // wraps.
  Interval Result = isIntOrLong(&I) ? evaluate(I, I.getParent()) : Interval();
  return Result.isBounded() ? both(Result.Valid, B.getTrue()) : nullptr;
}

/// The interval that holds just a value from outside the nest.
Interval IntervalBuilder::point(Value *Invariant) {
  Interval &Known = Cache[{Invariant, nullptr}];
  if (Known.Low)
    return Known;
  // The nest may never use it, so it may be poison, on which we must not
  // branch.
  Known.Low = Known.High = B.CreateSExt(isGuaranteedNotToBePoison(Invariant)
                                            ? Invariant
                                            : B.CreateFreeze(Invariant),
                                        B.getInt64Ty());
  if (Invariant->getType()->isIntegerTy(64))
    Known = fitIn32Bits(Known, /*CannotWrap=*/true);
  return Known;
}

Interval IntervalBuilder::at(Value *V, BasicBlock *Where) {
  if (!isIntOrLong(V))
    return {};
  if (Nest.isLoopInvariant(V))
    return point(V);
  // The empty entry answers any query that leads back to itself.
  auto [Entry, IsNew] = Cache.try_emplace({V, Where});
  if (!IsNew || !mayQuery())
    return Entry->second;
  SaveAndRestore Deeper(Depth, Depth + 1);
  Interval Result =
      refine(V, evaluate(*cast<Instruction>(V), Where), factsAt(Where));
  return Cache[{V, Where}] = Result;
}

/// The interval of I that follows from those of its operands in Where.
Interval IntervalBuilder::evaluate(Instruction &I, BasicBlock *Where) {
  if (auto *Phi = dyn_cast<PHINode>(&I))
    return Loops.isLoopHeader(Phi->getParent()) ? ofHeaderPhi(*Phi)
                                                : Interval();

  auto Of = [&](Value *Operand) { return at(Operand, Where); };
  auto Exactly = [&](int64_t Value) {
    return Interval{constant(Value), constant(Value)};
  };
  bool CannotWrap = !isa<OverflowingBinaryOperator>(I) || I.hasNoSignedWrap();
  Value *X = nullptr, *Y = nullptr;
  uint64_t Bits = 0;
  if (match(&I, m_AddLike(m_Value(X), m_Value(Y))))
    return fitIn32Bits(add(Of(X), Of(Y)), CannotWrap);
  if (match(&I, m_Sub(m_Value(X), m_Value(Y))))
    return fitIn32Bits(add(Of(X), negate(Of(Y))), CannotWrap);
  if (match(&I, m_Not(m_Value(X))))
    return add(negate(Of(X)), Exactly(-1));
  if (match(&I, m_Mul(m_Value(X), m_Value(Y))))
    return fitIn32Bits(multiply(Of(X), Of(Y)), CannotWrap);
  if (match(&I, m_Shl(m_Value(X), m_ConstantInt(Bits))) && Bits < 31)
    return fitIn32Bits(multiply(Of(X), Exactly(int64_t{1} << Bits)),
                       CannotWrap);
  if (match(&I, m_Shr(m_Value(X), m_ConstantInt(Bits))) && Bits < 31)
    return divide(Of(X), Exactly(int64_t{1} << Bits), /*IsRemainder=*/false);
  if (match(&I, m_IDiv(m_Value(X), m_Value(Y))))
    return divide(Of(X), Of(Y), /*IsRemainder=*/false);
  if (match(&I, m_IRem(m_Value(X), m_Value(Y))))
    return divide(Of(X), Of(Y), /*IsRemainder=*/true);
  if (match(&I, m_SMin(m_Value(X), m_Value(Y)))) {
    Interval Left = Of(X), Right = Of(Y);
    return negate(maximum(negate(Left), negate(Right)));
  }
  if (match(&I, m_SMax(m_Value(X), m_Value(Y))))
    return maximum(Of(X), Of(Y));
  if (match(&I, m_And(m_Value(), m_ConstantInt(Bits))) && Bits <= INT32_MAX)
    return {constant(0), constant(static_cast<int64_t>(Bits))};
  if (match(&I, m_SExt(m_Value(X))))
    return Of(X);
  if (match(&I, m_Trunc(m_Value(X))))
    return fitIn32Bits(Of(X), /*CannotWrap=*/false);
  // Dividing by one adds just the test that the value is not negative.
  if (match(&I, m_ZExt(m_Value(X))) && isIntOrLong(X))
    return divide(Of(X), Exactly(1), /*IsRemainder=*/false);
  if (match(&I, m_ZExt(m_Value(X))) && X->getType()->getIntegerBitWidth() < 32)
    return {constant(0), constant(static_cast<int64_t>(
                             maxUIntN(X->getType()->getIntegerBitWidth())))};
  return {};
}

/// An interval without bounds that depends on all that X and Y do.
Interval IntervalBuilder::combine(const Interval &X, const Interval &Y) {
  return {nullptr, nullptr, both(X.Valid, Y.Valid), X.Rising | Y.Rising,
          X.Falling | Y.Falling};
}

/// Whether some induction variable makes one of the two rise and the other
/// fall.
static bool moveOppositeWays(const Interval &X, const Interval &Y) {
  return (X.Rising & Y.Falling) || (X.Falling & Y.Rising);
}

Interval IntervalBuilder::add(const Interval &X, const Interval &Y) {
  if (moveOppositeWays(X, Y))
    return {};
  Interval Sum = combine(X, Y);
  if (X.Low && Y.Low)
    Sum.Low = B.CreateAdd(X.Low, Y.Low, "low");
  if (X.isPoint() && Y.isPoint())
    Sum.High = Sum.Low;
  else if (X.High && Y.High)
    Sum.High = B.CreateAdd(X.High, Y.High, "high");
  return Sum;
}

Interval IntervalBuilder::negate(Interval X) {
  Value *Low = X.High ? B.CreateNeg(X.High) : nullptr;
  Value *High = Low;
  if (!X.isPoint())
    High = X.Low ? B.CreateNeg(X.Low) : nullptr;
  return {Low, High, X.Valid, X.Falling, X.Rising};
}

Interval IntervalBuilder::multiply(const Interval &X, const Interval &Y) {
  if (!X.isBounded() || !Y.isBounded() || moveOppositeWays(X, Y))
    return {};
  Interval Product = combine(X, Y);
  if (auto *Factor = dyn_cast<ConstantInt>(Y.Low); Factor && Y.isPoint()) {
    Product.Low = B.CreateMul(X.Low, Factor, "low");
    Product.High = B.CreateMul(X.High, Factor, "high");
    if (Factor->isNegative()) {
      std::swap(Product.Low, Product.High);
      std::swap(Product.Rising, Product.Falling);
    }
    return Product;
  }
  // With the signs unknown, any corner may be the extreme.
  auto Ends = [](const Interval &I) {
    return I.isPoint() ? SmallVector<Value *, 2>{I.Low}
                       : SmallVector<Value *, 2>{I.Low, I.High};
  };
  for (Value *Left : Ends(X)) {
    for (Value *Right : Ends(Y)) {
      Value *Corner = B.CreateMul(Left, Right, "corner");
      Product.Low = least(Product.Low, Corner);
      Product.High = greatest(Product.High, Corner);
    }
  }
  return Product;
}

/// Valid only for a dividend that is not negative and a divisor above zero,
/// where signed and unsigned division agree.
Interval IntervalBuilder::divide(const Interval &X, const Interval &Y,
                                 bool IsRemainder) {
  if (!X.isBounded() || !Y.isPoint())
    return {};
  Interval Result = combine(X, Y);
  Result.Valid = both(Result.Valid, both(B.CreateIsNotNeg(X.Low),
                                         B.CreateICmpSGT(Y.Low, constant(0))));
  if (IsRemainder)
    return {constant(0), least(X.High, B.CreateSub(Y.Low, constant(1))),
            Result.Valid, X.Rising | X.Falling, X.Rising | X.Falling};
  Value *Divisor = greatest(Y.Low, constant(1));
  Result.Low = B.CreateSDiv(X.Low, Divisor, "low");
  Result.High = B.CreateSDiv(X.High, Divisor, "high");
  return Result;
}

Interval IntervalBuilder::maximum(const Interval &X, const Interval &Y) {
  Interval Result = combine(X, Y);
  Result.Low = greatest(X.Low, Y.Low);
  if (X.High && Y.High)
    Result.High = greatest(X.High, Y.High);
  return Result;
}

/// Turns the bounds of a mathematical result into those of the machine's, by
/// requiring them to fit. If an operation may wrap, one bound alone says
/// nothing.
Interval IntervalBuilder::fitIn32Bits(Interval Exact, bool CannotWrap) {
  if (!Exact.isBounded() && !CannotWrap)
    return {};
  if (Exact.Low)
    Exact.Valid =
        both(Exact.Valid, B.CreateICmpSGE(Exact.Low, constant(INT32_MIN)));
  if (Exact.High)
    Exact.Valid =
        both(Exact.Valid, B.CreateICmpSLE(Exact.High, constant(INT32_MAX)));
  return Exact;
}
