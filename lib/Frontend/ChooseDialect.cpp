#include "ChooseDialect.h"

#include "decaf/Parse/Parse.h"
#include "decaf/Sema/Sema.h"

using namespace decaf;

namespace {

/// A silent reading of some text in some dialect, up to its first error.
struct Trial {
  Trial(const DialectRules &Rules, StringRef Name, StringRef Text)
      : Lex(Sources.add(Name, Text.str(), Diags), Rules, Sources, Diags) {
    Diags.giveUpAtFirstError();
  }

  bool passes(Stage Last) {
    ASTContext Ctx;
    Program Tree;
    parseProgram(Lex, Ctx, Diags, Tree);
    if (Last == Stage::Check && !Diags.hasErrors())
      checkProgram(Tree, Lex.rules(), Ctx, Diags);
    return !Diags.hasErrors() && llvm::any_of(Tree.Decls, [](const Decl *D) {
      return D->Id.Text == "main";
    });
  }

  SourceManager Sources;
  DiagnosticEngine Diags{Sources};
  Lexer Lex;
};

} // namespace

static Tok firstToken(StringRef Text) {
  return Trial(rulesOf(Dialect::MIT2025), "", Text).Lex.next().Kind;
}

Dialect decaf::chooseDialect(StringRef Name, StringRef Text, bool CourseMode) {
  Dialect Implied = dialectForExtension(Name).value_or(Dialect::MIT);
  if (Implied != Dialect::MIT)
    return Implied;
  Tok First = firstToken(Text);
  // The tests of 2010's scanner and parser may start with anything.
  bool IsDeclaration =
      !CourseMode &&
      llvm::is_contained({Tok::KwInt, Tok::KwLong, Tok::KwBoolean, Tok::KwVoid},
                         First);
  return First == Tok::KwImport || IsDeclaration ? Dialect::MIT2025
                                                 : Dialect::MIT;
}

/// A small program of today with a slip in it may well be legal MiniC. It is
/// taken for that only if it has a token that Own lacks.
static bool hasForeignToken(const DialectRules &Other, const DialectRules &Own,
                            StringRef Text) {
  Trial Reading(Other, "", Text);
  for (Token T = Reading.Lex.next(); !T.is(Tok::End); T = Reading.Lex.next())
    if (!dialectHas(Own.Id, T.Kind) && !T.is(Tok::KwBoolean))
      return true;
  return false;
}

/// The likelier ones first: an edition with the same 'int', then today's.
static SmallVector<Dialect> alternativesTo(const DialectRules &Own,
                                           Stage Failed, StringRef Text) {
  using enum Dialect;
  SmallVector<Dialect> Result;
  if (Own.WideInt)
    Result = {MIT2019, MIT2024, MIT2025};
  else if (Own.isMIT() || firstToken(Text) == Tok::KwImport)
    Result = {MIT2025, MIT2019, MIT2024};
  for (Dialect Other : {MIT, Sharif, MiniC, SPL})
    if (Own.Imports ? hasForeignToken(rulesOf(Other), Own, Text)
                    : Failed == Stage::Parse)
      Result.push_back(Other);
  llvm::erase(Result, Own.Id);
  return Result;
}

void decaf::suggestDialect(DiagnosticEngine &Diags, const DialectRules &Own,
                           Stage Failed) {
  StringRef Name = Diags.sources().fileNames().front(),
            Text = Diags.sources().mainText();
  // Nobody mistakes the language of a huge file, and a refusal must be quick.
  constexpr size_t Largest = 1 << 20;
  if (Text.size() > Largest)
    return;
  auto Suggest = [&](const DialectRules &Other) {
    Diags.keepFirstErrorOnly().note(
        {}, "this file " +
                Twine(Failed == Stage::Parse ? "parses as " : "is legal ") +
                Other.Title + "; try --lang=" + Other.Flag);
  };
  const DialectRules *OnlyParses = nullptr;
  for (Dialect Id : alternativesTo(Own, Failed, Text)) {
    const DialectRules &Other = rulesOf(Id);
    if (!Trial(Other, Name, Text).passes(Stage::Parse))
      continue;
    if (Trial(Other, Name, Text).passes(Stage::Check))
      return Suggest(Other);
    if (!OnlyParses)
      OnlyParses = &Other;
  }
  if (OnlyParses && Failed == Stage::Parse)
    Suggest(*OnlyParses);
}
