// Ranks repairs that the grammar cannot tell apart, by their cost and by a
// semantic check: Sema is run on the program as each would leave it.
//
// If f takes two arguments, a ')' at either of two places makes this parse:
//
//   i = f(f(i, 1, 2);    =>    i = f(f(i, 1, 2));    two errors from Sema
//                              i = f(f(i, 1), 2);    none, so this one wins
//
// Here two repairs are legal and give different trees. One is reported, but it
// is not certain, so --fix leaves the choice to the user:
//
//   i = (1 + 2 * 3;      =>    i = (1 + 2 * 3);
//                              i = (1 + 2) * 3;
//
// A semantic check reads the whole program, so the cheapest candidates are
// checked first, and some may stay unchecked.

#include "Ranking.h"

#include "decaf/Basic/Limits.h"

using namespace decaf;
using namespace decaf::repair;

/// The key to sort by. Lower is better.
static auto rankOf(const Candidate &C) {
  // An unchecked candidate counts as having more errors than are ever shown.
  unsigned Errors = C.Checked ? C.Checked->Errors : limits::Diagnostics + 1;
  unsigned Warnings = C.Checked ? C.Checked->Warnings : 0;
  // An error weighs as much as two steps of cost. So an Obvious repair that
  // leaves one error beats a Guess that happens to leave none.
  constexpr unsigned ErrorWeight = 2;
  unsigned Penalty = ErrorWeight * Errors + static_cast<unsigned>(C.Cost);
  return std::tuple(Penalty, C.MisindentedChange, Warnings, C.Order);
}

static void sortByRank(std::vector<Candidate> &Candidates) {
  llvm::sort(Candidates, [](const Candidate &A, const Candidate &B) {
    return rankOf(A) < rankOf(B);
  });
}

/// Whether C is convincing without Sema's support. It is then kept even if its
/// statement has a semantic error, which is taken for a second mistake.
static bool isSelfEvident(const Candidate &C) {
  if (C.Cost == RepairCost::Obvious)
    return true;
  return C.Cost == RepairCost::Likely &&
         (C.Kind == RepairKind::Respell || C.changesBraces());
}

/// Whether C is worth offering. No help is better than wrong help.
static bool isPlausible(const Candidate &C) {
  if (isSelfEvident(C))
    return true;
  if (C.Checked)
    return !C.Checked->HasErrorInStatement;
  return C.Cost <= RepairCost::Likely;
}

/// The highest cost at which another candidate still competes with C.
static RepairCost maxRivalCost(const Candidate &C) {
  // In 'f(a b)' an operator may be missing just as well as a ',', although any
  // one operator is only a Guess.
  bool InsertsSeparator = C.inserts(Tok::Comma) || C.inserts(Tok::Semicolon);
  if (InsertsSeparator && C.Cost != RepairCost::Obvious)
    return RepairCost::Guess;
  return std::max(C.Cost, RepairCost::Likely);
}

/// The source text of the statement in the window.
static SourceRange statementRange(TokenSpan Tokens, const ErrorWindow &Window) {
  SourceLoc Start = Window.First == 0 ? Tokens.front().loc()
                                      : Tokens[Window.First].range().End;
  return {Start, Tokens[Window.Last].range().End};
}

void repair::rankCandidates(std::vector<Candidate> &Candidates,
                            TokenSpan Tokens, const ErrorWindow &Window,
                            TrialParser &Trials) {
  if (Candidates.size() == 1 && isSelfEvident(Candidates.front()))
    return;

  // None is checked yet, so this puts the cheapest first.
  sortByRank(Candidates);
  SourceRange Statement = statementRange(Tokens, Window);
  const Candidate *FirstLegal = nullptr;
  for (Candidate &C : Candidates) {
    // Once a repair gives a legal program, only its rivals are worth a check.
    if (FirstLegal && C.Cost > maxRivalCost(*FirstLegal))
      break;
    C.Checked = Trials.checkSemantics(C, Statement);
    if (!FirstLegal && C.Checked && C.Checked->isLegal())
      FirstLegal = &C;
  }
  llvm::erase_if(Candidates, std::not_fn(isPlausible));
  sortByRank(Candidates);
}

/// Whether the user may just as well have meant Other as Best.
static bool isRival(const Candidate &Other, const Candidate &Best) {
  if (Other.Cost > maxRivalCost(Best) ||
      Other.MisindentedChange > Best.MisindentedChange)
    return false;
  if (!Best.Checked || !Other.Checked)
    return Other.Cost <= Best.Cost;
  // Two repairs that give the same tree mean the same, so either will do.
  return Other.Checked->Errors <= Best.Checked->Errors &&
         Other.Checked->TreeHash != Best.Checked->TreeHash;
}

bool repair::isCertain(ArrayRef<Candidate> Ranked) {
  const Candidate &Best = Ranked.front();
  if (Best.Cost > RepairCost::Likely || Best.MisindentedChange > 0)
    return false;
  if (!Best.Checked && !isSelfEvident(Best))
    return false;
  return llvm::none_of(Ranked.drop_front(), [&](const Candidate &Other) {
    return isRival(Other, Best);
  });
}
