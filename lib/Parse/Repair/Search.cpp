// Goes from one syntax error to the next, and makes the best repair for each.

#include "Trials.h"

#include "decaf/Basic/Limits.h"

#include <map>

using namespace decaf;
using namespace decaf::repair;

namespace {

struct Candidate : Repair {
  /// How many more '{' than '}' it adds.
  int Braces = 0;
  /// Those nearer the error are proposed first.
  size_t Order = 0;
  /// Where the parse fails next.
  size_t Reach = 0;
  /// How many more lines disagree with their braces than before.
  int Misfits = 0;
  std::optional<Verdict> Judged = std::nullopt;

  /// Lower is better. A likely slip in a wrong statement beats a wild guess
  /// that happens to be legal.
  auto rank() const {
    Verdict V = Judged.value_or(Verdict{limits::Diagnostics + 1});
    return std::tuple(2 * V.Errors + static_cast<unsigned>(Chance), Misfits,
                      V.Warnings, Order);
  }
  /// The least likely repair that still casts doubt on this one. Within a
  /// line, an operator may serve as well as a ',' or a ';'.
  Odds weakestRival() const {
    bool Separates =
        Does == Insert && Chance != Odds::Plain &&
        (New.front().is(Tok::Comma) || New.front().is(Tok::Semicolon));
    return Separates ? Odds::Guess : std::max(Chance, Odds::Likely);
  }
  /// Whether it stands even if its statement then breaks a rule of Sema.
  bool speaksForItself() const {
    return Chance == Odds::Plain ||
           (Chance == Odds::Likely && (Does == Respell || Braces != 0));
  }
};

/// Where a trial of a change at At must start. The statement before it counts
/// as unfinished, since it may yet take an 'else'.
size_t startFor(size_t At, const Window &Near) {
  return std::max<size_t>(std::min(At, Near.First), 1) - 1;
}

class Search {
public:
  Search(std::vector<Piece> &Tokens, const DialectRules &Rules,
         const SourceManager &Sources, TreeCheck Check,
         std::deque<Diagnostic> &Errors)
      : Tokens(Tokens), Language(Rules.Id), Sources(Sources), Errors(Errors),
        Try(Tokens, Rules, Sources, Check) {
    for (const Piece &P : Tokens)
      if (P.is(Tok::Identifier))
        ++Names[P.Text];
  }

  /// Returns whether it has changed any token.
  bool run();

private:
  std::vector<Candidate> propose(const Window &Near, const Diagnostic &Found);
  bool weighAgainstHabit(std::vector<Candidate> &All, const Window &Near,
                         const Diagnostic &Found);
  void rank(std::vector<Candidate> &All, const Window &Near);
  std::optional<size_t> mend(const Window &Near, Diagnostic Found);
  size_t reachOf(const Repair &R, const Window &Near, size_t Horizon) {
    return Try.reach(R, startFor(R.At, Near), Near.Error, Horizon);
  }
  int misfitsOf(const Repair &R) {
    Try.charge(Tokens.size() / 16);
    return misfitLines(Tokens, R);
  }

  std::vector<Piece> &Tokens;
  Dialect Language;
  const SourceManager &Sources;
  std::deque<Diagnostic> &Errors;
  Trials Try;
  NameCounts Names;
};

} // namespace

/// Whether the parser has recognized the mistake, and has its own words for it.
static bool isHabit(const Diagnostic &D) {
  if (D.Kind == Diag::Expected)
    return !D.Helps.empty();
  return D.Kind != Diag::MissingSemicolon && D.Kind != Diag::UnclosedBrace;
}

/// The token that ends the statement with the error, once R is made.
static size_t endOfStatement(Pieces Tokens, const Repair &R, size_t Error,
                             size_t Most) {
  size_t End = std::max(Error, R.At + R.Removed);
  // The next line may have a slip of its own.
  if (!R.New.empty() && endsStatement(R.New.back()) && Tokens[End].StartsLine)
    return End;
  while (End < std::min(Most, Tokens.size() - 1) && !endsStatement(Tokens[End]))
    ++End;
  return End;
}

