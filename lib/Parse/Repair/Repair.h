// The vocabulary of syntax error repair. Search.cpp explains the algorithm and
// is the file to read first. The others each do one step of it:
//
//   RepairSyntax.cpp  the entry point: reads the tokens, and reports the result
//   Candidates.cpp    proposes repairs in the statement around an error
//   Indentation.cpp   proposes repairs of braces, which may be far away
//   Neighbours.cpp    rejects repairs that cannot parse, without parsing
//   Trials.cpp        parses and checks the program as a repair would leave it
//   Ranking.cpp       chooses among repairs that parse equally far
//   TreeHash.cpp      tells whether two repairs give the same syntax tree
//   Report.cpp        turns a repair into an error message and an edit

#ifndef DECAF_LIB_PARSE_REPAIR_REPAIR_H
#define DECAF_LIB_PARSE_REPAIR_REPAIR_H

#include "decaf/Parse/Parse.h"
#include "llvm/ADT/StringMap.h"

namespace decaf::repair {

/// A token, and what the search knows about it.
struct SearchToken : Token {
  /// The width of the white space before it, if it starts a line.
  std::optional<uint16_t> Indent = std::nullopt;
  /// The parser reports an error here for which the search found no repair.
  /// Trial parses pass over it.
  bool HasKnownError = false;
  /// If a complete statement or declaration ends with this token, how many
  /// tokens it has; otherwise 0.
  uint32_t ItemLength = 0;
};

/// A program's tokens, of which the last is Tok::End, or a part of them. A
/// position is an index into the whole.
using TokenSpan = ArrayRef<SearchToken>;

/// The cost of a repair, from the cheapest up: the rarer the typo that it
/// undoes, the more it costs.
enum class RepairCost : uint8_t {
  /// Hardly anything else can be meant: no ';' at the end of a line, or 'If'.
  Obvious,
  /// A common typo: a missing ')', or '=' for '=='.
  Likely,
  /// A rare typo: '.' for ';'.
  Possible,
  /// It merely makes the text parse: a '+' between two operands.
  Guess,
};

enum class RepairKind : uint8_t {
  /// Adds one token.
  Insert,
  /// Removes one token, or a few words such as 'public static'.
  Delete,
  /// Puts a token in place of one or two that are confused with it: '>=' for
  /// '=>'.
  Substitute,
  /// Takes a name for a misspelt keyword: 'for' for 'fro'.
  Respell,
  /// Cuts a name in two, perhaps with a token between: 'f(x' for 'fx'.
  Split,
};

/// A change to the tokens: New takes the place of Removed tokens from position
/// At on.
struct Repair {
  RepairKind Kind;
  RepairCost Cost;
  size_t At, Removed;
  /// The text of each points into the source, at what it replaces. That of an
  /// inserted token is empty, and only says where it goes.
  SmallVector<SearchToken, 3> New;

