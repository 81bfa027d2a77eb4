#include "Positions.h"

#include "decaf/Basic/Text.h"

using namespace decaf;
namespace lsp = llvm::lsp;

/// Takes a character from Text, and returns its length in UTF-16.
static int takeCharacter(StringRef &Text) {
  size_t Bytes = firstCharacter(Text).Bytes.size();
  Text = Text.drop_front(Bytes);
  return Bytes == 4 ? 2 : 1;
}

size_t decaf::offsetOf(StringRef Text, lsp::Position Where) {
  auto EndsLine = [](char C) { return C == '\n' || C == '\r'; };
  StringRef Rest = Text;
  for (int Line = 0; Line < Where.line && !Rest.empty(); ++Line) {
    Rest = Rest.drop_until(EndsLine);
    Rest = Rest.substr(Rest.starts_with("\r\n") ? 2 : 1);
  }
  for (int Units = 0;
       Units < Where.character && !Rest.empty() && !EndsLine(Rest.front());)
    Units += takeCharacter(Rest);
  return Text.size() - Rest.size();
}

static lsp::Position positionIn(const SourceManager &Sources, SourceLoc Loc) {
  Position At = Sources.position(Loc);
  int Units = 0;
  for (StringRef Before(Loc.getPointer() - (At.Column - 1), At.Column - 1);
       !Before.empty();)
    Units += takeCharacter(Before);
  return {static_cast<int>(At.Line - 1), Units};
}

lsp::Range decaf::rangeIn(const SourceManager &Sources, SourceRange Range) {
  // A construct may start in one file and end in another.
  bool IsInOneFile =
      Sources.includedAt(Range.Start) == Sources.includedAt(Range.End);
  return {positionIn(Sources, Range.Start),
          positionIn(Sources, IsInOneFile ? Range.End : Range.Start)};
}
