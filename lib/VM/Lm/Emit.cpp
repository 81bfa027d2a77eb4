// Turns three-address code into the machine's instructions. The output must run
// on the course's own machine, so it uses only what docs/lm.md lists as common
// to both.

#include "Assembler.h"
#include "Frame.h"
#include "Instruction.h"

using namespace decaf;
using namespace decaf::lm;
using ir::Op;
using ir::Value;

namespace {

using Label = Assembler::Label;

/// What the functions of a program share.
struct Layout {
  Assembler Out;
  bool Optimize = false;
  std::vector<int64_t> GlobalAddresses;
  /// The lowest that sp may go. Above the globals is room for the arguments of
  /// any call and for the frame of a small function that calls no other.
  int64_t StackLimit = 0;
  llvm::DenseMap<const FunctionDecl *, Label> Entries;
};

constexpr int64_t SmallFrame = 4096;

class FunctionWriter {
public:
  FunctionWriter(Layout &Program, const ir::Function &F);
  void write();

private:
  std::string local(StringRef Mode, Type::Kind Ty, int64_t Depth) const {
    return operand(Mode, Ty, Top - Depth);
  }
  std::string spell(Value V) const;
  std::string element(const ir::Instruction &I, Type::Kind Ty);
  void writePrologue();
  void write(const ir::Instruction &I, const ir::BasicBlock *Following);
  void writeBinary(const ir::Instruction &I, BinaryOp Operator,
                   StringRef Result);
  void writeTest(const ir::Instruction &I, BinaryOp Operator, Label Target);
  void writeBranch(const ir::Instruction &I, const ir::BasicBlock *Following);
  void writeJump(const ir::BasicBlock *Target, const ir::BasicBlock *Following);
  void writeCall(const ir::Instruction &I);
  void writeReturn(const ir::Instruction &I);

  Layout &Program;
  Assembler &Out;
  const ir::Function &F;
  Frame Variables;
  /// How far the caller's sp is above ours; 0 if the function leaves sp alone.
  int64_t Top;
  std::vector<Label> Labels;
};

} // namespace

static bool makesCalls(const ir::Function &F) {
  return llvm::any_of(F.Blocks, [](const auto &B) {
    return llvm::any_of(
        B->Code, [](const ir::Instruction &I) { return I.Opcode == Op::Call; });
  });
}

FunctionWriter::FunctionWriter(Layout &Program, const ir::Function &F)
    : Program(Program), Out(Program.Out), F(F), Variables(F),
      Top(Variables.size()) {
  if (Program.Optimize && Top <= SmallFrame && !makesCalls(F))
    Top = 0;
  for (size_t I = 0; I < F.Blocks.size(); ++I)
    Labels.push_back(Out.newLabel());
}

std::string FunctionWriter::spell(Value V) const {
  if (V.IsConstant)
    return immediate(V);
  const ir::Variable &Var = F.Variables[V.id()];
  if (Var.isGlobal())
    return operand("gd", V.Ty, Program.GlobalAddresses[Var.Source->Slot]);
  return local("ld", V.Ty, Variables.depthOf(V.id()));
}

/// The operand for the element that a load or a store is about.
std::string FunctionWriter::element(const ir::Instruction &I, Type::Kind Ty) {
  const ir::Variable &Array = F.Variables[I.Array];
  bool IsGlobal = Array.isGlobal();
  int64_t Base = IsGlobal ? Program.GlobalAddresses[Array.Source->Slot]
                          : Top - Variables.depthOf(I.Array);
  // A constant offset may be out of bounds, after a guard that always fails.
  if (Value Offset = I.In[0]; Offset.IsConstant)
    return operand(IsGlobal ? "gd" : "ld", Ty,
                   static_cast<int32_t>(Base + Offset.Bits));
  int64_t Cell = IsGlobal ? cell::Pointer : Top - Frame::Pointer;
  Out.emit("+ " + operand(IsGlobal ? "gd" : "ld", Type::Int, Cell) + " " +
           spell(I.In[0]) + " " + operand("im", Type::Int, Base));
  return operand(IsGlobal ? "gi" : "li", Ty, Cell);
}

