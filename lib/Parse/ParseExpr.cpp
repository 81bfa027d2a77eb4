// Expressions, by precedence climbing. The lexer yields only the operators and
// literals that a dialect has, so these rules serve them all.

#include "Parser.h"

#include "decaf/AST/Walk.h"
#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Limits.h"
#include "llvm/Support/SaveAndRestore.h"

#include <cstdlib>

using namespace decaf;

static std::optional<BinaryOp> binaryOperator(Tok Kind) {
  // clang-format off
  switch (Kind) {
  case Tok::Plus:         return BinaryOp::Add;
  case Tok::Minus:        return BinaryOp::Subtract;
  case Tok::Star:         return BinaryOp::Multiply;
  case Tok::Slash:        return BinaryOp::Divide;
  case Tok::Percent:      return BinaryOp::Remainder;
  case Tok::Less:         return BinaryOp::Less;
  case Tok::LessEqual:    return BinaryOp::LessEqual;
  case Tok::Greater:      return BinaryOp::Greater;
  case Tok::GreaterEqual: return BinaryOp::GreaterEqual;
  case Tok::EqualEqual:   return BinaryOp::Equal;
  case Tok::BangEqual:    return BinaryOp::NotEqual;
  case Tok::Amp:
  case Tok::KwAnd:        return BinaryOp::And;
  case Tok::Pipe:
  case Tok::KwOr:         return BinaryOp::Or;
  case Tok::Caret:        return BinaryOp::Xor;
  case Tok::AmpAmp:       return BinaryOp::AndThen;
  case Tok::PipePipe:     return BinaryOp::OrElse;
  default:                return std::nullopt;
  }
  // clang-format on
}

unsigned Parser::precedenceOf(BinaryOp Op) const {
  switch (Op) {
  case BinaryOp::OrElse:
    return 10;
  case BinaryOp::AndThen:
    return 20;
  case BinaryOp::Or:
    return 30;
  case BinaryOp::Xor:
    return 40;
  case BinaryOp::And:
    return 50;
  case BinaryOp::Equal:
  case BinaryOp::NotEqual:
    return 60;
  case BinaryOp::Less:
  case BinaryOp::LessEqual:
  case BinaryOp::Greater:
  case BinaryOp::GreaterEqual:
    return 70;
  case BinaryOp::Add:
  case BinaryOp::Subtract:
    return 80;
  case BinaryOp::Multiply:
  case BinaryOp::Divide:
  case BinaryOp::Remainder:
    return 90;
  }
  llvm_unreachable("unknown operator");
}

Expr *Parser::measured(Expr *E) {
  forEachChild(*E, [&](const Expr &Child) {
    E->Height = std::max(E->Height, Child.Height + 1);
  });
  checkDepth(E->Height, limits::ExpressionHeight,
             "this expression chains more operators");
  return E;
}

// expression: unary (binary-operator unary)*
Expr *Parser::parseExpression() {
  Expr *E = parseBinary(0);
  // What stands before invalid text is only a part of what was meant.
  return at(Tok::Invalid) ? Ctx.create<InvalidExpr>(E->Range) : E;
}

Expr *Parser::parseBinary(unsigned LowestPrecedence) {
  Expr *Left = parseUnary();
  while (true) {
    rejectDoubledOperator();
    std::optional<BinaryOp> Op = binaryOperator(kind());
    if (!Op || precedenceOf(*Op) < LowestPrecedence)
      return Left;
    StringRef Spelling = consume().Text;
    Expr *Right = parseBinary(precedenceOf(*Op) + 1);
    auto *Result = Ctx.create<Binary>(*Op, Spelling, Left, Right);
    didParseBinary(*Result);
    Left = measured(Result);
  }
}

// unary: ('-' | '!') unary | primary
Expr *Parser::parseUnary() {
  // Every way for expressions to nest leads through here.
  checkDepth(ExpressionDepth, limits::Nesting, "this expression nests deeper");
  llvm::SaveAndRestore Nested(ExpressionDepth, ExpressionDepth + 1);
  if (!at(Tok::Minus) && !at(Tok::Bang))
    return parsePrimary();
  Token Sign = consume();
  Expr *Operand = parseUnary();
  return measured(Ctx.create<Unary>(
      rangeFrom(Sign.loc()),
      Sign.is(Tok::Bang) ? UnaryOp::Not : UnaryOp::Negate, Operand));
}

