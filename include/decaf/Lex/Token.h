// Tokens, and the questions that the table in Tokens.def answers.

#ifndef DECAF_LEX_TOKEN_H
#define DECAF_LEX_TOKEN_H

#include "decaf/Basic/Dialect.h"
#include "decaf/Basic/SourceManager.h"

namespace decaf {

enum class Tok : uint8_t {
#define TOKEN(Name, ...) Name,
#define SPELLED(Name, ...) Name,
#include "decaf/Lex/Tokens.def"
};

struct Token {
  Tok Kind = Tok::End;
  bool StartsLine = false;
  /// It has a reported error, and Kind is the lexer's best guess.
  bool IsMalformed = false;
  StringRef Text;

  bool is(Tok K) const { return Kind == K; }
  bool isKeyword() const { return Kind >= Tok::KwAnd; }
  SourceRange range() const { return rangeOf(Text); }
  SourceLoc loc() const { return range().Start; }
  /// Whether Next follows with nothing in between.
  bool touches(const Token &Next) const {
    return Text.end() == Next.Text.begin();
  }
};

/// A way to write a keyword or a punctuator.
struct Spelling {
  Tok Kind;
  StringRef Text;
  unsigned Dialects;

  bool isIn(Dialect D) const;
};

/// The spellings, of all dialects, that start with C. The longest come first.
ArrayRef<Spelling> spellingsStartingWith(char C);
ArrayRef<Spelling> allSpellings();
/// How the dialect writes a keyword or a punctuator; empty if it lacks it.
StringRef spellingOf(Dialect D, Tok Kind);
bool dialectHas(Dialect D, Tok Kind);

/// For "expected ...": "';'" or "a name".
std::string describe(Tok Kind);
/// For "found ...": "'x'" or "keyword 'int'".
std::string describe(const Token &T);
/// The name that the Sharif handout gives it: "id", "int_literal" or "while".
StringRef handoutName(const Token &T);

/// The value of an integer literal, held at a bound above any valid one.
uint64_t integerValue(StringRef Literal);
/// The characters between the quotes of a well-formed literal.
std::string unescape(StringRef Literal);

} // namespace decaf

#endif // DECAF_LEX_TOKEN_H
