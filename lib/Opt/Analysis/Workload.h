// An estimate of compile time: how much work a function, or a part of one, is
// for the optimizer. It is this project's own measure, which Limits.h explains.
//
//   200 instructions, with two loops side by side and a third in one of them
//
//   Instructions = 200, Loops = 3, Depth = 2; work() = 200 * (3 + 10)

#ifndef DECAF_LIB_OPT_ANALYSIS_WORKLOAD_H
#define DECAF_LIB_OPT_ANALYSIS_WORKLOAD_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/Function.h"

namespace decaf {

struct Workload {
  /// Adds code that stands beside this, and not inside its loops.
  Workload operator+(const Workload &Other) const;
  /// A number that is roughly proportional to the time to optimize the code.
  uint64_t work() const;
  /// Whether a function of this size is quick to optimize.
  bool fits(uint64_t MostWork) const;

  uint64_t Instructions = 0, Loops = 0;
  /// How deep the loops are nested.
  unsigned Depth = 0;
};

/// A function's blocks, numbered in the order in which they stand. IRGen writes
/// them in the order of the source, so a loop is taken to be the interval from
/// its header to its last latch. LoopInfo would be exact, but takes space that
/// is quadratic in the depth of loops.
struct BlockOrder {
  explicit BlockOrder(llvm::Function &F);

  /// Adds the block at Position to Sum. Call it for consecutive positions with
  /// the same Ends, empty at first: it is the stack of the last positions of
  /// the loops that have begun and not ended.
  void count(unsigned Position, Workload &Sum,
             llvm::SmallVectorImpl<unsigned> &Ends) const;
  /// The workload of the whole function.
  Workload total() const;
  /// Whether a back edge leads to Block.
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
