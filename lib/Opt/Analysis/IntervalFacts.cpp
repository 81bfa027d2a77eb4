// The bounds that come from control flow: from the tests on the way to a use,
// and from how a loop counts.

#include "Analysis/Intervals.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

void IntervalBuilder::addFacts(Value *Condition, bool Holds, BasicBlock *Block,
                               Facts &Into, unsigned Depth) {
  constexpr unsigned Deepest = 6, MostFacts = 32;
  if (Depth > Deepest || Into.size() >= MostFacts)
    return;
  Value *X = nullptr, *Y = nullptr;
  if (match(Condition, m_Not(m_Value(X))))
    return addFacts(X, !Holds, Block, Into, Depth + 1);
  if (Holds ? match(Condition, m_LogicalAnd(m_Value(X), m_Value(Y)))
            : match(Condition, m_LogicalOr(m_Value(X), m_Value(Y)))) {
    addFacts(X, Holds, Block, Into, Depth + 1);
    return addFacts(Y, Holds, Block, Into, Depth + 1);
  }
  auto *Compare = dyn_cast<ICmpInst>(Condition);
  if (!Compare)
    return;
  CmpInst::Predicate Predicate = hasSameSign(*Compare)
                                     ? Compare->getSignedPredicate()
                                     : Compare->getPredicate();
  if (!Holds)
    Predicate = CmpInst::getInversePredicate(Predicate);
  X = Compare->getOperand(0);
  Y = Compare->getOperand(1);
  Into.push_back({Predicate, X, Y, Block});
  Into.push_back({CmpInst::getSwappedPredicate(Predicate), Y, X, Block});
}

IntervalBuilder::Facts IntervalBuilder::factsAt(BasicBlock *Where) {
  Facts Result;
  for (BasicBlock *Block = Where; Nest.contains(Block);
       Block = Dominators[Block]->getIDom()->getBlock()) {
    BasicBlock *Before = Block->getSinglePredecessor();
    auto *Branch =
        Before ? dyn_cast<BranchInst>(Before->getTerminator()) : nullptr;
    if (Branch && Branch->isConditional())
      addFacts(Branch->getCondition(), Branch->getSuccessor(0) == Block, Before,
               Result);
  }
  return Result;
}

IntervalBuilder::Facts IntervalBuilder::factsOnRepeating(const Loop &L) {
  Facts Result;
  if (auto *Back = dyn_cast<BranchInst>(L.getLoopLatch()->getTerminator());
      Back && Back->isConditional())
    addFacts(Back->getCondition(), Back->getSuccessor(0) == L.getHeader(),
             L.getLoopLatch(), Result);
  Result.append(factsAt(L.getLoopLatch()));
  return Result;
}

/// The part of Known for which 'value Predicate Limit' can hold.
Interval IntervalBuilder::narrow(Interval Known, CmpInst::Predicate Predicate,
                                 const Interval &Limit) {
  auto Moved = [&](Value *Bound, int64_t By) {
    return Bound ? B.CreateAdd(Bound, constant(By)) : nullptr;
  };
  auto Past = [&](Value *Bound, int64_t By) {
    return Bound ? B.CreateSelect(B.CreateICmpEQ(Bound, Limit.Low),
                                  Moved(Bound, By), Bound)
                 : nullptr;
  };
  Interval Result = Known;
  int64_t Gap = CmpInst::isStrictPredicate(Predicate);
  if (Predicate == CmpInst::ICMP_NE) {
    if (!Limit.isPoint())
      return Known;
    Result.Low = Past(Known.Low, 1);
    Result.High = Past(Known.High, -1);
  } else if (CmpInst::isUnsigned(Predicate)) {
    // Below a limit that is not negative, a value is not negative either.
    bool IsBelow = ICmpInst::isLT(Predicate) || ICmpInst::isLE(Predicate);
    if (!IsBelow || !Limit.isBounded())
      return Known;
    Result.Valid = both(Known.Valid, B.CreateIsNotNeg(Limit.Low));
    Result.Low = greatest(Known.Low, constant(0));
    Result.High = least(Known.High, Moved(Limit.High, -Gap));
  } else {
    if (!ICmpInst::isLT(Predicate) && !ICmpInst::isLE(Predicate))
      Result.Low = greatest(Known.Low, Moved(Limit.Low, Gap));
    if (!ICmpInst::isGT(Predicate) && !ICmpInst::isGE(Predicate))
      Result.High = least(Known.High, Moved(Limit.High, -Gap));
  }
  if (Result.Low == Known.Low && Result.High == Known.High)
    return Known;
  Result.Valid = both(Result.Valid, Limit.Valid);
  Result.Rising |= Limit.Rising;
  Result.Falling |= Limit.Falling;
  return Result;
}

