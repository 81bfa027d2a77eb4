// Words a repair as an error, and turns it into an edit of the text.

#include "Repair.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using namespace decaf::repair;

static bool isBlank(char C) { return C == ' ' || C == '\t'; }

/// Whether the two characters, side by side, could be read as one token.
static bool wouldJoin(char A, char B) {
  auto InWord = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  StringRef Operators = "+-*/%<>=!&|:";
  return (InWord(A) && InWord(B)) ||
         (Operators.contains(A) && Operators.contains(B));
}

/// The parts of its line that are before and after a range.
static std::pair<StringRef, StringRef> around(SourceRange Range,
                                              const SourceManager &Sources) {
  StringRef Line = Sources.lineAt(Range.Start);
  return {Line.take_front(Range.Start.getPointer() - Line.begin()),
          Line.substr(Range.End.getPointer() - Line.begin())};
}

static Edit replacement(SourceRange Range, std::string Text,
                        const SourceManager &Sources) {
  auto [Before, After] = around(Range, Sources);
  if (!Before.empty() && !(Text + After.str()).empty() &&
      wouldJoin(Before.back(), Text.empty() ? After.front() : Text.front()))
    Text.insert(0, " ");
  if (!Text.empty() && !After.empty() && wouldJoin(Text.back(), After.front()))
    Text += ' ';
  return {Range, Text};
}

static Edit removal(SourceRange Range, const SourceManager &Sources) {
  auto [Before, After] = around(Range, Sources);
  const char *Start = Range.Start.getPointer(), *End = Range.End.getPointer();
  bool IsFirst = llvm::all_of(Before, isBlank);
  if (IsFirst && llvm::all_of(After, isBlank)) {
    Start = Before.begin();
    End = After.end() + (*After.end() == '\n');
    return {rangeOf(StringRef(Start, End - Start)), ""};
  }
  if (IsFirst || isBlank(Before.back()))
    End += After.take_while(isBlank).size();
  if (End == After.end())
    Start = Before.rtrim(" \t").end();
  return replacement(rangeOf(StringRef(Start, End - Start)), "", Sources);
}

/// A '}' goes on a line of its own, under the start of its statement.
static Edit closingBrace(Pieces Tokens, size_t At,
                         const SourceManager &Sources) {
  const Piece &Previous = Tokens[At - 1], &Next = Tokens[At];
  if (Next.is(Tok::KwElse))
    return {pointAt(Next.loc()), "} "};
  std::optional<OpenBrace> Open = openBraceAt(Tokens, At);
  StringRef Rest = around(Previous.range(), Sources).second;
  bool EndsLine = Rest.trim().empty() || Rest.ltrim().starts_with("//");
  if (!Open || !EndsLine ||
      Sources.lineAt(Tokens[Open->Brace].loc()).end() == Rest.end())
    return {pointAt(Previous.range().End), " }"};
  StringRef Indent =
      Sources.lineAt(Tokens[Open->Header].loc()).take_while(isBlank);
  // Comments that are indented further belong to the block.
  for (StringRef Line = Rest; *Line.end() == '\n';) {
    Line = Sources.lineAt(SourceLoc::getFromPointer(Line.end() + 1));
    if (Line.trim().empty())
      continue;
    if (!Line.ltrim().starts_with("//") ||
        Line.take_while(isBlank).size() <= Indent.size())
      break;
    Rest = Line;
  }
  return {rangeOf(Rest.take_back(0)), "\n" + Indent.str() + "}"};
}

static SourceRange rangeOfRemoved(Pieces Tokens, const Repair &R) {
  return {Tokens[R.At].loc(), Tokens[R.At + R.Removed - 1].range().End};
}

/// The text of what R puts in.
static std::string spell(const Repair &R, Dialect Language) {
  if (R.Does != Repair::Split) {
    // Of a keyword's spellings, the nearest.
    StringRef Best = spellingOf(Language, R.New.front().Kind),
              Written = R.New.front().Text;
    for (const Spelling &S : allSpellings())
      if (R.Does == Repair::Respell && S.Kind == R.New.front().Kind &&
          S.isIn(Language) &&
          Written.edit_distance_insensitive(S.Text) <
              Written.edit_distance_insensitive(Best))
        Best = S.Text;
    return Best.str();
  }
  StringRef Between =
      R.New.size() == 2 ? " " : spellingOf(Language, R.New[1].Kind);
  return (R.New.front().Text + Between + R.New.back().Text).str();
}

