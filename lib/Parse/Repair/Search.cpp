// Syntax error repair, in the manner of Burke and Fisher, "A Practical Method
// for LR and LL Syntactic Error Diagnosis and Recovery" (1987).
//
// A parser detects an error at the first token that cannot continue the
// program: the error token. The typo itself is often earlier. So the search
// tries small changes to the tokens (candidates), mostly at and before the
// error token, parses on under each (a trial), and keeps the one under which
// the parser gets furthest. That repair is reported as the error, and the
// search goes on as if the user had typed it.
//
// Burke and Fisher back up by deferring the parser's actions. Our parser is
// recursive descent and cannot back up, so each trial parse starts it afresh,
// on tokens from which the finished statements are left out (Trials.h).
//
// A position is an index into Tokens. Declarations count as statements here,
// and the statement that holds an error ends at the next ';' or brace.
//
// For each syntax error, from the first to the last:
//
//   1. Propose candidates. Local ones insert, delete or substitute a token,
//      respell a name as a keyword, or split a name in two. They lie in the
//      error window, which is the statement around the error token, or at
//      most two tokens past that token (Candidates.cpp). If the braces do not
//      balance, distant ones insert or delete a brace to fit the indentation
//      (Indentation.cpp). The rarer the typo that a candidate undoes, the
//      higher its cost: Obvious < Likely < Possible < Guess.
//   2. Parse check. A candidate's reach is the position of the next error in
//      its trial. Drop those that do not reach past the end of the statement.
//      Of the rest, keep those with the greatest reach.
//   3. If the parser has a specific diagnosis, as for an idiom of another
//      language, keep only the candidates that get further than the parser's
//      own recovery, or as far and have other evidence.
//   4. Rank what is left, mainly by cost and by the errors that semantic
//      analysis (Sema) finds in the repaired program, and drop the implausible
//      ones (Ranking.cpp).
//   5. Report the best candidate (Report.cpp), and apply it. If there is none,
//      mark the error token as a known error. Later trials ignore an error at
//      that token, and go on by the parser's own recovery (Recovery.cpp).
//
// For example, where f takes two arguments:
//
//   i = f(f(i, 1, 2);
//   If (i > 0) { writeint i; }
//
// The first error token is the ';' of the first line. Step 1 proposes dozens
// of candidates, among them these:
//
//   candidate              cost     reach        outcome
//   i = f(f(i, 1, 2));     Likely   the '{'      Sema: wrong argument counts
//   i = f(f(i, 1), 2);     Likely   the '{'      chosen
//   i = f(f(i), 1, 2);     Likely   the '{'      Sema: wrong argument counts
//   i = f(f(i, 1, 2];      Likely   the ']'      fails the parse check
//   i = f(f(i, 1, 2;       Guess    the ';'      fails the parse check
//
// The first three all reach the next error token, so step 4 decides, and the
// error is "expected ')', found ','". That next error token is the '{', since
// 'If (i > 0)' parses as a call. Two candidates reach the end of the program:
//
//   if (i > 0) { ...       Obvious  the end      chosen
//   If (i > 0); { ...      Likely   the end      Sema: 'If' is undeclared
//
// The error is "expected 'if', found 'If'", six tokens before the error token.
//
// Invariants:
//
//   - A repair never makes an illegal program pass. The search runs only after
//     the parser has failed, and every repair leaves an error in Errors. A
//     wrong choice can thus give a poor message, but never wrong code.
//   - A trial does not apply its candidate, and gives its reach as a position
//     in the tokens without it. Only apply() adds or removes tokens, so the
//     reaches of all the candidates for one error can be compared.
//   - At the start of each iteration of run(), every error found so far is
//     either repaired or marked as known. No token before position Resume has
//     changed since it was last parsed, so the statements recorded as finished
//     there can still be left out.
//   - Each iteration makes progress: it marks its error as known, so that it is
//     not found again, or applies a repair under which a trial has parsed past
//     that error. In any case, run() limits the number of iterations.
//   - The time is linear in the size of the program. All trials draw on one
//     budget of that order. Once it is spent, the search tries no more
//     candidates, finishes the current error with those it has, and stops.
//   - No error is lost by being marked as known, or by stopping early. If there
//     was a repair, repairSyntax() parses the repaired tokens in the ordinary
//     way, which reports the errors that remain. Otherwise it keeps the errors
//     of the first parse.