  /// Whether all that it does is to add this token.
  bool inserts(Tok Added) const {
    return Kind == RepairKind::Insert && New.size() == 1 &&
           New.front().is(Added);
  }
};

/// The repair that changes nothing, for a trial of the tokens as they are.
inline Repair noRepair(size_t At) {
  return {RepairKind::Insert, RepairCost::Obvious, At, 0, {}};
}

/// The repair that removes Count tokens from position At on.
inline Repair deletion(size_t At, size_t Count, RepairCost Cost) {
  return {RepairKind::Delete, Cost, At, Count, {}};
}

/// Calls Visit(token, position) for each token as R would leave them. Positions
/// are those before the repair, and all of R's new tokens have R.At.
template <typename Visitor>
void forEachRepaired(TokenSpan Tokens, const Repair &R, Visitor Visit) {
  for (size_t I = 0; I < R.At; ++I)
    Visit(Tokens[I], I);
  for (const SearchToken &T : R.New)
    Visit(T, R.At);
  for (size_t I = R.At + R.Removed; I < Tokens.size(); ++I)
    Visit(Tokens[I], I);
}

/// Whether T is '{' or '}'.
inline bool isBrace(const Token &T) {
  return T.is(Tok::LBrace) || T.is(Tok::RBrace);
}
/// Whether T is a brace or ';', after which a statement may start.
inline bool endsStatement(const Token &T) {
  return isBrace(T) || T.is(Tok::Semicolon);
}
/// How many more Open than Close tokens there are; negative if fewer.
inline int surplusOf(TokenSpan Tokens, Tok Open, Tok Close) {
  int Surplus = 0;
  for (const Token &T : Tokens) {
    if (T.is(Open))
      ++Surplus;
    if (T.is(Close))
      --Surplus;
  }
  return Surplus;
}
/// How many more '{' than '}' there are.
inline int braceSurplus(TokenSpan Tokens) {
  return surplusOf(Tokens, Tok::LBrace, Tok::RBrace);
}

// Search.cpp

/// Repairs as many of the syntax errors in Tokens as it can, in place, and
/// returns whether it has made any repair. Errors starts with the lexer's
/// errors. Each repair adds an error to it, or else a help to one of those.
bool searchForRepairs(std::vector<SearchToken> &Tokens,
                      const DialectRules &Rules, const SourceManager &Sources,
                      TreeCheck Check, std::deque<Diagnostic> &Errors);

// Candidates.cpp

/// The statement around an error, as positions: First <= Error <= Last.
struct ErrorWindow {
  /// The window for an error that the parser detects at position Error.
  ErrorWindow(TokenSpan Tokens, size_t Error);

  /// The token that ends the statement before, or the program's first token.
  size_t First;
  /// The error token.
  size_t Error;
  /// The token that ends this statement, or Tok::End.
  size_t Last;
};

/// How often each name occurs in the program.
using NameCounts = llvm::StringMap<unsigned>;

/// The repair that adds a token of this kind before position At.
Repair insertion(TokenSpan Tokens, size_t At, Tok Kind, RepairCost Cost);
/// The repairs that are worth trying in the window, from right to left.
std::vector<Repair> localRepairs(TokenSpan Tokens, const ErrorWindow &Window,
                                 const NameCounts &Names, Dialect Language);

// Neighbours.cpp

/// Whether T is a name or a literal.
bool isOperand(const Token &T);
/// Whether an expression can end with T.
bool endsOperand(const Token &T);
/// False if R would leave two tokens side by side that the grammar does not
/// allow so, at R itself or at the positions from Error to Last.
bool mayParse(TokenSpan Tokens, const Repair &R, size_t Error, size_t Last);

// Indentation.cpp

/// Insertions and deletions of a brace, at positions up to Error, that the
/// indentation suggests.
std::vector<Repair> braceRepairs(TokenSpan Tokens, size_t Error);
/// How many lines would be indented at odds with the braces if R were made,
/// plus the number of '{' that would be left open.
unsigned countMisindented(TokenSpan Tokens, const Repair &R);

/// The start of a block, as positions.
struct OpenBrace {
  size_t Brace;
  /// The first token of the line on which the block's statement starts, or the
  /// '{' itself if that starts a line.
  size_t Header;
};
/// The innermost block that is open just before position At, if there is one.
std::optional<OpenBrace> openBraceAt(TokenSpan Tokens, size_t At);

// TreeHash.cpp

/// A hash of the structure of a tree that Sema has not yet checked. It ignores
/// source locations and redundant parentheses.
size_t hashTree(const Program &P);

// Report.cpp

/// The help that proposes R: a message, and one edit of the source text.
Diagnostic::Help helpFor(TokenSpan Tokens, const Repair &R, Dialect Language,
                         const SourceManager &Sources);
/// The error to report for the typo that R undoes. Made is the edit of R's
/// help, and ParserError is what the parser reported at position Error.
Diagnostic errorFor(TokenSpan Tokens, const Repair &R, const Edit &Made,
                    const Diagnostic &ParserError, size_t Error);

} // namespace decaf::repair

#endif // DECAF_LIB_PARSE_REPAIR_REPAIR_H
