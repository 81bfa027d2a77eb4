// The comparisons that are known to hold because a branch was taken. These are
// the assertions of Patterson, "Accurate Static Branch Prediction by Value
// Range Propagation" (1995), and what LLVM calls dominating conditions.
//
//   if (i < n && !(j > m)) {
//     A                          facts: i < n, j <= m
//   } else {
//     B                          facts: none, since either part may have failed
//   }
//
// Each query may leave facts out, to bound its time, and never gives a false
// one.

#ifndef DECAF_LIB_OPT_ANALYSIS_BRANCHFACTS_H
#define DECAF_LIB_OPT_ANALYSIS_BRANCHFACTS_H

#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"

#include <optional>

namespace decaf {

/// A Boolean value, and whether it is known to be true or false.
struct KnownCondition {
  llvm::Value *Condition;
  bool Holds;
};

/// 'Left Predicate Right' holds, for two integers.
struct Fact {
  /// The same fact from the other side: 'n > i' for 'i < n'.
  Fact swapped() const;
  /// Predicate, or its signed form if the two are known to agree.
  llvm::CmpInst::Predicate preferSigned() const;

  llvm::CmpInst::Predicate Predicate;
  llvm::Value *Left, *Right;
  /// Whether both sides have one sign, by LLVM's flag 'samesign'.
  bool HaveSameSign;
  /// The block whose branch made the test; null for a bare condition.
  llvm::BasicBlock *TestedIn = nullptr;
};
using Facts = llvm::SmallVector<Fact>;

/// What is known when control goes from From to its successor To. Nothing is,
/// unless From ends in a branch that has another way to go.
std::optional<KnownCondition> conditionOnEdge(llvm::BasicBlock &From,
                                              const llvm::BasicBlock &To);

/// The fact that Known states, if its condition is one comparison. The fact is
/// true exactly when the condition is as Known says.
std::optional<Fact> factStatedBy(KnownCondition Known);

/// The facts that follow from Known, through '!', a true '&&' and a false '||',
/// from left to right.
Facts factsImpliedBy(KnownCondition Known);

/// The facts that hold when control goes from From to its successor To.
Facts factsOnEdge(llvm::BasicBlock &From, const llvm::BasicBlock &To);

/// The facts that hold in Where because of the branches between Top, which
/// dominates it, and Where. The nearest come first.
Facts factsBetween(const llvm::BasicBlock &Top, llvm::BasicBlock &Where,
                   const llvm::DominatorTree &Dominators);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_BRANCHFACTS_H
