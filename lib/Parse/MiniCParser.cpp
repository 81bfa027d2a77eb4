// The grammar of MiniC, both as its manual spells it and as its author does.

#include "Parser.h"

using namespace decaf;

namespace {

class MiniCParser : public Parser {
public:
  using Parser::Parser;

private:
  void parseProgram() override;
  Stmt *parseStatement() override;
  unsigned precedenceOf(BinaryOp Op) const override;
  Expr *parsePrimary() override;
  void didParseBinary(const Binary &B) override;

  void parseDefinition();
  void warnOfGrouping(const Binary &Outer, const Expr &Operand);
  Token parseStreamName();
  Stmt *parseMiniCIf();
  Stmt *parseTernary();
  Block *parseTernaryArm();
  Stmt *parseSimpleStatement();
  Stmt *parseRead(Stream From);
  Stmt *parseWrite(Stream To);
  Stmt *parseFileStatement(FileStmt::Action Does);
};

} // namespace

// program: (variables | definition | ';')*
void MiniCParser::parseProgram() {
  while (!at(Tok::End))
    parseItem([&] { parseDefinition(); });
}

// definition: ('function' | 'func') function, where 'main' needs no keyword
void MiniCParser::parseDefinition() {
  if (consumeIf(Tok::Semicolon))
    return;
  if (consumeIf(Tok::KwFunction) || consumeIf(Tok::KwFunc)) {
    parseFunction();
    return recoverAtDeclaration();
  }
  if (atFunctionHeader() && peek().Text != "main")
    error(Diag::MissingFunctionKeyword, Current.range())
        .fix("add 'function'", {{pointAt(Current.loc()), "function "}});
  parseGlobal();
}

// statement: if-statement | while-statement | for-statement | ternary-statement
//          | return-statement | simple-statement? ';'
Stmt *MiniCParser::parseStatement() {
  // The manual lacks these, but what they would mean is beyond doubt.
  if ((atWord("break") || atWord("continue")) && peek().is(Tok::Semicolon)) {
    Diags.report(Diag::Extension, Current.range(), quoted(Current.Text),
                 "grammar", Rules.Title);
    return parseJump();
  }
  switch (kind()) {
  case Tok::Semicolon:
    consume();
    return nullptr;
  case Tok::LBrace:
    return parseBlock();
  case Tok::KwIf:
    return parseMiniCIf();
  case Tok::KwWhile:
    return parseWhile();
  case Tok::KwFor: {
    auto Clause = [&] { return parseSimpleStatement(); };
    return parseCFor(Clause, Clause);
  }
  case Tok::LParen:
    return parseTernary();
  case Tok::KwReturn:
    return parseReturn();
  default:
    return terminated(parseSimpleStatement());
  }
}

// if-statement: 'if' condition block (';'? 'else' block)?
Stmt *MiniCParser::parseMiniCIf() {
  If *Choice = parseIf();
  if (!Choice->Else && consumeIf(Tok::Semicolon))
    Choice->Else = parseElse();
  return Choice;
}

// ternary-statement: '(' expression ')' '?' arm ':' arm ';'
Stmt *MiniCParser::parseTernary() {
  SourceRange Start = Current.range();
  Expr *Condition = parseExpression();
  expect(Tok::Question, "after the condition of a ternary statement");
  Block *Then = parseTernaryArm();
  if (Previous.is(Tok::RBrace))
    consumeIf(Tok::Semicolon);
  expect(Tok::Colon, "between the arms of a ternary statement");
  auto *Choice = Ctx.create<If>(Start, Condition, Then, parseTernaryArm());
  return Previous.is(Tok::RBrace) ? Choice : terminated(Choice);
}

// arm: block | simple-statement
Block *MiniCParser::parseTernaryArm() {
  if (at(Tok::LBrace))
    return parseBlock();
  SourceRange Start = Current.range();
  return blockOf(parseSimpleStatement(), Start);
}

// simple-statement: assignment | 'func'? call | read | write | file-statement
Stmt *MiniCParser::parseSimpleStatement() {
  switch (kind()) {
  case Tok::KwFunc: {
    SourceRange Keyword = consume().range();
    return Ctx.create<CallStmt>(Keyword, parseCall());
  }
  case Tok::KwCin:
    return parseRead(Stream::Console);
  case Tok::KwFin:
    return parseRead(Stream::File);
  case Tok::KwCout:
    return parseWrite(Stream::Console);
  case Tok::KwFout:
    return parseWrite(Stream::File);
  case Tok::KwIfstream:
    return parseFileStatement(FileStmt::OpenInput);
  case Tok::KwOfstream:
    return parseFileStatement(FileStmt::OpenOutput);
  case Tok::KwClose:
    return parseFileStatement(FileStmt::Close);
  default:
    return parseAssignmentOrCall();
  }
}