Diagnostic::Help repair::helpFor(Pieces Tokens, const Repair &R,
                                 Dialect Language,
                                 const SourceManager &Sources) {
  if (R.Does == Repair::Remove) {
    SourceRange Range = rangeOfRemoved(Tokens, R);
    bool IsDoubled = R.At > 0 && !Tokens[R.At].StartsLine &&
                     Tokens[R.At - 1].Text == textOf(Range);
    std::string What = (IsDoubled ? "one " : "") + quoted(textOf(Range));
    return {R.Chance == Odds::Guess ? "if it is not needed, remove " + What
                                    : "remove " + What,
            {removal(Range, Sources)}};
  }
  std::string Text = spell(R, Language);
  const Piece &New = R.New.front();
  if (R.Does != Repair::Insert) {
    std::string Message = "did you mean " + quoted(Text) + "?";
    if (R.Does == Repair::Replace && New.is(Tok::EqualEqual))
      Message = "to compare two values, write '=='";
    else if (R.Does == Repair::Replace && New.Text == "==")
      Message = "to assign, write " + quoted(Text);
    return {Message, {replacement(rangeOfRemoved(Tokens, R), Text, Sources)}};
  }

  std::string Message = "add " + quoted(Text);
  if (New.is(Tok::RBrace))
    return {Message, {closingBrace(Tokens, R.At, Sources)}};
  if (R.Chance == Odds::Guess)
    Message = "an operator may be missing, such as " + quoted(Text);
  else if (New.Kind <= Tok::RBracket && !New.is(Tok::LBrace) &&
           !Tokens[R.At].StartsLine && !Tokens[R.At].is(Tok::End))
    Message += " before " + describe(Tokens[R.At]);
  if (New.is(Tok::LBrace) || New.Kind > Tok::Semicolon)
    Text.insert(0, " ");
  return {Message, {replacement(New.range(), Text, Sources)}};
}

static Diagnostic errorForInsertion(Pieces Tokens, const Repair &R,
                                    const Diagnostic &Found, size_t Error) {
  const Piece &New = R.New.front(), &Next = Tokens[R.At];
  SourceRange Gap = pointAt(Tokens[R.At - 1].range().End);
  // The parser's own words say what the token is for.
  std::string Expected = "expected " + describe(New.Kind);
  StringRef Purpose = StringRef(Found.Message).rsplit(", found ").first;
  if (R.At != Error || !Purpose.consume_front(Expected) ||
      Purpose.starts_with(" or "))
    Purpose = "";
  if (New.is(Tok::Semicolon))
    return makeDiagnostic(Diag::MissingSemicolon, Gap,
                          Purpose.empty()
                              ? "after " + describe(Tokens[R.At - 1])
                              : Purpose.ltrim().str());
  SourceRange Place = Next.StartsLine || Next.is(Tok::End) ? Gap : Next.range();
  if (R.Chance == Odds::Guess ||
      (R.At == Error && Found.Kind == Diag::Expected && !Next.StartsLine &&
       StringRef(Found.Message).contains(describe(New.Kind))))
    return Found;
  return makeDiagnostic(Diag::Expected, Place,
                        describe(New.Kind) + Purpose.str(), describe(Next));
}

Diagnostic repair::errorFor(Pieces Tokens, const Repair &R, const Edit &Made,
                            const Diagnostic &Found, size_t Error) {
  if (R.Does == Repair::Insert && R.New.front().is(Tok::RBrace)) {
    Diagnostic D = makeDiagnostic(Diag::UnclosedBrace, Made.Range,
                                  Tokens[R.At].is(Tok::RBrace)
                                      ? "the end of the block around it"
                                      : describe(Tokens[R.At]));
    if (std::optional<OpenBrace> Open = openBraceAt(Tokens, R.At))
      D.note(Tokens[Open->Brace].range(),
             R.At == Error
                 ? "this '{' is never closed"
                 : "going by the indentation, this '{' is never closed");
    return D;
  }
  if (R.Does == Repair::Insert)
    return errorForInsertion(Tokens, R, Found, Error);
  SourceRange Range = rangeOfRemoved(Tokens, R);
  std::string Written = quoted(textOf(Range));
  if (R.Does != Repair::Remove)
    return makeDiagnostic(Diag::Expected, Range,
                          quoted(StringRef(Made.Text).trim()), Written);
  if (R.At == Error && Found.Kind == Diag::Expected)
    return Found;
  Diagnostic D = makeDiagnostic(Diag::Expected, Range, "", "");
  D.Message = "unexpected " + Written;
  if (std::optional<OpenBrace> Open = openBraceAt(Tokens, R.At);
      Open && Tokens[R.At].is(Tok::RBrace))
    D.note(Tokens[Open->Brace].range(), "it would close this '{' too early");
  return D;
}