// primary: '(' expression ')' | call | location | literal
Expr *Parser::parsePrimary() {
  if (at(Tok::Identifier))
    return peek().is(Tok::LParen) ? parseCall() : parseLocation();
  rejectCast();
  if (!at(Tok::LParen))
    return parseLiteral();
  SourceLoc Open = consume().loc();
  Expr *Inner = parseExpression();
  expect(Tok::RParen, "to close the parenthesis");
  Inner->Parenthesized = true;
  Inner->Range = rangeFrom(Open);
  return Inner;
}

// literal: integer | float | character | string | 'true' | 'false'
Expr *Parser::parseLiteral() {
  SourceRange Range = Current.range();
  switch (kind()) {
  case Tok::IntLiteral:
  case Tok::LongLiteral:
    return parseIntLiteral();
  case Tok::FloatLiteral:
    return Ctx.create<FloatLiteral>(
        Range, std::strtof(consume().Text.str().c_str(), nullptr));
  case Tok::KwTrue:
  case Tok::KwFalse:
    return Ctx.create<IntLiteral>(Range, consume().is(Tok::KwTrue), Type::Bool);
  case Tok::CharLiteral:
    if (consume().IsMalformed)
      return Ctx.create<InvalidExpr>(Range);
    return Ctx.create<IntLiteral>(
        Range, static_cast<unsigned char>(unescape(Previous.Text).front()),
        Rules.CharType ? Type::Char : intKind());
  case Tok::StringLiteral:
    if (Rules.CharArraysAreStrings)
      return parseStringLiteral();
    unexpected("an expression")
        .note({}, "a string can only be an argument of " +
                      Twine(Rules.Imports ? "an import" : "a callout"));
    return invalidExpr();
  default:
    unexpected("an expression");
    return invalidExpr();
  }
}

IntLiteral *Parser::parseIntLiteral() {
  Token T = consume();
  return Ctx.create<IntLiteral>(T.range(), integerValue(T.Text),
                                T.is(Tok::LongLiteral) ? Type::Long
                                                       : intKind());
}

StringLiteral *Parser::parseStringLiteral() {
  Token T = consume();
  return Ctx.create<StringLiteral>(
      T.range(), Ctx.save(T.IsMalformed ? "" : unescape(T.Text)));
}

// location: name ('[' expression ']')*
Expr *Parser::parseLocation() {
  Name Id = expectName("of a variable");
  Expr *Location = Ctx.create<VarRef>(Id);
  for (unsigned Rank = 0; at(Tok::LBracket); ++Rank) {
    if (Rank == Rules.MaxRank) {
      if (Rank == 0)
        error(Diag::MisplacedArray, Current.range(), "a variable", Rules.Title);
      else
        error(Diag::TooManyDimensions, Current.range(), Rules.Title,
              counted(Rank, "dimension"));
      Panicking = true;
      break;
    }
    consume();
    Expr *Index = parseExpression();
    expect(Tok::RBracket, "after the subscript");
    Location =
        measured(Ctx.create<Subscript>(rangeFrom(Id.loc()), Location, Index));
  }
  return Location;
}

MutableArrayRef<Expr *> Parser::parseList(llvm::function_ref<Expr *()> Item) {
  SmallVector<Expr *, 4> Items;
  do
    Items.push_back(Item());
  while (consumeIf(Tok::Comma));
  return Ctx.copy(Items);
}

// call: name '(' (expression (',' expression)*)? ')'
Expr *Parser::parseCall() {
  Name Id = expectName("of a " + Rules.FunctionWord);
  expect(Tok::LParen, "after the name in a call");
  SourceRange Head = rangeFrom(Id.loc());
  auto ParseArgument = [&]() -> Expr * {
    if (at(Tok::StringLiteral) && Rules.Imports)
      return parseStringLiteral();
    if (at(Tok::StringLiteral) && Rules.Callouts && findCFunction(Id.Text)) {
      std::string Start = "callout(\"" + Id.Text.str() + "\", ";
      error(Diag::CallWithoutCallout, Id.range(), quoted(Id.Text), "a callout")
          .fix("write '" + Start + "...)'", {{Head, Start}});
      Panicking = true;
    }
    return parseExpression();
  };
  MutableArrayRef<Expr *> Arguments;
  if (!at(Tok::RParen))
    Arguments = parseList(ParseArgument);
  expect(Tok::RParen, "after the arguments");
  return measured(Ctx.create<Call>(rangeFrom(Id.loc()), Id, Arguments));
}
