// Symbolic range analysis (Blume and Eigenmann, "Symbolic Range Propagation",
// 1995), whose results are code. It builds instructions that work out, before a
// loop nest starts, between which values an integer will stay while it runs.
//
//   for i = 0, n { a[i * k] = 0; }
//
//   i        from 0 to n - 1
//   i * k    from min(0, (n - 1) * k) to max(0, (n - 1) * k),
//            valid if both of those fit in 32 bits
//
// The code computes in 64 bits, so that it can see an overflow coming instead
// of having one. What the analysis cannot prove at compile time goes into the
// interval's test of validity, and so is decided at run time.
//
// LLVM's ScalarEvolution does not serve here: it cannot reason about a product
// with a run-time stride that may wrap, nor use the tests that guard a use.

#ifndef DECAF_LIB_OPT_ANALYSIS_INTERVALS_H
#define DECAF_LIB_OPT_ANALYSIS_INTERVALS_H

#include "Analysis/BranchFacts.h"
#include "Analysis/InductionVariables.h"
#include "decaf/IRGen/Checks.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/InstSimplifyFolder.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

struct Interval {
  /// Both are i64 values in the nest's preheader, or null for no bound.
  llvm::Value *Low = nullptr, *High = nullptr;
  /// An i1 that must be true for the bounds to hold; null if they always do.
  llvm::Value *Valid = nullptr;
  /// A bit for each induction variable with which the value rises, or falls. In
  /// 'i - j' with j below i, the two never reach their extremes together, so
  /// the bounds would be true but too wide to be of use. These bits only make
  /// the analysis give up, and no bound rests on them.
  uint64_t Rising = 0, Falling = 0;

  bool isBounded() const { return Low && High; }
  bool isPoint() const { return Low && Low == High; }
};

class IntervalBuilder {
public:
  /// Nest and the loops inside it must be in normal form.
  IntervalBuilder(llvm::Loop &Nest, llvm::LoopInfo &Loops,
                  llvm::DominatorTree &Dominators);
  /// Erases the code that nothing has come to use.
  ~IntervalBuilder();

  /// The values that the i32 or i64 V has whenever control is in Where.
  Interval at(llvm::Value *V, llvm::BasicBlock *Where);

  /// A test that Check passes whenever the nest reaches it. Null if none is
  /// found, or if the test could never succeed.
  llvm::Value *testThatPasses(CheckInst &Check);
  /// A test that the arithmetic instruction I never wraps; null if none is
  /// found.
  llvm::Value *testForNoWrap(llvm::Instruction &I);
  /// Joins such tests into the one to branch on.
  llvm::Value *allOf(llvm::ArrayRef<llvm::Value *> Tests);

private:
  // Interval arithmetic (Intervals.cpp).
  llvm::Value *constant(int64_t Value) { return B.getInt64(Value); }
  /// Logical and, for which null stands for true.
  llvm::Value *both(llvm::Value *X, llvm::Value *Y);
  /// The minimum and the maximum. If one is null, the result is the other.
  llvm::Value *least(llvm::Value *X, llvm::Value *Y);
  llvm::Value *greatest(llvm::Value *X, llvm::Value *Y);
  llvm::Value *testWithin(const Interval &I, int64_t Low, int64_t High);
  llvm::Value *testNonzero(llvm::Value *V, llvm::BasicBlock *Where);
  /// Counts one more query, and says whether it is within the limits.
  bool mayQuery() { return Depth < 24 && ++Queries < 1000; }
  Interval point(llvm::Value *Invariant);
  Interval evaluate(llvm::Instruction &I, llvm::BasicBlock *Where);
  Interval combine(const Interval &X, const Interval &Y);
  Interval add(const Interval &X, const Interval &Y);
  Interval negate(Interval X);
  Interval multiply(const Interval &X, const Interval &Y);
  Interval divide(const Interval &X, const Interval &Y, bool IsRemainder);
  Interval maximum(const Interval &X, const Interval &Y);
  Interval fitIn32Bits(Interval Exact, bool CannotWrap);

  // Bounds from branches (IntervalFacts.cpp).
  Facts factsAt(llvm::BasicBlock *Where);
  Facts factsOnBackEdge(const llvm::Loop &L);
  Interval refine(llvm::Value *V, Interval Known, const Facts &All);
  Interval refineByFact(llvm::Value *V, Interval Known, const Fact &F);
  Interval intersect(const Interval &Known, llvm::CmpInst::Predicate Predicate,
                     const Interval &Limit);

  // Bounds for the phis of loop headers (IntervalInduction.cpp).
  struct Monotonic;
  Interval ofHeaderPhi(llvm::PHINode &Phi);
  Interval ofRecomputed(llvm::PHINode &Phi, const llvm::Loop &L);
  Interval ofMonotonic(llvm::PHINode &Phi, const llvm::Loop &L,
                       llvm::ArrayRef<Increment> Increments);
  Interval mirror(const Monotonic &M, const Interval &I);
  Interval limitOf(const Monotonic &M);
  Interval limitByTripCount(const Monotonic &M);
  Interval limitUnderCap(const Monotonic &M, const Facts &OnBackEdge);

  llvm::Loop &Nest;
  llvm::LoopInfo &Loops;
  llvm::DominatorTree &Dominators;
  llvm::SmallVector<llvm::Instruction *> Built;
  llvm::IRBuilder<llvm::InstSimplifyFolder, llvm::IRBuilderCallbackInserter> B;
  /// The answers so far, in order. A null block stands for every block.
  llvm::MapVector<std::pair<llvm::Value *, llvm::BasicBlock *>, Interval> Cache;
  unsigned VariablesSeen = 0, Depth = 0, Queries = 0;
  bool IsInHeaderPhi = false;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_INTERVALS_H