/// The repairs that take the parse past the statement with the error.
std::vector<Candidate> Search::propose(const Window &Near,
                                       const Diagnostic &Found) {
  constexpr size_t Ahead = 24, MostBraces = 4;
  size_t Horizon = Near.Last + Ahead;

  size_t Order = 0;
  auto Describe = [&](Repair &R) {
    int Braces = braceSurplus(R.New) -
                 braceSurplus(Pieces(Tokens).slice(R.At, R.Removed));
    return Candidate{std::move(R), Braces, Order++};
  };
  std::vector<Candidate> All, Distant;
  auto Admit = [&](Candidate &C) {
    bool IsNew = llvm::none_of(All, [&](const Candidate &Other) {
      return C.Braces && Other.Braces == C.Braces && Other.At == C.At &&
             Other.Does == C.Does;
    });
    size_t End = endOfStatement(Tokens, C, Near.Error, Horizon - 1);
    if (!IsNew || Try.isSpent() || !mayParse(Tokens, C, Near.Error, End))
      return;
    C.Reach = reachOf(C, Near, Horizon);
    if (C.Reach > End)
      All.push_back(std::move(C));
  };
  for (Repair &R : repairsWithin(Tokens, Near, Names, Language)) {
    Candidate C = Describe(R);
    Admit(C);
  }
  Try.charge(Tokens.size() / 64);
  if (Found.Kind == Diag::UnclosedBrace || braceSurplus(Tokens) != 0)
    for (Repair &R : repairsOfBraces(Tokens, Near.Error))
      Distant.push_back(Describe(R));
  std::optional<int> Before;
  for (Candidate &C : llvm::concat<Candidate>(All, Distant)) {
    if (C.Braces == 0)
      continue;
    if (!Before)
      Before = misfitsOf(noRepair(0));
    C.Misfits = misfitsOf(C) - *Before;
  }
  llvm::sort(Distant, [](const Candidate &A, const Candidate &B) {
    return std::pair(A.Misfits, A.Order) < std::pair(B.Misfits, B.Order);
  });
  for (Candidate &C : MutableArrayRef(Distant).take_front(MostBraces))
    Admit(C);

  // Past the horizon, repairs differ only by the braces that they leave open.
  std::map<int, size_t> Furthest;
  for (Candidate &C : All) {
    if (C.Reach != Horizon)
      continue;
    auto [Known, IsFirst] = Furthest.try_emplace(C.Braces);
    if (IsFirst)
      Known->second = reachOf(C, Near, NoError);
    C.Reach = Known->second;
  }
  return All;
}

static void keepFurthest(std::vector<Candidate> &All) {
  size_t Furthest = 0;
  for (const Candidate &C : All)
    Furthest = std::max(Furthest, C.Reach);
  llvm::erase_if(All, [&](const Candidate &C) { return C.Reach < Furthest; });
}

/// Lets Sema choose among repairs that the grammar likes equally. The best
/// comes first.
void Search::rank(std::vector<Candidate> &All, const Window &Near) {
  auto ByRank = [](const Candidate &A, const Candidate &B) {
    return A.rank() < B.rank();
  };
  llvm::sort(All, ByRank);
  if (All.size() == 1 && All.front().speaksForItself())
    return;
  SourceRange Statement = {Near.First == 0 ? Tokens.front().loc()
                                           : Tokens[Near.First].range().End,
                           Tokens[Near.Last].range().End};
  const Candidate *Sound = nullptr;
  for (Candidate &C : All) {
    // Once a repair is sound, only a close rival is worth the time.
    if (Sound && C.Chance > Sound->weakestRival())
      break;
    C.Judged = Try.judge(C, Statement);
    if (!Sound && C.Judged && !C.Judged->FailsInPlace && C.Judged->Errors == 0)
      Sound = &C;
  }
  llvm::erase_if(All, [](const Candidate &C) {
    return !C.speaksForItself() &&
           (C.Judged ? C.Judged->FailsInPlace : C.Chance > Odds::Likely);
  });
  llvm::sort(All, ByRank);
}

/// Whether no repair that is as good as the first means something else.
static bool isCertain(ArrayRef<Candidate> Ranked) {
  const Candidate &Best = Ranked.front();
  auto IsRival = [&](const Candidate &C) {
    if (C.Chance > Best.weakestRival() || C.Misfits > Best.Misfits)
      return false;
    if (!Best.Judged || !C.Judged)
      return C.Chance <= Best.Chance;
    return C.Judged->Errors <= Best.Judged->Errors &&
           C.Judged->Shape != Best.Judged->Shape;
  };
  return Best.Chance <= Odds::Likely && Best.Misfits <= 0 &&
         (Best.Judged || Best.speaksForItself()) &&
         llvm::none_of(Ranked.drop_front(), IsRival);
}

/// Drops the repairs that explain no more than the parser's own account of a
/// habit. Returns whether that account stays, with a repair as its help.
bool Search::weighAgainstHabit(std::vector<Candidate> &All, const Window &Near,
                               const Diagnostic &Found) {
  Tokens[Near.Error].HasKnownError = true;
  size_t Unaided = reachOf(noRepair(Near.Error), Near, NoError);
  Tokens[Near.Error].HasKnownError = false;
  if (All.front().Reach != Unaided) {
    if (All.front().Reach < Unaided)
      All.clear();
    return false;
  }
  bool HasEdit = llvm::any_of(Found.Helps, [](const Diagnostic::Help &Help) {
    return !Help.Fix.empty();
  });
  llvm::erase_if(All, [&](const Candidate &C) {
    return C.Braces ? C.Misfits >= 0 : C.Chance > Odds::Likely || HasEdit;
  });
  if (Found.Kind != Diag::NoSuchOperator)
    return false;
  // 'a << b' is more often a shift than a doubled '<'.
  for (Candidate &C : All)
    C.Chance = Odds::Possible;
  return true;
}

