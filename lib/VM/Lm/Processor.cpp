// Executes decoded .Lm instructions.

#include "../Monitor.h"
#include "Instruction.h"

#include "decaf/Basic/ZeroedMemory.h"

#include <bit>

using namespace decaf;
using namespace decaf::lm;

static_assert(std::endian::native == std::endian::little,
              "values are copied to the machine's memory as they are");

namespace {

/// The registers. They are kept apart from the rest, and everything that uses
/// them is inlined, so that they can stay in the host's own registers.
struct Registers {
  char *Memory;
  Monitor &Watch;
  int32_t SP = MemorySize;
  /// While an instruction runs this is already past it, which makes it that
  /// instruction's line number as an editor counts.
  int32_t PC = 0;

  [[noreturn, gnu::cold, gnu::noinline]] static void
  outside(Monitor &Watch, int32_t Line, int64_t Address) {
    Watch.fail(DECAF_OUT_OF_BOUNDS, Line,
               "address " + Twine(Address) + " is outside the memory (" +
                   Twine(MemorySize) + " bytes)");
  }

  template <typename T> [[gnu::always_inline]] char *at(int64_t Address) const {
    if (static_cast<uint64_t>(Address) > MemorySize - sizeof(T))
      outside(Watch, PC, Address);
    return Memory + Address;
  }

  template <typename T> static T read(const void *From) {
    T Value;
    std::memcpy(&Value, From, sizeof Value);
    return Value;
  }

  template <typename T>
  [[gnu::always_inline]] char *locate(const Operand &O) const {
    int64_t Base = O.How >= Mode::LocalDirect ? SP : 0;
    int64_t Address = Base + O.Value;
    if (O.How == Mode::GlobalIndirect || O.How == Mode::LocalIndirect)
      Address = Base + read<int32_t>(at<int32_t>(Address));
    return at<T>(Address);
  }

  template <typename T> [[gnu::always_inline]] T get(const Operand &O) const {
    if (O.How == Mode::Immediate)
      return read<T>(&O.Value);
    return read<T>(locate<T>(O));
  }

  template <typename T>
  [[gnu::always_inline]] void set(const Operand &O, T Value) {
    Written = locate<T>(O);
    std::memcpy(Written, &Value, sizeof Value);
  }

  /// Carries out 'destination, left, right' on operands of type T.
  template <typename T, typename Operation>
  [[gnu::always_inline]] void apply(const Instruction &I, Operation Compute) {
    T Left = get<T>(I.Operands[1]);
    T Right = get<T>(I.Operands[2]);
    set(I.Operands[0], Compute(Left, Right));
  }

  /// Divides in 64 bits only for -1, whose quotient must wrap.
  template <typename Operation>
  [[gnu::always_inline]] void divide(const Instruction &I, Operation Compute) {
    auto Left = get<int32_t>(I.Operands[1]);
    auto Right = get<int32_t>(I.Operands[2]);
    if (Right == 0)
      decaf_fail_divisor(Watch.site(PC));
    set<int32_t>(I.Operands[0],
                 Right == -1 ? static_cast<int32_t>(Compute(int64_t{Left}, -1))
                             : Compute(Left, Right));
  }

  [[gnu::always_inline]] inline void execute(const Instruction &I);

  /// The last destination, for the trace.
  char *Written = nullptr;
};

class LmMachine : public Machine {
public:
  explicit LmMachine(LoadedProgram Program) : Program(std::move(Program)) {}
  Expected<int> run(const MachineOptions &Options) override;

private:
  template <bool Trace> int execute(char *Memory, Monitor &Watch) const;
  void trace(int32_t At, const Registers &R) const;

  LoadedProgram Program;
};

} // namespace

