// The grammar of MIT Decaf since 2019. The editions differ only by their tokens
// and their rows of rules.

#include "Parser.h"

using namespace decaf;

namespace {

class LaterMITParser : public Parser {
public:
  using Parser::Parser;

private:
  void parseProgram() override;
  Stmt *parseStatement() override;
  Expr *parsePrimary() override;

  bool skipClassHeader();
  void parseImport();
  Stmt *parseLoopStart();
  Stmt *parseLoopUpdate();
  Expr *parseCast();
  Expr *parseLength();
};

} // namespace

// program: import* variables* function*
void LaterMITParser::parseProgram() {
  bool HasClass = skipClassHeader();
  SourceRange FirstOther;
  while (!at(Tok::End) && !(HasClass && consumeIf(Tok::RBrace))) {
    if (!at(Tok::KwImport)) {
      if (!FirstOther.isValid())
        FirstOther = Current.range();
      parseFieldOrMethod();
      continue;
    }
    if (FirstOther.isValid())
      error(Diag::LateDeclaration, Current.range(), "an import",
            "field or method")
          .note(FirstOther, "move it above this");
    parseItem([&] { parseImport(); });
  }
}

bool LaterMITParser::skipClassHeader() {
  if (!atWord("class") || !peek().is(Tok::Identifier) ||
      !peek(2).is(Tok::LBrace))
    return false;
  error(Diag::NoSuchFeature, Current.range(), Rules.Title,
        "class around the program")
      .help("remove 'class " + peek().Text + " {' and its '}'");
  for (int Tokens = 0; Tokens < 3; ++Tokens)
    consume();
  return true;
}

// import: 'import' name ';'
void LaterMITParser::parseImport() {
  consume();
  if (Name Id = expectName("of a C function"))
    TheProgram.Decls.push_back(Ctx.create<ImportDecl>(Id));
  if (at(Tok::Comma))
    unexpected("';' after the import")
        .help("give each function its own 'import'");
  expectSemicolon("after the import");
  recoverAtDeclaration();
}

// statement: if-statement | for-statement | while-statement | return-statement
//          | jump-statement | (assignment | call) ';'
Stmt *LaterMITParser::parseStatement() {
  switch (kind()) {
  case Tok::LBrace:
    error(Diag::NoSuchFeature, Current.range(), Rules.Title,
          "block that stands by itself")
        .help("remove the braces, or put 'if (true)' before them");
    return parseBlock();
  case Tok::KwIf:
    return parseIf();
  case Tok::KwFor:
    return parseCFor([&] { return parseLoopStart(); },
                     [&] { return parseLoopUpdate(); });
  case Tok::KwWhile:
    return parseWhile();
  case Tok::KwReturn:
    return parseReturn();
  case Tok::KwBreak:
  case Tok::KwContinue:
    return parseJump();
  default:
    return terminated(parseAssignmentOrCall());
  }
}

// loop-start: name '=' expression
Stmt *LaterMITParser::parseLoopStart() {
  Name Index = expectName("for the loop index");
  StringRef Spelling = Current.Text;
  expect(Tok::Equal, "after the loop index");
  return Ctx.create<Assign>(Index.range(), Ctx.create<VarRef>(Index), Spelling,
                            std::nullopt, parseExpression());
}

// loop-update: assignment | call
Stmt *LaterMITParser::parseLoopUpdate() {
  Stmt *Update = parseAssignmentOrCall();
  if (!Update || Panicking)
    return Update;
  const auto *Change = dyn_cast<Assign>(Update);
  if (!Change && Rules.ForUpdate < LoopUpdate::AssignmentOrCall)
    error(Diag::ForeignFor, Update->Range, Rules.Title)
        .help("move the call to the end of the body");
  else if (Change && !Change->Op && Rules.ForUpdate < LoopUpdate::Assignment)
    error(Diag::ForeignFor, rangeOf(Change->Spelling), Rules.Title)
        .help("update the index with '+=', '-=', '++' or '--'");
  return Update;
}

Expr *LaterMITParser::parsePrimary() {
  if (at(Tok::KwLen))
    return parseLength();
  if ((at(Tok::KwInt) || at(Tok::KwLong)) && peek().is(Tok::LParen))
    return parseCast();
  if (at(Tok::IntLiteral) && Current.touches(peek()) &&
      peek().Text.equals_insensitive("L")) {
    Expr *Literal = parseIntLiteral();
    Diagnostic &D = error(Diag::NoSuchFeature, Current.range(), Rules.Title,
                          quoted(Current.Text) + " after a literal");
    if (Rules.LongType)
      D.fix("write 'L'", {{Current.range(), "L"}});
    else
      D.fix("remove it: every 'int' has 64 bits", {{Current.range(), ""}});
    consume();
    return Rules.LongType ? Ctx.create<InvalidExpr>(Literal->Range) : Literal;
  }
  return Parser::parsePrimary();
}

// cast: ('int' | 'long') '(' expression ')'
Expr *LaterMITParser::parseCast() {
  SourceRange Keyword = Current.range();
  if (!Rules.LongType)
    error(Diag::NoSuchFeature, Keyword, Rules.Title, "casts")
        .help("remove it: every 'int' has 64 bits", {{Keyword, ""}});
  const Type *To = parseType("for the cast");
  consume();
  auto *Cast = Ctx.create<Convert>(parseExpression(), To);
  expect(Tok::RParen, "after the operand of the cast");
  Cast->Range = rangeFrom(Keyword.Start);
  return measured(Cast);
}

// length: 'len' '(' name ')'
Expr *LaterMITParser::parseLength() {
  SourceLoc Start = consume().loc();
  expect(Tok::LParen, "after 'len'");
  Expr *Array = Ctx.create<VarRef>(expectName("of an array"));
  expect(Tok::RParen, "after the name of the array");
  return Ctx.create<Unary>(rangeFrom(Start), UnaryOp::Length, Array);
}

std::unique_ptr<Parser> decaf::createLaterMITParser(const ParseJob &Job) {
  return std::make_unique<LaterMITParser>(Job);
}
