// Builds code that works out, before a loop nest starts, between which values
// an integer will stay while the nest runs. The code computes in 64 bits, so
// that it can see an overflow coming instead of having one.
//
// LLVM's ScalarEvolution does not serve here: it cannot reason about a product
// with a run-time stride that may wrap, nor use the tests that guard a use.

#ifndef DECAF_LIB_OPT_ANALYSIS_INTERVALS_H
#define DECAF_LIB_OPT_ANALYSIS_INTERVALS_H

#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/InstSimplifyFolder.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

struct Interval {
  /// Both are i64 values in the nest's preheader, or null for no bound.
  llvm::Value *Low = nullptr, *High = nullptr;
  /// An i1 that must be true for the bounds to hold; null if they always do.
  llvm::Value *Valid = nullptr;
  /// A bit for each loop counter with which the value rises, or falls. In
  /// 'i - j' with j below i, the two never reach their extremes together, so
  /// the bounds would be true but too wide to be of use.
  uint64_t Rising = 0, Falling = 0;

  bool isBounded() const { return Low && High; }
  bool isPoint() const { return Low && Low == High; }
};

class IntervalBuilder {
public:
  IntervalBuilder(llvm::Loop &Nest, llvm::LoopInfo &Loops,
                  llvm::DominatorTree &Dominators);
  /// Erases the code that nothing has come to use.
  ~IntervalBuilder();

  /// The values that the i32 or i64 V has whenever control is in Where.
  Interval at(llvm::Value *V, llvm::BasicBlock *Where);

  /// A test that I is valid and lies from Low to High; null if it is unbounded.
  llvm::Value *within(const Interval &I, int64_t Low, int64_t High);
  /// A test that V is never zero in Where; null if none exists.
  llvm::Value *nonzero(llvm::Value *V, llvm::BasicBlock *Where);
  /// A test that the arithmetic instruction I never wraps; null if none exists.
  llvm::Value *exactness(llvm::Instruction &I);
  /// Joins such tests into the one to branch on.
  llvm::Value *allOf(llvm::ArrayRef<llvm::Value *> Tests);

private:
  /// 'Left Predicate Right', which was found to hold at the end of Block.
  struct Fact {
    llvm::CmpInst::Predicate Predicate;
    llvm::Value *Left, *Right;
    llvm::BasicBlock *Block;
  };
  using Facts = llvm::SmallVector<Fact>;

  // Arithmetic (Intervals.cpp).
  llvm::Value *constant(int64_t Value) { return B.getInt64(Value); }
  /// Logical and, for which null stands for true.
  llvm::Value *both(llvm::Value *X, llvm::Value *Y);
  llvm::Value *least(llvm::Value *X, llvm::Value *Y);
  llvm::Value *greatest(llvm::Value *X, llvm::Value *Y);
  /// Whether one more question, at this depth, is within the limits.
  bool spend() { return Depth < 24 && ++Questions < 1000; }
  Interval point(llvm::Value *Invariant);
  Interval define(llvm::Instruction &I, llvm::BasicBlock *Where);
  Interval combine(const Interval &X, const Interval &Y);
  Interval add(const Interval &X, const Interval &Y);
  Interval negate(Interval X);
  Interval multiply(const Interval &X, const Interval &Y);
  Interval divide(const Interval &X, const Interval &Y, bool IsRemainder);
  Interval extreme(const Interval &X, const Interval &Y, bool IsMaximum);
  Interval fitted(Interval Exact, bool CannotWrap);

  // What branches and loops tell (IntervalFacts.cpp).
  static void addFacts(llvm::Value *Condition, bool Holds,
                       llvm::BasicBlock *Block, Facts &Into,
                       unsigned Depth = 0);
  Facts factsAt(llvm::BasicBlock *Where);
  Facts factsOnRepeating(const llvm::Loop &L);
  Interval refine(llvm::Value *V, Interval Known, const Facts &All);
  Interval narrow(Interval Known, llvm::CmpInst::Predicate Predicate,
                  const Interval &Limit);
  Interval counter(llvm::PHINode &Phi);
  Interval carried(const Interval &First, llvm::Value *Next,
                   const llvm::Loop &L);
  Interval analyzeCounter(llvm::PHINode &Phi);
  Interval farEnd(llvm::PHINode &Phi, const Interval &Start,
                  const Interval &By);

  llvm::Loop &Nest;
  llvm::LoopInfo &Loops;
  llvm::DominatorTree &Dominators;
  llvm::SmallVector<llvm::Instruction *> Built;
  llvm::IRBuilder<llvm::InstSimplifyFolder, llvm::IRBuilderCallbackInserter> B;
  /// A null block stands for every block.
  llvm::MapVector<std::pair<llvm::Value *, llvm::BasicBlock *>, Interval> Cache;
  unsigned Counters = 0, Depth = 0, Questions = 0;
  bool InCounter = false;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_INTERVALS_H