void FunctionWriter::write() {
  Out.place(Program.Entries.lookup(F.Source));
  if (Top)
    writePrologue();
  for (const auto &B : F.Blocks) {
    bool IsLast = B == F.Blocks.back();
    Out.place(Labels[B->Index]);
    for (const ir::Instruction &I : B->Code)
      write(I, IsLast || !Program.Optimize ? nullptr
                                           : F.Blocks[B->Index + 1].get());
  }
}

void FunctionWriter::writePrologue() {
  std::string Saved = operand("ld", Type::Int, -Frame::SavedSP);
  std::string Lowered = operand("gd", Type::Int, cell::Pointer);
  std::string Flag = operand("gd", Type::Bool, cell::Flag);
  Out.emit(":=sp " + Saved);
  Out.emit("- " + Lowered + " " + Saved + " " + operand("im", Type::Int, Top));
  Out.emit("< " + Flag + " " + Lowered + " " +
           operand("im", Type::Int, Program.StackLimit));
  Out.emitTo("jt " + Flag, Out.failure({DECAF_STACK_OVERFLOW}));
  Out.emit("sp:= " + Lowered);
}

void FunctionWriter::write(const ir::Instruction &I,
                           const ir::BasicBlock *Following) {
  switch (I.Opcode) {
  case Op::Copy:
    return Out.emit(":= " + spell(*I.Out) + " " + spell(I.In[0]));
  case Op::Binary:
    return writeBinary(I, I.Operator, spell(*I.Out));
  case Op::Load:
    return Out.emit(":= " + spell(*I.Out) + " " + element(I, I.Out->Ty));
  case Op::Store:
    return Out.emit(":= " + element(I, I.In[1].Ty) + " " + spell(I.In[1]));
  case Op::Guard:
    return writeTest(I, I.Operator, Out.failure(I.Fails, spell(I.In[0])));
  case Op::Call:
    return writeCall(I);
  case Op::Read:
    return Out.emit("r" + Twine(letterOf(I.Out->Ty)) + " " + spell(*I.Out),
                    I.Fails.Site);
  case Op::Write:
    return Out.emit("w" + Twine(letterOf(I.In[0].Ty)) + " " + spell(I.In[0]),
                    I.Fails.Site);
  case Op::Jump:
    return writeJump(I.Next[0], Following);
  case Op::Branch:
    return writeBranch(I, Following);
  case Op::Return:
    return writeReturn(I);
  case Op::Fail:
    return Out.emitTo("jmp", Out.failure(I.Fails));
  }
}

void FunctionWriter::writeBinary(const ir::Instruction &I, BinaryOp Operator,
                                 StringRef Result) {
  Value Left = I.In[0], Right = I.In[1];
  // The course's machine takes '>' for "neither less nor equal", which holds
  // for NaN.
  if (Left.Ty == Type::Float &&
      (Operator == BinaryOp::Greater || Operator == BinaryOp::GreaterEqual)) {
    Operator =
        Operator == BinaryOp::Greater ? BinaryOp::Less : BinaryOp::LessEqual;
    std::swap(Left, Right);
  }
  Out.emit(nameOf(Operator) + " " + Result + " " + spell(Left) + " " +
           spell(Right));
}

/// Jumps to Target if 'In[0] Operator In[1]'.
void FunctionWriter::writeTest(const ir::Instruction &I, BinaryOp Operator,
                               Label Target) {
  if (Operator == BinaryOp::NotEqual &&
      I.In[1] == Value::integer(0, Type::Bool))
    return Out.emitTo("jt " + spell(I.In[0]), Target);
  std::string Flag = operand("gd", Type::Bool, cell::Flag);
  writeBinary(I, Operator, Flag);
  Out.emitTo("jt " + Flag, Target);
}