/// Takes 'cout' or its like, and the '(' after it.
Token MiniCParser::parseStreamName() {
  Token Keyword = consume();
  if (at(Tok::Less) || at(Tok::Greater))
    unexpected("'(' after " + quoted(Keyword.Text))
        .help("MiniC has no C++ streams: write '" + Keyword.Text + "(a, b)'");
  expect(Tok::LParen, "after " + quoted(Keyword.Text));
  return Keyword;
}

// read: ('cin' | 'fin') '(' location (',' location)* ')'
Stmt *MiniCParser::parseRead(Stream From) {
  Token Keyword = parseStreamName();
  MutableArrayRef<Expr *> Targets = parseList([&] { return parseLocation(); });
  expect(Tok::RParen, "after the variables");
  return Ctx.create<Read>(Keyword.range(), From, Targets);
}

// write: ('cout' | 'fout') '(' expression (',' expression)* ')'
Stmt *MiniCParser::parseWrite(Stream To) {
  Token Keyword = parseStreamName();
  SmallVector<Expr *> Items = {parseExpression()};
  while (consumeIf(Tok::Comma)) {
    Items.push_back(Ctx.create<StringLiteral>(Previous.range(), " "));
    Items.push_back(parseExpression());
  }
  expect(Tok::RParen, "after the values");
  return Ctx.create<Write>(Keyword.range(), To, Ctx.copy(Items));
}

// file-statement: ('ifstream' | 'ofstream' | 'close') (file | '(' file ')')
// file:           string | location
Stmt *MiniCParser::parseFileStatement(FileStmt::Action Does) {
  SourceRange Keyword = consume().range();
  bool Parenthesized = consumeIf(Tok::LParen);
  if (!at(Tok::StringLiteral) && !at(Tok::Identifier))
    unexpected("the name of a file");
  Expr *Path = at(Tok::StringLiteral) ? parseStringLiteral() : parseLocation();
  if (Parenthesized)
    expect(Tok::RParen, "after the name of the file");
  return Ctx.create<FileStmt>(Keyword, Does, Path);
}

Expr *MiniCParser::parsePrimary() {
  return consumeIf(Tok::KwFunc) ? parseCall() : Parser::parsePrimary();
}

// As in C, but '%' binds tighter than '/', '/' tighter than '*', and all
// comparisons alike.
unsigned MiniCParser::precedenceOf(BinaryOp Op) const {
  if (isComparison(Op))
    return Parser::precedenceOf(BinaryOp::Less);
  return Parser::precedenceOf(Op) + (Op == BinaryOp::Divide ? 1 : 0) +
         (Op == BinaryOp::Remainder ? 2 : 0);
}

void MiniCParser::didParseBinary(const Binary &B) {
  if (Panicking)
    return;
  if (B.Op == BinaryOp::OrElse)
    warnOfGrouping(B, *B.Left);
  warnOfGrouping(B, *B.Right);
}

void MiniCParser::warnOfGrouping(const Binary &Outer, const Expr &Operand) {
  const auto *Inner = dyn_cast<Binary>(&Operand);
  if (!Inner || Inner->Parenthesized)
    return;
  bool UnlikeC = isDivision(Inner->Op) && Parser::precedenceOf(Outer.Op) ==
                                              Parser::precedenceOf(Inner->Op);
  bool MixesLogic =
      Outer.Op == BinaryOp::OrElse && Inner->Op == BinaryOp::AndThen;
  if (!UnlikeC && !MixesLogic)
    return;

  auto Parenthesize = [](SourceLoc Start, SourceLoc End) {
    return std::vector<Edit>{{pointAt(Start), "("}, {pointAt(End), ")"}};
  };
  Diagnostic &D = Diags.report(Diag::Precedence, rangeOf(Inner->Spelling),
                               quoted(Inner->Spelling), quoted(Outer.Spelling),
                               UnlikeC ? ", unlike in C" : "");
  D.help("to keep this meaning, write " +
             quoted(("(" + textOf(Inner->Range) + ")").str()),
         Parenthesize(Inner->Range.Start, Inner->Range.End));
  if (!UnlikeC)
    return;
  SourceRange AsInC = {Outer.Range.Start, Inner->Left->Range.End};
  D.help("for C's meaning, write " + quoted(("(" + textOf(AsInC) + ")").str()),
         Parenthesize(AsInC.Start, AsInC.End));
}

std::unique_ptr<Parser> decaf::createMiniCParser(const ParseJob &Job) {
  return std::make_unique<MiniCParser>(Job);
}
