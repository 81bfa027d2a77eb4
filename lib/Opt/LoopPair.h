// Two nested loops, and whether their rounds may run in another order.

#ifndef DECAF_LIB_OPT_LOOPPAIR_H
#define DECAF_LIB_OPT_LOOPPAIR_H

#include "Affine.h"
#include "llvm/ADT/SetVector.h"

namespace decaf {

/// Rounds may be reordered only if rows that are Down bytes apart do not
/// overlap, when each is walked in steps of Across and reaches Margin steps
/// past its end.
struct RowTest {
  const llvm::SCEV *Down;
  uint64_t Across, Margin;
};

class LoopPair {
public:
  /// Succeeds if Inner and the loop around it form a rectangle, and Inner walks
  /// down columns.
  static std::optional<LoopPair> find(llvm::Loop &Inner,
                                      llvm::ScalarEvolution &SE);

  /// Whether the columns can be worked on side by side, if RowTests pass.
  bool mayInterchange() { return findInputs() && areColumnsIndependent(); }

  std::optional<Affine> affineForm(llvm::Value *V) const {
    return Forms.formOf(V);
  }

  llvm::Loop &Outer, &Inner;
  /// How often each loop goes back to its start, as an i64.
  const llvm::SCEV *OuterRepeats = nullptr, *InnerRepeats = nullptr;
  llvm::SmallVector<RowTest> RowTests;

private:
  LoopPair(llvm::Loop &Outer, llvm::Loop &Inner, llvm::ScalarEvolution &SE)
      : Outer(Outer), Inner(Inner), SE(SE), Forms(Outer, Inner, SE) {}

  bool isRectangle();
  bool walksColumns() const;
  bool findInputs();
  bool addInput(llvm::Value *V);
  bool areColumnsIndependent();
  bool mayReorder(llvm::StoreInst &Store, llvm::Instruction &Other);
  bool mayReorderInside(const Affine &Written, const Affine &Other);

  llvm::ScalarEvolution &SE;
  AffineAnalysis Forms;
  /// The outer loop's blocks that come before the inner loop.
  llvm::SmallPtrSet<const llvm::BasicBlock *, 4> Before;
  /// What those blocks compute for the inner loop.
  llvm::SmallSetVector<llvm::Instruction *, 8> Inputs;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPPAIR_H
