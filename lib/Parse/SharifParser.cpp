// The grammar of Sharif Decaf.

#include "Parser.h"

using namespace decaf;

namespace {

class SharifParser : public Parser {
public:
  using Parser::Parser;

private:
  void parseProgram() override;
  Stmt *parseStatement() override;

  Stmt *parseRead(Type::Kind Kind);
  Stmt *parseWrite(Type::Kind Kind);
};

} // namespace

// program: (variables | function)*
void SharifParser::parseProgram() {
  while (!at(Tok::End))
    parseItem([&] { parseGlobal(); });
}

// statement: block | if-statement | while-statement | for-statement
//          | return-statement | jump-statement | read-statement
//          | write-statement | (assignment | call) ';'
Stmt *SharifParser::parseStatement() {
  switch (kind()) {
  case Tok::LBrace:
    return parseBlock();
  case Tok::KwIf:
    return parseIf();
  case Tok::KwWhile:
    return parseWhile();
  case Tok::KwFor: {
    auto Clause = [&] { return parseAssignment(); };
    return parseCFor(Clause, Clause);
  }
  case Tok::KwReturn:
    return parseReturn();
  case Tok::KwBreak:
  case Tok::KwContinue:
    return parseJump();
  case Tok::KwReadInt:
    return parseRead(Type::Int);
  case Tok::KwReadFloat:
    return parseRead(Type::Float);
  case Tok::KwReadChar:
    return parseRead(Type::Char);
  case Tok::KwWriteInt:
    return parseWrite(Type::Int);
  case Tok::KwWriteFloat:
    return parseWrite(Type::Float);
  case Tok::KwWriteChar:
    return parseWrite(Type::Char);
  default:
    return terminated(parseAssignmentOrCall());
  }
}

// read-statement: ('readint' | 'readfloat' | 'readchar') location ';'
Stmt *SharifParser::parseRead(Type::Kind Kind) {
  SourceRange Keyword = consume().range();
  if (at(Tok::LParen))
    unexpected("a variable").help("leave out the parentheses");
  return terminated(Ctx.create<Read>(Keyword, Stream::Console,
                                     Ctx.copy<Expr *>(parseLocation()),
                                     Type::get(Kind)));
}

// write-statement: ('writeint' | 'writefloat' | 'writechar') expression ';'
Stmt *SharifParser::parseWrite(Type::Kind Kind) {
  SourceRange Keyword = consume().range();
  return terminated(Ctx.create<Write>(Keyword, Stream::Console,
                                      Ctx.copy<Expr *>(parseExpression()),
                                      Type::get(Kind)));
}

std::unique_ptr<Parser> decaf::createSharifParser(const ParseJob &Job) {
  return std::make_unique<SharifParser>(Job);
}
