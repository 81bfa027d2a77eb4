// How much work a function, or a part of one, is for the optimizer.

#ifndef DECAF_LIB_OPT_ANALYSIS_WORKLOAD_H
#define DECAF_LIB_OPT_ANALYSIS_WORKLOAD_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/Function.h"

namespace decaf {

struct Workload {
  /// Adds code that stands beside this, and not inside its loops.
  Workload operator+(const Workload &Other) const;
  uint64_t work() const;
  /// Whether a function of this size is quick to optimize.
  bool fits(uint64_t MostWork) const;

  uint64_t Instructions = 0, Loops = 0;
  unsigned Depth = 0;
};

/// A function's blocks in the order of the source, where each loop is an
/// interval. LoopInfo would take space that is quadratic in the depth of loops.
struct BlockOrder {
  explicit BlockOrder(llvm::Function &F);

  /// Adds the block at Position to Sum. Ends holds the last position of each
  /// loop that is open there, the innermost last.
  void count(unsigned Position, Workload &Sum,
             llvm::SmallVectorImpl<unsigned> &Ends) const;
  Workload total() const;
  bool isLoopHeader(const llvm::BasicBlock *Block) const {
    return LoopEnds.contains(Positions.at(Block));
  }

  std::vector<llvm::BasicBlock *> Blocks;
  llvm::DenseMap<const llvm::BasicBlock *, unsigned> Positions;

private:
  std::vector<unsigned> Sizes;
  /// For the position of each loop's header, that of its last latch.
  llvm::DenseMap<unsigned, unsigned> LoopEnds;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_WORKLOAD_H
