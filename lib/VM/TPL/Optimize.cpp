// Peephole optimization of TPL: local constant propagation and folding, jump
// threading, and unreachable-code elimination. See Aho, Lam, Sethi and Ullman,
// "Compilers: Principles, Techniques, and Tools".
//
// For 'x := 2 * 3; if (x > 0) then { print(x); } else { print(0); }', with x in
// word 0:
//
//   MULTI 2,3,R1
//   STORE R1,$0
//   GT $0,0,R1
//   JMP0 R1,L1             STORE 6,$0
//   WRITEI $0       =>     WRITEI 6
//   JMP L2
//   LABEL L1
//   WRITEI 0
//   LABEL L2
//
// The passes rely on what the translator guarantees: a register is written once
// and then read once, with no label between, and no operand is indexed.

#include "Instruction.h"

#include "llvm/ADT/DenseSet.h"

#include <map>

using namespace decaf;
using namespace decaf::tpl;

static bool isJump(const Instruction &I) { return I.Op >= Opcode::Jmp; }

/// Propagates constants through registers and words, from one label to the
/// next, and folds what they decide. Also stores a result straight into its
/// word.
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
      // A register's one reader gets the constant, so nothing need write it.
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

/// Points each jump at the end of its chain, and drops a JMP to where control
/// would fall through anyway.
static void threadJumps(Code &Program) {
  // Walking backwards, this maps a label to the one where a jump to it ends up.
  llvm::DenseMap<unsigned, unsigned> FinalTarget;
  // The label at which control ends up from the current point, if any.
  std::optional<unsigned> FallsTo;
  Code Kept;
  for (Instruction I : llvm::reverse(Program)) {
    if (I.Op == Opcode::Label) {
      if (!FallsTo)
        FallsTo = I.Label;
      FinalTarget[I.Label] = *FallsTo;
    } else if (isJump(I)) {
      I.Label =
          FinalTarget.contains(I.Label) ? FinalTarget.lookup(I.Label) : I.Label;
      if (I.Op == Opcode::Jmp && FallsTo == I.Label)
        continue;
      FallsTo = I.Op == Opcode::Jmp ? std::optional(I.Label) : std::nullopt;
    } else {
      FallsTo.reset();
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
  llvm::DenseSet<unsigned> Targets;
  SmallVector<size_t> Worklist = {0};
  while (!Worklist.empty()) {
    for (size_t At = Worklist.pop_back_val();
         At < Program.size() && !Reached[At]; ++At) {
      Reached[At] = true;
      if (isJump(Program[At]) && Targets.insert(Program[At].Label).second)
        Worklist.push_back(Positions[Program[At].Label]);
      if (Program[At].Op == Opcode::Jmp)
        break;
    }
  }

  Code Kept;
  for (auto [Position, I] : llvm::enumerate(Program))
    if (Reached[Position] &&
        (I.Op != Opcode::Label || Targets.contains(I.Label)))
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
