// Translates a checked program into TPL, by the schemes of the SPL slides.

#include "Instruction.h"

#include "decaf/VM/CodeGen.h"

using namespace decaf;
using namespace decaf::tpl;

namespace {

class Translator {
public:
  Translator(const FunctionDecl &Main, SiteTable &Sites)
      : Main(Main), Sites(Sites) {}

  // STACKALLOC n, a STORE of 0 for each variable, then the statements.
  Code run() {
    Operand Count = {Operand::Literal,
                     static_cast<int32_t>(Main.Locals.size())};
    Out.push_back({.Op = Opcode::StackAlloc, .Arguments = {Count}});
    translate(*Main.Body);
    return std::move(Out);
  }

private:
  static Operand wordOf(const VarDecl &Var) {
    return {Operand::Word, static_cast<int32_t>(Var.Slot)};
  }
  const DecafSite *site(SourceLoc Loc) { return Sites.at(Loc, Main.Id.Text); }

  void translate(const Stmt &S);
  void translateIf(const If &S);
  void translateWhile(const Loop &S);
  /// Returns where the value is.
  Operand translate(const Expr &E);
  Operand compute(Opcode Op, Operand First, Operand Second = {});

  const FunctionDecl &Main;
  SiteTable &Sites;
  Code Out;
  unsigned Labels = 0;
  /// No register outlives its statement, so each statement starts at R1.
  int32_t Registers = 0;
};

} // namespace

void Translator::translate(const Stmt &S) {
  Registers = 0;
  switch (S.Kind) {
  case StmtKind::Block:
    for (const Stmt *Child : cast<Block>(S).Body)
      translate(*Child);
    return;
  case StmtKind::Declare:
    for (const VarDecl *Var : cast<Declare>(S).Vars)
      Out.push_back({.Op = Opcode::Store, .Result = wordOf(*Var)});
    return;
  case StmtKind::Assign:
    return Out.push_back({.Op = Opcode::Store,
                          .Arguments = {translate(*cast<Assign>(S).Value)},
                          .Result = translate(*cast<Assign>(S).Target)});
  case StmtKind::Write:
    // WRITEI supplies the line end that is the second operand.
    return Out.push_back({.Op = Opcode::WriteI,
                          .Arguments = {translate(*cast<Write>(S).Operands[0])},
                          .Origin = site(S.Range.Start)});
  case StmtKind::If:
    return translateIf(cast<If>(S));
  case StmtKind::Loop:
    return translateWhile(cast<Loop>(S));
  default:
    llvm_unreachable("the machine's language has no such statement");
  }
}

// test; JMP0 t,L1; then; JMP L2; LABEL L1; else; LABEL L2
void Translator::translateIf(const If &S) {
  unsigned Else = ++Labels, End = ++Labels;
  Out.push_back({.Op = Opcode::Jmp0,
                 .Arguments = {translate(*S.Condition)},
                 .Label = Else});
  translate(*S.Then);
  Out.push_back({.Op = Opcode::Jmp, .Label = End});
  Out.push_back({.Op = Opcode::Label, .Label = Else});
  translate(*S.Else);
  Out.push_back({.Op = Opcode::Label, .Label = End});
}

// LABEL L1; test; JMP0 t,L2; body; JMP L1; LABEL L2
void Translator::translateWhile(const Loop &S) {
  unsigned Test = ++Labels, End = ++Labels;
  Out.push_back({.Op = Opcode::Label, .Label = Test});
  Out.push_back({.Op = Opcode::Jmp0,
                 .Arguments = {translate(*S.Condition)},
                 .Label = End});
  translate(*S.Body);
  Out.push_back({.Op = Opcode::Jmp, .Label = Test});
  Out.push_back({.Op = Opcode::Label, .Label = End});
}

static Opcode opcodeOf(BinaryOp Op) {
  // clang-format off
  switch (Op) {
  case BinaryOp::Add:          return Opcode::AddI;
  case BinaryOp::Subtract:     return Opcode::SubI;
  case BinaryOp::Multiply:     return Opcode::MultI;
  case BinaryOp::Divide:       return Opcode::DivI;
  case BinaryOp::Less:         return Opcode::Lt;
  case BinaryOp::LessEqual:    return Opcode::Le;
  case BinaryOp::Greater:      return Opcode::Gt;
  case BinaryOp::GreaterEqual: return Opcode::Ge;
  case BinaryOp::Equal:        return Opcode::Eq;
  case BinaryOp::NotEqual:     return Opcode::Ne;
  case BinaryOp::And:          return Opcode::And;
  case BinaryOp::Or:           return Opcode::Or;
  default: llvm_unreachable("the machine's language has no such operator");
  }
  // clang-format on
}

Operand Translator::compute(Opcode Op, Operand First, Operand Second) {
  Out.push_back({Op, {First, Second}, {Operand::Register, ++Registers}});
  return Out.back().Result;
}

Operand Translator::translate(const Expr &E) {
  if (const auto *Literal = dyn_cast<IntLiteral>(&E))
    return {Operand::Literal, static_cast<int32_t>(Literal->Value)};
  if (const auto *Ref = dyn_cast<VarRef>(&E))
    return wordOf(*Ref->Var);
  // A boolean is 1 or 0 already.
  if (const auto *Conversion = dyn_cast<Convert>(&E))
    return translate(*Conversion->Operand);
  if (const auto *U = dyn_cast<Unary>(&E))
    return compute(U->Op == UnaryOp::Not ? Opcode::Not : Opcode::UMinus,
                   translate(*U->Operand));

  const auto &B = cast<Binary>(E);
  Operand Left = translate(*B.Left);
  Operand Result = compute(opcodeOf(B.Op), Left, translate(*B.Right));
  if (B.Op == BinaryOp::Divide)
    Out.back().Origin = site(B.operatorLoc());
  return Result;
}

static void print(const Instruction &I, raw_ostream &OS) {
  constexpr const char *Prefixes[] = {"", "$", "R"};
  OS << infoOf(I.Op).Name;
  for (auto [Index, Role] : llvm::enumerate(infoOf(I.Op).Operands)) {
    OS << (Index == 0 ? ' ' : ',');
    if (Role == 'l') {
      OS << 'L' << I.Label;
      continue;
    }
    const Operand &O = Role == 'r' ? I.Result : I.Arguments[Index];
    OS << Prefixes[O.Is] << O.Number;
  }
  OS << '\n';
}

MachineCode decaf::generateTPL(const Program &P, bool Optimize,
                               SiteTable &Sites) {
  Code Instructions = Translator(*P.Main, Sites).run();
  if (Optimize)
    optimize(Instructions);
  MachineCode Result;
  llvm::raw_string_ostream OS(Result.Text);
  for (auto [Index, I] : llvm::enumerate(Instructions)) {
    print(I, OS);
    if (I.Origin)
      Result.Origins[Index + 1] = I.Origin;
  }
  return Result;
}
