// Declaring and finding names, and guessing what a missing one was meant to be.

#include "Checker.h"

#include "decaf/Basic/CLibrary.h"
#include "decaf/Lex/Token.h"

using namespace decaf;

// Rule 1: no name is declared twice in a scope.
void Checker::declare(Decl &D) {
  Decl *Earlier = Names.declare(D);
  if (!Earlier)
    return;
  Diags.report(Diag::Redeclared, D.Id.range(), quoted(D.Id.Text))
      .note(Earlier->Id.range(), "the first declaration is here");
  // A later use may mean either declaration, so it is not checked against the
  // first.
  auto *Var = dyn_cast<VarDecl>(Earlier);
  const auto *NewVar = dyn_cast<VarDecl>(&D);
  if (Var && NewVar && Var->Ty != NewVar->Ty)
    Var->Ty = Type::get(Type::Invalid);
  else if (isa<FunctionDecl>(Earlier) && isa<FunctionDecl>(D))
    cast<FunctionDecl>(Earlier)->HasBrokenSignature = true;
  else if (Earlier->Kind != D.Kind)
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
  if (Other) {
    Diagnostic D = Wanted == DeclKind::Function
                       ? makeDiagnostic(Diag::NotAFunction, Id.range(), Quoted,
                                        Rules.FunctionWord)
                       : makeDiagnostic(Diag::NotAVariable, Id.range(), Quoted,
                                        isa<ImportDecl>(Other)
                                            ? "an import"
                                            : "a " + Rules.FunctionWord.str());
    return reject(D.note(Other->Id.range(), "it is declared here"));
  }

  for (const Decl *Later : TheProgram.Decls)
    if (Later->Id.Text == Id.Text)
      return reject(
          makeDiagnostic(Diag::UsedBeforeDeclaration, Id.range(), Quoted)
              .note(Later->Id.range(), "move this declaration above the use"));

  if (Wanted == DeclKind::Function && Rules.Callouts && findCFunction(Id.Text))
    return reject(makeDiagnostic(Diag::CallWithoutCallout, Id.range(), Quoted,
                                 "a callout")
                      .help("write 'callout(\"" + Id.Text + "\", ...)'"));

  if (Wanted == DeclKind::Function && Rules.Imports && findCFunction(Id.Text)) {
    std::string Import = ("import " + Id.Text + ";").str();
    SourceRange Top = rangeOf(Diags.sources().mainText().take_front(0));
    // One import serves every method.
    TheProgram.SkippedNames.insert(Id.Text);
    return reject(makeDiagnostic(Diag::CallWithoutCallout, Id.range(), Quoted,
                                 "an import")
                      .fix("put '" + Import + "' at the top of the file",
                           {{Top, Import + "\n"}}));
  }

  Diagnostic D = makeDiagnostic(Diag::Undeclared, Id.range(), Quoted);
  if (!DeferErrors)
    helpWithUndeclared(D, Id, Wanted);
  return reject(std::move(D));
}

/// Whether the keyword, if it is mistyped, parses as a name of this kind.
static bool canPassFor(DeclKind Kind, Tok Keyword, const DialectRules &Rules) {
  using enum Tok;
  if (Kind == DeclKind::Var)
    return Keyword == KwTrue || Keyword == KwFalse;
  return llvm::is_contained({KwReturn, KwCallout, KwLen, KwCin, KwCout, KwFin,
                             KwFout, KwIfstream, KwOfstream, KwClose,
                             KwWriteInt, KwWriteFloat, KwWriteChar},
                            Keyword) ||
         (Rules.LongType && (Keyword == KwInt || Keyword == KwLong));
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
  if (Wanted == DeclKind::Function && Rules.Imports && Id.Text == "callout") {
    D.help(
        Rules.Title +
        " has no callouts: 'import' the C function, and call it by its name");
    return;
  }
  if (Wanted == DeclKind::Function && Rules.WideInt && Id.Text == "long") {
    D.help(Rules.Title + " has no casts: every 'int' has 64 bits",
           {{Id.range(), ""}});
    return;
  }
  if (Wanted == DeclKind::Function && Id.Text == "len") {
    D.help(Rules.Title +
           " has no 'len': write the size from the array's declaration");
    return;
  }

  SmallVector<StringRef> Candidates;
  for (const Decl *Visible : llvm::reverse(Names.all()))
    if (isa<VarDecl>(Visible) == (Wanted == DeclKind::Var))
      Candidates.push_back(Visible->Id.Text);
  size_t Declared = Candidates.size();
  for (const Spelling &S : allSpellings())
    if (S.isIn(Rules.Id) && canPassFor(Wanted, S.Kind, Rules))
      Candidates.push_back(S.Text);
  if (StringRef Meant = nearestWord(Id.Text, Candidates); !Meant.empty())
    D.fix(
        "did you mean " + quoted(Meant) + "?", {{Id.range(), Meant.str()}},
        /*IsCertain=*/Meant.equals_insensitive(Id.Text) &&
            llvm::is_contained(llvm::drop_begin(Candidates, Declared), Meant));
  else if (Wanted == DeclKind::Function && Rules.Imports)
    D.help("a C function needs 'import " + Id.Text +
           ";' at the top of the file");
}