void Registers::execute(const Instruction &I) {
  const Operand &First = I.Operands[0], &Second = I.Operands[1];
  // Unsigned arithmetic wraps. Any byte but zero is true.
  using Word = uint32_t;
  using Byte = uint8_t;
  auto SameTruth = [](Byte A, Byte B) { return !A == !B; };
  using enum Opcode;
  // clang-format off
  switch (I.Op) {
  case Blank:             return;
  case AddInt:            return apply<Word>(I, std::plus());
  case SubtractInt:       return apply<Word>(I, std::minus());
  case MultiplyInt:       return apply<Word>(I, std::multiplies());
  case DivideInt:         return divide(I, std::divides());
  case RemainderInt:      return divide(I, std::modulus());
  case AddFloat:          return apply<float>(I, std::plus());
  case SubtractFloat:     return apply<float>(I, std::minus());
  case MultiplyFloat:     return apply<float>(I, std::multiplies());
  case DivideFloat:       return apply<float>(I, std::divides());
  case RemainderFloat:    return apply<float>(I, decaf_float_remainder);
  case LessInt:           return apply<int32_t>(I, std::less());
  case GreaterInt:        return apply<int32_t>(I, std::greater());
  case LessEqualInt:      return apply<int32_t>(I, std::less_equal());
  case GreaterEqualInt:   return apply<int32_t>(I, std::greater_equal());
  case EqualInt:          return apply<int32_t>(I, std::equal_to());
  case NotEqualInt:       return apply<int32_t>(I, std::not_equal_to());
  case LessFloat:         return apply<float>(I, std::less());
  case GreaterFloat:      return apply<float>(I, std::greater());
  case LessEqualFloat:    return apply<float>(I, std::less_equal());
  case GreaterEqualFloat: return apply<float>(I, std::greater_equal());
  case EqualFloat:        return apply<float>(I, std::equal_to());
  case NotEqualFloat:     return apply<float>(I, std::not_equal_to());
  case LessChar:          return apply<Byte>(I, std::less());
  case GreaterChar:       return apply<Byte>(I, std::greater());
  case LessEqualChar:     return apply<Byte>(I, std::less_equal());
  case GreaterEqualChar:  return apply<Byte>(I, std::greater_equal());
  case EqualChar:         return apply<Byte>(I, std::equal_to());
  case NotEqualChar:      return apply<Byte>(I, std::not_equal_to());
  case EqualBool:         return apply<Byte>(I, SameTruth);
  case NotEqualBool:      return apply<Byte>(I, std::not_fn(SameTruth));
  case And:               return apply<Byte>(I, std::logical_and());
  case Or:                return apply<Byte>(I, std::logical_or());
  case Not:               return set<Byte>(First, !get<Byte>(Second));
  case MoveWord:          return set(First, get<Word>(Second));
  case MoveByte:          return set(First, get<Byte>(Second));
  case GetPC:             return set(First, PC);
  case GetSP:             return set(First, SP);
  // clang-format on
  case SetSP:
    SP = get<int32_t>(First);
    return;
  case JumpIfTrue:
    if (get<Byte>(First))
      PC = get<int32_t>(Second);
    return;
  case Jump:
    PC = get<int32_t>(First);
    return;
  case Return: {
    auto Target = get<int32_t>(First);
    SP = get<int32_t>(Second);
    PC = Target;
    return;
  }
  case WriteInt:
    return decaf_write_int(DECAF_CONSOLE, get<int32_t>(First), Watch.site(PC));
  case WriteFloat:
    return decaf_write_float(DECAF_CONSOLE, get<float>(First), Watch.site(PC));
  case WriteBool:
    return decaf_write_text(DECAF_CONSOLE, get<Byte>(First) ? "true" : "false",
                            INT32_MAX, Watch.site(PC));
  case WriteChar:
    return decaf_write_char(DECAF_CONSOLE, get<Byte>(First), Watch.site(PC));
  case ReadInt:
    return set(First, decaf_read_int(DECAF_CONSOLE, Watch.site(PC)));
  case ReadFloat:
    return set(First, decaf_read_float(DECAF_CONSOLE, Watch.site(PC)));
  case ReadBool:
    return set<Byte>(First, decaf_read_bool(DECAF_CONSOLE, Watch.site(PC)));
  case ReadChar:
    return set<Byte>(First, decaf_read_char(DECAF_CONSOLE, Watch.site(PC)));
  }
}

static std::string spellValue(char Type, const char *Bytes) {
  if (Type == 'b')
    return *Bytes ? "true" : "false";
  if (Type == 'c')
    return std::to_string(Registers::read<uint8_t>(Bytes));
  if (Type == 'i')
    return std::to_string(Registers::read<int32_t>(Bytes));
  char Text[DECAF_FLOAT_TEXT_SIZE];
  decaf_format_float(Text, Registers::read<float>(Bytes));
  return Text;
}

void LmMachine::trace(int32_t At, const Registers &R) const {
  const Instruction &I = Program.Code[At];
  std::string Effect;
  if (I.Writes)
    Effect = "[" + std::to_string(R.Written - R.Memory) +
             "] = " + spellValue(I.Operands[0].Type, R.Written);
  if (I.Op == Opcode::SetSP || I.Op == Opcode::Return)
    Effect = "sp = " + std::to_string(R.SP);
  if (R.PC != At + 1)
    Effect += (Effect.empty() ? "pc = " : ", pc = ") + std::to_string(R.PC);
  R.Watch.trace(At + 1, Program.Text[At], Effect);
}

template <bool Trace>
int LmMachine::execute(char *Memory, Monitor &Watch) const {
  Registers R = {Memory, Watch};
  ArrayRef<Instruction> Code = Program.Code;
  uint64_t Executed = 0;
  while (static_cast<uint32_t>(R.PC) < Code.size()) {
    int32_t At = R.PC++;
    if (Code[At].Op == Opcode::Blank)
      continue;
    ++Executed;
    R.execute(Code[At]);
    if constexpr (Trace)
      trace(At, R);
  }
  Watch.reportCount(Executed);
  return R.PC < 0 && R.PC >= -FailureLines ? 256 + R.PC : 0;
}

Expected<int> LmMachine::run(const MachineOptions &Options) {
  Expected<ZeroedMemory> Memory = ZeroedMemory::allocate(MemorySize);
  if (!Memory)
    return Memory.takeError();
  Monitor Watch(Program.File, Options);
  return Watch.run([&] {
    return Watch.isTracing() ? execute<true>(Memory->data(), Watch)
                             : execute<false>(Memory->data(), Watch);
  });
}

std::unique_ptr<Machine> lm::createMachine(LoadedProgram Program) {
  return std::make_unique<LmMachine>(std::move(Program));
}
