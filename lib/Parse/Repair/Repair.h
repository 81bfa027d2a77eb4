// Mends syntax errors by trying small changes to the tokens.
//
// At an error, Candidates.cpp and Indentation.cpp propose repairs, Trials.cpp
// parses on under each, Search.cpp keeps the best, and Report.cpp words it.

#ifndef DECAF_LIB_PARSE_REPAIR_REPAIR_H
#define DECAF_LIB_PARSE_REPAIR_REPAIR_H

#include "decaf/Parse/Parse.h"
#include "llvm/ADT/StringMap.h"

namespace decaf::repair {

/// A token, and what the search knows about it.
struct Piece : Token {
  /// The width of the white space before it, if it starts a line.
  std::optional<uint16_t> Indent = std::nullopt;
  /// The parser reports an error here that no repair mends.
  bool HasKnownError = false;
  /// The tokens in the statement or declaration that ends with this one.
  uint32_t ItemLength = 0;
};

/// How readily people make the slip that a repair undoes.
enum class Odds : uint8_t { Plain, Likely, Possible, Guess };

/// Puts New in place of Removed tokens from At on.
struct Repair {
  enum Kind : uint8_t { Insert, Remove, Replace, Respell, Split };

  Kind Does;
  Odds Chance;
  size_t At, Removed;
  /// A token that is not in the source has an empty text, at its place.
  SmallVector<Piece, 3> New;
};

using Pieces = ArrayRef<Piece>;

/// Calls Visit with each token as R would leave them, and its present index.
template <typename Visitor>
void forEachRepaired(Pieces Tokens, const Repair &R, Visitor Visit) {
  for (size_t I = 0; I < R.At; ++I)
    Visit(Tokens[I], I);
  for (const Piece &P : R.New)
    Visit(P, R.At);
  for (size_t I = R.At + R.Removed; I < Tokens.size(); ++I)
    Visit(Tokens[I], I);
}

/// The repair that changes nothing.
inline Repair noRepair(size_t At) { return {Repair::Insert, {}, At, 0, {}}; }

inline bool isBrace(const Token &T) {
  return T.is(Tok::LBrace) || T.is(Tok::RBrace);
}
inline bool endsStatement(const Token &T) {
  return isBrace(T) || T.is(Tok::Semicolon);
}

// Candidates.cpp

/// The tokens of the statement around an error, with those that bound it.
struct Window {
  Window(Pieces Tokens, size_t Error);
  size_t First, Error, Last;
};

/// How often each name occurs in the program.
using NameCounts = llvm::StringMap<unsigned>;

Repair insertion(Pieces Tokens, size_t At, Tok Kind, Odds Chance);
std::vector<Repair> repairsWithin(Pieces Tokens, const Window &Near,
                                  const NameCounts &Names, Dialect Language);

// Neighbours.cpp

bool isOperand(const Token &T);
bool endsOperand(const Token &T);
/// False if, under R, the parse is sure to fail at R or from Error to Last.
bool mayParse(Pieces Tokens, const Repair &R, size_t Error, size_t Last);

// Indentation.cpp

/// How many more '{' than '}' there are.
int braceSurplus(Pieces Tokens);
/// Places up to Error where the layout suggests a lost or an extra brace.
std::vector<Repair> repairsOfBraces(Pieces Tokens, size_t Error);
/// How many lines disagree with their braces, once R is made.
unsigned misfitLines(Pieces Tokens, const Repair &R);
/// The innermost '{' that is open at At, and its statement's first line.
struct OpenBrace {
  size_t Brace, Header;
};
std::optional<OpenBrace> openBraceAt(Pieces Tokens, size_t At);

// Report.cpp

/// The help that makes R, as a message and an edit.
Diagnostic::Help helpFor(Pieces Tokens, const Repair &R, Dialect Language,
                         const SourceManager &Sources);
/// The error that R mends. Found is what the parser said, at Error.
Diagnostic errorFor(Pieces Tokens, const Repair &R, const Edit &Made,
                    const Diagnostic &Found, size_t Error);

} // namespace decaf::repair

#endif // DECAF_LIB_PARSE_REPAIR_REPAIR_H
