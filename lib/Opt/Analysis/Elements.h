// Addresses as places in the program's arrays, whose sizes are all known.

#ifndef DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H
#define DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Operator.h"

namespace decaf {

/// What a load or a store touches.
struct Element {
  /// Fails unless the address is made by subscripts from one variable.
  static std::optional<Element> of(llvm::Instruction &Access);

  /// The element's address if that is in the array, and else some other that
  /// is. Index gives the value to use for each subscript, which may be a
  /// vector.
  llvm::Value *safeAddress(
      llvm::IRBuilderBase &B,
      llvm::function_ref<llvm::Value *(llvm::Value *)> Index =
          [](llvm::Value *V) { return V; }) const;
  bool mayBeWrittenIn(const llvm::Loop &L, llvm::AAResults &Aliases) const;

  llvm::Value *Array;
  /// In bytes.
  uint64_t Size, Width;
  /// The address is Array + Offset + the sum of these subscripts times their
  /// steps.
  llvm::SmallMapVector<llvm::Value *, llvm::APInt, 4> Steps;
  llvm::APInt Offset;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_ELEMENTS_H
