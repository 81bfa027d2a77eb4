// Finds missing and extra braces by the indentation. The grammar shows such a
// typo only much later, often at the end of the file, and accepts a repair at
// many places. The indentation shows it at once:
//
//   1  void main() {
//   2    while (i < 3) {
//   3      i = i + 1;
//   4    writeint i;
//   5  }
//
// Line 4 is in the block of line 2, but is not indented further than line 2. So
// either a '}' is missing before line 4, or the '{' of line 2 is extra. Both
// become candidates. The program has three faults of layout: line 4, line 5
// (whose '}' is not under the 'while' that it closes), and a '{' that stays
// open. A '}' before line 4 removes all three. (The inserted '}' counts as one
// fault itself, since it starts no line, but that is so wherever it is put.)
//
// No style is assumed, except that the statements of a block line up, that they
// are indented further than its header, and that its '}' is under the header or
// on the same line. A line that continues a statement is ignored. The result
// only proposes and ranks repairs, each of which must still parse.

#include "Repair.h"

using namespace decaf;
using namespace decaf::repair;

namespace {

/// A typo that would explain a misindented line.
struct Suspect {
  enum Mistake : uint8_t {
    /// The brace is missing before position At.
    Missing,
    /// The token at position At is the brace, and should not be there.
    Extra,
  };
  Mistake Is;
  Tok Brace;
  size_t At;
};

/// Follows the braces through a program, and compares each line with them.
class IndentationChecker {
public:
  /// Takes the next token, which must outlive the checker, and its position.
  void take(const SearchToken &T, size_t At);

  unsigned misindentedLines() const { return Misindented; }
  unsigned openBlocks() const { return Blocks.size() - 1; }
  /// There must be an open block.
  OpenBrace innermostBlock() const { return Blocks.back().Start; }
  /// In the order in which they were noticed.
  ArrayRef<Suspect> suspects() const { return Suspects; }

private:
  struct OpenBlock {
    OpenBrace Start;
    int HeaderIndent;
    /// That of the first statement in it that starts a line.
    std::optional<int> BodyIndent = std::nullopt;
    bool IsSuspected = false;
  };

  void checkStatementLine(size_t At);
  void closeBlock(const SearchToken &Brace, size_t At);
  void suspectUnclosedBlock(size_t At);

  /// The first is the file itself, with a header to the left of every line.
  SmallVector<OpenBlock> Blocks = {{{}, /*HeaderIndent=*/-1}};
  std::vector<Suspect> Suspects;
  unsigned Misindented = 0;

  const SearchToken *Previous = nullptr;
  /// The latest line that starts with a statement or a brace: the position of
  /// its first token, and its indentation.
  size_t LineStart = 0;
  int LineIndent = 0;
  /// The indentation of the last line that checkStatementLine() has finished.
  int PreviousIndent = 0;
};

} // namespace

/// Whether T is the second of '{{' or '}}' on one line.
static bool isDoubledBrace(const Token &Before, const SearchToken &T) {
  return isBrace(T) && Before.is(T.Kind) && !T.Indent;
}

void IndentationChecker::take(const SearchToken &T, size_t At) {
  bool FollowsStatement = !Previous || endsStatement(*Previous);
  if (T.Indent && (FollowsStatement || isBrace(T))) {
    LineStart = At;
    LineIndent = *T.Indent;
    if (FollowsStatement && !T.is(Tok::RBrace))
      checkStatementLine(At);
  }
  if (Previous && isDoubledBrace(*Previous, T))
    Suspects.push_back({Suspect::Extra, T.Kind, At});
  if (T.is(Tok::LBrace))
    Blocks.push_back({{At, LineStart}, LineIndent});
  else if (T.is(Tok::RBrace))
    closeBlock(T, At);
  Previous = &T;
}

/// The line at position At is indented as if the innermost block had ended.
void IndentationChecker::suspectUnclosedBlock(size_t At) {
  // Every later line of the block is out of place too, but the first is where
  // the '}' belongs.
  OpenBlock &Inner = Blocks.back();
  if (openBlocks() == 0 || Inner.IsSuspected)
    return;
  Inner.IsSuspected = true;
  Suspects.push_back({Suspect::Missing, Tok::RBrace, At});
  Suspects.push_back({Suspect::Extra, Tok::LBrace, Inner.Start.Brace});
}

