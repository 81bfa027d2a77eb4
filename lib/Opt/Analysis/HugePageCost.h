// When huge pages pay. They save page faults and TLB misses, but the first
// touch of each takes 2 MiB of memory, so a large array of which little is used
// must not get them. Program/HugePages.cpp and Program/AdviseSweeps.cpp decide
// what is legal.

#ifndef DECAF_LIB_OPT_ANALYSIS_HUGEPAGECOST_H
#define DECAF_LIB_OPT_ANALYSIS_HUGEPAGECOST_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

/// The sizes on x86-64, in bytes.
constexpr uint64_t HugePageSize = 2 << 20, PageSize = 4096, CacheLineSize = 64;

/// Which arrays to gather into one block of huge pages, used or not.
class GatheringCost {
public:
  GatheringCost();

  /// Whether Array has a moderate size, and a function that uses it has not yet
  /// had its share of memory.
  bool pays(const llvm::GlobalVariable &Array) const;
  /// Counts Array against the share of each function that uses it.
  void charge(const llvm::GlobalVariable &Array);
  /// Whether arrays that take so many bytes together are worth a block.
  bool isWorthABlock(uint64_t Bytes) const;

private:
  /// Set for some seeds of stress mode.
  bool TakesSmallArrays;
  llvm::DenseMap<const llvm::Function *, uint64_t> Charged;
};

/// Which loops to ask for huge pages under the part of an array that they fill.
class SweepCost {
public:
  SweepCost();

  /// Whether Array is too large to be gathered, and so needs such advice.
  bool paysFor(const llvm::GlobalVariable &Array) const;
  /// Whether advice before L would be given seldom enough.
  static bool paysBefore(const llvm::Loop &L);
  /// Emits the test that a nest touches a good part of the pages in its range.
  /// Its stores are InnerStride bytes apart in rows of RowBytes, which start
  /// OuterStride bytes apart. All three are of 64 bits.
  static llvm::Value *emitIsDense(llvm::IRBuilderBase &B,
                                  llvm::Value *InnerStride,
                                  llvm::Value *RowBytes,
                                  llvm::Value *OuterStride);

private:
  /// Set for some seeds of stress mode.
  bool TakesSmallArrays;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_HUGEPAGECOST_H