#include "Ranking.h"

#include "decaf/Basic/Limits.h"

#include <map>

using namespace decaf;
using namespace decaf::repair;

namespace {

/// The horizon, at which a parse check stops, is this many tokens past the
/// error window.
constexpr size_t ParseCheckDistance = 24;
/// How many distant repairs of braces get a parse check.
constexpr size_t MaxDistantRepairs = 4;
/// After this many errors without a specific diagnosis, and no repair since the
/// first of them, the text is probably not a program with typos in it.
constexpr unsigned MaxFailuresInARow = 3;

// One unit of the budget is one token parsed. To scan or move tokens, or to
// check their indentation, is quicker, so one unit pays for this many.
constexpr size_t TokensPerUnitToScan = 64, TokensPerUnitOfIndentation = 16;

/// The state that lasts from one error to the next.
class Search {
public:
  Search(std::vector<SearchToken> &Tokens, const DialectRules &Rules,
         const SourceManager &Sources, TreeCheck Check,
         std::deque<Diagnostic> &Errors)
      : Tokens(Tokens), Language(Rules.Id), Sources(Sources), Errors(Errors),
        Trials(Tokens, Rules, Sources, Check) {
    for (const SearchToken &T : Tokens)
      if (T.is(Tok::Identifier))
        ++Names[T.Text];
  }

  /// Goes through the errors. Returns whether it has made any repair.
  bool run();

private:
  std::optional<size_t> repairError(const ErrorWindow &Window,
                                    Diagnostic ParserError);

  // Steps 1 and 2.
  std::vector<Candidate> findCandidates(const ErrorWindow &Window,
                                        const Diagnostic &ParserError);
  void addIfItParses(Candidate C, const ErrorWindow &Window,
                     std::vector<Candidate> &Viable);
  void measureIndentation(std::vector<Candidate> &Local,
                          std::vector<Candidate> &Distant);
  void extendPastHorizon(std::vector<Candidate> &Viable,
                         const ErrorWindow &Window);
  bool trialsReproduce(const ErrorWindow &Window);
  size_t reachOf(const Repair &R, const ErrorWindow &Window, size_t Horizon);

  // Step 3.
  bool compareWithDiagnosis(std::vector<Candidate> &Viable,
                            const ErrorWindow &Window,
                            const Diagnostic &ParserError);

  // Step 5.
  void report(ArrayRef<Candidate> Ranked, const ErrorWindow &Window,
              Diagnostic ParserError, bool KeepsParserError);
  Diagnostic *lexerErrorRemovedBy(const Repair &R);
  void apply(const Repair &R);

  /// The program, with the repairs so far.
  std::vector<SearchToken> &Tokens;
  Dialect Language;
  const SourceManager &Sources;
  /// The lexer's errors, and those for the repairs so far.
  std::deque<Diagnostic> &Errors;
  TrialParser Trials;
  /// How often each name occurs before any repair. A name that occurs only once
  /// is more likely to be a typo.
  NameCounts Names;
};

} // namespace

/// Whether the parser has recognized the mistake, as in "MIT Decaf has no '++'
/// operator", and does not merely say which token it expected. A help (advice
/// to the user, perhaps with an edit) on an Expected error shows that it has.
static bool isSpecificDiagnosis(const Diagnostic &D) {
  if (D.Kind == Diag::Expected)
    return !D.Helps.empty();
  return D.Kind != Diag::MissingSemicolon && D.Kind != Diag::UnclosedBrace;
}

/// The position from which to parse in order to see the effect of a change at
/// position At. Statements that end before it are left out of the parse. It
/// lies before both At and the window, so that the preceding statement is kept:
/// that may be an 'if' to which the repair gives an 'else'.
static size_t resumePosition(size_t At, const ErrorWindow &Window) {
  size_t Earliest = std::min(At, Window.First);
  return Earliest == 0 ? 0 : Earliest - 1;
}

static size_t horizonOf(const ErrorWindow &Window) {
  return Window.Last + ParseCheckDistance;
}