Interval IntervalBuilder::refine(Value *V, Interval Known, const Facts &All) {
  for (const Fact &F : All) {
    if (F.Left == V) {
      Known = narrow(Known, F.Predicate, at(F.Right, F.Block));
      continue;
    }
    // A test of 'V + offset' is one of V, if the sum does not wrap.
    Value *Other = nullptr;
    bool Adds = match(F.Left, m_c_Add(m_Specific(V), m_Value(Other)));
    if ((!Adds && !match(F.Left, m_Sub(m_Specific(V), m_Value(Other)))) ||
        !Nest.isLoopInvariant(Other) || !Known.isBounded())
      continue;
    Interval Offset = Adds ? point(Other) : negate(point(Other));
    Interval Sum = fitted(add(Known, Offset), false);
    Interval Narrowed = narrow(Sum, F.Predicate, at(F.Right, F.Block));
    if (Narrowed.Low != Sum.Low || Narrowed.High != Sum.High)
      Known = add(Narrowed, negate(Offset));
  }
  return Known;
}

/// Finds the additions and subtractions by which V comes from Phi, on any path.
/// Each is given with the number of the operand that is its amount.
static bool
findSteps(Value *V, const PHINode &Phi, unsigned Depth,
          SmallVectorImpl<std::pair<BinaryOperator *, unsigned>> &Steps) {
  constexpr unsigned Deepest = 5, WidestMerge = 5;
  if (V == &Phi || Depth == Deepest)
    return V == &Phi;
  auto From = [&](Value *Operand) {
    return findSteps(Operand, Phi, Depth + 1, Steps);
  };
  if (auto *Merge = dyn_cast<PHINode>(V))
    return Merge->getNumIncomingValues() <= WidestMerge &&
           all_of(Merge->incoming_values(), From);
  if (auto *Choice = dyn_cast<SelectInst>(V))
    return From(Choice->getTrueValue()) && From(Choice->getFalseValue());
  auto *Step = dyn_cast<BinaryOperator>(V);
  bool Adds = Step && Step->getOpcode() == Instruction::Add;
  if (!Adds && (!Step || Step->getOpcode() != Instruction::Sub))
    return false;
  size_t Before = Steps.size();
  for (unsigned Amount : {1, 0}) {
    if ((Amount == 1 || Adds) && From(Step->getOperand(1 - Amount))) {
      Steps.emplace_back(Step, Amount);
      return true;
    }
    Steps.truncate(Before);
  }
  return false;
}

Interval IntervalBuilder::counter(PHINode &Phi) {
  auto [Entry, IsNew] = Cache.try_emplace({&Phi, nullptr});
  if (!IsNew)
    return Entry->second;
  if (!spend())
    return {};
  SaveAndRestore Deeper(Depth, Depth + 1);
  size_t Before = Cache.size();
  bool IsOutermost = !std::exchange(InCounter, true);
  Interval Result = analyzeCounter(Phi);
  Cache[{&Phi, nullptr}] = Result;
  // What was asked on the way saw only half of this counter, and may have a
  // better answer now.
  while (IsOutermost && Cache.size() > Before)
    Cache.pop_back();
  InCounter = !IsOutermost;
  return Result;
}

/// A value that each round works out afresh for the next, as happens to a part
/// of the loop's test that the body uses too.
Interval IntervalBuilder::carried(const Interval &First, Value *Next,
                                  const Loop &L) {
  Facts AtLatch = factsOnRepeating(L);
  if (!First.isBounded() ||
      none_of(AtLatch, [&](const Fact &F) { return F.Left == Next; }))
    return {};
  Interval Later = refine(Next, at(Next, L.getLoopLatch()), AtLatch);
  if (!Later.isBounded())
    return {};
  Interval Result = combine(First, Later);
  Result.Low = least(First.Low, Later.Low);
  Result.High = greatest(First.High, Later.High);
  return Result;
}

