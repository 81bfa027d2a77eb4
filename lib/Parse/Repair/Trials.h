// Silent parses of the tokens as a repair would leave them. Together they may
// read only so many tokens, which keeps the time linear.

#ifndef DECAF_LIB_PARSE_REPAIR_TRIALS_H
#define DECAF_LIB_PARSE_REPAIR_TRIALS_H

#include "Repair.h"

namespace decaf::repair {

constexpr size_t NoError = SIZE_MAX;

/// The first error of a parse, apart from the known ones.
struct Stop {
  size_t At = NoError;
  Diagnostic Error;
};

/// What the parser and Sema make of a whole program.
struct Verdict {
  unsigned Errors = 0, Warnings = 0;
  /// Whether one of the errors is in the statement that was repaired.
  bool FailsInPlace = false;
  /// Equal for programs that differ only in idle parentheses.
  size_t Shape = 0;
};

class Trials {
public:
  Trials(std::vector<Piece> &Tokens, const DialectRules &Rules,
         const SourceManager &Sources, TreeCheck Check);

  /// Finds the next error, where all before Start is settled. Notes in the
  /// tokens where statements end, which lets later trials leave them out.
  Stop advanceFrom(size_t Start);
  /// How far the parse gets under R, which is to mend Error, up to Horizon.
  /// What is finished before Start, which must not be after R, is left out.
  size_t reach(const Repair &R, size_t Start, size_t Error, size_t Horizon);
  /// Empty if the budget is too low.
  std::optional<Verdict> judge(const Repair &R, SourceRange Statement);

  void charge(size_t Work) { Budget -= static_cast<int64_t>(Work); }
  bool isSpent() const { return Budget <= 0; }

private:
  class Run;
  void prepare(size_t Start);

  std::vector<Piece> &Tokens;
  const DialectRules &Rules;
  TreeCheck Check;
  DiagnosticEngine Scratch;
  int64_t Budget, Reserve;
  /// The tokens before PreparedFor that are in no finished statement.
  std::vector<size_t> Skeleton;
  size_t PreparedFor = 0;
};

/// Parses Tokens as they are.
void parsePieces(Pieces Tokens, const DialectRules &Rules, ASTContext &Ctx,
                 DiagnosticEngine &Diags, Program &P);

} // namespace decaf::repair

#endif // DECAF_LIB_PARSE_REPAIR_TRIALS_H
