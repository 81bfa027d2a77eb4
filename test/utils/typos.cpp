// decaf-typos: measures syntax error repair. It makes seeded one-token typos in
// legal programs, and counts how many are reported and repaired well. It fails
// if a share misses its gate.

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Basic/LargeStack.h"
#include "decaf/Frontend/Frontend.h"
#include "decaf/Lex/Token.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/Format.h"

#include <random>

using namespace decaf;
namespace cl = llvm::cl;

namespace {

// The gates, in percent. Each is a little below what the worst dialect scores
// (docs/diagnostics.md), since a new sample program changes every random draw.
constexpr double MinSingle = 98, MinNear = 99.5, MinRepaired = 97;
constexpr double MaxWrong = 0.5;

/// A legal program to make typos in.
struct Sample {
  Compilation Source;
  std::vector<Token> Tokens;
};

/// What became of one typo.
struct Outcome {
  /// It gave exactly one error.
  bool IsSingle = false;
  /// The first error is at most one line away from it.
  bool IsNear = false;
  /// The first error's edit makes the program legal.
  bool IsRepaired = false;
  /// --fix would make that edit.
  bool IsCertain = false;
  /// The edit is certain, but does not restore the original program.
  bool IsWrong = false;
};

} // namespace

static Compilation checked(StringRef Name, std::string Text, Dialect Language) {
  FrontendOptions Options;
  Options.Language = Language;
  Options.IgnoreWarnings = true;
  Compilation Source =
      llvm::cantFail(Compilation::fromText(Name, std::move(Text), Options));
  Source.check();
  return Source;
}

static std::string mistype(std::string Word, std::mt19937 &Random) {
  enum Mistake { Capitalize, UpperCase, Drop, Double, Swap, Replace, Count };
  size_t At = Random() % Word.size();
  switch (Random() % Count) {
  case Capitalize:
    return llvm::toUpper(Word[0]) + Word.substr(1);
  case UpperCase:
    return StringRef(Word).upper();
  case Drop:
    return Word.erase(At, 1);
  case Double:
    return Word.insert(At, 1, Word[At]);
  case Swap:
    std::swap(Word[At], Word[At ? At - 1 : 1]);
    return Word;
  default:
    Word[At] = static_cast<char>('a' + Random() % 26);
    return Word;
  }
}

/// The text of T with a typo in it. Names and literals get none.
static std::optional<std::string> typoIn(const Token &T, std::mt19937 &Random) {
  if (T.isKeyword())
    return mistype(T.Text.str(), Random);
  if (T.is(Tok::EqualEqual) && Random() % 2)
    return "=";
  if (T.Kind < Tok::LParen)
    return std::nullopt;
  // A doubled slash would turn the rest of the line into a comment.
  return Random() % 2 || T.is(Tok::Slash) ? "" : (T.Text + T.Text).str();
}

static std::string applied(StringRef Text, std::vector<Edit> Edits) {
  std::string Result = Text.str();
  for (const Edit &E : llvm::reverse(Edits))
    Result.replace(E.Range.Start.getPointer() - Text.begin(),
                   textOf(E.Range).size(), E.Text);
  return Result;
}

/// The tree without its source locations, to tell whether two programs mean
/// the same.
static std::string meaningOf(const Compilation &Source) {
  std::string Tree, Result;
  llvm::raw_string_ostream OS(Tree);
  Source.printAST(OS);
  for (StringRef Word : llvm::split(Tree, ' '))
    if (!Word.contains(':'))
      Result += Word;
  return Result;
}

/// Judges the errors of Mistyped, which is Original with a typo at Place.
static Outcome judge(Compilation &Mistyped, const Compilation &Original,
                     const Position &Place) {
  const DiagnosticEngine &Diags = Mistyped.diagnostics();
  const Diagnostic &First = *Diags.sorted().front();
  unsigned Line = Diags.sources().position(First.Range.Start).Line;
  Outcome Result;
  Result.IsSingle = Diags.errorCount() == 1;
  Result.IsNear = Line + 1 >= Place.Line && Line <= Place.Line + 1;
  auto Help =
      llvm::find_if(First.Helps, [](auto &H) { return !H.Fix.empty(); });
  if (Help == First.Helps.end())
    return Result;
  Compilation Repaired =
      checked(Place.File, applied(Diags.sources().mainText(), Help->Fix),
              Original.dialect());
  Result.IsRepaired = Repaired.check();
  Result.IsCertain = Help->IsCertain;
  Result.IsWrong =
      Help->IsCertain && meaningOf(Repaired) != meaningOf(Original);
  return Result;
}

