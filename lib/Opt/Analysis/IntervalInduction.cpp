// The interval of a variable that a loop carries from one iteration to the
// next, which in SSA form is a phi in the loop's header. Most are induction
// variables, or more generally monotonic variables (Gerlek, Stoltz and Wolfe,
// "Beyond Induction Variables", 1995), whose steps all have one sign.
//
//   i = a;
//   do {                   Start is a, and Step is k.
//     use(i);              i is from a to max(a, n - 1),
//     i += k;              valid if k >= 0 and max(a, n - 1) + k fits in 32
//     bits
//   } while (i < n);
//
// The bounds are computed before the nest, and hold if the interval's Boolean
// Valid is true there. The proof is by induction over the iterations:
//  - The first value is Start. Each later one has come over the back edge, and
//    so has passed the loop's test. That gives High.
//  - No step is negative and none wraps, so the variable never falls below
//    Start. That gives Low.
//  - A step does not wrap if it has the flag 'nsw', or else if High + Step
//    fits, which Valid then tests.
//
// A variable that falls is handled as its negation, which rises. Anything else
// gets no bounds, which is always correct.

#include "Analysis/Intervals.h"
#include "Analysis/LoopShape.h"

#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// A monotonic variable. If it falls, the intervals are those of its negation.
struct IntervalBuilder::Monotonic {
  /// Whether every iteration adds the same number.
  bool hasFixedStep() const { return StepsOnce && Step.isPoint(); }

  PHINode &Phi;
  const Loop &L;
  bool Falls;
  /// Whether there is just one increment, which every iteration makes.
  bool StepsOnce;
  /// Step is that of the last increment, and is used only if there is no other.
  Interval Start = {}, Step = {};
};

/// Converts between an interval of the variable and one of its rising form.
Interval IntervalBuilder::mirror(const Monotonic &M, const Interval &I) {
  return M.Falls ? negate(I) : I;
}

Interval IntervalBuilder::ofHeaderPhi(PHINode &Phi) {
  // The empty entry answers any query that leads back to this phi.
  auto [Entry, IsNew] = Cache.try_emplace({&Phi, nullptr});
  if (!IsNew)
    return Entry->second;
  if (!mayQuery())
    return {};
  SaveAndRestore Deeper(Depth, Depth + 1);
  size_t AnswersBefore = Cache.size();
  bool IsOutermostQuery = !IsInHeaderPhi;
  SaveAndRestore Inside(IsInHeaderPhi, true);

  const Loop &L = *Loops.getLoopFor(Phi.getParent());
  SmallVector<Increment> Increments = incrementsOf(Phi, L);
  Interval Result = Increments.empty() ? ofRecomputed(Phi, L)
                                       : ofMonotonic(Phi, L, Increments);
  Cache[{&Phi, nullptr}] = Result;
  // The queries on the way saw at most one bound of this phi. Their answers are
  // right, but may be better if they are asked again.
  if (IsOutermostQuery)
    while (Cache.size() > AnswersBefore)
      Cache.pop_back();
  return Result;
}

/// For a value that each iteration computes afresh for the next, and that the
/// loop tests. LLVM makes one where the body uses a part of the loop's test. It
/// is either its first value, or one that has passed the test.
Interval IntervalBuilder::ofRecomputed(PHINode &Phi, const Loop &L) {
  Interval First = at(firstValueOf(Phi, L), L.getLoopPreheader());
  Value *Next = nextValueOf(Phi, L);
  Facts OnBackEdge = factsOnBackEdge(L);
  bool IsTested = any_of(OnBackEdge, [&](const Fact &F) {
    return F.Left == Next || F.Right == Next;
  });
  if (!First.isBounded() || !IsTested)
    return {};
  Interval Later = refine(Next, at(Next, L.getLoopLatch()), OnBackEdge);
  if (!Later.isBounded())
    return {};
  Interval Result = combine(First, Later);
  Result.Low = least(First.Low, Later.Low);
  Result.High = greatest(First.High, Later.High);
  return Result;
}

