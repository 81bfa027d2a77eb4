// Executes decoded TPL instructions.

#include "../Monitor.h"
#include "Instruction.h"

#include "decaf/Basic/Text.h"
#include "decaf/Basic/ZeroedMemory.h"

using namespace decaf;
using namespace decaf::tpl;

namespace {

/// As much as a native program's stack.
constexpr int64_t MaxWords = DECAF_STACK_SIZE / sizeof(int32_t);

class Processor {
public:
  Processor(const LoadedProgram &Program, int32_t *Words, Monitor &Watch)
      : Program(Program), Watch(Watch), Registers(Program.Registers.size()),
        Words(Words) {}

  int run();

private:
  unsigned line() const { return Program.Lines[Current].first; }
  int32_t &locate(const Operand &O);
  int32_t get(const Operand &O) {
    return O.Is == Operand::Literal ? O.Number : locate(O);
  }
  void set(const Operand &O, int32_t Value) { *(Written = &locate(O)) = Value; }
  void execute(const Instruction &I);
  void allocate(int32_t Count);
  void trace(const Instruction &I) const;

  const LoadedProgram &Program;
  Monitor &Watch;
  std::vector<int32_t> Registers;
  int32_t *Words;
  int64_t Allocated = 0;
  size_t Current = 0, Next = 0;
  /// The last destination, for the trace.
  int32_t *Written = nullptr;
};

class TPLMachine : public Machine {
public:
  explicit TPLMachine(LoadedProgram Program) : Program(std::move(Program)) {}

  Expected<int> run(const MachineOptions &Options) override {
    Expected<ZeroedMemory> Memory = ZeroedMemory::allocate(DECAF_STACK_SIZE);
    if (!Memory)
      return Memory.takeError();
    Monitor Watch(Program.File, Options);
    Processor CPU(Program, reinterpret_cast<int32_t *>(Memory->data()), Watch);
    return Watch.run([&] { return CPU.run(); });
  }

private:
  LoadedProgram Program;
};

} // namespace

int32_t &Processor::locate(const Operand &O) {
  if (O.Is == Operand::Register)
    return Registers[O.Number];
  int64_t Address = O.Is == Operand::Word
                        ? O.Number
                        : int64_t{Registers[O.Number]} + O.Offset;
  if (Address < 0 || Address >= Allocated)
    Watch.fail(DECAF_OUT_OF_BOUNDS, line(),
               "word " + Twine(Address) + " is not allocated (" +
                   counted(Allocated, "word") + " so far)");
  return Words[Address];
}

void Processor::allocate(int32_t Count) {
  if (Count < 0)
    Watch.fail(DECAF_OUT_OF_BOUNDS, line(),
               "cannot allocate " + Twine(Count) + " words");
  Allocated += Count;
  if (Allocated > MaxWords)
    Watch.fail(DECAF_STACK_OVERFLOW, line(),
               "stack overflow: the machine has " + counted(MaxWords, "word"));
}

void Processor::execute(const Instruction &I) {
  // An argument that the opcode lacks is the literal 0.
  int32_t First = get(I.Arguments[0]);
  int32_t Second = get(I.Arguments[1]);
  switch (I.Op) {
  case Opcode::ReadI:
    return set(I.Result, decaf_read_int(DECAF_CONSOLE, Watch.site(line())));
  case Opcode::WriteI:
    decaf_write_int(DECAF_CONSOLE, First, Watch.site(line()));
    return decaf_write_char(DECAF_CONSOLE, '\n', Watch.site(line()));
  case Opcode::StackAlloc:
    return allocate(First);
  case Opcode::Jmp:
  case Opcode::Jmp0:
  case Opcode::Jmp1:
    if ((First != 0) == (I.Op == Opcode::Jmp1))
      Next = I.Label;
    return;
  default:
    if (I.Op == Opcode::DivI && Second == 0)
      decaf_fail_divisor(Watch.site(line()));
    return set(I.Result, compute(I.Op, First, Second));
  }
}

void Processor::trace(const Instruction &I) const {
  std::string Effect;
  if (I.Result.Is == Operand::Register)
    Effect = "R" + std::to_string(Program.Registers[I.Result.Number]);
  else if (I.Result.Is != Operand::Literal)
    Effect = "$" + std::to_string(Written - Words);
  if (!Effect.empty())
    Effect += " = " + std::to_string(*Written);
  else if (Next != Current + 1)
    Effect = "jump";
  Watch.trace(line(), Program.Lines[Current].second, Effect);
}

int Processor::run() {
  uint64_t Executed = 0;
  for (; Next < Program.Instructions.size(); ++Executed) {
    Current = Next++;
    execute(Program.Instructions[Current]);
    if (Watch.isTracing())
      trace(Program.Instructions[Current]);
  }
  Watch.reportCount(Executed);
  return 0;
}

std::unique_ptr<Machine> tpl::createMachine(LoadedProgram Program) {
  return std::make_unique<TPLMachine>(std::move(Program));
}
