// Refines an interval by the dominating conditions of a use: the comparisons
// that every path to it has made (Patterson, "Accurate Static Branch Prediction
// by Value Range Propagation", 1995). The pass 'version' uses the result to
// test once, before a loop nest, that a subscript will stay inside its array.
//
//   for j = 0, n {              j is from 0 to n - 1
//     if (j >= w) {             fact: j >= w
//       use(a[j - w]);          here j is from max(0, w) to n - 1,
//     }                         so j - w is from max(0, w) - w to n - 1 - w
//   }
//
// Without the fact, the lowest subscript would seem to be -w, and the test
// would fail for a program that is right.
//
// at(V, Block) gives the Interval of the signed integer V in that block. Its
// parts are IR values that are computed in the nest's preheader: the 64-bit
// bounds Low and High, either of which may be missing, and a Boolean, Valid.
// Two bounds count as equal only if they are the same IR value. The meaning is:
//
//   if Valid is true, then Low <= V <= High whenever control is in Block.
//
// Every function here keeps that true, by three rules.
//  - A fact is used only where every path has passed its branch.
//  - The other side of a fact may change as the nest runs. So it is replaced by
//    its own interval at that branch, and its Valid becomes part of ours.
//  - What is not known at compile time, such as that a sum does not wrap or
//    that a limit is not negative, is added to Valid and never just assumed.
// To ignore a fact is always correct, and only gives a wider interval. Low may
// come out above High, which means that the use is never reached.
//
// The preheader runs even if the use does not, so the bounds are made only from
// frozen invariants, by arithmetic without flags, and are never poison. The
// arithmetic of Intervals.cpp makes Valid test that its results fit in 32 bits.
// A fact moves a bound by at most one such number, so 64 bits do not
// overflow. A query that leads back to itself, as x and y do in 'x < y', is
// answered with no bounds. So the queries end, and no bound rests on itself.
//
// The interval of j above comes from IntervalInduction.cpp.

#include "Analysis/Intervals.h"

using namespace llvm;
using namespace decaf;

/// What holds in Where because of the branches inside the nest. Those before
/// the nest compare only invariants, whose intervals are exact already.
Facts IntervalBuilder::factsAt(BasicBlock *Where) {
  return factsBetween(*Nest.getHeader(), *Where, Dominators);
}

/// What holds at the end of each iteration of L that is not the last.
Facts IntervalBuilder::factsOnBackEdge(const Loop &L) {
  Facts Result = factsOnEdge(*L.getLoopLatch(), *L.getHeader());
  Result.append(factsAt(L.getLoopLatch()));
  return Result;
}

/// Whether 'x Predicate y' means 'x < y' or 'x <= y', signed or not.
static bool isLess(CmpInst::Predicate Predicate) {
  return ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
}

static bool isGreater(CmpInst::Predicate Predicate) {
  return ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate);
}

/// The part of Known, the interval of some x, in which 'x Predicate y' can hold
/// for a y in the interval Limit. A missing bound is null, and least() and
/// greatest() then give their other operand.
Interval IntervalBuilder::intersect(const Interval &Known,
                                    CmpInst::Predicate Predicate,
                                    const Interval &Limit) {
  auto Plus = [&](Value *Bound, int64_t Amount) -> Value * {
    return Bound ? B.CreateAdd(Bound, constant(Amount)) : nullptr;
  };
  // For integers, 'x < y' is 'x <= y - 1'.
  int64_t Gap = CmpInst::isStrictPredicate(Predicate) ? 1 : 0;

  Interval Result = Known;
  if (Predicate == CmpInst::ICMP_NE) {
    // An interval has no holes, so this helps only if y is one of its ends.
    if (!Limit.isPoint())
      return Known;
    auto Exclude = [&](Value *End, int64_t Inwards) -> Value * {
      if (!End)
        return nullptr;
      Value *IsExcluded = B.CreateICmpEQ(End, Limit.Low);
      return B.CreateSelect(IsExcluded, Plus(End, Inwards), End);
    };
    Result.Low = Exclude(Known.Low, 1);
    Result.High = Exclude(Known.High, -1);
  } else if (CmpInst::isUnsigned(Predicate)) {
    // LLVM writes '0 <= x && x < y' as one unsigned comparison. A negative x is
    // a huge unsigned number, so it is not below any y that is not negative.
    // An unsigned 'x > y' lets negative numbers through, and is of no use.
    if (!isLess(Predicate) || !Limit.isBounded())
      return Known;
    Result.Valid = both(Known.Valid, B.CreateIsNotNeg(Limit.Low));
    Result.Low = greatest(Known.Low, constant(0));
    Result.High = least(Known.High, Plus(Limit.High, -Gap));
  } else {
    // Equality gives both bounds.
    bool IsEqual = Predicate == CmpInst::ICMP_EQ;
    if (IsEqual || isGreater(Predicate))
      Result.Low = greatest(Known.Low, Plus(Limit.Low, Gap));
    if (IsEqual || isLess(Predicate))
      Result.High = least(Known.High, Plus(Limit.High, -Gap));
  }

  // A fact that changes no bound should not add ways for the test to fail.
  if (Result.Low == Known.Low && Result.High == Known.High)
    return Known;
  Result.Valid = both(Result.Valid, Limit.Valid);
  // The bounds now move with the induction variables that the limit moves with.
  // This record only tells later arithmetic when its result would be too wide.
  Result.Rising |= Limit.Rising;
  Result.Falling |= Limit.Falling;
  return Result;
}

/// Refines Known, the interval of V, if the left side of F is V, or is V plus
/// or minus an invariant.
Interval IntervalBuilder::refineByFact(Value *V, Interval Known,
                                       const Fact &F) {
  // Where LLVM has shown that both sides have one sign, an unsigned comparison
  // means the same as the signed one, which is of more use here.
  CmpInst::Predicate Predicate = F.preferSigned();
  if (F.Left == V)
    return intersect(Known, Predicate, at(F.Right, F.TestedIn));

  // 'V + c < y' says that 'V < y - c' only if the sum does not wrap.
  // fitIn32Bits() adds that test to Valid, and needs both bounds of V for it.
  std::optional<Increment> Shifted = Increment::match(F.Left, V);
  if (!Shifted || !Nest.isLoopInvariant(Shifted->Amount) || !Known.isBounded())
    return Known;
  Interval Offset = point(Shifted->Amount);
  if (Shifted->subtracts())
    Offset = negate(Offset);
  Interval Sum = fitIn32Bits(add(Known, Offset), /*CannotWrap=*/false);
  Interval Refined = intersect(Sum, Predicate, at(F.Right, F.TestedIn));
  if (Refined.Low == Sum.Low && Refined.High == Sum.High)
    return Known;
  return add(Refined, negate(Offset));
}

/// Refines Known, the interval of V, by each fact in turn. V may be on either
/// side of a fact.
Interval IntervalBuilder::refine(Value *V, Interval Known, const Facts &All) {
  for (const Fact &F : All) {
    Known = refineByFact(V, Known, F);
    Known = refineByFact(V, Known, F.swapped());
  }
  return Known;
}