bool Search::run() {
  bool MadeRepair = false;
  size_t Resume = 0;
  unsigned FailuresInARow = 0;
  // At most limits::Diagnostics errors are shown, and one more makes the
  // compiler say that it has stopped. To repair any after that is useless.
  for (unsigned Seen = 0; Seen <= limits::Diagnostics; ++Seen) {
    if (FailuresInARow == MaxFailuresInARow || Trials.isBudgetSpent())
      break;
    SyntaxError Next = Trials.findNextError(Resume);
    if (Next.At == NoError)
      break;

    ErrorWindow Window(Tokens, Next.At);
    bool IsDiagnosed = isSpecificDiagnosis(Next.Error);
    if (std::optional<size_t> At = repairError(Window, std::move(Next.Error))) {
      MadeRepair = true;
      FailuresInARow = 0;
      Resume = resumePosition(*At, Window);
    } else {
      Tokens[Window.Error].HasKnownError = true;
      if (!IsDiagnosed)
        ++FailuresInARow;
      Resume = resumePosition(Window.First, Window);
    }
  }
  return MadeRepair;
}

static void keepGreatestReach(std::vector<Candidate> &Viable) {
  size_t Greatest = 0;
  for (const Candidate &C : Viable)
    Greatest = std::max(Greatest, C.Reach);
  llvm::erase_if(Viable,
                 [&](const Candidate &C) { return C.Reach < Greatest; });
}

/// Takes the five steps for one error. Returns the position of the repair that
/// it has applied. If there is none, the caller marks the error as known.
std::optional<size_t> Search::repairError(const ErrorWindow &Window,
                                          Diagnostic ParserError) {
  std::vector<Candidate> Viable = findCandidates(Window, ParserError);
  if (Viable.empty() || !trialsReproduce(Window))
    return std::nullopt;
  keepGreatestReach(Viable);

  bool KeepsParserError = false;
  if (isSpecificDiagnosis(ParserError))
    KeepsParserError = compareWithDiagnosis(Viable, Window, ParserError);

  rankCandidates(Viable, Tokens, Window, Trials);
  if (Viable.empty())
    return std::nullopt;

  report(Viable, Window, std::move(ParserError), KeepsParserError);
  apply(Viable.front());
  return Viable.front().At;
}

//===----------------------------------------------------------------------===//
// Steps 1 and 2: the candidates, and the parse check
//===----------------------------------------------------------------------===//

/// The candidates that pass the parse check, each with its reach.
std::vector<Candidate> Search::findCandidates(const ErrorWindow &Window,
                                              const Diagnostic &ParserError) {
  size_t Proposed = 0;
  auto CandidateFor = [&](Repair &R) {
    int BraceChange = braceSurplus(R.New) -
                      braceSurplus(TokenSpan(Tokens).slice(R.At, R.Removed));
    return Candidate{std::move(R), BraceChange, Proposed++};
  };

  std::vector<Candidate> Viable;
  for (Repair &R : localRepairs(Tokens, Window, Names, Language))
    addIfItParses(CandidateFor(R), Window, Viable);

  std::vector<Candidate> Distant;
  Trials.charge(Tokens.size() / TokensPerUnitToScan);
  if (ParserError.Kind == Diag::UnclosedBrace || braceSurplus(Tokens) != 0)
    for (Repair &R : braceRepairs(Tokens, Window.Error))
      Distant.push_back(CandidateFor(R));

  // The trial of a distant repair must parse everything from the repair to the
  // error token, so only those that best fit the indentation get one.
  measureIndentation(Viable, Distant);
  llvm::sort(Distant, [](const Candidate &A, const Candidate &B) {
    return std::pair(A.MisindentedChange, A.Order) <
           std::pair(B.MisindentedChange, B.Order);
  });
  for (Candidate &C : MutableArrayRef(Distant).take_front(MaxDistantRepairs))
    addIfItParses(std::move(C), Window, Viable);

  extendPastHorizon(Viable, Window);
  return Viable;
}

