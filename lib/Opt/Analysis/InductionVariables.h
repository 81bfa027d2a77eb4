// Induction variable recognition (Aho, Lam, Sethi and Ullman, "Compilers:
// Principles, Techniques, and Tools"). In SSA form, a basic induction variable
// is a phi in a loop's header that comes back with an invariant added to it:
//
//   for i = 0, n { ... }      header:
//                               %i = phi [0, %preheader], [%next, %latch]
//                             latch:
//                               %next = add %i, 1
//
// 'i + k', 'k + i' and 'i - k' all match, with or without 'nsw'. So a variable
// that matches may still wrap around. A caller that needs it not to must ask
// cannotWrap(), or prove that in its own way.
//
// ScalarEvolution finds more, but it answers in its own expressions, and our
// passes need the instructions.

#ifndef DECAF_LIB_OPT_ANALYSIS_INDUCTIONVARIABLES_H
#define DECAF_LIB_OPT_ANALYSIS_INDUCTIONVARIABLES_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Instructions.h"

#include <optional>

namespace decaf {

/// An instruction that computes 'X + Amount' or 'X - Amount' from some X.
struct Increment {
  /// V as an increment of X, if it is one.
  static std::optional<Increment> match(llvm::Value *V, const llvm::Value *X);

  bool subtracts() const {
    return Update->getOpcode() == llvm::Instruction::Sub;
  }
  /// Whether a signed overflow would give poison. That rules one out only where
  /// the program goes on to use the result.
  bool cannotWrap() const { return Update->hasNoSignedWrap(); }
  /// What is added to X, if that is a constant of at most 63 bits: -1 for 'X -
  /// 1'.
  std::optional<int64_t> constantStep() const;
  /// Whether the step is 1 or -1.
  bool hasUnitStep() const {
    return constantStep() == 1 || constantStep() == -1;
  }

  llvm::BinaryOperator *Update;
  llvm::Value *Amount;
};

/// An integer that changes by the same amount in every iteration of its loop.
struct InductionVariable : Increment {
  /// Fails unless Phi is such a variable of L, which must have one latch.
  static std::optional<InductionVariable> match(llvm::PHINode &Phi,
                                                const llvm::Loop &L);

  llvm::PHINode *Phi;
};

/// Whether Phi is an address that moves by the same amount in every iteration
/// of L, which must have one latch.
bool isPointerInductionVariable(llvm::PHINode &Phi, const llvm::Loop &L);

/// For a variable whose step depends on the path, as in 'if (c) { k += 2; }':
/// every increment on any path from Phi, in L's header, to its value in the
/// next iteration. The amounts need not be invariant. Empty if some path gives
/// the variable a value in another way, or if there are more than a few steps
/// or paths to follow.
llvm::SmallVector<Increment> incrementsOf(llvm::PHINode &Phi,
                                          const llvm::Loop &L);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_INDUCTIONVARIABLES_H
