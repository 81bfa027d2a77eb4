// Emits the vector code for one batch of a loop's rounds, a lane for each. All
// blocks run in turn, each under a mask of the lanes that reach it, and an
// inner loop goes round while any lane does. Nothing in it can fail or write.

#ifndef DECAF_LIB_OPT_LOOPS_LANEWRITER_H
#define DECAF_LIB_OPT_LOOPS_LANEWRITER_H

#include "Analysis/LanePlan.h"

namespace decaf {

class LaneWriter {
public:
  /// Credit and Fuel are i32 slots. Each iteration of an inner loop adds what
  /// it has gained or lost to the first, and takes one from the second. The
  /// loops give up once either is negative.
  LaneWriter(const LanePlan &Plan, llvm::LoopInfo &Loops, llvm::IRBuilder<> &B,
             llvm::AllocaInst *Credit, llvm::AllocaInst *Fuel)
      : Plan(Plan), Loops(Loops), B(B), Credit(Credit), Fuel(Fuel) {}

  void emit();

  /// After emit(), for an exit of an inner loop: the lanes that reached it, and
  /// what one of its phis holds in those.
  llvm::Value *lanesAt(llvm::BasicBlock *Exit);
  llvm::Value *valueOf(llvm::PHINode &Result);

  /// After emit(), the last lane that has entered an inner loop, or -1.
  llvm::Value *lastBusyLane();

  /// To be promoted to registers.
  llvm::SmallVector<llvm::AllocaInst *> Slots;

private:
  llvm::Value *
  foresee(llvm::Value *V,
          const llvm::DenseMap<llvm::Value *, llvm::Value *> &Counters);
  llvm::Value *startLanes();
  void emitBlocks(const llvm::Loop &Owner);
  void emitLoop(const llvm::Loop &Inner);
  void emitBlock(llvm::BasicBlock &Block);
  void takeEdge(llvm::BasicBlock &From, llvm::BasicBlock &To,
                llvm::Value *Lanes);
  llvm::Value *emitLoad(llvm::Instruction &Load);
  llvm::Value *emitArithmetic(llvm::Instruction &I,
                              llvm::SmallVector<llvm::Value *> Operands);
  llvm::Value *copyOf(llvm::Value *V) const;
  llvm::Value *spread(llvm::Value *V);
  /// The slot of a block's mask or of a phi, which starts each batch at zero.
  llvm::AllocaInst *slotOf(llvm::Value *Key);

  const LanePlan &Plan;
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