/// The position of the last token that must parse for R to count as a repair:
/// the end of the statement that holds the error, but at most Limit.
static size_t lastTokenToParse(TokenSpan Tokens, const Repair &R, size_t Error,
                               size_t Limit) {
  size_t Last = std::max(Error, R.At + R.Removed);
  // If R supplies a ';' or a brace and the token at Last starts a line, that
  // token is enough. The rest of its line may have a typo of its own.
  if (!R.New.empty() && endsStatement(R.New.back()) && Tokens[Last].StartsLine)
    return Last;
  Limit = std::min(Limit, Tokens.size() - 1);
  while (Last < Limit && !endsStatement(Tokens[Last]))
    ++Last;
  return Last;
}

/// Whether A and B make the same change to a brace, as a local and a distant
/// candidate may.
static bool isSameBraceRepair(const Candidate &A, const Candidate &B) {
  return A.changesBraces() && A.BraceChange == B.BraceChange && A.At == B.At &&
         A.Kind == B.Kind;
}

/// The parse check: adds C to Viable, with its reach up to the horizon, if the
/// parser then gets past the statement with the error.
void Search::addIfItParses(Candidate C, const ErrorWindow &Window,
                           std::vector<Candidate> &Viable) {
  bool IsDuplicate = llvm::any_of(Viable, [&](const Candidate &Other) {
    return isSameBraceRepair(C, Other);
  });
  if (IsDuplicate || Trials.isBudgetSpent())
    return;
  size_t Horizon = horizonOf(Window);
  size_t Last = lastTokenToParse(Tokens, C, Window.Error, Horizon - 1);
  // A look at adjacent tokens rejects most candidates without a trial.
  if (!mayParse(Tokens, C, Window.Error, Last))
    return;
  C.Reach = reachOf(C, Window, Horizon);
  if (C.Reach > Last)
    Viable.push_back(std::move(C));
}

/// Sets MisindentedChange in each candidate that changes the braces: how many
/// more misindented lines and unclosed '{' the program has with it than
/// without, so negative is good. The grammar often accepts a brace at many
/// places, and this tells them apart.
void Search::measureIndentation(std::vector<Candidate> &Local,
                                std::vector<Candidate> &Distant) {
  auto MisindentedUnder = [&](const Repair &R) -> int {
    Trials.charge(Tokens.size() / TokensPerUnitOfIndentation);
    return countMisindented(Tokens, R);
  };
  std::optional<int> Unrepaired;
  for (Candidate &C : llvm::concat<Candidate>(Local, Distant)) {
    if (!C.changesBraces())
      continue;
    if (!Unrepaired)
      Unrepaired = MisindentedUnder(noRepair(0));
    C.MisindentedChange = MisindentedUnder(C) - *Unrepaired;
  }
}

/// Finds the reach, with no horizon, of the candidates that got as far as the
/// horizon. By then the parser has normally left the repaired statement, and
/// the main effect left of a repair is on the depth of the braces. So one long
/// trial stands for all the candidates that change that depth equally. This is
/// an approximation, but each has passed a parse check of its own.
void Search::extendPastHorizon(std::vector<Candidate> &Viable,
                               const ErrorWindow &Window) {
  std::map<int, size_t> ReachByBraceChange;
  for (Candidate &C : Viable) {
    if (C.Reach != horizonOf(Window))
      continue;
    if (!ReachByBraceChange.contains(C.BraceChange))
      ReachByBraceChange[C.BraceChange] = reachOf(C, Window, NoHorizon);
    C.Reach = ReachByBraceChange[C.BraceChange];
  }
}

/// Whether a trial without any repair fails at the error token, as it should.
/// It may not if the error depends on statements that trials leave out: a
/// declaration can be illegal only because a statement precedes it. Any
/// candidate would then seem to repair the error, so the parse check would
/// prove nothing.
bool Search::trialsReproduce(const ErrorWindow &Window) {
  return reachOf(noRepair(Window.Error), Window, Window.Error + 1) ==
         Window.Error;
}

/// The position of the first error under R, but at most Horizon. It is NoError,
/// the greatest reach, if there is neither an error nor a horizon.
size_t Search::reachOf(const Repair &R, const ErrorWindow &Window,
                       size_t Horizon) {
  return Trials.reach(R, resumePosition(R.At, Window), Window.Error, Horizon);
}

//===----------------------------------------------------------------------===//
// Step 3: a repair against the parser's own diagnosis
//===----------------------------------------------------------------------===//

