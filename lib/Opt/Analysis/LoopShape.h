// Small questions about a loop, which many passes ask. NormalForm.h has the
// names of a loop's parts.

#ifndef DECAF_LIB_OPT_ANALYSIS_LOOPSHAPE_H
#define DECAF_LIB_OPT_ANALYSIS_LOOPSHAPE_H

#include "decaf/IRGen/Checks.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"

namespace decaf {

/// The size of L, with the loops inside it.
unsigned instructionCount(const llvm::Loop &L);

/// The run-time checks in L and in the loops inside it.
llvm::SmallVector<CheckInst *> checksIn(const llvm::Loop &L);

/// The instructions of L that may read or write memory.
llvm::SmallVector<llvm::Instruction *> accessesIn(const llvm::Loop &L);

/// Whether every cycle inside L is a natural loop. Jump threading can make one
/// that is not.
bool isReducible(llvm::Loop &L, const llvm::LoopInfo &Loops);

/// Whether L calls anything but LLVM's intrinsics and our checks.
bool makesCalls(const llvm::Loop &L);

/// Whether F is recursive. In all of our languages a callee is declared before
/// its callers, so there is no mutual recursion.
bool callsItself(const llvm::Function &F);

/// The branch at the end of L's latch, if that is L's only way out.
llvm::BranchInst *onlyExit(const llvm::Loop &L);

/// Whether L is small, leaves only from its latch, has no call or check, and
/// comes from the source. Such a loop might come to be vectorized.
bool isPlainLoop(const llvm::Loop &L);

/// What Phi, in the header of L, holds in the first iteration, and in the one
/// after this. These need a preheader and a single latch.
llvm::Value *firstValueOf(llvm::PHINode &Phi, const llvm::Loop &L);
llvm::Value *nextValueOf(llvm::PHINode &Phi, const llvm::Loop &L);

/// Looks through the phis with one input by which LCSSA form passes values out
/// of loops.
llvm::Value *throughExits(llvm::Value *V);

/// What made a loop. Our passes copy only loops from the source, which bounds
/// the growth of the code. The parts that 'split' makes still count as such,
/// since they are meant for further passes. LLVM's passes treat all alike,
/// since a correct program may spend its time in any of them.
enum class LoopOrigin : uint8_t {
  Source,
  /// The copy with all checks, which runs if the test of 'version' fails.
  CheckedCopy,
  /// The copy that runs if the dependence distance is too short for 'runs'.
  SerialCopy,
  /// A loop that 'nests' has generated.
  Rescheduled,
};

/// Records in metadata, on Nest and the loops inside it, which pass made them.
void setOrigin(llvm::Loop &Nest, LoopOrigin Origin);
LoopOrigin originOf(const llvm::Loop &L);
inline bool isFromSource(const llvm::Loop &L) {
  return originOf(L) == LoopOrigin::Source;
}

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LOOPSHAPE_H
