// The grammar of MIT Decaf.

#include "Parser.h"

using namespace decaf;

namespace {

class MITParser : public Parser {
public:
  using Parser::Parser;

private:
  void parseProgram() override;
  Stmt *parseStatement() override;
  Expr *parsePrimary() override;

  void parseClassHeader();
  void skipImports();
  Stmt *parseFor();
  Expr *parseCallout();
};

} // namespace

// program: 'class' 'Program' '{' variables* function* '}'
void MITParser::parseProgram() {
  skipImports();
  bool HasClass = at(Tok::KwClass) || at(Tok::Identifier);
  parseClassHeader();
  SourceRange Open = Previous.range();
  skipImports();
  while (!at(Tok::RBrace) && !at(Tok::End))
    parseFieldOrMethod();
  if (!HasClass)
    return;
  if (!consumeIf(Tok::RBrace))
    return reportUnclosedBrace(Open, describe(Tok::End));
  if (at(Tok::End))
    return;
  SourceRange Close = Previous.range();
  unexpected("the end of the file after the class")
      .note(Close, "the class ends here");
  while (!Current.is(Tok::End))
    skipToken();
}

void MITParser::skipImports() {
  if (atWord("import") && peek().is(Tok::Identifier))
    error(Diag::NoSuchFeature, Current.range(), "MIT Decaf of 2010", "imports")
        .help("call a C function with 'callout(\"" + peek().Text + "\", ...)'");
  while (atWord("import") && peek().is(Tok::Identifier)) {
    skipToken();
    skipToken();
    consumeIf(Tok::Semicolon);
  }
}

void MITParser::parseClassHeader() {
  if (atType() || at(Tok::KwVoid)) {
    error(Diag::Expected, Current.range(), "'class Program {'",
          describe(Current));
    return;
  }
  expect(Tok::KwClass, "at the start of the program");
  Name Id = expectName("after 'class'");
  if (Id && Id.Text != "Program")
    Diags.report(Diag::WrongClassName, Id.range())
        .fix("write 'Program'", {{Id.range(), "Program"}});
  if (expect(Tok::LBrace, "after the name of the class"))
    return;
  while (!Current.is(Tok::End) && !Current.is(Tok::LBrace) &&
         !(Current.isKeyword() && Current.StartsLine))
    skipToken();
  Panicking = false;
  consumeIf(Tok::LBrace);
}

// statement: block | if-statement | for-statement | return-statement
//          | jump-statement | (assignment | call | callout) ';'
Stmt *MITParser::parseStatement() {
  switch (kind()) {
  case Tok::LBrace:
    return parseBlock();
  case Tok::KwIf:
    return parseIf();
  case Tok::KwFor:
    return parseFor();
  case Tok::KwReturn:
    return parseReturn();
  case Tok::KwBreak:
  case Tok::KwContinue:
    return parseJump();
  case Tok::KwCallout: {
    SourceRange Keyword = Current.range();
    return terminated(Ctx.create<CallStmt>(Keyword, parseCallout()));
  }
  default:
    return terminated(parseAssignmentOrCall());
  }
}

// for-statement: 'for' identifier '=' expression ',' expression block
Stmt *MITParser::parseFor() {
  SourceRange Keyword = consume().range();
  auto Reject = [&] {
    error(Diag::ForeignFor, Current.range(), Rules.Title)
        .help("write 'for i = 0, n { ... }', which declares 'i' and counts it "
              "from 0 to n - 1");
    Panicking = true;
  };
  if (at(Tok::LParen) || atType())
    Reject();
  Name Index = expectName("after 'for'");
  expect(Tok::Equal, "after the loop index");
  Expr *First = parseExpression();
  if (at(Tok::Semicolon))
    Reject();
  expect(Tok::Comma, "between the loop bounds");
  Expr *End = parseExpression();
  if (at(Tok::Comma) || at(Tok::Semicolon))
    Reject();
  if (!at(Tok::LBrace) && !at(Tok::Identifier) && !Current.isKeyword())
    unexpected("'{' to start a block");
  if (Panicking) {
    TheProgram.SkippedNames.insert(Index.Text);
    return parseForeignLoop(Keyword);
  }
  auto *Var = Ctx.create<VarDecl>(Index, Type::get(Type::Int));
  return Ctx.create<RangeFor>(Keyword, Var, First, End, parseBody("'for'"));
}

Expr *MITParser::parsePrimary() {
  return at(Tok::KwCallout) ? parseCallout() : Parser::parsePrimary();
}

// callout: 'callout' '(' string (',' (string | expression))* ')'
Expr *MITParser::parseCallout() {
  SourceLoc Start = consume().loc();
  expect(Tok::LParen, "after 'callout'");
  if (!at(Tok::StringLiteral)) {
    // The lexer has reported a name in single quotes.
    Panicking |= at(Tok::CharLiteral) && Current.IsMalformed;
    unexpected("the name of a C function in double quotes");
    return invalidExpr();
  }
  StringLiteral *Symbol = parseStringLiteral();
  bool IsNameMalformed = Previous.IsMalformed;
  MutableArrayRef<Expr *> Arguments;
  if (consumeIf(Tok::Comma))
    Arguments = parseList([&] {
      return at(Tok::StringLiteral) ? parseStringLiteral() : parseExpression();
    });
  expect(Tok::RParen, "after the arguments");
  if (IsNameMalformed)
    return invalidExpr();
  return measured(Ctx.create<Callout>(rangeFrom(Start), Symbol, Arguments));
}

std::unique_ptr<Parser> decaf::createMITParser(const ParseJob &Job) {
  return std::make_unique<MITParser>(Job);
}