/// Drops the candidates that explain the error no better than the parser's
/// specific diagnosis does. Viable must not be empty, and all in it must have
/// the same reach. Returns whether that diagnosis is to be reported even if a
/// repair is made.
bool Search::compareWithDiagnosis(std::vector<Candidate> &Viable,
                                  const ErrorWindow &Window,
                                  const Diagnostic &ParserError) {
  // The diagnosis has a reach too: the next error after the parser's own
  // recovery. A trial finds it if this error is marked as known meanwhile.
  Tokens[Window.Error].HasKnownError = true;
  size_t RecoveryReach = reachOf(noRepair(Window.Error), Window, NoHorizon);
  Tokens[Window.Error].HasKnownError = false;

  size_t RepairReach = Viable.front().Reach;
  if (RepairReach > RecoveryReach)
    return false;
  if (RepairReach < RecoveryReach) {
    Viable.clear();
    return false;
  }

  // In a tie, a repair needs other evidence. One that changes the braces must
  // make them fit the indentation better. Any other must undo a common typo,
  // and the parser must have no edit of its own to offer.
  bool ParserHasEdit =
      llvm::any_of(ParserError.Helps, [](const Diagnostic::Help &Help) {
        return !Help.Fix.empty();
      });
  auto HasEvidence = [&](const Candidate &C) {
    if (C.changesBraces())
      return C.MisindentedChange < 0;
    return C.Cost <= RepairCost::Likely && !ParserHasEdit;
  };
  llvm::erase_if(Viable, std::not_fn(HasEvidence));
  if (ParserError.Kind != Diag::NoSuchOperator)
    return false;

  // 'a << b' is more often meant as a shift than as 'a < b'. So the message
  // that there is no such operator stays. At the cost Possible, the repair is
  // only suggested, and --fix never makes it (see isCertain()).
  for (Candidate &C : Viable)
    C.Cost = RepairCost::Possible;
  return true;
}

//===----------------------------------------------------------------------===//
// Step 5: reporting the repair, and making it
//===----------------------------------------------------------------------===//

/// Attaches a help that proposes the first of Ranked to one error in Errors:
/// the lexer's error for a token that the repair removes, if there is one, or
/// else a new error, which is ParserError if KeepsParserError is set.
void Search::report(ArrayRef<Candidate> Ranked, const ErrorWindow &Window,
                    Diagnostic ParserError, bool KeepsParserError) {
  const Candidate &Best = Ranked.front();
  Diagnostic::Help Help = helpFor(Tokens, Best, Language, Sources);
  Help.IsCertain = isCertain(Ranked);
  if (KeepsParserError)
    Help.Message = "if it is a slip, " + Help.Message;

  // A second error about the same text would report one mistake twice.
  if (Diagnostic *LexerError = lexerErrorRemovedBy(Best)) {
    LexerError->Helps = {std::move(Help)};
    return;
  }
  if (KeepsParserError)
    Errors.push_back(std::move(ParserError));
  else
    Errors.push_back(
        errorFor(Tokens, Best, Help.Fix.front(), ParserError, Window.Error));
  Errors.back().Helps.push_back(std::move(Help));
}

/// The error that the lexer has reported for a token that R removes, or null.
Diagnostic *Search::lexerErrorRemovedBy(const Repair &R) {
  for (Diagnostic &D : Errors)
    for (const SearchToken &T : TokenSpan(Tokens).slice(R.At, R.Removed))
      if (T.IsMalformed && T.loc() == D.Range.Start)
        return &D;
  return nullptr;
}

void Search::apply(const Repair &R) {
  auto First = Tokens.begin() + R.At;
  auto Gap = Tokens.erase(First, First + R.Removed);
  Tokens.insert(Gap, R.New.begin(), R.New.end());
  Trials.charge(Tokens.size() / TokensPerUnitToScan);
}

bool repair::searchForRepairs(std::vector<SearchToken> &Tokens,
                              const DialectRules &Rules,
                              const SourceManager &Sources, TreeCheck Check,
                              std::deque<Diagnostic> &Errors) {
  return Search(Tokens, Rules, Sources, Check, Errors).run();
}
