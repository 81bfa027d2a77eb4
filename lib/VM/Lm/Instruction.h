// The Sharif machine's instructions, as the loader decodes them.

#ifndef DECAF_LIB_VM_LM_INSTRUCTION_H
#define DECAF_LIB_VM_LM_INSTRUCTION_H

#include "decaf/VM/Machine.h"

namespace decaf::lm {

constexpr int32_t MemorySize = 200'000'000;

/// A jump to line -N exits with status 256 - N, for N up to this.
constexpr int32_t FailureLines = 6;

/// The handout's 29 opcodes, split by the type of their operands, so that the
/// machine does not look at types as it runs.
enum class Opcode : uint8_t {
  // clang-format off
  Blank,
  AddInt, SubtractInt, MultiplyInt, DivideInt, RemainderInt,
  AddFloat, SubtractFloat, MultiplyFloat, DivideFloat, RemainderFloat,
  LessInt, GreaterInt, LessEqualInt, GreaterEqualInt, EqualInt, NotEqualInt,
  LessFloat, GreaterFloat, LessEqualFloat, GreaterEqualFloat,
  EqualFloat, NotEqualFloat,
  LessChar, GreaterChar, LessEqualChar, GreaterEqualChar,
  EqualChar, NotEqualChar,
  EqualBool, NotEqualBool, And, Or, Not,
  MoveWord, MoveByte, JumpIfTrue, Jump,
  WriteInt, WriteFloat, WriteBool, WriteChar,
  ReadInt, ReadFloat, ReadBool, ReadChar,
  GetPC, GetSP, SetSP, Return,
  // clang-format on
};

enum class Mode : uint8_t {
  Immediate,
  GlobalDirect,
  GlobalIndirect,
  LocalDirect,
  LocalIndirect,
};

struct Operand {
  /// An address or an offset; or the bytes of an immediate, as in memory.
  int32_t Value = 0;
  Mode How = Mode::Immediate;
  /// 'i', 'f', 'b' or 'c'.
  char Type = 'i';
};

struct Instruction {
  Opcode Op = Opcode::Blank;
  /// Whether the first operand is a destination.
  bool Writes = false;
  std::array<Operand, 3> Operands;
};

struct LoadedProgram {
  StringRef File;
  /// Both by pc, which counts blank lines too.
  std::vector<Instruction> Code;
  std::vector<StringRef> Text;
};

std::unique_ptr<Machine> createMachine(LoadedProgram Program);

} // namespace decaf::lm

#endif // DECAF_LIB_VM_LM_INSTRUCTION_H
