// Collects the lines of a .Lm file, whose jumps name lines by number.

#ifndef DECAF_LIB_VM_LM_ASSEMBLER_H
#define DECAF_LIB_VM_LM_ASSEMBLER_H

#include "IR.h"
#include "decaf/VM/CodeGen.h"

namespace decaf::lm {

/// The cells at the bottom of memory that generated code keeps for itself.
namespace cell {
constexpr int32_t Pointer = 0, Flag = 4, Result = 8;
/// What a failed check hands to the code that prints its message.
constexpr int32_t Index = 12, Line = 16, Column = 20;
constexpr int32_t End = 24;
} // namespace cell

/// An operand such as "ld_i_-4".
std::string operand(StringRef Mode, Type::Kind Ty, int64_t Number);
std::string immediate(ir::Value Constant);
char letterOf(Type::Kind Ty);

class Assembler {
public:
  using Label = unsigned;

  Label newLabel();
  /// Makes L stand for the next line.
  void place(Label L) { Positions[L] = Lines.size(); }

  void emit(const Twine &Text, const DecafSite *Origin = nullptr);
  /// Emits Text with the number of Target's line as its last operand.
  void emitTo(const Twine &Text, Label Target);

  /// Returns a label at which the program reports F and halts. Index is the
  /// operand that holds the subscript, if F is about one.
  Label failure(const ir::Failure &F, StringRef Index = "");

  /// Adds the code of the failures, and places Halt past the last line.
  MachineCode finish(StringRef File, Label Halt);

private:
  struct Line {
    std::string Text;
    std::optional<Label> Target;
  };
  struct Stub {
    Label Start;
    ir::Failure Fails;
    std::string Index;
  };

  void emitReport(StringRef Template, int Status);

  std::vector<Line> Lines;
  std::vector<size_t> Positions;
  std::vector<Stub> Stubs;
  LineOrigins Origins;
};

} // namespace decaf::lm

#endif // DECAF_LIB_VM_LM_ASSEMBLER_H
