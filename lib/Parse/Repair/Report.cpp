// Turns a repair into what the user sees: an error at the typo, which may be
// far from where the parser failed, and a help with an edit of the source text.
// For the repair that respells 'If' in 'If (n < 0) {', that is
//
//   error: expected 'if', found 'If' [E0101]
//   = help: did you mean 'if'?
//
// and an edit that replaces those two letters, although the parser took the
// line for a call and failed only at the '{'.
//
// A repair changes tokens, but an edit changes text, so it also has to get the
// white space right: it must not join two tokens into one, and should leave the
// line as a person would have typed it.

#include "Repair.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using namespace decaf::repair;

//===----------------------------------------------------------------------===//
// Edits
//===----------------------------------------------------------------------===//

static bool isBlank(char C) { return C == ' ' || C == '\t'; }

/// Whether the end of Left and the start of Right, with nothing between them,
/// could be read as one token.
static bool wouldJoin(StringRef Left, StringRef Right) {
  if (Left.empty() || Right.empty())
    return false;
  auto InWord = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  StringRef Operators = "+-*/%<>=!&|:";
  char A = Left.back(), B = Right.front();
  return (InWord(A) && InWord(B)) ||
         (Operators.contains(A) && Operators.contains(B));
}

/// The parts of its line that are before and after a range.
static std::pair<StringRef, StringRef>
restOfLine(SourceRange Range, const SourceManager &Sources) {
  StringRef Line = Sources.lineAt(Range.Start);
  return {Line.take_front(Range.Start.getPointer() - Line.begin()),
          Line.substr(Range.End.getPointer() - Line.begin())};
}

/// Puts Text in place of Range, with a space wherever tokens would join.
static Edit replacementEdit(SourceRange Range, std::string Text,
                            const SourceManager &Sources) {
  auto [Before, After] = restOfLine(Range, Sources);
  if (wouldJoin(Before, Text.empty() ? After : StringRef(Text)))
    Text.insert(0, " ");
  if (wouldJoin(Text, After))
    Text += ' ';
  return {Range, Text};
}

/// Removes Range, and the white space that would be left over.
static Edit deletionEdit(SourceRange Range, const SourceManager &Sources) {
  auto [Before, After] = restOfLine(Range, Sources);
  const char *Start = Range.Start.getPointer(), *End = Range.End.getPointer();
  bool StartsLine = llvm::all_of(Before, isBlank);
  // A line that would be left blank goes altogether.
  if (StartsLine && llvm::all_of(After, isBlank)) {
    Start = Before.begin();
    End = After.end();
    if (*End == '\n')
      ++End;
    return {rangeOf(StringRef(Start, End - Start)), ""};
  }
  // Leave no double space, and none at the end of the line.
  if (StartsLine || isBlank(Before.back()))
    End += After.take_while(isBlank).size();
  if (End == After.end())
    Start = Before.rtrim(" \t").end();
  return replacementEdit(rangeOf(StringRef(Start, End - Start)), "", Sources);
}

/// Rest ends a line. Comments on the next lines belong to the same block if
/// they are indented by more than HeaderIndent. Returns the end of the last
/// such line, or else that of Rest.
static SourceLoc endOfTrailingComments(StringRef Rest, size_t HeaderIndent,
                                       const SourceManager &Sources) {
  const char *End = Rest.end();
  for (StringRef Line = Rest; *Line.end() == '\n';) {
    Line = Sources.lineAt(SourceLoc::getFromPointer(Line.end() + 1));
    if (Line.trim().empty())
      continue;
    if (!Line.ltrim().starts_with("//") ||
        Line.take_while(isBlank).size() <= HeaderIndent)
      break;
    End = Line.end();
  }
  return SourceLoc::getFromPointer(End);
}

/// Inserts a '}' before position At. Where the block has lines of its own, so
/// does the '}', which goes under the block's header.
static Edit closingBraceEdit(TokenSpan Tokens, size_t At,
                             const SourceManager &Sources) {
  const Token &Previous = Tokens[At - 1], &Next = Tokens[At];
  if (Next.is(Tok::KwElse))
    return {pointAt(Next.loc()), "} "};
  std::optional<OpenBrace> Open = openBraceAt(Tokens, At);
  StringRef Rest = restOfLine(Previous.range(), Sources).second;
  bool EndsLine = Rest.trim().empty() || Rest.ltrim().starts_with("//");
  bool OpensOnEarlierLine =
      Open && Sources.lineAt(Tokens[Open->Brace].loc()).end() != Rest.end();
  if (!EndsLine || !OpensOnEarlierLine)
    return {pointAt(Previous.range().End), " }"};
  StringRef Indent =
      Sources.lineAt(Tokens[Open->Header].loc()).take_while(isBlank);
  return {pointAt(endOfTrailingComments(Rest, Indent.size(), Sources)),
          "\n" + Indent.str() + "}"};
}

