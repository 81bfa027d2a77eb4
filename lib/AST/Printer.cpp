#include "decaf/AST/Printer.h"

#include "decaf/AST/Walk.h"
#include "decaf/Basic/Text.h"
#include "decaf_runtime.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/raw_ostream.h"

using namespace decaf;

static std::string labelOf(const Expr &E) {
  switch (E.Kind) {
  case ExprKind::Invalid:
    return "Invalid";
  case ExprKind::IntLiteral: {
    int64_t Value = cast<IntLiteral>(E).Value;
    if (E.Ty->is(Type::Bool))
      return Value ? "Literal true" : "Literal false";
    return "Literal " + std::to_string(Value);
  }
  case ExprKind::FloatLiteral: {
    char Text[DECAF_FLOAT_TEXT_SIZE];
    decaf_format_float(Text, cast<FloatLiteral>(E).Value);
    return std::string("Literal ") + Text;
  }
  case ExprKind::StringLiteral: {
    std::string Label = "Literal \"";
    llvm::raw_string_ostream(Label).write_escaped(cast<StringLiteral>(E).Value);
    return Label + "\"";
  }
  case ExprKind::VarRef:
    return "VarRef " + cast<VarRef>(E).Id.Text.str();
  case ExprKind::Subscript:
    return "Subscript";
  case ExprKind::Unary: {
    constexpr const char *Labels[] = {"Unary -", "Unary !", "Unary len"};
    return Labels[static_cast<size_t>(cast<Unary>(E).Op)];
  }
  case ExprKind::Binary:
    return "Binary " + nameOf(cast<Binary>(E).Op).str();
  case ExprKind::Convert:
    return "Convert";
  case ExprKind::Call:
    return "Call " + cast<Call>(E).Id.Text.str();
  case ExprKind::Callout:
    return "Callout " + printable(cast<Callout>(E).Symbol->Value);
  }
  llvm_unreachable("unknown expression");
}

static std::string labelOf(const Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block:
    return "Block";
  case StmtKind::Declare:
    return "Declare";
  case StmtKind::Assign:
    if (std::optional<BinaryOp> Op = cast<Assign>(S).Op)
      return "Assign " + nameOf(*Op).str() + "=";
    return "Assign";
  case StmtKind::CallStmt:
    return "CallStmt";
  case StmtKind::If:
    return "If";
  case StmtKind::Loop:
    return "Loop";
  case StmtKind::RangeFor:
    return "RangeFor " + cast<RangeFor>(S).Index->Id.Text.str();
  case StmtKind::Return:
    return "Return";
  case StmtKind::Break:
    return "Break";
  case StmtKind::Continue:
    return "Continue";
  case StmtKind::Read:
    return cast<Read>(S).Through == Stream::File ? "Read file" : "Read";
  case StmtKind::Write:
    return cast<Write>(S).Through == Stream::File ? "Write file" : "Write";
  case StmtKind::FileStmt: {
    constexpr const char *Actions[] = {"OpenInput", "OpenOutput", "Close"};
    return Actions[cast<FileStmt>(S).Does];
  }
  }
  llvm_unreachable("unknown statement");
}

namespace {

class Printer {
public:
  Printer(const SourceManager &Sources, raw_ostream &OS)
      : Sources(Sources), OS(OS) {}

  void print(const Decl &D) {
    llvm::SaveAndRestore Nested(Depth, Depth + 1);
    if (isa<ImportDecl>(D))
      return line("Import " + D.Id.Text, nullptr, D.Id.loc());
    if (const auto *Var = dyn_cast<VarDecl>(&D)) {
      line((Var->IsConst ? "Const " : "Var ") + D.Id.Text, Var->Ty, D.Id.loc());
      for (const Expr *Value : Var->Initializer)
        print(*Value);
      return;
    }
    const auto &Function = cast<FunctionDecl>(D);
    line("Function " + D.Id.Text, Function.Result, D.Id.loc());
    for (const VarDecl *Parameter : Function.Parameters)
      print(*Parameter);
    print(*Function.Body);
  }

private:
  void print(const Stmt &S) {
    llvm::SaveAndRestore Nested(Depth, Depth + 1);
    line(labelOf(S), nullptr, S.Range.Start);
    if (const auto *Declaration = dyn_cast<Declare>(&S))
      for (const VarDecl *Var : Declaration->Vars)
        print(*Var);
    forEachChild(
        S, [&](const Expr &Child) { print(Child); },
        [&](const Stmt &Child) { print(Child); });
  }

  void print(const Expr &E) {
    llvm::SaveAndRestore Nested(Depth, Depth + 1);
    line(labelOf(E), E.Ty, E.Range.Start);
    forEachChild(E, [&](const Expr &Child) { print(Child); });
  }

  void line(const Twine &Label, const Type *Ty, SourceLoc Loc) {
    // Past this depth a number stands in for the spaces, which would make the
    // output quadratic.
    constexpr unsigned DeepestIndent = 100;
    OS.indent(2 * std::min(Depth, DeepestIndent));
    if (Depth > DeepestIndent)
      OS << '(' << Depth << ") ";
    OS << Label;
    if (Ty)
      OS << " : " << Ty->spelling();
    Position At = Sources.position(Loc);
    OS << " <" << At.Line << ':' << At.Column << ">\n";
  }

  const SourceManager &Sources;
  raw_ostream &OS;
  unsigned Depth = 0;
};

} // namespace

void decaf::printAST(const Program &P, const SourceManager &Sources,
                     raw_ostream &OS) {
  OS << "Program " << printable(P.File) << '\n';
  Printer Tree(Sources, OS);
  for (const Decl *D : P.Decls)
    Tree.print(*D);
}
