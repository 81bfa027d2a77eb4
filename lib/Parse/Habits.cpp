// Statements that people bring from C or from another dialect. Each gets an
// error of its own, and as much of it as possible is still checked.

#include "Parser.h"

using namespace decaf;

/// 'do', 'switch' and, in MIT Decaf, 'while' are ordinary names. Only what
/// follows shows that this is no call or assignment.
bool Parser::atForeignStatement() {
  if (atWord("do"))
    return peek().is(Tok::LBrace);
  if ((!atWord("while") && !atWord("switch")) || !peek().is(Tok::LParen))
    return false;
  constexpr size_t LongestHeader = 200;
  for (size_t Next = 2, Depth = 1; Next < LongestHeader; ++Next) {
    Depth += peek(Next).is(Tok::LParen);
    Depth -= peek(Next).is(Tok::RParen);
    if (Depth == 0)
      return !peek(Next + 1).is(Tok::Semicolon);
  }
  return false;
}

Stmt *Parser::parseForeignStatement() {
  Token Word = consume();
  Expr *Condition =
      Word.Text == "do" ? invalidExpr() : parseCondition(quoted(Word.Text));
  Diagnostic &D = error(Diag::NoSuchStatement, Word.range(), Rules.Title,
                        quoted(Word.Text));
  if (Word.Text == "switch") {
    D.help("use 'if'");
    if (at(Tok::LBrace))
      skipBracketed();
    return nullptr;
  }
  D.help(
      dialectHas(Rules.Id, Tok::KwWhile)
          ? "use 'while'"
          : "use a 'for' loop with a large bound, and leave it with 'break'");
  Block *Body = parseBody("a loop");
  if (Word.Text == "do" && !Panicking && Current.Text == "while") {
    consume();
    Condition = parseCondition("'while'");
    consumeIf(Tok::Semicolon);
  }
  return Ctx.create<Loop>(Word.range(), nullptr, Condition, nullptr, Body);
}

Stmt *Parser::parseForeignLoop(SourceRange Keyword) {
  Panicking = true;
  // The header has two semicolons of its own.
  for (int Semicolons = 0; Semicolons < 2; ++Semicolons) {
    recoverAtBlock();
    if (Current.is(Tok::Semicolon))
      skipToken();
  }
  Expr *Unknown = invalidExpr();
  return Ctx.create<Loop>(Keyword, nullptr, Unknown, nullptr,
                          parseBody("a loop"));
}

void Parser::rejectPrefixStep() {
  bool IsOneToken = at(Tok::PlusPlus) || at(Tok::MinusMinus);
  bool IsTwoTokens = (at(Tok::Plus) || at(Tok::Minus)) &&
                     peek().is(Current.Kind) && Current.touches(peek());
  if (!IsOneToken && !IsTwoTokens)
    return;
  SourceRange Operator = {Current.loc(),
                          (IsOneToken ? Current : peek()).range().End};
  error(Diag::NoSuchOperator, Operator, Rules.Title,
        "prefix " + quoted(textOf(Operator)));
  Panicking = true;
}

/// Reports what follows a location if it is no assignment. C's 'i++' and
/// 'i *= 2' arrive here as two tokens, and get an error of their own.
Stmt *Parser::parseForeignUpdate(Expr *Target) {
  StringRef Assignment = dialectHas(Rules.Id, Tok::ColonEqual) ? ":=" : "=";
  bool AtSign = at(Tok::Plus) || at(Tok::Minus);
  bool AtOperator =
      AtSign || at(Tok::Star) || at(Tok::Slash) || at(Tok::Percent);
  bool IsStep = AtSign && peek().is(Current.Kind);
  if (!AtOperator || !Current.touches(peek()) ||
      (!IsStep && !peek().is(Tok::Equal))) {
    Diagnostic &D = unexpected(quoted(Assignment) + " after " +
                               quoted(textOf(Target->Range)));
    if (Current.is(Tok::EqualEqual))
      D.help("to assign, write " + quoted(Assignment),
             {{Current.range(), Assignment.str()}});
    return nullptr;
  }

  SourceRange Operator = {Current.loc(), peek().range().End};
  Diagnostic &D = error(Diag::NoSuchOperator, Operator, Rules.Title,
                        quoted(textOf(Operator)));
  std::string Sign = consume().Text.str();
  consume();
  std::string Place = printable(textOf(Target->Range));
  std::string Operand = "1";
  if (!IsStep) {
    const Expr *Value = parseExpression();
    if (Panicking)
      return nullptr;
    Operand = printable(textOf(Value->Range));
    if (isa<Binary>(Value) && !Value->Parenthesized)
      Operand = "(" + Operand + ")";
  }
  std::string Repair = AtSign && dialectHas(Rules.Id, Tok::PlusEqual)
                           ? Place + " " + Sign + "= " + Operand
                           : Place + " " + Assignment.str() + " " + Place +
                                 " " + Sign + " " + Operand;
  D.help("write " + quoted(Repair), {{rangeFrom(Target->Range.Start), Repair}});
  return nullptr;
}