//===----------------------------------------------------------------------===//
// Helps
//===----------------------------------------------------------------------===//

/// The text of the tokens that R removes, of which there must be some.
static SourceRange rangeOfRemoved(TokenSpan Tokens, const Repair &R) {
  return {Tokens[R.At].loc(), Tokens[R.At + R.Removed - 1].range().End};
}

/// A keyword may have several spellings, such as 'true' and 'True' in MiniC.
/// This is the one that is nearest to what was written.
static StringRef nearestSpelling(const Token &Keyword, Dialect Language) {
  StringRef Written = Keyword.Text, Best = spellingOf(Language, Keyword.Kind);
  for (const Spelling &S : allSpellings())
    if (S.Kind == Keyword.Kind && S.isIn(Language) &&
        Written.edit_distance_insensitive(S.Text) <
            Written.edit_distance_insensitive(Best))
      Best = S.Text;
  return Best;
}

/// The text of what R puts in. R must not be a deletion.
static std::string newText(const Repair &R, Dialect Language) {
  if (R.Kind == RepairKind::Respell)
    return nearestSpelling(R.New.front(), Language).str();
  if (R.Kind != RepairKind::Split)
    return spellingOf(Language, R.New.front().Kind).str();
  StringRef Between =
      R.New.size() == 2 ? " " : spellingOf(Language, R.New[1].Kind);
  return (R.New.front().Text + Between + R.New.back().Text).str();
}

static Diagnostic::Help helpForDeletion(TokenSpan Tokens, const Repair &R,
                                        const SourceManager &Sources) {
  SourceRange Range = rangeOfRemoved(Tokens, R);
  bool IsDoubled = R.At > 0 && !Tokens[R.At].StartsLine &&
                   Tokens[R.At - 1].Text == textOf(Range);
  std::string Message =
      (IsDoubled ? "remove one " : "remove ") + quoted(textOf(Range));
  if (R.Cost == RepairCost::Guess)
    Message = "if it is not needed, " + Message;
  return {Message, {deletionEdit(Range, Sources)}};
}

static Diagnostic::Help helpForReplacement(TokenSpan Tokens, const Repair &R,
                                           const std::string &Text,
                                           const SourceManager &Sources) {
  const Token &New = R.New.front();
  std::string Message = "did you mean " + quoted(Text) + "?";
  if (R.Kind == RepairKind::Substitute) {
    StringRef Written = New.Text;
    if (New.is(Tok::EqualEqual))
      Message = "to compare two values, write '=='";
    else if (Written == "==")
      Message = "to assign, write " + quoted(Text);
  }
  return {Message, {replacementEdit(rangeOfRemoved(Tokens, R), Text, Sources)}};
}

static Diagnostic::Help helpForInsertion(TokenSpan Tokens, const Repair &R,
                                         std::string Text,
                                         const SourceManager &Sources) {
  using enum Tok;
  const Token &New = R.New.front(), &Next = Tokens[R.At];
  std::string Message = "add " + quoted(Text);
  if (New.is(RBrace))
    return {Message, {closingBraceEdit(Tokens, R.At, Sources)}};

  bool IsBracket =
      llvm::is_contained({LParen, RParen, LBracket, RBracket}, New.Kind);
  if (R.Cost == RepairCost::Guess)
    Message = "an operator may be missing, such as " + quoted(Text);
  else if (IsBracket && !Next.StartsLine && !Next.is(End))
    Message += " before " + describe(Next);
  // An operator, a keyword or a '{' is written after a space.
  if (!IsBracket && !New.is(Comma) && !New.is(Semicolon))
    Text.insert(0, " ");
  return {Message, {replacementEdit(New.range(), Text, Sources)}};
}

Diagnostic::Help repair::helpFor(TokenSpan Tokens, const Repair &R,
                                 Dialect Language,
                                 const SourceManager &Sources) {
  if (R.Kind == RepairKind::Delete)
    return helpForDeletion(Tokens, R, Sources);
  if (R.Kind == RepairKind::Insert)
    return helpForInsertion(Tokens, R, newText(R, Language), Sources);
  return helpForReplacement(Tokens, R, newText(R, Language), Sources);
}

