// Words, numbers, punctuators and comments.

#include "decaf/Lex/Lexer.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using llvm::isDigit;

Lexer::Lexer(StringRef Text, const DialectRules &Rules, SourceManager &Sources,
             DiagnosticEngine &Diags, ArrayRef<std::string> IncludeFolders)
    : Rules(Rules), Sources(Sources), Diags(Diags),
      IncludeFolders(IncludeFolders), Whole(Text), Rest(Text) {
  if (Rules.Includes)
    isFirstVisit(Sources.position(rangeOf(Text).Start).File);
}

std::vector<Token> Lexer::readAgain(DiagnosticEngine &Errors,
                                    size_t Limit) const {
  Lexer Again(Whole, Rules, Sources, Errors, IncludeFolders);
  Again.expectForeignIdioms();
  std::vector<Token> Tokens;
  while (Tokens.size() < Limit &&
         (Tokens.empty() || !Tokens.back().is(Tok::End)))
    if (Token T = Again.next(); !T.is(Tok::Ignored))
      Tokens.push_back(T);
  return Tokens;
}

Token Lexer::take(Tok Kind, size_t Length) {
  Token T{Kind, AtLineStart, /*IsMalformed=*/false, Rest.take_front(Length)};
  Rest = Rest.substr(Length);
  AtLineStart &= Kind == Tok::Ignored;
  InLabel &= Kind != Tok::Semicolon && Kind != Tok::Colon;
  if (Kind != Tok::Ignored)
    Last = Kind;
  return T;
}

Token Lexer::takeMalformed(Tok Kind, size_t Length) {
  Token T = take(Kind, Length);
  T.IsMalformed = true;
  return T;
}

Token Lexer::next() {
  while (!Diags.hasGivenUp()) {
    skipWhiteSpaceAndComments();
    if (Rest.starts_with("#")) {
      if (std::optional<Token> Bad = lexDirective())
        return *Bad;
    } else if (!Rest.empty()) {
      return lexToken();
    } else if (!Includers.empty()) {
      Rest = Includers.pop_back_val();
      AtLineStart = true;
    } else {
      break;
    }
  }
  return take(Tok::End, 0);
}

void Lexer::skipWhiteSpaceAndComments() {
  while (!Rest.empty()) {
    size_t Length = 1;
    if (Rest.starts_with("//")) {
      Length = Rest.find('\n');
    } else if (Rules.BlockComments && Rest.starts_with("/*")) {
      Length = Rest.find("*/", 2);
      if (Length == StringRef::npos)
        return;
      Length += 2;
    } else if (!llvm::isSpace(Rest.front())) {
      return;
    }
    AtLineStart |= Rest.take_front(Length).contains('\n');
    Rest = Rest.substr(Length);
  }
}

static bool isWordCharacter(char C) { return llvm::isAlnum(C) || C == '_'; }

Token Lexer::lexToken() {
  char C = Rest.front();
  // The text ends in a zero byte, so one byte of lookahead is always there.
  char Next = Rest.begin()[1];
  if (isDigit(C) ||
      (C == '.' && isDigit(Next) && dialectHas(Rules.Id, Tok::FloatLiteral)))
    return lexNumber();
  if (isWordCharacter(C))
    return lexWord();
  if (C == '"' || (C == '\'' && dialectHas(Rules.Id, Tok::CharLiteral)))
    return lexQuoted();
  if (C == '/' && Next == '*' && (Rules.BlockComments || ExpectsForeignIdioms))
    return lexBadComment();
  return lexPunctuator();
}

Token Lexer::lexBadComment() {
  size_t Close = Rest.find("*/", 2);
  Token T = takeMalformed(Tok::Ignored, 2);
  if (Rules.BlockComments)
    Diags.report(Diag::UnterminatedComment, T.range());
  else
    Diags.report(Diag::NoBlockComments, T.range(), Rules.Title)
        .help("start each line of the comment with '//'");
  // Whatever the rest of the file lacks is probably inside the comment.
  if (Close == StringRef::npos)
    Diags.giveUp();
  Rest = Rest.substr(Close);
  return T;
}

Token Lexer::lexWord() {
  StringRef Word = Rest.take_while(isWordCharacter);
  if (Word.front() == '_' && !Rules.LeadingUnderscore) {
    Diags.report(Diag::LeadingUnderscore, rangeOf(Word), Rules.Title);
    return takeMalformed(Tok::Identifier, Word.size());
  }
  for (const Spelling &S : spellingsStartingWith(Word.front()))
    if (S.Text == Word && S.isIn(Rules.Id))
      return take(S.Kind, Word.size());
  InLabel |= ExpectsForeignIdioms && (Word == "case" || Word == "default");
  return take(Tok::Identifier, Word.size());
}

Token Lexer::takeInteger(size_t Length) {
  bool IsLong = dialectHas(Rules.Id, Tok::LongLiteral) &&
                Rest.substr(Length).starts_with("L");
  return take(IsLong ? Tok::LongLiteral : Tok::IntLiteral, Length + IsLong);
}

