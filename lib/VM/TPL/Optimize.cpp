// Constant folding and jump clean-up. Both rely on what the translator
// guarantees: a register is written once and then read once, with no label
// between, and no operand is indexed.

#include "Instruction.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

using namespace decaf;
using namespace decaf::tpl;

static bool isJump(const Instruction &I) { return I.Op >= Opcode::Jmp; }

/// Follows constants through registers and words, from one label to the next.
static void foldConstants(Code &Program) {
  Code Kept;
  std::map<Operand, int32_t> Known;
  for (Instruction I : Program) {
    for (Operand &Argument : I.Arguments)
      if (auto Found = Known.find(Argument); Found != Known.end())
        Argument = {Operand::Literal, Found->second};
    auto [First, Second] = I.Arguments;
    bool IsConstant =
        First.Is == Operand::Literal && Second.Is == Operand::Literal;

    Known.erase(I.Result);
    if (I.Op == Opcode::Label) {
      Known.clear();
    } else if (I.Op == Opcode::Jmp0 && IsConstant) {
      if (First.Number != 0)
        continue;
      I.Op = Opcode::Jmp;
    } else if (isComputation(I.Op) && IsConstant &&
               (I.Op != Opcode::DivI || Second.Number != 0)) {
      int32_t Value = compute(I.Op, First.Number, Second.Number);
      Known[I.Result] = Value;
      if (I.Result.Is == Operand::Register)
        continue;
      I = {Opcode::Store, {Operand{Operand::Literal, Value}}, I.Result};
    } else if (I.Op == Opcode::Store && First.Is == Operand::Register) {
      // The instruction before has just computed it, and can store it itself.
      Kept.back().Result = I.Result;
      continue;
    }
    Kept.push_back(I);
  }
  Program = std::move(Kept);
}

/// Points each jump at the end of its chain, and drops one that goes nowhere.
static void threadJumps(Code &Program) {
  // Walking backwards, this maps a label to the one where a jump to it ends up.
  llvm::DenseMap<unsigned, unsigned> Ends;
  // The label at which control ends up from the current point, if any.
  std::optional<unsigned> Here;
  Code Kept;
  for (Instruction I : llvm::reverse(Program)) {
    if (I.Op == Opcode::Label) {
      Here = Ends[I.Label] = Here.value_or(I.Label);
    } else if (isJump(I)) {
      I.Label = Ends.contains(I.Label) ? Ends.lookup(I.Label) : I.Label;
      if (I.Op == Opcode::Jmp && Here == I.Label)
        continue;
      Here = I.Op == Opcode::Jmp ? std::optional(I.Label) : std::nullopt;
    } else {
      Here.reset();
    }
    Kept.push_back(I);
  }
  Program.assign(Kept.rbegin(), Kept.rend());
}

/// Drops the code that no path reaches, and the labels that no jump names.
static void removeUnreachable(Code &Program) {
  llvm::DenseMap<unsigned, size_t> Positions;
  for (auto [Position, I] : llvm::enumerate(Program))
    if (I.Op == Opcode::Label)
      Positions[I.Label] = Position;

  std::vector<bool> Reached(Program.size());
  llvm::DenseSet<unsigned> Named;
  SmallVector<size_t> Pending = {0};
  while (!Pending.empty()) {
    for (size_t At = Pending.pop_back_val();
         At < Program.size() && !Reached[At]; ++At) {
      Reached[At] = true;
      if (isJump(Program[At]) && Named.insert(Program[At].Label).second)
        Pending.push_back(Positions[Program[At].Label]);
      if (Program[At].Op == Opcode::Jmp)
        break;
    }
  }

  Code Kept;
  for (auto [Position, I] : llvm::enumerate(Program))
    if (Reached[Position] && (I.Op != Opcode::Label || Named.contains(I.Label)))
      Kept.push_back(I);
  Program = std::move(Kept);
}

void tpl::optimize(Code &Program) {
  // Each dropped label lets constants reach further. The bound keeps a long
  // chain of such steps from taking quadratic time.
  constexpr unsigned MaxIterations = 8;
  for (unsigned Iteration = 0; Iteration < MaxIterations; ++Iteration) {
    size_t Before = Program.size();
    foldConstants(Program);
    removeUnreachable(Program);
    threadJumps(Program);
    removeUnreachable(Program);
    if (Program.size() == Before)
      return;
  }
}
