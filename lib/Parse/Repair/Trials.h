// Trial parses: runs of the ordinary parser on the tokens as a repair would
// leave them. They report nothing to the user.
//
// A trial has to bring the parser into the state that it has at the repair, but
// to parse the whole program up to there each time would take quadratic time.
// Finished statements and declarations have almost no effect on that state, so
// they are left out. What remains of the prefix is its skeleton, mainly the
// headers of the constructs that are still open:
//
//   the program                        what a trial parses
//
//   int g;
//   void f() { g = 1; }
//   void main() {                      void main() {
//     f();
//     while (g < 9) {                    while (g < 9) {
//       f();
//       g = g + 1;                         g = g + 1;
//       g = (g * 2;   <- the error         g = (g * 2);
//
// All trials draw on one budget, which counts tokens parsed and is linear in
// the size of the program.

#ifndef DECAF_LIB_PARSE_REPAIR_TRIALS_H
#define DECAF_LIB_PARSE_REPAIR_TRIALS_H

#include "Repair.h"

namespace decaf::repair {

/// The position of the error in a parse that has none. It is greater than any
/// other position.
constexpr size_t NoError = SIZE_MAX;
/// The horizon of a trial that may go on to the end of the program.
constexpr size_t NoHorizon = SIZE_MAX;

/// The first error of a parse, apart from the known ones.
struct SyntaxError {
  /// The position of the error token.
  size_t At = NoError;
  Diagnostic Error;
};

/// What the parser and Sema report for a whole, repaired program.
struct SemanticCheck {
  unsigned Errors = 0, Warnings = 0;
  /// Whether Sema reports an error in the statement that was repaired.
  bool HasErrorInStatement = false;
  /// The program's hashTree().
  size_t TreeHash = 0;

  bool isLegal() const { return Errors == 0 && !HasErrorInStatement; }
};

class TrialParser {
public:
  /// If the caller changes Tokens, its next call must be findNextError(), with
  /// a Resume that is not after the change.
  TrialParser(std::vector<SearchToken> &Tokens, const DialectRules &Rules,
              const SourceManager &Sources, TreeCheck Check);

  /// Parses the tokens as they are, without the statements that end before
  /// position Resume, and returns the first error that is not known. It records
  /// the statements that it finishes in ItemLength, for later skeletons.
  SyntaxError findNextError(size_t Resume);

  /// The position of the first error under R that is not known, but at most
  /// Horizon. Statements that end before Resume, which must not be after R, are
  /// left out. R is meant for the error at position Error. Unless that is a
  /// known one, a token from there on that recovery skips is an error too.
  size_t reach(const Repair &R, size_t Resume, size_t Error, size_t Horizon);

  /// Parses the whole program under R, and runs Sema on it. Statement is the
  /// text of the repaired statement. Empty if too little of the budget is left.
  std::optional<SemanticCheck> checkSemantics(const Repair &R,
                                              SourceRange Statement);

  /// Takes the caller's own work, in tokens parsed, from the budget.
  void charge(size_t Work) { Budget -= static_cast<int64_t>(Work); }
  /// Whether the caller should stop asking for trials.
  bool isBudgetSpent() const { return Budget <= 0; }

private:
  class Trial;
  void buildSkeleton(size_t End);

  std::vector<SearchToken> &Tokens;
  const DialectRules &Rules;
  TreeCheck Check;
  DiagnosticEngine Scratch;
  int64_t Budget;
  /// Semantic checks stop when less than this is left, so that later errors
  /// still get their parse checks.
  int64_t Reserve;
  /// The positions before SkeletonEnd that are in no finished statement. The
  /// trials for one error mostly share it. Without an end, it is out of date.
  std::vector<size_t> Skeleton;
  std::optional<size_t> SkeletonEnd;
};

/// Parses all of Tokens into P in the ordinary way, with errors going to Diags.
void parseTokens(TokenSpan Tokens, const DialectRules &Rules, ASTContext &Ctx,
                 DiagnosticEngine &Diags, Program &P);

} // namespace decaf::repair

#endif // DECAF_LIB_PARSE_REPAIR_TRIALS_H
