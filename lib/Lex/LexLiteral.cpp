// Character and string literals.

#include "decaf/Basic/Text.h"
#include "decaf/Lex/Lexer.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

static const char *literalName(char Quote) {
  return Quote == '"' ? "string" : "character";
}

/// The position of the quote that closes the literal which Text starts with,
/// or else of the end of the line.
static size_t findLiteralEnd(StringRef Text) {
  // Take ''' as an unescaped quote, not as an empty literal and a stray one.
  if (Text.starts_with("'''"))
    return 2;
  size_t I = 1;
  for (; I < Text.size() && Text[I] != Text.front() && Text[I] != '\n'; ++I)
    if (Text[I] == '\\' && I + 1 < Text.size() && Text[I + 1] != '\n')
      ++I;
  return I;
}

/// The first character on Text's line that is, or looks like, Quote.
static std::optional<Character> findQuoteLike(StringRef Text, StringRef Quote) {
  while (!Text.empty() && Text.front() != '\n') {
    Character C = firstCharacter(Text);
    std::optional<Lookalike> Like = findLookalike(C);
    if ((Like ? Like->Replacement : C.Bytes) == Quote)
      return C;
    Text = Text.substr(
        C.Bytes == "\\" && !Text.starts_with("\\\n") ? 2 : C.Bytes.size());
  }
  return std::nullopt;
}

/// Text starts with the line break in an unclosed string. If the next line
/// plainly ends that string, returns the text up to and with its closing quote.
static std::optional<StringRef> findRestOfString(StringRef Text) {
  StringRef Line = Text.substr(1).split('\n').first;
  size_t Quote = Line.find('"');
  StringRef After = Line.substr(Quote).substr(1).ltrim();
  if (Line.count('"') % 2 == 0 || After.empty() ||
      !StringRef(",);").contains(After.front()))
    return std::nullopt;
  return Text.take_front(Quote + 2);
}

Token Lexer::lexQuoted() {
  char Quote = Rest.front();
  size_t End = findLiteralEnd(Rest);
  bool IsClosed = End < Rest.size() && Rest[End] == Quote;
  StringRef Literal = Rest.take_front(End + IsClosed);
  Tok Kind = Quote == '"' ? Tok::StringLiteral : Tok::CharLiteral;

  if (!dialectHas(Rules.Id, Kind)) {
    Diags.report(Diag::NoStrings, rangeOf(Literal), Rules.Title)
        .help("a program prints with " + Rules.HowToPrint);
    Token T = takeMalformed(Tok::Invalid, Literal.size());
    T.Text = T.Text.take_front();
    return T;
  }
  if (!IsClosed && Quote == '"' && ExpectsForeignIdioms) {
    if (std::optional<StringRef> More = findRestOfString(Rest.substr(End))) {
      Diags.report(Diag::UnterminatedLiteral, rangeOf(Literal), "string")
          .help("a string cannot go on to the next line; write \\n for a line "
                "break");
      return takeMalformed(Kind, End + More->size());
    }
  }
  if (!IsClosed) {
    if (auto Curly = findQuoteLike(Literal.drop_front(), Literal.take_front()))
      reportStrayCharacter(Diags, Curly->Bytes);
    else
      Diags.report(Diag::UnterminatedLiteral, rangeOf(Literal),
                   literalName(Quote));
    return takeMalformed(Tok::Invalid, Literal.size());
  }
  if (!checkLiteralBody(Literal.drop_front().drop_back(), Quote))
    return takeMalformed(Kind, Literal.size());
  if (Kind == Tok::CharLiteral && unescape(Literal).size() != 1) {
    Diagnostic &D = Diags.report(Diag::CharLiteralLength, rangeOf(Literal));
    if (!llvm::isASCII(Literal))
      D.note({}, "a character is one byte, and this takes more in UTF-8");
    else if (Literal.size() > 2 && dialectHas(Rules.Id, Tok::StringLiteral))
      D.help("a string takes double quotes");
    return takeMalformed(Kind, Literal.size());
  }
  return take(Kind, Literal.size());
}

/// Reports the first fault between the quotes, if there is one.
bool Lexer::checkLiteralBody(StringRef Body, char Quote) {
  for (; !Body.empty(); Body = Body.drop_front(Body.front() == '\\' ? 2 : 1)) {
    char Byte = Body.front();
    if (Byte == '\\') {
      if (Rules.Escapes.contains(Body[1]))
        continue;
      StringRef Escape =
          Body.take_front(1 + firstCharacter(Body.drop_front()).Bytes.size());
      std::string Known;
      for (char Letter : Rules.Escapes)
        Known += {' ', '\\', Letter};
      Diags.report(Diag::UnknownEscape, rangeOf(Escape), quoted(Escape))
          .help("the escapes of " + Rules.Title + " are" + Known);
      return false;
    }

    bool NeedsEscape = Byte == Quote || Rules.EscapedQuotes.contains(Byte);
    if (!NeedsEscape && (Rules.AnyByteInLiterals || llvm::isPrint(Byte)))
      continue;
    Character C = firstCharacter(Body);
    if (findLookalike(C)) {
      reportStrayCharacter(Diags, Body);
      return false;
    }
    SourceRange Range = rangeOf(C.Bytes);
    std::string What = Byte == '\t'   ? "a tab"
                       : Byte == '\'' ? "a single quote"
                       : Byte == '"'  ? "a double quote"
                                      : describe(C);
    Diagnostic &D =
        Diags.report(Diag::CharacterInLiteral, Range, What, literalName(Quote));
    std::string Escape = {'\\', Byte == '\t' ? 't' : Byte};
    if (NeedsEscape || Byte == '\t')
      D.fix("write " + Escape, {{Range, Escape}});
    else
      D.note({}, "a literal holds printable ASCII only");
    return false;
  }
  return true;
}

/// A literal in curly quotes is one mistake, not two and whatever is between.
Token Lexer::lexCurlyQuoted(StringRef Quote) {
  Diagnostic &D = reportStrayCharacter(Diags, Rest);
  size_t OpenSize = firstCharacter(Rest).Bytes.size();
  std::optional<Character> Close =
      findQuoteLike(Rest.drop_front(OpenSize), Quote);
  if (!Close)
    return takeMalformed(Tok::Invalid, OpenSize);
  if (Close->Bytes != Quote) {
    D.Helps.back().Message += ", and the closing quote too";
    D.Helps.back().Fix.push_back({rangeOf(Close->Bytes), Quote.str()});
  }
  Tok Kind = Quote == "'" ? Tok::CharLiteral : Tok::StringLiteral;
  return takeMalformed(dialectHas(Rules.Id, Kind) ? Kind : Tok::Invalid,
                       Close->Bytes.end() - Rest.begin());
}