/// A counter that only rises lies between its start and whatever the loop's
/// test lets through. One that only falls is handled as its negation.
Interval IntervalBuilder::analyzeCounter(PHINode &Phi) {
  const Loop &L = *Loops.getLoopFor(Phi.getParent());
  Value *Next = Phi.getIncomingValueForBlock(L.getLoopLatch());
  BasicBlock *Preheader = L.getLoopPreheader();
  Value *Initial = Phi.getIncomingValueForBlock(Preheader);
  SmallVector<std::pair<BinaryOperator *, unsigned>> Steps;
  if (!findSteps(Next, Phi, 0, Steps) || Steps.empty())
    return carried(at(Initial, Preheader), Next, L);

  auto Subtracts = [](const BinaryOperator *Step) {
    return Step->getOpcode() == Instruction::Sub;
  };
  auto [First, FirstAmount] = Steps.front();
  bool Falls =
      Subtracts(First) != match(First->getOperand(FirstAmount), m_Negative());
  auto Upright = [&](const Interval &I) { return Falls ? negate(I) : I; };

  Interval Start = Upright(at(Initial, Preheader));
  Interval Result = Start, By;
  Result.High = nullptr;
  (Falls ? Result.Falling : Result.Rising) |= uint64_t{1} << (Counters++ % 64);
  bool CannotWrap = true;
  for (auto [Step, Amount] : Steps) {
    By = at(Step->getOperand(Amount), Step->getParent());
    if (Subtracts(Step) != Falls)
      By = negate(By);
    if (!By.Low)
      return {};
    Result.Valid = both(Result.Valid, both(By.Valid, B.CreateIsNotNeg(By.Low)));
    CannotWrap &= Step->hasNoSignedWrap();
  }
  // In 'while (i < j)' with both moving, each needs the other's near end.
  if (CannotWrap)
    Cache[{&Phi, nullptr}] = Upright(Result);

  Facts AtLatch = factsOnRepeating(L);
  bool IsRegular = Steps.size() == 1 && Next == First;
  Interval Far = Upright(refine(Next, {}, AtLatch));
  // LLVM turns 'i - 1 >= 0' into 'i > 0', a test of the counter itself.
  if (!Far.High && IsRegular && By.isPoint())
    Far = add(Upright(refine(&Phi, {}, AtLatch)), By);
  if (!Far.High && IsRegular)
    Far = farEnd(Phi, Start, By);
  // 'j + c <= n' bounds j only if the sum does not wrap. So suppose that j
  // stays moderate, and test that the bound which follows keeps it so.
  if (!Far.High && IsRegular && By.isPoint() && Start.isBounded()) {
    Value *Moderate = constant(1 << 30);
    Interval Bound = Upright(
        refine(Next, Upright({Start.Low, Moderate, Start.Valid}), AtLatch));
    if (Bound.High != Moderate) {
      Far = Bound;
      Value *Last = B.CreateAdd(greatest(Start.High, Far.High), By.High);
      Far.Valid = both(Far.Valid, B.CreateICmpSLE(Last, Moderate));
    }
  }

  if (Far.High && Start.High) {
    Value *Low = Result.Low;
    Result = combine(Result, Far);
    Result.Low = Low;
    Result.High = greatest(Start.High, Far.High);
  }
  if (Result.High && IsRegular && Start.isPoint() && By.isPoint()) {
    // It stops at the last whole step.
    Value *Span = B.CreateSub(Result.High, Start.Low);
    Result.High = B.CreateSub(
        Result.High, B.CreateSRem(Span, greatest(By.Low, constant(1))));
  }
  if (!CannotWrap) {
    if (Steps.size() > 1 || !Result.High || !By.High)
      return {};
    Result.Valid =
        both(Result.Valid, B.CreateICmpSLE(B.CreateAdd(Result.High, By.High),
                                           constant(INT32_MAX)));
  }
  return fitted(Upright(Result), true);
}

/// For a rising counter that the loop does not test: how far it gets while one
/// that the loop does test, and that moves by one, goes from end to end.
Interval IntervalBuilder::farEnd(PHINode &Phi, const Interval &Start,
                                 const Interval &By) {
  BasicBlock *Latch = Loops.getLoopFor(Phi.getParent())->getLoopLatch();
  if (!By.isPoint() || !Start.High)
    return {};
  for (PHINode &Other : Phi.getParent()->phis()) {
    if (&Other == &Phi || Other.getType()->getScalarSizeInBits() < 32 ||
        !match(Other.getIncomingValueForBlock(Latch),
               m_Add(m_Specific(&Other), m_CombineOr(m_One(), m_AllOnes()))))
      continue;
    Interval Leader = counter(Other);
    if (!Leader.isBounded())
      continue;
    Value *Rounds = B.CreateSub(Leader.High, Leader.Low, "rounds");
    Interval Distance = fitted({constant(0), B.CreateMul(Rounds, By.Low),
                                both(Leader.Valid, By.Valid)},
                               false);
    return add(Start, Distance);
  }
  return {};
}
