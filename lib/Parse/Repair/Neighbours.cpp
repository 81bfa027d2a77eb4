// Most repairs leave two tokens side by side that no dialect allows there. That
// is much quicker to see than to parse.

#include "Repair.h"

using namespace decaf;
using namespace decaf::repair;

bool repair::isOperand(const Token &T) {
  return (T.Kind >= Tok::Identifier && T.Kind <= Tok::StringLiteral) ||
         T.is(Tok::KwTrue) || T.is(Tok::KwFalse);
}

bool repair::endsOperand(const Token &T) {
  return isOperand(T) || T.is(Tok::RParen) || T.is(Tok::RBracket);
}

/// Whether T can only go on from an operand, or from the end of a list.
static bool continuesOperand(const Token &T) {
  using enum Tok;
  return (T.Kind >= LBracket && T.Kind <= PipePipe && !T.is(Minus) &&
          !T.is(Bang)) ||
         T.is(RParen) || T.is(KwAnd) || T.is(KwOr);
}

/// It errs towards yes.
static bool mayFollow(const Token &A, const Token &B) {
  using enum Tok;
  if (B.is(Invalid))
    return false;
  if (endsOperand(A))
    return continuesOperand(B) || B.is(Minus) || isBrace(B) || B.is(KwThen) ||
           (B.is(LParen) && A.is(Identifier));
  if (endsStatement(A))
    return !continuesOperand(B) || B.is(Semicolon) || B.is(Colon) ||
           (A.is(RBrace) && B.is(Comma));
  if (A.is(PlusPlus) || A.is(MinusMinus))
    return continuesOperand(B);
  if (A.isKeyword())
    return !continuesOperand(B) || B.is(Semicolon);
  if (B.is(LBrace))
    return A.is(Equal) || A.is(Question) || A.is(Colon);
  return (!continuesOperand(B) && !B.is(RBrace) && !B.is(End)) ||
         (A.is(LParen) && B.is(RParen)) || (A.is(LBracket) && B.is(RBracket));
}

bool repair::mayParse(Pieces Tokens, const Repair &R, size_t Error,
                      size_t Last) {
  const Token *Previous = R.At ? &Tokens[R.At - 1] : nullptr;
  auto Fits = [&](const Token &T) {
    const Token *Before = std::exchange(Previous, &T);
    return !Before || mayFollow(*Before, T);
  };
  size_t After = R.At + R.Removed;
  if (!llvm::all_of(R.New, Fits) || !Fits(Tokens[After]))
    return false;
  // What lies between the repair and the error has been parsed already.
  size_t Next = std::max(After + 1, Error);
  Previous = &Tokens[Next - 1];
  return Next > Last || llvm::all_of(Tokens.slice(Next, Last - Next + 1), Fits);
}
