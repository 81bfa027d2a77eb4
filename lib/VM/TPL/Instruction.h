// TPL's instructions, for the translator, the optimizer and the machine alike.

#ifndef DECAF_LIB_VM_TPL_INSTRUCTION_H
#define DECAF_LIB_VM_TPL_INSTRUCTION_H

#include "decaf/VM/Machine.h"

namespace decaf::tpl {

enum class Opcode : uint8_t {
  // clang-format off
  // These compute their last operand from the others.
  AddI, SubI, MultI, DivI, And, Or, Xor, Eq, Ne, Gt, Ge, Lt, Le,
  UMinus, Not, Store,
  ReadI, WriteI, StackAlloc, Label, Jmp, Jmp0, Jmp1,
  // clang-format on
};

struct OpcodeInfo {
  StringRef Name;
  /// A letter for each operand: 'a' for an argument, 'r' for a result and 'l'
  /// for a label.
  StringRef Operands;
};

/// In the order of the enumeration.
ArrayRef<OpcodeInfo> allOpcodes();
inline const OpcodeInfo &infoOf(Opcode Op) {
  return allOpcodes()[static_cast<size_t>(Op)];
}
inline bool isComputation(Opcode Op) { return Op <= Opcode::Store; }

/// The result of a computation. A divisor must not be zero.
inline int32_t compute(Opcode Op, int64_t A, int64_t B) {
  // clang-format off
  switch (Op) {
  case Opcode::AddI:   return static_cast<int32_t>(A + B);
  case Opcode::SubI:   return static_cast<int32_t>(A - B);
  case Opcode::MultI:  return static_cast<int32_t>(A * B);
  case Opcode::DivI:   return static_cast<int32_t>(A / B);
  case Opcode::And:    return A && B;
  case Opcode::Or:     return A || B;
  case Opcode::Xor:    return !A != !B;
  case Opcode::Eq:     return A == B;
  case Opcode::Ne:     return A != B;
  case Opcode::Gt:     return A > B;
  case Opcode::Ge:     return A >= B;
  case Opcode::Lt:     return A < B;
  case Opcode::Le:     return A <= B;
  case Opcode::UMinus: return static_cast<int32_t>(-A);
  case Opcode::Not:    return !A;
  default:             return static_cast<int32_t>(A);
  }
  // clang-format on
}

struct Operand {
  enum Kind : uint8_t { Literal, Word, Register, Indexed };

  Kind Is = Literal;
  /// The literal, the word's address, or the register's number.
  int32_t Number = 0;
  /// The K of RN(K).
  int32_t Offset = 0;

  auto operator<=>(const Operand &) const = default;
};

struct Instruction {
  Opcode Op;
  std::array<Operand, 2> Arguments = {};
  Operand Result = {};
  /// The label's number; in a loaded program, its position.
  unsigned Label = 0;
  /// The place in the source, in translated code that can fail.
  const DecafSite *Origin = nullptr;
};

using Code = std::vector<Instruction>;

/// Constant folding and jump clean-up, for translated code.
void optimize(Code &Program);

struct LoadedProgram {
  StringRef File;
  Code Instructions;
  /// The line and the text of each instruction.
  std::vector<std::pair<unsigned, StringRef>> Lines;
  /// Registers are renumbered from 0. These are their own numbers.
  std::vector<int32_t> Registers;
};

std::unique_ptr<Machine> createMachine(LoadedProgram Program);

} // namespace decaf::tpl

#endif // DECAF_LIB_VM_TPL_INSTRUCTION_H
