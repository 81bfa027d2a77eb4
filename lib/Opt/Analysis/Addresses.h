// Address decomposition. However many 'getelementptr' instructions lead to an
// address, it is a base, a constant, and indices that each have a stride:
//
//   int a[10][20];  a[i][3]        Base = a, Offset = 12, Terms = {i * 80}
//
// Elements.h, Affine.h and Nest.h each go on from here to read the indices in
// their own way.

#ifndef DECAF_LIB_OPT_ANALYSIS_ADDRESSES_H
#define DECAF_LIB_OPT_ANALYSIS_ADDRESSES_H

#include "llvm/IR/DataLayout.h"
#include "llvm/IR/Value.h"

#include <optional>

namespace decaf {

/// Base + Offset + the sum of Terms, in bytes. The sum wraps around in 64 bits
/// as addresses do, so it is exact whatever the indices are.
struct DecomposedAddress {
  /// Index, sign-extended or truncated to 64 bits, times Stride.
  struct Term {
    llvm::Value *Index;
    uint64_t Stride;
  };

  /// Whether to follow an address back into the loop that computed it. Its
  /// indices then stand for their values in that loop's last iteration.
  enum class AtLoopExits : uint8_t { Stop, LookThrough };

  /// Fails only for a scalable vector, whose stride is not a constant.
  static std::optional<DecomposedAddress>
  of(llvm::Value *Pointer, const llvm::DataLayout &Layout,
     AtLoopExits Exits = AtLoopExits::Stop);

  /// The first pointer on the way that is no 'getelementptr'.
  llvm::Value *Base;
  llvm::APInt Offset;
  /// One for each index that is no constant, so 'a[i][i]' has two. Those of the
  /// last instruction come first. No stride is zero.
  llvm::SmallVector<Term, 2> Terms;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_ADDRESSES_H