/// Makes the best repair, if there is one, and returns its place.
std::optional<size_t> Search::mend(const Window &Near, Diagnostic Found) {
  std::vector<Candidate> All = propose(Near, Found);
  // An error that rests on what trials leave out would yield to any repair.
  if (All.empty() ||
      reachOf(noRepair(Near.Error), Near, Near.Error + 1) != Near.Error)
    return std::nullopt;
  keepFurthest(All);
  bool KeepsWords = isHabit(Found) && weighAgainstHabit(All, Near, Found);
  if (!All.empty())
    rank(All, Near);
  if (All.empty())
    return std::nullopt;

  const Candidate &Best = All.front();
  Diagnostic::Help Help = helpFor(Tokens, Best, Language, Sources);
  Help.IsCertain = isCertain(All);
  if (KeepsWords)
    Help.Message = "if it is a slip, " + Help.Message;
  // The lexer has an error of its own for text that it does not know.
  Pieces Old = Pieces(Tokens).slice(Best.At, Best.Removed);
  auto Lexical = llvm::find_if(Errors, [&](const Diagnostic &D) {
    return llvm::any_of(Old, [&](const Piece &P) {
      return P.IsMalformed && P.loc() == D.Range.Start;
    });
  });
  if (Lexical != Errors.end()) {
    Lexical->Helps = {std::move(Help)};
  } else {
    if (!KeepsWords)
      Found = errorFor(Tokens, Best, Help.Fix.front(), Found, Near.Error);
    Errors.emplace_back(std::move(Found)).Helps.push_back(std::move(Help));
  }

  auto Place = Tokens.begin() + Best.At;
  Tokens.insert(Tokens.erase(Place, Place + Best.Removed), Best.New.begin(),
                Best.New.end());
  Try.charge(Tokens.size() / 64);
  return Best.At;
}

bool Search::run() {
  // Text in which nothing can be mended is no program with slips in it.
  constexpr unsigned MostFailuresInARow = 3;
  bool Changed = false;
  size_t Start = 0;
  for (unsigned Round = 0, Failures = 0;
       Round <= limits::Diagnostics && Failures < MostFailuresInARow &&
       !Try.isSpent();
       ++Round) {
    Stop Next = Try.advanceFrom(Start);
    if (Next.At == NoError)
      break;
    Window Near(Tokens, Next.At);
    bool IsUnexplained = !isHabit(Next.Error);
    std::optional<size_t> Mended = mend(Near, std::move(Next.Error));
    if (!Mended)
      Tokens[Next.At].HasKnownError = true;
    Changed |= Mended.has_value();
    Failures = Mended ? 0 : Failures + IsUnexplained;
    Start = startFor(Mended.value_or(Near.First), Near);
  }
  return Changed;
}

static std::optional<uint16_t> indentOf(const Token &T,
                                        const SourceManager &Sources) {
  if (!T.StartsLine || T.is(Tok::End))
    return std::nullopt;
  constexpr unsigned TabStop = 8;
  unsigned Width = 0, Column = Sources.position(T.loc()).Column;
  for (char C : StringRef(T.Text.begin() - (Column - 1), Column - 1)) {
    if (C != ' ' && C != '\t')
      break;
    Width += C == ' ' ? 1 : TabStop - Width % TabStop;
  }
  return Width;
}

void decaf::repairSyntax(const Lexer &Lex, ASTContext &Ctx,
                         DiagnosticEngine &Diags, Program &P, TreeCheck Check) {
  // Nobody has typed a program of this size, and a refusal must be quick.
  constexpr size_t MostTokens = 1 << 20;
  if (Diags.hasGivenUp() && !Diags.reachedErrorLimit())
    return;
  const SourceManager &Sources = Diags.sources();
  DiagnosticEngine Lexical(Sources);
  std::vector<Token> Read = Lex.readAgain(Lexical, MostTokens);
  if (Lexical.hasGivenUp() || !Read.back().is(Tok::End))
    return;
  std::vector<Piece> Tokens;
  Tokens.reserve(Read.size());
  for (const Token &T : Read)
    Tokens.push_back({T, indentOf(T, Sources)});

  std::deque<Diagnostic> Errors = Lexical.all();
  if (!Search(Tokens, Lex.rules(), Sources, Check, Errors).run())
    return;
  Diags.clear();
  for (Diagnostic &D : Errors)
    Diags.report(std::move(D));
  P.Decls.clear();
  P.SkippedNames.clear();
  parsePieces(Tokens, Lex.rules(), Ctx, Diags, P);
}
