// Translates the syntax trees that isl generates from a schedule into IR. For
// how isl makes them, see Grosser, Verdoolaege and Cohen, "Polyhedral AST
// Generation Is More Than Scanning Polyhedra" (2015).
//
// Loops come out rotated, with a guard in front and the test at the bottom:
//
//   for (c0 = 0; c0 < p0; c0 += 1)        c0 = 0;
//     S1(c0);                             if (c0 < p0)
//                                           do { S1(c0); c0 += 1; }
//                                           while (c0 < p0);
//
// A subclass says what a leaf such as S1(c0) does. All arithmetic has 64 bits
// and is marked as not wrapping, which IslMagnitudes must have shown.

#ifndef DECAF_LIB_OPT_LOOPS_ISLLOOPS_H
#define DECAF_LIB_OPT_LOOPS_ISLLOOPS_H

#include "Analysis/Polyhedra.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

/// Emits at the end of B's block, and leaves B where control goes on.
class IslLoops {
public:
  explicit IslLoops(llvm::IRBuilder<> &B) : B(B) {}
  virtual ~IslLoops() = default;

  /// The name that the schedule must give to statement number Number.
  static std::string leafName(size_t Number) {
    return "S" + std::to_string(Number);
  }

  /// Emits a loop, a conditional, a block or a leaf.
  void emit(const IslNode &Node);
  /// Emits E as an i64.
  llvm::Value *emitNumber(const IslExpr &E);
  /// Emits E as an i1.
  llvm::Value *emitCondition(const IslExpr &E);

protected:
  /// The number from which Leaf's name was made.
  static unsigned leafNumber(const IslNode &Leaf);
  /// Emits the arguments of Leaf: the original induction variables of the
  /// instance that it runs.
  llvm::SmallVector<llvm::Value *> emitArguments(const IslNode &Leaf);

  /// Emits the statement instance that Leaf stands for.
  virtual void emitLeaf(const IslNode &Leaf) = 0;
  /// Emits Loop inside its guard, where it is known to run at least once and
  /// its induction variable has its first value. Dimension is the position of
  /// that variable in the schedule.
  virtual void emitGuardedLoop(const IslNode &Loop, unsigned Dimension);
  /// Emits the do-while loop for Loop, with whatever EmitBody emits as its
  /// body. Returns the branch of its latch.
  llvm::Instruction *emitDoWhile(const IslNode &Loop,
                                 llvm::function_ref<void()> EmitBody);
  /// An empty block, placed just after the current one.
  llvm::BasicBlock *newBlock(const llvm::Twine &Name);

  llvm::IRBuilder<> &B;
  /// By name, the parameters and the enclosing loops' induction variables.
  llvm::StringMap<llvm::Value *> Variables;

private:
  llvm::Value *emitExpression(const IslExpr &E);
  llvm::Value *emitOperation(const IslExpr &E);
  void emitFor(const IslNode &Loop);
  void emitIf(llvm::Value *Condition, llvm::function_ref<void()> EmitThen,
              llvm::function_ref<void()> EmitElse);
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_ISLLOOPS_H
