#include "Names.h"

#include "decaf/AST/Walk.h"
#include "decaf/Basic/Diagnostic.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

Names::Names(Compilation &Source)
    : Sources(Source.diagnostics().sources()), Tokens(Source.tokens()) {
  for (const Decl *D : Source.program().Decls) {
    add(*D, Tokens.size());
    const auto *Function = dyn_cast<FunctionDecl>(D);
    if (!Function)
      continue;
    for (const VarDecl *Parameter : Function->Parameters)
      add(*Parameter, indexOf(Function->Body->Close.Start));
    addLocals(*Function->Body, 0);
  }
}

size_t Names::indexOf(SourceLoc Loc) const {
  auto IsOver = [&](const Token &T) {
    return !Sources.isBefore(Loc, T.range().End);
  };
  return llvm::partition_point(ArrayRef(Tokens).drop_back(), IsOver) -
         Tokens.data();
}

void Names::add(const Decl &D, size_t End) {
  size_t Start = indexOf(D.Id.loc());
  Scopes.push_back({&D, Start, Start, End});
}

void Names::addLocals(const Stmt &S, size_t End) {
  if (const auto *Inner = dyn_cast<Block>(&S))
    End = indexOf(Inner->Close.Start);
  if (const auto *Declaration = dyn_cast<Declare>(&S))
    for (const VarDecl *Var : Declaration->Vars)
      add(*Var, End);
  if (const auto *For = dyn_cast<RangeFor>(&S)) {
    add(*For->Index, indexOf(For->Body->Close.Start));
    Scopes.back().Resume = indexOf(For->Body->Range.Start);
  }
  forEachChild(
      S, [](const Expr &) {},
      [&](const Stmt &Child) { addLocals(Child, End); });
}

const Token *Names::nameAt(SourceLoc Loc) const {
  size_t At = indexOf(Loc);
  if (Tokens[At].is(Tok::Identifier) &&
      !Sources.isBefore(Loc, Tokens[At].loc()))
    return &Tokens[At];
  if (At > 0 && Tokens[At - 1].is(Tok::Identifier) &&
      Tokens[At - 1].range().End == Loc)
    return &Tokens[At - 1];
  return nullptr;
}

const Decl *Names::declarationOf(const Token &Name) const {
  for (const Scope &S : llvm::reverse(Scopes))
    if (S.holdsAt(&Name - Tokens.data()) && S.D->Id.Text == Name.Text)
      return S.D;
  // A global that is used too early is still the one that is meant.
  for (const Scope &S : Scopes)
    if (S.End == Tokens.size() && S.D->Id.Text == Name.Text)
      return S.D;
  return nullptr;
}

std::vector<SourceRange> Names::usesOf(const Decl &D) const {
  std::vector<SourceRange> Uses;
  for (const Token &T : Tokens)
    if (T.is(Tok::Identifier) && T.Text == D.Id.Text && declarationOf(T) == &D)
      Uses.push_back(T.range());
  return Uses;
}

std::vector<const Decl *> Names::visibleAt(SourceLoc Loc) const {
  const Token *Typed = nameAt(Loc);
  size_t At = Typed ? Typed - Tokens.data() : indexOf(Loc);
  std::vector<const Decl *> Visible;
  llvm::DenseSet<StringRef> Seen;
  for (const Scope &S : llvm::reverse(Scopes))
    if (At != S.Start && S.holdsAt(At) && Seen.insert(S.D->Id.Text).second)
      Visible.push_back(S.D);
  return Visible;
}

static std::string declarator(const Type &Ty, StringRef Name,
                              const DialectRules &Rules) {
  if (Ty.is(Type::Invalid))
    return Name.str();
  std::string Text =
      Ty.spelling(Rules.BoolWord, Rules.WideInt ? "int" : "long");
  return Text.insert(std::min(Text.find('['), Text.size()), " " + Name.str());
}

std::string decaf::signatureOf(const Decl &D, const DialectRules &Rules) {
  if (const auto *Var = dyn_cast<VarDecl>(&D))
    return (Var->IsConst ? "const " : "") +
           declarator(*Var->Ty, D.Id.Text, Rules);
  const auto *Function = dyn_cast<FunctionDecl>(&D);
  if (!Function)
    return "import " + D.Id.Text.str();
  SmallVector<std::string> Parameters;
  for (const VarDecl *Parameter : Function->Parameters)
    Parameters.push_back(signatureOf(*Parameter, Rules));
  return declarator(*Function->Result, D.Id.Text, Rules) + "(" +
         llvm::join(Parameters, ", ") + ")";
}
