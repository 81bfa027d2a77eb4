#include "ChooseDialect.h"

#include "decaf/Basic/Text.h"
#include "decaf/Sema/Sema.h"
#include "llvm/ADT/SmallSet.h"

using namespace decaf;

void decaf::repairProgram(const Lexer &Lex, ASTContext &Ctx,
                          DiagnosticEngine &Diags, Program &P) {
  repairSyntax(Lex, Ctx, Diags, P,
               [&](Program &Tree, ASTContext &Arena, DiagnosticEngine &Errors) {
                 checkProgram(Tree, Lex.rules(), Arena, Errors);
               });
}

namespace {

/// A trial parse of some text in some dialect, whose errors are not shown.
struct Trial {
  Trial(const DialectRules &Rules, StringRef Name, StringRef Text)
      : Lex(Sources.add(Name, Text.str(), Diags), Rules, Sources, Diags) {
    Diags.ignoreAllWarnings();
  }

  /// Counts the errors of a program with a 'main', if its syntax has at most
  /// MaxTypos typos and no other mistake. Empty otherwise.
  std::optional<unsigned> countErrors(unsigned MaxTypos) {
    if (MaxTypos == 0)
      Diags.giveUpAtFirstError();
    ASTContext Ctx;
    Program Tree;
    parseProgram(Lex, Ctx, Diags, Tree);
    // One typo may have caused several errors.
    if (Diags.hasErrors() && Diags.errorCount() <= 4 * MaxTypos)
      repairProgram(Lex, Ctx, Diags, Tree);
    auto IsTypo = [](const Diagnostic &D) {
      return llvm::is_contained({Diag::Expected, Diag::MissingSemicolon,
                                 Diag::UnclosedBrace, Diag::NoSuchOperator,
                                 Diag::WrongAssignment, Diag::NoSuchType},
                                D.Kind);
    };
    if (Diags.errorCount() > MaxTypos || !llvm::all_of(Diags.all(), IsTypo) ||
        llvm::none_of(Tree.Decls,
                      [](const Decl *D) { return D->Id.Text == "main"; }))
      return std::nullopt;
    checkProgram(Tree, Lex.rules(), Ctx, Diags);
    return Diags.errorCount();
  }

  SourceManager Sources;
  DiagnosticEngine Diags{Sources};
  Lexer Lex;
};

} // namespace

static bool startsProgram(Tok Kind) {
  return llvm::is_contained(
      {Tok::KwImport, Tok::KwInt, Tok::KwLong, Tok::KwBoolean, Tok::KwVoid},
      Kind);
}

/// With Lenient, a mistyped keyword counts as that keyword.
static Tok firstToken(StringRef Text, bool Lenient = false) {
  Trial Reading(rulesOf(Dialect::MIT2025), "", Text);
  Token First = Reading.Lex.next();
  if (Lenient && First.is(Tok::Identifier))
    for (const Spelling &S : allSpellings())
      if (S.Kind >= Tok::KwAnd && S.isIn(Dialect::MIT2025) &&
          typoDistance(First.Text, S.Text, 1) <= 1 && startsProgram(S.Kind))
        return S.Kind;
  return First.Kind;
}

Dialect decaf::chooseDialect(StringRef Name, StringRef Text, bool CourseMode) {
  Dialect Implied = dialectForExtension(Name).value_or(Dialect::MIT);
  if (Implied != Dialect::MIT)
    return Implied;
  // The tests of 2010's scanner and parser may start with anything.
  bool IsLater = CourseMode ? firstToken(Text) == Tok::KwImport
                            : startsProgram(firstToken(Text, /*Lenient=*/true));
  return IsLater ? Dialect::MIT2025 : Dialect::MIT;
}

/// Counts the kinds of token in Text that Having has and Lacking lacks.
static unsigned countForeignTokens(const DialectRules &Having,
                                   const DialectRules &Lacking,
                                   StringRef Text) {
  Trial Reading(Having, "", Text);
  llvm::SmallSet<Tok, 8> Kinds;
  for (Token T = Reading.Lex.next(); !T.is(Tok::End); T = Reading.Lex.next())
    if (!T.IsMalformed && !dialectHas(Lacking.Id, T.Kind))
      Kinds.insert(T.Kind);
  return Kinds.size();
}

/// The dialects that a file which fails as Own may be in. The likelier come
/// first: an edition with the same width of 'int', then the latest edition.
static SmallVector<Dialect> alternativesTo(const DialectRules &Own,
                                           Stage Failed, StringRef Text) {
  using enum Dialect;
  SmallVector<Dialect> Result;
  if (Own.WideInt)
    Result = {MIT2019, MIT2024, MIT2025};
  else if (Own.isMIT() || firstToken(Text) == Tok::KwImport)
    Result = {MIT2025, MIT2019, MIT2024};
  // A small program in a later edition of MIT Decaf, with a typo in it, may
  // well be legal MiniC. So another dialect is considered only if the program
  // has one of its tokens that Own lacks.
  for (Dialect Other : {MIT, Sharif, MiniC, SPL})
    if (Own.Imports ? countForeignTokens(rulesOf(Other), Own, Text) > 0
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
  if (Text.size() > Largest ||
      (!Text.contains("main") && !Text.contains("#include")))
    return;
  auto Suggest = [&](const DialectRules &Other, StringRef Verb) {
    Diagnostic &D = Diags.keepFirstErrorOnly();
    // --fix must not rewrite the file into the wrong dialect.
    for (Diagnostic::Help &Help : D.Helps)
      Help.IsCertain = false;
    D.note({}, "this file " + Verb + " " + Other.Title +
                   "; try --lang=" + Other.Flag);
  };
  SmallVector<Dialect> Alternatives = alternativesTo(Own, Failed, Text);
  for (Dialect Id : Alternatives)
    if (Trial(rulesOf(Id), Name, Text).countErrors(/*MaxTypos=*/0) == 0U)
      return Suggest(rulesOf(Id),
                     Failed == Stage::Parse ? "parses as" : "is legal");

  if (Failed == Stage::Check)
    return;
  // Otherwise look for a dialect whose tokens the file uses, and in which it
  // has fewer errors.
  constexpr unsigned MaxTypos = 3;
  unsigned Fewest = UINT_MAX;
  const DialectRules *Best = nullptr;
  for (Dialect Id : Alternatives) {
    const DialectRules &Other = rulesOf(Id);
    unsigned MaxErrors = Diags.errorCount() - 1;
    if (!Own.Imports || !Other.Imports) {
      unsigned For = countForeignTokens(Other, Own, Text),
               Against = For ? countForeignTokens(Own, Other, Text) : 0;
      if (For <= 2 * Against)
        continue;
      // One error may stand for a whole file that Own could only skip.
      if (For > 1 && Against == 0)
        ++MaxErrors;
    }
    std::optional<unsigned> Errors =
        MaxErrors ? Trial(Other, Name, Text).countErrors(MaxTypos)
                  : std::nullopt;
    if (Errors && *Errors <= MaxErrors && *Errors < Fewest) {
      Fewest = *Errors;
      Best = &Other;
    }
  }
  if (Best)
    Suggest(*Best, "looks like");
}