void FunctionWriter::writeBranch(const ir::Instruction &I,
                                 const ir::BasicBlock *Following) {
  // A test of floats has no opposite, because of NaN. A boolean needs no test,
  // so its opposite would cost as much as the jump that it saves.
  Type::Kind Ty = I.In[0].Ty;
  if (I.Next[0] == Following && Ty != Type::Float && Ty != Type::Bool)
    return writeTest(I, ir::negated(I.Operator), Labels[I.Next[1]->Index]);
  writeTest(I, I.Operator, Labels[I.Next[0]->Index]);
  writeJump(I.Next[1], Following);
}

void FunctionWriter::writeJump(const ir::BasicBlock *Target,
                               const ir::BasicBlock *Following) {
  if (Target != Following)
    Out.emitTo("jmp", Labels[Target->Index]);
}

void FunctionWriter::writeCall(const ir::Instruction &I) {
  for (auto [Index, Argument] : llvm::enumerate(I.In))
    Out.emit(":= " + operand("ld", Argument.Ty, -Frame::parameter(Index)) +
             " " + spell(Argument));
  Label Back = Out.newLabel();
  Out.emitTo(":= " + operand("ld", Type::Int, -Frame::ReturnLine), Back);
  Out.emitTo("jmp", Program.Entries.lookup(I.Callee));
  Out.place(Back);
  if (I.Out)
    Out.emit(":= " + spell(*I.Out) + " " +
             operand("gd", I.Out->Ty, cell::Result));
}

void FunctionWriter::writeReturn(const ir::Instruction &I) {
  if (!I.In.empty())
    Out.emit(":= " + operand("gd", I.In[0].Ty, cell::Result) + " " +
             spell(I.In[0]));
  std::string Line = local("ld", Type::Int, Frame::ReturnLine);
  if (Top)
    Out.emit("ret " + Line + " " + local("ld", Type::Int, Frame::SavedSP));
  else
    Out.emit("jmp " + Line);
}

static void optimize(ir::Function &F) {
  // Lowering leaves copies and short blocks, which would hide facts from the
  // passes that follow.
  ir::removeDeadStores(F);
  ir::simplifyJumps(F);

  ir::numberValues(F);
  ir::propagateRanges(F);

  // Decided branches let blocks merge, and new constants can be folded.
  ir::simplifyJumps(F);
  ir::numberValues(F);
  ir::removeDeadStores(F);
  ir::simplifyJumps(F);

  // Inversion copies only short tests, so it comes after they have shrunk. Each
  // copy may then simplify in its new block.
  ir::invertLoops(F);
  ir::simplifyJumps(F);
  ir::numberValues(F);
  ir::removeDeadStores(F);
  ir::simplifyJumps(F);
}

MachineCode decaf::generateLm(const Program &P, bool Optimize, SiteTable &Sites,
                              DiagnosticEngine &Diags) {
  Layout Shared;
  Shared.Optimize = Optimize;
  Assembler &Out = Shared.Out;
  size_t MaxParameters = 0;
  for (const FunctionDecl *F : P.Functions) {
    Shared.Entries[F] = Out.newLabel();
    MaxParameters = std::max(MaxParameters, F->Parameters.size());
  }
  Shared.StackLimit = cell::End + SmallFrame + Frame::parameter(MaxParameters);

  int64_t Free = cell::End;
  for (const VarDecl *Var : P.Globals) {
    Shared.GlobalAddresses.push_back(Free);
    Free += static_cast<int64_t>(Var->Ty->size());
    Shared.StackLimit += static_cast<int64_t>(Var->Ty->size());
    if (Shared.StackLimit > MemorySize) {
      Diags.report(Diag::TooLargeForMachine, Var->Id.range(), Shared.StackLimit,
                   MemorySize);
      return MachineCode();
    }
  }

  Label Halt = Out.newLabel();
  Out.emitTo(":= " + operand("ld", Type::Int, -Frame::ReturnLine), Halt);
  Out.emitTo("jmp", Shared.Entries.lookup(P.Main));
  for (const FunctionDecl *Source : P.Functions) {
    ir::Function F = ir::lower(*Source, Sites);
    if (Optimize)
      optimize(F);
    FunctionWriter(Shared, F).write();
  }
  return Out.finish(P.File, Halt);
}
