// Which element of which array a load or a store touches. The languages have no
// pointers, so the array and its size are nearly always known. That lets a pass
// clamp any address into the array, and so speculate the access.
//
//   int a[10][20];  a[i][3]    Array = a, Size = 800, Width = 4,
//                              Offset = 12, Strides = {i: 80}

#ifndef DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H
#define DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Operator.h"

namespace decaf {

/// What a load or a store touches.
struct Element {
  /// Fails unless the address is made by subscripts from one variable, and the
  /// access is a plain one.
  static std::optional<Element> of(llvm::Instruction &Access);

  /// Whether the two offsets differ by a constant.
  bool hasSubscriptsOf(const Element &Other) const;
  bool isSameAs(const Element &Other) const {
    return Array == Other.Array && Width == Other.Width &&
           Offset == Other.Offset && hasSubscriptsOf(Other);
  }
  /// The offsets in bytes at which an element lies inside the array.
  llvm::ConstantRange validOffsets() const {
    return {llvm::APInt(64, 0), llvm::APInt(64, Size - Width + 1)};
  }
  /// The alignment that the address has whatever the subscripts are.
  llvm::Align alignment(const llvm::DataLayout &Layout) const;

  /// The address of an element that is known to be inside the array. It is made
  /// anew from the subscripts, since the flags on the steps of the old address
  /// may be true only where that was used.
  llvm::Value *address(llvm::IRBuilderBase &B) const;
  /// The element's address if that is in the array, and else some other that
  /// is, with no alignment. Index gives the value to use for each subscript,
  /// which may be a vector.
  llvm::Value *clampedAddress(
      llvm::IRBuilderBase &B,
      llvm::function_ref<llvm::Value *(llvm::Value *)> Index =
          [](llvm::Value *V) { return V; }) const;
  /// Whether L may write any element of the array.
  bool mayBeWrittenIn(const llvm::Loop &L, llvm::AAResults &Aliases) const;

  llvm::Value *Array;
  /// The sizes of the array and of the element, in bytes.
  uint64_t Size, Width;
  /// The address is Array + Offset + the sum of these subscripts times their
  /// strides.
  llvm::SmallMapVector<llvm::Value *, llvm::APInt, 4> Strides;
  llvm::APInt Offset;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H
