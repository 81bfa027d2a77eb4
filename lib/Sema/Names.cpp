// Declaring and finding names, and guessing what a missing one was meant to be.

#include "Checker.h"

#include "decaf/Basic/CLibrary.h"

using namespace decaf;

// Rule 1: no name is declared twice in a scope.
void Checker::declare(Decl &D) {
  Decl *Earlier = Names.declare(D);
  if (!Earlier)
    return;
  Diags.report(Diag::Redeclared, D.Id.range(), quoted(D.Id.Text))
      .note(Earlier->Id.range(), "the first declaration is here");
  // Later uses may mean either declaration, so none is held to the first.
  auto *Var = dyn_cast<VarDecl>(Earlier);
  const auto *NewVar = dyn_cast<VarDecl>(&D);
  if (Var && NewVar && Var->Ty != NewVar->Ty)
    Var->Ty = Type::get(Type::Invalid);
  else if (!Var && !NewVar)
    cast<FunctionDecl>(Earlier)->HasBrokenSignature = true;
  else if (!Var || !NewVar)
    TheProgram.SkippedNames.insert(D.Id.Text);
}

// Rules 2 and 9: a location names a variable that is already declared.
Expr *Checker::checkVarRef(VarRef &Ref) {
  Decl *Found = Names.lookup(Ref.Id.Text);
  Ref.Var = dyn_cast_if_present<VarDecl>(Found);
  if (!Ref.Var)
    return rejectUndeclared(Ref.Id, DeclKind::Var);
  Ref.Var->IsUsed = true;
  Ref.Ty = Ref.Var->Ty;
  return &Ref;
}

/// Reports that Id is not a visible declaration of the Wanted kind.
Expr *Checker::rejectUndeclared(Name Id, DeclKind Wanted) {
  const Decl *Other = Names.lookup(Id.Text);
  bool IsKnownMissing = !Other && !ReportedNames.insert(Id.Text).second;
  if (Diags.hasGivenUp() || TheProgram.SkippedNames.contains(Id.Text) ||
      (IsKnownMissing && !DeferErrors))
    return Ctx.create<InvalidExpr>(Id.range());

  std::string Quoted = quoted(Id.Text);
  if (Other)
    return reject(makeDiagnostic(Wanted == DeclKind::Var ? Diag::NotAVariable
                                                         : Diag::NotAFunction,
                                 Id.range(), Quoted, Rules.FunctionWord)
                      .note(Other->Id.range(), "it is declared here"));

  for (const Decl *Later : TheProgram.Decls)
    if (Later->Id.Text == Id.Text)
      return reject(
          makeDiagnostic(Diag::UsedBeforeDeclaration, Id.range(), Quoted)
              .note(Later->Id.range(), "move this declaration above the use"));

  if (Wanted == DeclKind::Function && Rules.Callouts && findCFunction(Id.Text))
    return reject(makeDiagnostic(Diag::CallWithoutCallout, Id.range(), Quoted)
                      .help("write 'callout(\"" + Id.Text + "\", ...)'"));

  Diagnostic D = makeDiagnostic(Diag::Undeclared, Id.range(), Quoted);
  if (!DeferErrors)
    helpWithUndeclared(D, Id, Wanted);
  return reject(std::move(D));
}

void Checker::helpWithUndeclared(Diagnostic &D, Name Id, DeclKind Wanted) {
  for (const VarDecl *Gone : llvm::reverse(Locals)) {
    if (Gone->Id.Text == Id.Text) {
      D.note(Gone->Id.range(), "the scope of this declaration has ended");
      return;
    }
  }
  if (Wanted == DeclKind::Function &&
      llvm::is_contained({"printf", "puts", "putchar", "print"}, Id.Text)) {
    D.help("a program prints with " + Rules.HowToPrint);
    return;
  }

  SmallVector<StringRef> Candidates;
  for (const Decl *Visible : llvm::reverse(Names.all()))
    if (Visible->Kind == Wanted)
      Candidates.push_back(Visible->Id.Text);
  if (Wanted == DeclKind::Var)
    Candidates.append({"true", "false"});
  if (StringRef Meant = nearestWord(Id.Text, Candidates); !Meant.empty())
    D.help("did you mean " + quoted(Meant) + "?", {{Id.range(), Meant.str()}});
}
