#include "decaf/Lex/Token.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

#include <array>

using namespace decaf;

static constexpr unsigned maskOf(Dialect D) {
  return 1U << static_cast<unsigned>(D);
}

// The names that Tokens.def uses.
static constexpr unsigned MIT2010 = maskOf(Dialect::MIT);
static constexpr unsigned MIT2024 = maskOf(Dialect::MIT2024);
static constexpr unsigned MIT2025 = maskOf(Dialect::MIT2025);
static constexpr unsigned Later = maskOf(Dialect::MIT2019) | MIT2024 | MIT2025;
static constexpr unsigned MIT = MIT2010 | Later;
static constexpr unsigned Sharif = maskOf(Dialect::Sharif);
static constexpr unsigned MiniC = maskOf(Dialect::MiniC);
static constexpr unsigned SPL = maskOf(Dialect::SPL);
static constexpr unsigned All = ~0U;

static constexpr Spelling Spellings[] = {
#define SPELLED(Name, Text, Dialects) {Tok::Name, Text, Dialects},
#define ALIAS(Name, Text, Dialects) {Tok::Name, Text, Dialects},
#include "decaf/Lex/Tokens.def"
};

/// Indexed by kind. Text is a description.
static constexpr Spelling Kinds[] = {
#define TOKEN(Name, Text, Dialects) {Tok::Name, Text, Dialects},
#define SPELLED(Name, Text, Dialects) {Tok::Name, "'" Text "'", Dialects},
#include "decaf/Lex/Tokens.def"
};

bool Spelling::isIn(Dialect D) const { return Dialects & maskOf(D); }

ArrayRef<Spelling> decaf::allSpellings() { return Spellings; }

ArrayRef<Spelling> decaf::spellingsStartingWith(char C) {
  static const auto ByFirstByte = [] {
    std::array<std::vector<Spelling>, 256> Index;
    for (const Spelling &S : Spellings)
      Index[S.Text.bytes_begin()[0]].push_back(S);
    for (std::vector<Spelling> &Bucket : Index)
      llvm::sort(Bucket, [](const Spelling &A, const Spelling &B) {
        return A.Text.size() > B.Text.size();
      });
    return Index;
  }();
  return ByFirstByte[static_cast<unsigned char>(C)];
}

StringRef decaf::spellingOf(Dialect D, Tok Kind) {
  for (const Spelling &S : Spellings)
    if (S.Kind == Kind && S.isIn(D))
      return S.Text;
  return "";
}

bool decaf::dialectHas(Dialect D, Tok Kind) {
  return Kinds[static_cast<size_t>(Kind)].isIn(D);
}

std::string decaf::describe(Tok Kind) {
  return Kinds[static_cast<size_t>(Kind)].Text.str();
}

std::string decaf::describe(const Token &T) {
  if (T.is(Tok::End) || T.is(Tok::StringLiteral) || T.is(Tok::CharLiteral))
    return describe(T.Kind);
  return (T.isKeyword() ? "keyword " : "") + quoted(T.Text);
}

StringRef decaf::handoutName(const Token &T) {
  switch (T.Kind) {
  case Tok::End:
    return "EOF";
  case Tok::Identifier:
    return "id";
  case Tok::IntLiteral:
    return "int_literal";
  case Tok::FloatLiteral:
    return "float_literal";
  case Tok::CharLiteral:
    return "char_literal";
  case Tok::StringLiteral:
    return "string_literal";
  case Tok::KwTrue:
  case Tok::KwFalse:
    return "bool_literal";
  default:
    return T.Text;
  }
}

uint64_t decaf::integerValue(StringRef Literal) {
  unsigned Base = Literal.consume_front("0x") ? 16 : 10;
  uint64_t Value = 0;
  return Literal.rtrim('L').getAsInteger(Base, Value) ? UINT64_MAX : Value;
}

static char escapedCharacter(char Letter) {
  switch (Letter) {
  case 'n':
    return '\n';
  case 't':
    return '\t';
  case 'r':
    return '\r';
  case 'f':
    return '\f';
  case '0':
    return '\0';
  default:
    return Letter;
  }
}

std::string decaf::unescape(StringRef Literal) {
  StringRef Body = Literal.drop_front().drop_back();
  std::string Value;
  for (size_t I = 0; I < Body.size(); ++I)
    Value += Body[I] == '\\' ? escapedCharacter(Body[++I]) : Body[I];
  return Value;
}
