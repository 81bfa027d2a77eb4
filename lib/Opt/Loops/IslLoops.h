// Turns the loops and expressions that isl generates into IR.

#ifndef DECAF_LIB_OPT_LOOPS_ISLLOOPS_H
#define DECAF_LIB_OPT_LOOPS_ISLLOOPS_H

#include "Analysis/Polyhedra.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

class IslLoops {
public:
  explicit IslLoops(llvm::IRBuilder<> &B) : B(B) {}
  virtual ~IslLoops() = default;

  /// Both work at the end of B's block. Numbers have 64 bits.
  void emit(const IslNode &Node);
  llvm::Value *number(const IslExpr &E);
  llvm::Value *truth(const IslExpr &E);

protected:
  /// A leaf is a call of 'S<Number>' with the counters of one round.
  static unsigned numberOf(const IslNode &Leaf);
  llvm::SmallVector<llvm::Value *> countersOf(const IslNode &Leaf);
  virtual void emitLeaf(const IslNode &Leaf) = 0;
  /// Emits a loop that is known to run, whose counter has the value First so
  /// far. Depth is the position of that counter in the schedule.
  virtual void emitLoop(const IslNode &Loop, unsigned Depth);
  /// The same, where Body emits a round. Returns the branch back.
  llvm::Instruction *repeat(const IslNode &Loop,
                            llvm::function_ref<void()> Body);
  llvm::BasicBlock *newBlock(const llvm::Twine &Name);

  llvm::IRBuilder<> &B;
  /// The parameters, and the counters of the loops that are open.
  llvm::StringMap<llvm::Value *> Names;

private:
  llvm::Value *emit(const IslExpr &E);
  void branch(llvm::Value *Condition, llvm::function_ref<void()> Then,
              llvm::function_ref<void()> Else);
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_ISLLOOPS_H
