// Emits the vector code for one batch of a loop's iterations, with a lane for
// each. Control flow becomes predication: all blocks run in turn, each under a
// mask of the lanes that reach it, and an inner loop repeats while any lane is
// active in it. Nothing in that code can fail, or write a variable of the
// program.

#ifndef DECAF_LIB_OPT_LOOPS_LANEWRITER_H
#define DECAF_LIB_OPT_LOOPS_LANEWRITER_H

#include "Analysis/LaneCost.h"

namespace decaf {

class LaneWriter {
public:
  /// Credit and Fuel are i32 slots. Each iteration of an inner loop adds what
  /// it has gained or lost to the first, and takes one from the second. The
  /// loops give up once either is negative.
  LaneWriter(const LanePlan &Plan, const LaneCost &Cost, llvm::LoopInfo &Loops,
             llvm::IRBuilder<> &B, llvm::AllocaInst *Credit,
             llvm::AllocaInst *Fuel)
      : Plan(Plan), Cost(Cost), Loops(Loops), B(B), Credit(Credit), Fuel(Fuel) {
  }

  /// Emits the batch that starts at the current iteration, where B points.
  void emit();

  /// After emit(), for an exit of an inner loop: the lanes that reached it, and
  /// what one of its phis holds in those.
  llvm::Value *lanesAt(llvm::BasicBlock *Exit);
  llvm::Value *valueOf(llvm::PHINode &Result);

  /// After emit(), the last lane that has entered an inner loop, or -1.
  llvm::Value *lastBusyLane();

  /// Stack slots that stand for SSA values, and are to be promoted to
  /// registers.
  llvm::SmallVector<llvm::AllocaInst *> Slots;

private:
  llvm::Value *
  speculate(llvm::Value *V,
            const llvm::DenseMap<llvm::Value *, llvm::Value *> &Recurrences);
  void emitRecurrences();
  llvm::Value *lanesThatMayRun();
  void emitBlocks(const llvm::Loop &Owner);
  void emitLoop(const llvm::Loop &Inner);
  void emitBlock(llvm::BasicBlock &Block);
  void takeEdge(llvm::BasicBlock &From, llvm::BasicBlock &To,
                llvm::Value *Lanes);
  llvm::Value *emitLoad(llvm::Instruction &Load);
  llvm::Value *emitArithmetic(llvm::Instruction &I,
                              llvm::SmallVector<llvm::Value *> Operands);
  llvm::Value *copyOf(llvm::Value *V) const;
  llvm::Value *broadcast(llvm::Value *V);
  /// The slot of a block's mask or of a phi, which starts each batch at zero.
  llvm::AllocaInst *slotOf(llvm::Value *Key);

  const LanePlan &Plan;
  const LaneCost &Cost;
  llvm::LoopInfo &Loops;
  llvm::IRBuilder<> &B;
  llvm::AllocaInst *Credit, *Fuel;
  /// A bit for each lane that has entered an inner loop.
  llvm::Value *Entered = nullptr;
  llvm::BasicBlock *Start = nullptr;
  /// A scalar for a value that is the same in all lanes, and else a vector.
  llvm::DenseMap<llvm::Value *, llvm::Value *> Copies;
  llvm::DenseMap<llvm::Value *, llvm::AllocaInst *> SlotFor;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_LANEWRITER_H
