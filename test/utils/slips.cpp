// decaf-slips: makes seeded one-token slips in right programs, and measures how
// well each is reported. Fails if a target is missed.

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

struct Sample {
  Compilation Source;
  std::vector<Token> Tokens;
};

struct Score {
  unsigned Slips = 0, Single = 0, Near = 0, Mended = 0, Certain = 0, Wrong = 0;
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
  size_t At = Random() % Word.size();
  switch (Random() % 6) {
  case 0:
    return llvm::toUpper(Word[0]) + Word.substr(1);
  case 1:
    return StringRef(Word).upper();
  case 2:
    return Word.erase(At, 1);
  case 3:
    return Word.insert(At, 1, Word[At]);
  case 4:
    std::swap(Word[At], Word[At ? At - 1 : 1]);
    return Word;
  default:
    Word[At] = static_cast<char>('a' + Random() % 26);
    return Word;
  }
}

/// What a slip leaves of T, if it is a token that takes one.
static std::optional<std::string> slipIn(const Token &T, std::mt19937 &Random) {
  if (T.isKeyword())
    return mistype(T.Text.str(), Random);
  if (T.is(Tok::EqualEqual) && Random() % 2)
    return "=";
  if (T.Kind < Tok::LParen)
    return std::nullopt;
  // Two slashes would lose the rest of the line.
  return Random() % 2 || T.is(Tok::Slash) ? "" : (T.Text + T.Text).str();
}

static std::string applied(StringRef Text, std::vector<Edit> Edits) {
  std::string Result = Text.str();
  for (const Edit &E : llvm::reverse(Edits))
    Result.replace(E.Range.Start.getPointer() - Text.begin(),
                   textOf(E.Range).size(), E.Text);
  return Result;
}

/// The tree without its places, to tell whether two programs mean the same.
static std::string meaningOf(const Compilation &Source) {
  std::string Tree, Result;
  llvm::raw_string_ostream OS(Tree);
  Source.printAST(OS);
  for (StringRef Word : llvm::split(Tree, ' '))
    if (!Word.contains(':'))
      Result += Word;
  return Result;
}

static void measure(Sample &Right, std::mt19937 &Random, Score &Total,
                    bool ShowMisses) {
  const Token &T = Right.Tokens[Random() % Right.Tokens.size()];
  const SourceManager &Sources = Right.Source.diagnostics().sources();
  std::optional<std::string> Left = slipIn(T, Random);
  if (!Left || Sources.includedAt(T.loc()).isValid())
    return;
  Position Place = Sources.position(T.loc());
  Dialect Language = Right.Source.dialect();
  Compilation Slipped = checked(
      Place.File, applied(Sources.mainText(), {{T.range(), *Left}}), Language);
  const DiagnosticEngine &Diags = Slipped.diagnostics();
  if (!Diags.hasErrors())
    return;

  const Diagnostic &First = *Diags.sorted().front();
  unsigned Line = Diags.sources().position(First.Range.Start).Line;
  bool IsSingle = Diags.errorCount() == 1,
       IsNear = Line + 1 >= Place.Line && Line <= Place.Line + 1,
       IsMended = false, IsWrong = false;
  auto Help =
      llvm::find_if(First.Helps, [](auto &H) { return !H.Fix.empty(); });
  if (Help != First.Helps.end()) {
    Compilation Mended = checked(
        Place.File, applied(Diags.sources().mainText(), Help->Fix), Language);
    IsMended = Mended.check();
    IsWrong = Help->IsCertain && meaningOf(Mended) != meaningOf(Right.Source);
    Total.Certain += Help->IsCertain;
  }
  ++Total.Slips;
  Total.Single += IsSingle;
  Total.Near += IsNear;
  Total.Mended += IsMended;
  Total.Wrong += IsWrong;
  if (!ShowMisses || (IsSingle && IsNear && IsMended && !IsWrong))
    return;
  llvm::errs() << "== " << Place.Line << ':' << Place.Column << " '" << T.Text
               << "' to '" << *Left << "':" << (IsSingle ? "" : " several")
               << (IsNear ? "" : " far") << (IsMended ? "" : " unmended")
               << (IsWrong ? " wrong" : "") << '\n';
  Slipped.printDiagnostics(llvm::errs());
}

int main(int Count, char **Arguments) {
  cl::opt<std::string> Flag("lang", cl::Required);
  cl::opt<unsigned> Wanted("count", cl::init(400)), Seed("seed", cl::init(1));
  cl::opt<bool> ShowMisses("show-misses");
  cl::list<std::string> Paths(cl::Positional, cl::OneOrMore);
  cl::ParseCommandLineOptions(Count, Arguments);

  llvm::errs().enable_colors(false);
  Score Total;
  std::vector<Sample> Samples;
  runOnLargeStack([&] {
    // Files that are not right programs of the language are passed over.
    for (const DialectRules &Rules : allDialects())
      for (const std::string &Path : Paths)
        if (Rules.Flag == Flag) {
          Compilation Source = checked(
              Path, llvm::ExitOnError()(readSourceBytes(Path)), Rules.Id);
          std::vector<Token> Tokens = Source.tokens();
          if (Source.check())
            Samples.push_back({std::move(Source), std::move(Tokens)});
        }
    std::mt19937 Random(Seed);
    while (!Samples.empty() && Total.Slips < Wanted)
      measure(Samples[Random() % Samples.size()], Random, Total, ShowMisses);
  });

  auto Percent = [&](unsigned Part) { return 100.0 * Part / Wanted; };
  llvm::outs() << llvm::format(
      "%s: %u slips in %zu programs: %.1f%% one error, %.1f%% within a line, "
      "%.1f%% mended, %.1f%% certain, %u certain but not the original\n",
      Flag.c_str(), Total.Slips, Samples.size(), Percent(Total.Single),
      Percent(Total.Near), Percent(Total.Mended), Percent(Total.Certain),
      Total.Wrong);
  return Percent(Total.Single) < 95 || Percent(Total.Near) < 97 ||
         Percent(Total.Mended) < 80 || Percent(Total.Wrong) > 0.5;
}
