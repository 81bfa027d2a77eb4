// Where a function's variables lie. Depths count bytes down from the caller's
// stack pointer:
//
//    4   the line to return to      written by the caller
//    8   the caller's stack pointer
//   12   the offset of an element, for indirect addressing
//   16   the first parameter, and the others below it    written by the caller
//        variables and temporaries
//        arrays

#ifndef DECAF_LIB_VM_LM_FRAME_H
#define DECAF_LIB_VM_LM_FRAME_H

#include "IR.h"

namespace decaf::lm {

class Frame {
public:
  static constexpr int64_t ReturnLine = 4, SavedSP = 8, Pointer = 12;
  static constexpr int64_t parameter(size_t Index) {
    return 16 + 4 * static_cast<int64_t>(Index);
  }

  explicit Frame(const ir::Function &F);

  int64_t depthOf(ir::VariableId Id) const { return Depths[Id]; }
  int64_t size() const { return Size; }

private:
  int64_t grow(uint64_t Bytes);
  void shareSlots(const ir::Function &F, const ir::BasicBlock &B,
                  std::vector<int64_t> &Free);

  /// 0 until the variable has a place.
  std::vector<int64_t> Depths;
  int64_t Size;
};

} // namespace decaf::lm

#endif // DECAF_LIB_VM_LM_FRAME_H