Interval IntervalBuilder::ofMonotonic(PHINode &Phi, const Loop &L,
                                      ArrayRef<Increment> Increments) {
  // The direction is a guess from the first increment. Valid will test it.
  const Increment &First = Increments.front();
  Monotonic M = {Phi, L,
                 /*Falls=*/First.subtracts() !=
                     match(First.Amount, m_Negative()),
                 /*StepsOnce=*/Increments.size() == 1 &&
                     First.Update == nextValueOf(Phi, L)};
  M.Start = mirror(M, at(firstValueOf(Phi, L), L.getLoopPreheader()));

  // The lower bound is the start, if no step is negative.
  Interval Result = M.Start;
  Result.High = nullptr;
  uint64_t OwnBit = uint64_t{1} << (VariablesSeen++ % 64);
  (M.Falls ? Result.Falling : Result.Rising) |= OwnBit;
  for (const Increment &Each : Increments) {
    M.Step = at(Each.Amount, Each.Update->getParent());
    if (Each.subtracts() != M.Falls)
      M.Step = negate(M.Step);
    if (!M.Step.Low)
      return {};
    Result.Valid =
        both(Result.Valid, both(M.Step.Valid, B.CreateIsNotNeg(M.Step.Low)));
  }
  // In 'while (i < j)' with both moving, each one's limit is the other's start.
  // Without wrapping that bound holds already, so later queries may use it.
  bool CannotWrap = all_of(Increments, std::mem_fn(&Increment::cannotWrap));
  if (CannotWrap)
    Cache[{&Phi, nullptr}] = mirror(M, Result);

  // The upper bound is the limit, unless the start is past that already.
  Interval Limit = limitOf(M);
  if (Limit.High && M.Start.High) {
    Value *Low = Result.Low;
    Result = combine(Result, Limit);
    Result.Low = Low;
    Result.High = greatest(M.Start.High, Limit.High);
  }
  // From 0 in steps of 4 with a limit of 10, the highest value is only 8.
  if (Result.High && M.hasFixedStep() && M.Start.isPoint()) {
    Value *Span = B.CreateSub(Result.High, M.Start.Low);
    Value *Stride = greatest(M.Step.Low, constant(1));
    Result.High = B.CreateSub(Result.High, B.CreateSRem(Span, Stride));
  }

  if (!CannotWrap) {
    if (Increments.size() > 1 || !Result.High || !M.Step.High)
      return {};
    Value *Furthest = B.CreateAdd(Result.High, M.Step.High);
    Result.Valid =
        both(Result.Valid, B.CreateICmpSLE(Furthest, constant(INT32_MAX)));
  }
  return fitIn32Bits(mirror(M, Result), /*CannotWrap=*/true);
}

/// An interval whose High, if it has one, bounds every value of M that comes
/// over the back edge. The first of four methods that finds one is taken.
Interval IntervalBuilder::limitOf(const Monotonic &M) {
  // The loop tests the next value, as in 'i + 1 < n'.
  Facts OnBackEdge = factsOnBackEdge(M.L);
  Interval Limit = mirror(M, refine(nextValueOf(M.Phi, M.L), {}, OnBackEdge));
  if (Limit.High || !M.hasFixedStep())
    return Limit;

  // It tests the value before the step: LLVM turns 'i - 1 >= 0' into 'i > 0'.
  Limit = add(mirror(M, refine(&M.Phi, {}, OnBackEdge)), M.Step);
  if (!Limit.High)
    Limit = limitByTripCount(M);
  if (!Limit.High)
    Limit = limitIfModerate(M, OnBackEdge);
  return Limit;
}

/// For a variable that the loop does not test, such as k here:
///
///   for i = 0, n { use(k); k += 3; }
///
/// Another variable that moves by one, without wrapping, takes the back edge at
/// most High - Low times. Each time, M gains one step.
Interval IntervalBuilder::limitByTripCount(const Monotonic &M) {
  if (!M.Start.High)
    return {};
  for (PHINode &Other : M.L.getHeader()->phis()) {
    std::optional<InductionVariable> Variable =
        InductionVariable::match(Other, M.L);
    if (&Other == &M.Phi || !Variable || !Variable->hasUnitStep() ||
        Other.getType()->getIntegerBitWidth() < 32)
      continue;
    Interval Counted = ofHeaderPhi(Other);
    if (!Counted.isBounded())
      continue;
    Value *Steps = B.CreateSub(Counted.High, Counted.Low, "steps");
    Interval Distance = {constant(0), B.CreateMul(Steps, M.Step.Low),
                         both(Counted.Valid, M.Step.Valid)};
    return add(M.Start, fitIn32Bits(Distance, /*CannotWrap=*/false));
  }
  return {};
}

/// For a test such as 'j + c <= n', which bounds j only if the sum does not
/// wrap, while that needs a bound on j. The induction hypothesis breaks the
/// circle: suppose that j's next value is at most 2^30, and derive a limit.
/// Valid then tests that one step past that limit is again at most 2^30.
Interval IntervalBuilder::limitIfModerate(const Monotonic &M,
                                          const Facts &OnBackEdge) {
  if (!M.Start.isBounded())
    return {};
  Value *Moderate = constant(1 << 30);
  Interval Supposed = mirror(M, {M.Start.Low, Moderate, M.Start.Valid});
  Interval Limit =
      mirror(M, refine(nextValueOf(M.Phi, M.L), Supposed, OnBackEdge));
  if (Limit.High == Moderate)
    return {};
  Value *Furthest =
      B.CreateAdd(greatest(M.Start.High, Limit.High), M.Step.High);
  Limit.Valid = both(Limit.Valid, B.CreateICmpSLE(Furthest, Moderate));
  return Limit;
}
