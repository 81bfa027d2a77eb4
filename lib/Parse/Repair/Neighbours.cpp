// A quick filter before the parse check. Most candidates leave two tokens side
// by side that no dialect allows there, which is much cheaper to see than to
// parse. For 'x = a b;', inserting ',' before 'a' is rejected for '= ,', and
// inserting it after 'b' for the 'a b' that remains.
//
// The filter need not be exact, since a trial parse follows. It should allow
// every pair that some dialect does, or else a good repair is lost.

#include "Repair.h"

using namespace decaf;
using namespace decaf::repair;
using enum Tok;

bool repair::isOperand(const Token &T) {
  // This relies on the order of Tokens.def.
  bool IsNameOrLiteral = T.Kind >= Identifier && T.Kind <= Tok::StringLiteral;
  return IsNameOrLiteral || T.is(KwTrue) || T.is(KwFalse);
}

bool repair::endsOperand(const Token &T) {
  return isOperand(T) || T.is(RParen) || T.is(RBracket);
}

/// Whether T normally needs an operand before it: ')', a square bracket, a
/// separator, or an operator that is not also a unary one.
static bool needsOperandBefore(const Token &T) {
  if (T.is(Minus) || T.is(Bang))
    return false;
  // In Tokens.def, this is all the punctuation after '(', ')', '{' and '}'.
  if (T.Kind >= LBracket && T.Kind <= PipePipe)
    return true;
  return T.is(RParen) || T.is(KwAnd) || T.is(KwOr);
}

/// Whether B may come directly after A.
static bool mayFollow(const Token &A, const Token &B) {
  if (B.is(Invalid))
    return false;
  if (endsOperand(A)) {
    bool IsCall = A.is(Identifier) && B.is(LParen);
    return needsOperandBefore(B) || B.is(Minus) || isBrace(B) || B.is(KwThen) ||
           IsCall;
  }
  // The exceptions are MiniC's empty statement and the ':' after a block in its
  // ternary statement, and a ',' after a list of initial values.
  if (endsStatement(A))
    return !needsOperandBefore(B) || B.is(Semicolon) || B.is(Colon) ||
           (A.is(RBrace) && B.is(Comma));
  // These two operators are postfix.
  if (A.is(PlusPlus) || A.is(MinusMinus))
    return needsOperandBefore(B);
  if (A.isKeyword())
    return !needsOperandBefore(B) || B.is(Semicolon);

  // A is an operator, a separator or an opening bracket. A '{' after it starts
  // a list of initial values or an arm of a ternary statement.
  if (B.is(LBrace))
    return A.is(Equal) || A.is(Question) || A.is(Colon);
  bool IsEmptyPair =
      (A.is(LParen) && B.is(RParen)) || (A.is(LBracket) && B.is(RBracket));
  return IsEmptyPair || (!needsOperandBefore(B) && !B.is(RBrace) && !B.is(End));
}

bool repair::mayParse(TokenSpan Tokens, const Repair &R, size_t Error,
                      size_t Last) {
  // The pairs that the repair creates.
  const Token *Previous = R.At > 0 ? &Tokens[R.At - 1] : nullptr;
  for (const Token &New : R.New) {
    if (Previous && !mayFollow(*Previous, New))
      return false;
    Previous = &New;
  }
  size_t After = R.At + R.Removed;
  if (Previous && !mayFollow(*Previous, Tokens[After]))
    return false;

  // The parser has already accepted the pairs from there to the error token.
  for (size_t At = std::max(After + 1, Error); At <= Last; ++At)
    if (!mayFollow(Tokens[At - 1], Tokens[At]))
      return false;
  return true;
}