/// Makes a typo in a random token. Empty if that token takes none, or if the
/// program is still legal.
static std::optional<Outcome> tryTypo(Sample &Original, std::mt19937 &Random,
                                      bool ShowMisses) {
  const Token &T = Original.Tokens[Random() % Original.Tokens.size()];
  const SourceManager &Sources = Original.Source.diagnostics().sources();
  std::optional<std::string> Typo = typoIn(T, Random);
  if (!Typo || Sources.includedAt(T.loc()).isValid())
    return std::nullopt;
  Position Place = Sources.position(T.loc());
  Compilation Mistyped =
      checked(Place.File, applied(Sources.mainText(), {{T.range(), *Typo}}),
              Original.Source.dialect());
  if (!Mistyped.diagnostics().hasErrors())
    return std::nullopt;

  Outcome Result = judge(Mistyped, Original.Source, Place);
  bool IsMiss = !Result.IsSingle || !Result.IsNear || !Result.IsRepaired ||
                Result.IsWrong;
  if (ShowMisses && IsMiss) {
    llvm::errs() << "== " << Place.Line << ':' << Place.Column << " '" << T.Text
                 << "' to '" << *Typo
                 << "':" << (Result.IsSingle ? "" : " several")
                 << (Result.IsNear ? "" : " far")
                 << (Result.IsRepaired ? "" : " unrepaired")
                 << (Result.IsWrong ? " wrong" : "") << '\n';
    Mistyped.printDiagnostics(llvm::errs());
  }
  return Result;
}

/// Those of the files that are legal programs of the dialect with this flag.
static std::vector<Sample> readSamples(ArrayRef<std::string> Paths,
                                       StringRef Flag) {
  std::vector<Sample> Samples;
  for (const DialectRules &Rules : allDialects()) {
    if (Rules.Flag != Flag)
      continue;
    for (const std::string &Path : Paths) {
      Compilation Source =
          checked(Path, llvm::ExitOnError()(readSourceBytes(Path)), Rules.Id);
      std::vector<Token> Tokens = Source.tokens();
      if (Source.check())
        Samples.push_back({std::move(Source), std::move(Tokens)});
    }
  }
  return Samples;
}

int main(int Count, char **Arguments) {
  cl::opt<std::string> Flag("lang", cl::Required);
  cl::opt<unsigned> Wanted("count", cl::init(2000)), Seed("seed", cl::init(1));
  cl::opt<bool> ShowMisses("show-misses");
  cl::list<std::string> Paths(cl::Positional, cl::OneOrMore);
  cl::ParseCommandLineOptions(Count, Arguments);

  llvm::errs().enable_colors(false);
  std::vector<Sample> Samples;
  std::vector<Outcome> Outcomes;
  runOnLargeStack([&] {
    Samples = readSamples(Paths, Flag);
    std::mt19937 Random(Seed);
    while (!Samples.empty() && Outcomes.size() < Wanted)
      if (std::optional<Outcome> Result =
              tryTypo(Samples[Random() % Samples.size()], Random, ShowMisses))
        Outcomes.push_back(*Result);
  });

  auto CountOf = [&](bool Outcome::*Property) -> size_t {
    return llvm::count_if(Outcomes, std::mem_fn(Property));
  };
  auto Percent = [&](bool Outcome::*Property) {
    return 100.0 * CountOf(Property) / Wanted;
  };
  llvm::outs() << llvm::format(
      "%s: %zu typos in %zu programs: %.1f%% one error, %.1f%% within a line, "
      "%.1f%% repaired, %.1f%% certain, %zu certain but not the original\n",
      Flag.c_str(), Outcomes.size(), Samples.size(),
      Percent(&Outcome::IsSingle), Percent(&Outcome::IsNear),
      Percent(&Outcome::IsRepaired), Percent(&Outcome::IsCertain),
      CountOf(&Outcome::IsWrong));
  bool Passes = Percent(&Outcome::IsSingle) >= MinSingle &&
                Percent(&Outcome::IsNear) >= MinNear &&
                Percent(&Outcome::IsRepaired) >= MinRepaired &&
                Percent(&Outcome::IsWrong) <= MaxWrong;
  return Passes ? EXIT_SUCCESS : EXIT_FAILURE;
}
