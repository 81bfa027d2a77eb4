#include "Warnings.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/AST/Walk.h"
#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Text.h"

using namespace decaf;

namespace {

class WarningVisitor {
public:
  WarningVisitor(const DialectRules &Rules, DiagnosticEngine &Diags)
      : Rules(Rules), Diags(Diags) {}

  void visit(const Stmt &S) {
    if (const auto *Declaration = dyn_cast<Declare>(&S))
      warnIfUnused(Declaration->Vars);
    if (const auto *Update = dyn_cast<Assign>(&S); Update && Update->Op)
      checkDivisor(*Update->Op, *Update->Value);
    forEachChild(
        S, [&](const Expr &E) { visit(E, /*IsUsed=*/!isa<CallStmt>(S)); },
        [&](const Stmt &Child) { visit(Child); });
  }

  void warnIfUnused(ArrayRef<VarDecl *> Vars) {
    for (const VarDecl *Var : Vars)
      if (!Var->IsUsed)
        Diags.report(Diag::UnusedVariable, Var->Id.range(),
                     quoted(Var->Id.Text));
  }

private:
  void visit(const Expr &E, bool IsUsed) {
    if (const auto *S = dyn_cast<Subscript>(&E))
      checkBounds(*S);
    else if (const auto *B = dyn_cast<Binary>(&E))
      checkDivisor(B->Op, *B->Right);
    else if (const auto *C = dyn_cast<Callout>(&E))
      checkCallout(*C, IsUsed);
    else if (isa<Call>(E) && IsUsed)
      checkResult(cast<Call>(E));
    forEachChild(E, [&](const Expr &Child) { visit(Child, /*IsUsed=*/true); });
  }

  void checkBounds(const Subscript &S) {
    std::optional<int64_t> Index = constantValue(*S.Index);
    int64_t Length = S.Base->Ty->length();
    if (!Index || (*Index >= 0 && *Index < Length))
      return;
    Name Array = S.array().Var->Id;
    Diags
        .report(Diag::ConstantOutOfBounds, S.Index->Range, *Index,
                quoted(Array.Text), counted(Length, "element"))
        .note(Array.range(), quoted(Array.Text) + " is declared here");
  }

  void checkDivisor(BinaryOp Op, const Expr &Right) {
    if (isDivision(Op) && constantValue(Right) == 0)
      Diags
          .report(Diag::ZeroDivisor, Right.Range,
                  Op == BinaryOp::Divide ? "division" : "remainder")
          .note({}, "reaching this is a run-time error");
  }

  void checkCallout(const Callout &C, bool IsUsed) {
    const CFunction *Known = findCFunction(C.Symbol->Value);
    if (IsUsed && C.Ty->is(Type::Int) && Known &&
        Known->Does == CFunction::ReturnsPointer)
      Diags.report(Diag::PointerResult, C.Range, quoted(Known->Name))
          .help("keep the pointer in C code of your own, and link that file");
    if (Known && Known->Does == CFunction::ReturnsTwice)
      Diags.report(Diag::ReturnsTwice, C.Range, quoted(Known->Name))
          .help("leave a nest of calls with 'return', and keep such jumps "
                "within C code");
    warnAboutFormat(C, Rules, Diags);
  }

  void checkResult(const Call &C) {
    if (C.Callee->MayOmitResult && Reported.insert(C.Callee).second)
      Diags.report(Diag::MissingReturn, C.Callee->Id.range(), quoted(C.Id.Text))
          .note(C.Range, "that is a run-time error where this call uses it");
  }

  const DialectRules &Rules;
  DiagnosticEngine &Diags;
  llvm::DenseSet<const FunctionDecl *> Reported;
};

} // namespace

void decaf::warnAboutProgram(const Program &P, const DialectRules &Rules,
                             DiagnosticEngine &Diags) {
  WarningVisitor W(Rules, Diags);
  W.warnIfUnused(P.Globals);
  for (const FunctionDecl *F : P.Functions)
    W.visit(*F->Body);
}
