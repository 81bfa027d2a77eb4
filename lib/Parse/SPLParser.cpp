// The grammar of SPL.

#include "Parser.h"

using namespace decaf;

namespace {

class SPLParser : public Parser {
public:
  using Parser::Parser;

private:
  void parseProgram() override;
  Stmt *parseStatement() override;
  unsigned precedenceOf(BinaryOp Op) const override;
  Expr *parsePrimary() override;

  void checkDeclarations(const Block &Main);
  void requireStatement(const Block &B);
  Block *parseInnerBlock(StringRef Owner);
  Stmt *parseSPLIf();
  Stmt *parseSPLWhile();
  Stmt *parsePrint();
};

} // namespace

// program: 'void' 'main' '(' ')' '{' ('int' name ';')+ statement+ '}'
void SPLParser::parseProgram() {
  if (at(Tok::KwVoid) && peek().Text == "main") {
    const Block &Main = *parseFunction()->Body;
    checkDeclarations(Main);
    requireStatement(Main);
    if (!at(Tok::End))
      unexpected("the end of the file after 'main'");
    return;
  }
  unexpected("'void main()' at the start of the program");
  // Nothing more can be said about the rest.
  TheProgram.SkippedNames.insert("main");
}

void SPLParser::checkDeclarations(const Block &Main) {
  if (!Main.Body.empty() && !Diags.hasErrors() &&
      !isa<Declare>(Main.Body.front()))
    Diags.report(Diag::Extension, Main.Range, "a program without variables",
                 "grammar", Rules.Title);
  for (const Stmt *S : Main.Body) {
    const auto *Declaration = dyn_cast<Declare>(S);
    if (!Declaration || Declaration->Vars.size() < 2)
      continue;
    Name First = Declaration->Vars[0]->Id;
    Name Second = Declaration->Vars[1]->Id;
    Diags
        .report(Diag::Expected, Second.range(),
                "';' after " + quoted(First.Text), "a second variable")
        .help("give each variable its own 'int'");
  }
}

void SPLParser::requireStatement(const Block &B) {
  // After an error, the statements may just have been dropped.
  if (!Diags.hasErrors() && llvm::all_of(B.Body, llvm::IsaPred<Declare>))
    Diags.report(Diag::EmptyBlock, B.Range, Rules.Title)
        .help("'x := x;' does nothing");
}

// block: '{' statement+ '}'
Block *SPLParser::parseInnerBlock(StringRef Owner) {
  Block *B = parseBody(Owner);
  if (!B->Body.empty() && isa<Declare>(B->Body.front()))
    Diags.report(Diag::LateDeclaration, B->Body.front()->Range, "a variable",
                 "statement of 'main'");
  requireStatement(*B);
  return B;
}

// statement: if-statement | while-statement | (print | assignment) ';'
Stmt *SPLParser::parseStatement() {
  SourceRange Start = Current.range();
  if (at(Tok::KwIf))
    return parseSPLIf();
  if (at(Tok::KwWhile))
    return parseSPLWhile();
  if (at(Tok::KwPrint))
    return terminated(parsePrint());
  if (!at(Tok::Identifier)) {
    unexpected("a statement");
    return nullptr;
  }
  if (peek().is(Tok::ColonEqual) || peek().is(Tok::Equal))
    return terminated(parseAssignment());

  if (atWord("for")) {
    error(Diag::NoSuchStatement, Start, Rules.Title, "'for'")
        .help("use 'while'");
    return parseForeignLoop(Start);
  }
  if (atWord("return") || atWord("break") || atWord("continue") ||
      atWord("printf")) {
    Diagnostic &D =
        error(Diag::NoSuchStatement, Start, Rules.Title, quoted(Current.Text));
    if (atWord("printf"))
      D.help("a program prints with " + Rules.HowToPrint);
    Panicking = true;
    return nullptr;
  }
  return terminated(parseAssignment());
}

// if-statement: 'if' condition 'then' block 'else' block
Stmt *SPLParser::parseSPLIf() {
  SourceRange Keyword = consume().range();
  Expr *Condition = parseCondition("'if'");
  expect(Tok::KwThen, "after the condition");
  Block *Then = parseInnerBlock("'if'");
  if (consumeIf(Tok::KwElse))
    return Ctx.create<If>(Keyword, Condition, Then, parseInnerBlock("'else'"));
  Block *Else = parseForeignElse();
  if (!Else)
    error(Diag::MissingElse, Keyword, Rules.Title)
        .help("'else { x := x; }' does nothing");
  return Ctx.create<If>(Keyword, Condition, Then, Else);
}

// while-statement: 'while' condition block
Stmt *SPLParser::parseSPLWhile() {
  SourceRange Keyword = consume().range();
  Expr *Condition = parseCondition("'while'");
  // The course's slides once write 'then' after a 'while'.
  if (at(Tok::KwThen))
    Diags.report(Diag::Extension, consume().range(), "'then' after 'while'",
                 "grammar", Rules.Title);
  return Ctx.create<Loop>(Keyword, nullptr, Condition, nullptr,
                          parseInnerBlock("'while'"));
}

// print: 'print' '(' expression ')'
Stmt *SPLParser::parsePrint() {
  SourceRange Keyword = consume().range();
  expect(Tok::LParen, "after 'print'");
  Expr *Value = parseExpression();
  expect(Tok::RParen, "after the value");
  Expr *LineEnd = Ctx.create<StringLiteral>(Keyword, "\n");
  return Ctx.create<Write>(Keyword, Stream::Console,
                           Ctx.copy<Expr *>({Value, LineEnd}));
}

// There are no calls, so a name is always a variable.
Expr *SPLParser::parsePrimary() {
  return at(Tok::Identifier) ? parseLocation() : Parser::parsePrimary();
}

unsigned SPLParser::precedenceOf(BinaryOp Op) const {
  return Parser::precedenceOf(isComparison(Op) ? BinaryOp::Less : Op);
}

std::unique_ptr<Parser> decaf::createSPLParser(const ParseJob &Job) {
  return std::make_unique<SPLParser>(Job);
}