/// Checks a line that starts with a statement, at position At.
void IndentationChecker::checkStatementLine(size_t At) {
  OpenBlock &Inner = Blocks.back();
  bool IsFirstInBlock = !Inner.BodyIndent;
  if (IsFirstInBlock)
    Inner.BodyIndent = LineIndent;
  int BodyIndent = *Inner.BodyIndent;

  // In a block whose body is not indented at all, only the first line counts.
  bool LooksOutsideBlock = LineIndent <= Inner.HeaderIndent &&
                           (IsFirstInBlock || LineIndent < BodyIndent);
  if (LooksOutsideBlock) {
    ++Misindented;
    suspectUnclosedBlock(At);
  } else if (LineIndent != BodyIndent) {
    ++Misindented;
    // The line is indented as if the block before it had not ended.
    if (LineIndent > BodyIndent && Previous->is(Tok::RBrace))
      Suspects.push_back({Suspect::Extra, Tok::RBrace, At - 1});
    // The line is indented as if a block had just started.
    if (LineIndent > PreviousIndent)
      Suspects.push_back({Suspect::Missing, Tok::LBrace, At});
  }
  PreviousIndent = LineIndent;
}

void IndentationChecker::closeBlock(const SearchToken &Brace, size_t At) {
  if (openBlocks() == 0) {
    ++Misindented;
    Suspects.push_back({Suspect::Extra, Tok::RBrace, At});
    return;
  }
  const OpenBlock &Inner = Blocks.back();
  if (!Brace.Indent) {
    // A '}' within a line fits only a block that starts on that line.
    if (Inner.Start.Header != LineStart)
      ++Misindented;
  } else if (*Brace.Indent > Inner.HeaderIndent) {
    ++Misindented;
    Suspects.push_back({Suspect::Extra, Tok::RBrace, At});
  } else if (*Brace.Indent < Inner.HeaderIndent) {
    ++Misindented;
    suspectUnclosedBlock(At);
  }
  Blocks.pop_back();
}

static IndentationChecker checkIndentation(TokenSpan Tokens) {
  IndentationChecker Checker;
  for (auto [At, T] : llvm::enumerate(Tokens))
    Checker.take(T, At);
  return Checker;
}

/// Whether undoing S would leave the braces further out of balance. If they are
/// in balance, two typos may have cancelled out, so any suspect is worth a try.
static bool worsensBalance(const Suspect &S, int Surplus) {
  bool RaisesSurplus = S.Is == Suspect::Missing ? S.Brace == Tok::LBrace
                                                : S.Brace == Tok::RBrace;
  return RaisesSurplus ? Surplus > 0 : Surplus < 0;
}

static Repair repairFor(TokenSpan Tokens, const Suspect &S) {
  if (S.Is == Suspect::Missing)
    return insertion(Tokens, S.At, S.Brace, RepairCost::Likely);
  bool IsDoubled = S.At > 0 && isDoubledBrace(Tokens[S.At - 1], Tokens[S.At]);
  return deletion(S.At, 1,
                  IsDoubled ? RepairCost::Obvious : RepairCost::Likely);
}

std::vector<Repair> repair::braceRepairs(TokenSpan Tokens, size_t Error) {
  // A badly indented program has many suspects. Those nearest the error count.
  constexpr size_t MaxRepairs = 24;
  int Surplus = braceSurplus(Tokens);
  IndentationChecker Checker = checkIndentation(Tokens.take_front(Error + 1));
  std::vector<Repair> Repairs;
  for (const Suspect &S : llvm::reverse(Checker.suspects()))
    if (Repairs.size() < MaxRepairs && !worsensBalance(S, Surplus))
      Repairs.push_back(repairFor(Tokens, S));
  return Repairs;
}

unsigned repair::countMisindented(TokenSpan Tokens, const Repair &R) {
  IndentationChecker Checker;
  forEachRepaired(
      Tokens, R, [&](const SearchToken &T, size_t At) { Checker.take(T, At); });
  return Checker.misindentedLines() + Checker.openBlocks();
}

std::optional<OpenBrace> repair::openBraceAt(TokenSpan Tokens, size_t At) {
  IndentationChecker Checker = checkIndentation(Tokens.take_front(At));
  if (Checker.openBlocks() == 0)
    return std::nullopt;
  return Checker.innermostBlock();
}