// integer: (digit+ | '0x' hex-digit+) 'L'?
// float:   digit* '.' digit* (('e' | 'E') ('+' | '-')? digit+)?
Token Lexer::lexNumber() {
  if (Rest.starts_with("0x")) {
    size_t Digits = Rest.drop_front(2).take_while(llvm::isHexDigit).size();
    if (Digits > 0)
      return takeInteger(2 + Digits);
    Diags.report(Diag::HexWithoutDigits, rangeOf(Rest.take_front(2)));
    return takeMalformed(Tok::Invalid, 2);
  }

  StringRef After = Rest.drop_while(isDigit);
  if (!dialectHas(Rules.Id, Tok::FloatLiteral) || !After.consume_front("."))
    return takeInteger(Rest.size() - After.size());
  After = After.drop_while(isDigit);
  if (StringRef Exponent = After; Exponent.consume_front_insensitive("e")) {
    if (!Exponent.consume_front("+"))
      Exponent.consume_front("-");
    if (!Exponent.empty() && isDigit(Exponent.front()))
      After = Exponent.drop_while(isDigit);
  }
  return take(Tok::FloatLiteral, Rest.size() - After.size());
}

Token Lexer::lexPunctuator() {
  const Spelling *Foreign = nullptr;
  for (const Spelling &S : spellingsStartingWith(Rest.front())) {
    if (!Rest.starts_with(S.Text))
      continue;
    if (S.isIn(Rules.Id))
      return take(S.Kind, S.Text.size());
    if (!Foreign)
      Foreign = &S;
  }
  return Foreign ? lexForeignOperator(*Foreign) : lexStrayCharacter();
}

Token Lexer::lexForeignOperator(const Spelling &Foreign) {
  struct Translation {
    Tok From, To;
    const char *Text;
  };
  static constexpr Translation Translations[] = {
      {Tok::ColonEqual, Tok::Equal, "="},
      {Tok::AmpAmp, Tok::KwAnd, "and"},
      {Tok::PipePipe, Tok::KwOr, "or"}};

  if (std::exchange(AwaitsColon, Foreign.Kind == Tok::Question) &&
      Foreign.Kind == Tok::Colon)
    return takeMalformed(Tok::Invalid, 1);
  // The parser reports it, unless it has reported the whole 'switch'.
  if (InLabel && Foreign.Kind == Tok::Colon)
    return takeMalformed(Tok::Colon, 1);

  SourceRange Range = rangeOf(Rest.take_front(Foreign.Text.size()));
  Diagnostic &D = Diags.report(Diag::NoSuchOperator, Range, Rules.Title,
                               quoted(Foreign.Text));
  for (const Translation &T : Translations) {
    if (T.From != Foreign.Kind)
      continue;
    // A word must not run into its neighbours.
    auto Gap = [&](char Neighbour) {
      return llvm::isAlpha(*T.Text) && isWordCharacter(Neighbour) ? " " : "";
    };
    std::string Text = T.Text + std::string(Gap(*Range.End.getPointer()));
    if (!AtLineStart)
      Text.insert(0, Gap(Rest.begin()[-1]));
    D.fix("write " + quoted(T.Text), {{Range, Text}});
    return takeMalformed(T.To, Foreign.Text.size());
  }
  if (Foreign.Kind == Tok::Amp && Rules.isMIT() && Last == Tok::Comma)
    D.help("to let a callout store a value, pass an array of one element");
  return takeMalformed(Tok::Invalid, Foreign.Text.size());
}

/// Says what the dialect lacks, where a '.' is in a number or before a member.
void Lexer::explainPoint(Diagnostic &D) const {
  StringRef Member = Rest.drop_front().take_while(isWordCharacter);
  if (Member == "length" || Member == "size")
    D.help(dialectHas(Rules.Id, Tok::KwLen)
               ? "the length of an array 'a' is 'len(a)'"
               : "an array does not know its length: write the size from its "
                 "declaration");
  else if (!Rules.FloatType && !Member.empty() && isDigit(Member.front()))
    D.note({}, Rules.Title + " has only whole numbers");
}

Token Lexer::lexStrayCharacter() {
  Character C = firstCharacter(Rest);
  std::optional<Lookalike> Like = findLookalike(C);
  if (Like && (Like->Replacement == "'" || Like->Replacement == "\""))
    return lexCurlyQuoted(Like->Replacement);

  Diagnostic &D = reportStrayCharacter(Diags, Rest);
  if (C.Bytes == ".")
    explainPoint(D);
  if (!Like) {
    Token T = takeMalformed(Tok::Invalid, C.Bytes.size());
    // A word in another script is one mistake.
    if (!llvm::isASCII(T.Text))
      Rest = Rest.drop_while([](char Byte) { return !llvm::isASCII(Byte); });
    return T;
  }
  // Go on as if the replacement stood here.
  for (const Spelling &S : allSpellings())
    if (S.Text == Like->Replacement)
      return takeMalformed(S.Kind, C.Bytes.size());
  return takeMalformed(Tok::Ignored, C.Bytes.size());
}
