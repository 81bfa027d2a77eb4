// A lost or an extra brace shows in the grammar long after its place. The
// indentation shows it at once.

#include "Repair.h"

using namespace decaf;
using namespace decaf::repair;

namespace {

/// Follows the braces through a program, and compares each line with them.
class Layout {
public:
  /// This brace is lost before token At, or else token At is one too many.
  struct Hint {
    size_t At;
    Tok Brace;
    bool IsLost;
  };

  void take(const Piece &P, size_t At) {
    if (P.Indent &&
        (isBrace(P) || Previous == nullptr || endsStatement(*Previous))) {
      LineIndent = *P.Indent;
      LineStart = At;
      if (!P.is(Tok::RBrace) && (!Previous || endsStatement(*Previous)))
        startStatement(At);
    }
    if (isBrace(P) && Previous && Previous->is(P.Kind) && !P.Indent)
      Hints.push_back({At, P.Kind, /*IsLost=*/false});
    if (P.is(Tok::LBrace))
      Open.push_back({{At, LineStart}, LineIndent});
    else if (P.is(Tok::RBrace))
      close(P, At);
    Previous = &P;
  }

  struct Level {
    OpenBrace Start;
    int HeaderIndent;
    std::optional<int> BodyIndent = std::nullopt;
    bool IsBlamed = false;
  };
  /// The first is the file itself.
  SmallVector<Level> Open = {{{}, -1}};
  std::vector<Hint> Hints;
  unsigned Misfits = 0;

private:
  /// Every later line of the block is out of place too, so only one counts.
  void blameOpenBrace(size_t At) {
    if (Open.size() == 1 || std::exchange(Open.back().IsBlamed, true))
      return;
    Hints.push_back({At, Tok::RBrace, /*IsLost=*/true});
    Hints.push_back({Open.back().Start.Brace, Tok::LBrace, /*IsLost=*/false});
  }

  void startStatement(size_t At) {
    Level &Inner = Open.back();
    bool IsFirst = !Inner.BodyIndent;
    if (IsFirst)
      Inner.BodyIndent = LineIndent;
    if (LineIndent <= Inner.HeaderIndent &&
        (IsFirst || LineIndent < Inner.BodyIndent)) {
      ++Misfits;
      blameOpenBrace(At);
    } else if (LineIndent != Inner.BodyIndent) {
      ++Misfits;
      if (LineIndent > Inner.BodyIndent && Previous->is(Tok::RBrace))
        Hints.push_back({At - 1, Tok::RBrace, /*IsLost=*/false});
      if (LineIndent > PreviousIndent)
        Hints.push_back({At, Tok::LBrace, /*IsLost=*/true});
    }
    PreviousIndent = LineIndent;
  }

  void close(const Piece &P, size_t At) {
    int Header = Open.back().HeaderIndent;
    bool IsUnmatched = Open.size() == 1;
    // A '}' within a line fits only a block that starts on that line.
    Misfits +=
        IsUnmatched || (P.Indent ? *P.Indent != Header
                                 : Open.back().Start.Header != LineStart);
    if (IsUnmatched || (P.Indent && *P.Indent > Header))
      Hints.push_back({At, Tok::RBrace, /*IsLost=*/false});
    else if (P.Indent && *P.Indent < Header)
      blameOpenBrace(At);
    if (!IsUnmatched)
      Open.pop_back();
  }

  const Piece *Previous = nullptr;
  size_t LineStart = 0;
  int LineIndent = 0, PreviousIndent = 0;
};

} // namespace

static Layout layoutOf(Pieces Tokens) {
  Layout Result;
  for (auto [At, P] : llvm::enumerate(Tokens))
    Result.take(P, At);
  return Result;
}

int repair::braceSurplus(Pieces Tokens) {
  int Surplus = 0;
  for (const Piece &P : Tokens)
    Surplus += P.is(Tok::LBrace) - P.is(Tok::RBrace);
  return Surplus;
}

std::vector<Repair> repair::repairsOfBraces(Pieces Tokens, size_t Error) {
  constexpr size_t Most = 24;
  int Surplus = braceSurplus(Tokens);
  std::vector<Repair> Result;
  std::vector<Layout::Hint> Hints =
      layoutOf(Tokens.take_front(Error + 1)).Hints;
  for (auto [At, Brace, IsLost] : llvm::reverse(Hints)) {
    // Where the counts agree, two slips may have cancelled out.
    int Change = (Brace == Tok::LBrace) == IsLost ? 1 : -1;
    if (Change * Surplus > 0 || Result.size() == Most)
      continue;
    if (IsLost)
      Result.push_back(insertion(Tokens, At, Brace, Odds::Likely));
    else if (At > 0 && Tokens[At - 1].is(Brace) && !Tokens[At].Indent)
      Result.push_back({Repair::Remove, Odds::Plain, At, 1, {}});
    else
      Result.push_back({Repair::Remove, Odds::Likely, At, 1, {}});
  }
  return Result;
}

unsigned repair::misfitLines(Pieces Tokens, const Repair &R) {
  Layout Lines;
  forEachRepaired(Tokens, R,
                  [&](const Piece &P, size_t At) { Lines.take(P, At); });
  return Lines.Misfits + Lines.Open.size() - 1;
}

std::optional<OpenBrace> repair::openBraceAt(Pieces Tokens, size_t At) {
  Layout Lines = layoutOf(Tokens.take_front(At));
  if (Lines.Open.size() == 1)
    return std::nullopt;
  return Lines.Open.back().Start;
}
