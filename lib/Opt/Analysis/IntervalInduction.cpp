// The interval of a variable that a loop carries from one iteration to the
// next, which in SSA form is a phi in the loop's header. Most are induction
// variables, or more generally monotonic variables (Gerlek, Stoltz and Wolfe,
// "Beyond Induction Variables", 1995), whose steps all have one sign.
//
//   i = a;
//   do {                   Start is a, and Step is k.
//     use(i);              i is from a to High = max(a, n - 1),
//     i += k;              if k >= 0 and High + k fits in 32 bits.
//   } while (i < n);
//
// The bounds are computed before the nest, and hold if the interval's Boolean
// Valid is true there. The proof is by induction over the iterations:
//  - The first value is Start. Each later one has come over the back edge, and
//    so has passed the loop's test. That gives High.
//  - No step is negative and none wraps, so the variable never falls below
//    Start. That gives Low.
//  - A step does not wrap if High + Step fits, which Valid tests. The flag
//    'nsw' saves that test: a step that wrapped would give poison, and a right
//    program makes no use of poison.
//
// A variable that falls is handled as its negation, which rises. One that is
// not monotonic gets bounds only if the loop tests each new value. To give no
// bounds is always correct.
//
// Only phis of 32 or 64 bits get bounds, and Valid holds both to the range of
// 32 bits: fitIn32Bits() adds that test. combine() merges the Valid of two
// intervals.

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
  /// The first value, and the amount of the increment if there is just one.
  Interval Start = {}, Step = {};
};

/// Converts between an interval of the variable and one of its rising form.
Interval IntervalBuilder::mirror(const Monotonic &M, const Interval &I) {
  return M.Falls ? negate(I) : I;
}

Interval IntervalBuilder::ofHeaderPhi(PHINode &Phi) {
  // A phi's interval holds in every block, so its key has none. The empty entry
  // answers any query that leads back to this phi.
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
  // There are none unless every path through an iteration changes the variable
  // by additions and subtractions alone, or not at all.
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
/// loop tests. It is either its first value, or one that has passed the test.
/// LLVM makes such a phi of 'i * i' in 'while (i * i < n) { use(i * i); ... }'.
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
  // This bit lets 'i - j' see that both sides move with one variable, and give
  // up on bounds that would be too wide. A collision only makes it give up too.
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
  // In 'while (i < j) { i++; j--; }', the limit of i needs the interval of j,
  // which needs the lower bound of i. So publish that bound now, if it does not
  // depend on the limit to rule out wrapping.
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
  // From 0 in steps of 4 with a limit of 10, the highest value is only 8. The
  // span is not negative, and a step of 0 is divided by as if it were 1.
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
  // Either the flags or that test have now ruled out wrapping.
  return fitIn32Bits(mirror(M, Result), /*CannotWrap=*/true);
}

/// An interval whose High, if it has one, bounds every value of M that comes
/// over the back edge. There are four methods, of which all but the first need
/// a fixed step.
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
    Limit = limitUnderCap(M, OnBackEdge);
  return Limit;
}

/// For a variable that the loop does not test, such as k here:
///
///   for i = 0, n { use(k); k += 3; }
///
/// Another variable that moves by one, without wrapping, takes the back edge at
/// most High - Low times. Each time, M gains one step. Both factors fit in 32
/// bits, with or without a sign, so their product does not overflow 64.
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
/// wrap, while that needs a bound on j. Induction breaks the circle.
///
/// Suppose that j's next value is from Start.Low to a Cap. The loop's test then
/// gives a Limit. So j is at most max(Start, Limit), in the first iteration as
/// in a later one, and Valid tests that one more step stays within the Cap.
/// That proves the supposition. Any Cap is correct, and 2^30 leaves room for
/// both j and c.
Interval IntervalBuilder::limitUnderCap(const Monotonic &M,
                                        const Facts &OnBackEdge) {
  if (!M.Start.isBounded())
    return {};
  Value *Cap = constant(1 << 30);
  Interval Supposed = mirror(M, {M.Start.Low, Cap, M.Start.Valid});
  Interval Limit =
      mirror(M, refine(nextValueOf(M.Phi, M.L), Supposed, OnBackEdge));
  if (Limit.High == Cap)
    return {};
  Value *Furthest =
      B.CreateAdd(greatest(M.Start.High, Limit.High), M.Step.High);
  Limit.Valid = both(Limit.Valid, B.CreateICmpSLE(Furthest, Cap));
  return Limit;
}