//===----------------------------------------------------------------------===//
// Errors
//===----------------------------------------------------------------------===//

/// What the parser said that a token is for, if it expected just that token.
/// From "expected ')' after the arguments, found ';'", this takes " after the
/// arguments". Empty if it expected something else.
static StringRef purposeOf(Tok Kind, const Diagnostic &ParserError) {
  StringRef Purpose = StringRef(ParserError.Message).rsplit(", found ").first;
  if (!Purpose.consume_front("expected " + describe(Kind)) ||
      Purpose.starts_with(" or "))
    return "";
  return Purpose;
}

static Diagnostic errorForInsertion(TokenSpan Tokens, const Repair &R,
                                    const Diagnostic &ParserError,
                                    bool IsAtErrorToken) {
  const Token &Previous = Tokens[R.At - 1], &Next = Tokens[R.At];
  Tok Missing = R.New.front().Kind;
  SourceRange Gap = pointAt(Previous.range().End);
  StringRef Purpose = IsAtErrorToken ? purposeOf(Missing, ParserError) : "";
  if (Missing == Tok::Semicolon)
    return makeDiagnostic(Diag::MissingSemicolon, Gap,
                          Purpose.empty() ? "after " + describe(Previous)
                                          : Purpose.ltrim().str());

  // The parser's error stays if it already names the token at the right place,
  // or if the repair is too uncertain to claim that this token was expected.
  bool ParserSaysSo =
      IsAtErrorToken && ParserError.Kind == Diag::Expected &&
      !Next.StartsLine &&
      StringRef(ParserError.Message).contains(describe(Missing));
  if (ParserSaysSo || R.Cost == RepairCost::Guess)
    return ParserError;
  SourceRange Place = Next.StartsLine || Next.is(Tok::End) ? Gap : Next.range();
  return makeDiagnostic(Diag::Expected, Place,
                        describe(Missing) + Purpose.str(), describe(Next));
}

static Diagnostic errorForClosingBrace(TokenSpan Tokens, const Repair &R,
                                       const Edit &Made, bool IsAtErrorToken) {
  const Token &Next = Tokens[R.At];
  Diagnostic D = makeDiagnostic(
      Diag::UnclosedBrace, Made.Range,
      Next.is(Tok::RBrace) ? "the end of the block around it" : describe(Next));
  if (std::optional<OpenBrace> Open = openBraceAt(Tokens, R.At))
    D.note(Tokens[Open->Brace].range(),
           IsAtErrorToken
               ? "this '{' is never closed"
               : "going by the indentation, this '{' is never closed");
  return D;
}

static Diagnostic errorForDeletion(TokenSpan Tokens, const Repair &R,
                                   const Diagnostic &ParserError,
                                   bool IsAtErrorToken) {
  if (IsAtErrorToken && ParserError.Kind == Diag::Expected)
    return ParserError;
  // It has the code of "expected ..., found ...", but nothing was expected.
  SourceRange Range = rangeOfRemoved(Tokens, R);
  Diagnostic D = makeDiagnostic(Diag::Expected, Range, "", "");
  D.Message = "unexpected " + quoted(textOf(Range));
  if (Tokens[R.At].is(Tok::RBrace))
    if (std::optional<OpenBrace> Open = openBraceAt(Tokens, R.At))
      D.note(Tokens[Open->Brace].range(), "it would close this '{' too early");
  return D;
}

Diagnostic repair::errorFor(TokenSpan Tokens, const Repair &R, const Edit &Made,
                            const Diagnostic &ParserError, size_t Error) {
  bool IsAtErrorToken = R.At == Error;
  if (R.inserts(Tok::RBrace))
    return errorForClosingBrace(Tokens, R, Made, IsAtErrorToken);
  if (R.Kind == RepairKind::Insert)
    return errorForInsertion(Tokens, R, ParserError, IsAtErrorToken);
  if (R.Kind == RepairKind::Delete)
    return errorForDeletion(Tokens, R, ParserError, IsAtErrorToken);
  SourceRange Range = rangeOfRemoved(Tokens, R);
  return makeDiagnostic(Diag::Expected, Range,
                        quoted(StringRef(Made.Text).trim()),
                        quoted(textOf(Range)));
}
