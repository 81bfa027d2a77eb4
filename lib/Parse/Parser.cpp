// The entry point and the token stream.

#include "Parser.h"

using namespace decaf;

static ParserFactory *parserFor(Dialect D) {
  switch (D) {
  case Dialect::MIT:
    return createMITParser;
  case Dialect::MIT2019:
  case Dialect::MIT2024:
  case Dialect::MIT2025:
    return createLaterMITParser;
  case Dialect::Sharif:
    return createSharifParser;
  case Dialect::MiniC:
    return createMiniCParser;
  case Dialect::SPL:
    return createSPLParser;
  }
  llvm_unreachable("unknown dialect");
}

std::optional<Token> decaf::runParser(const ParseJob &Job) {
  return parserFor(Job.Rules.Id)(Job)->run();
}

std::optional<Token> decaf::parseProgram(Lexer &Lex, ASTContext &Ctx,
                                         DiagnosticEngine &Diags, Program &P) {
  Lex.expectForeignIdioms();
  return runParser({Lex.rules(), [&] { return Lex.next(); }, Ctx, Diags, P});
}

std::string decaf::handoutMessage(const Token &OffendingToken,
                                  const SourceManager &Sources) {
  return (Twine(OffendingToken.IsMalformed ? "Invalid" : "Unexpected") +
          " Token at line " +
          Twine(Sources.position(OffendingToken.loc()).Line) + " = " +
          printable(OffendingToken.IsMalformed ? OffendingToken.Text
                                               : handoutName(OffendingToken)))
      .str();
}

Parser::Parser(const ParseJob &Job)
    : Rules(Job.Rules), Ctx(Job.Ctx), Diags(Job.Diags), TheProgram(Job.Tree),
      NextToken(Job.NextToken), Listener(Job.Listener) {}

std::optional<Token> Parser::run() {
  advance();
  // The graders of the later editions want an empty file to parse.
  if (at(Tok::End) && !Rules.Imports) {
    if (!Diags.hasErrors())
      Diags.report(Diag::EmptyFile, Current.range());
    Diags.giveUp();
    return OffendingToken;
  }
  Previous.Text = Current.Text.take_front(0);
  parseProgram();
  TheProgram.End = Previous.range().End;
  return OffendingToken;
}

Token Parser::fetch() {
  if (Lookahead.empty())
    return NextToken();
  Token T = Lookahead.front();
  Lookahead.pop_front();
  return T;
}

void Parser::advance() {
  Previous = Current;
  ++Taken;
  do {
    Current = fetch();
    if (Current.IsMalformed && !OffendingToken)
      OffendingToken = Current;
  } while (Current.is(Tok::Ignored));
  // The end of the file is shown after the last token, not on an empty line.
  if (Current.is(Tok::End) && Previous.Text.data())
    Current.Text = Previous.Text.take_back(0);
}

const Token &Parser::peek(size_t Distance) {
  for (size_t I = 0;; ++I) {
    if (I == Lookahead.size())
      Lookahead.push_back(NextToken());
    if (!Lookahead[I].is(Tok::Ignored) && --Distance == 0)
      return Lookahead[I];
  }
}

Token Parser::consume() {
  advance();
  return Previous;
}

bool Parser::consumeIf(Tok Kind) {
  if (!at(Kind))
    return false;
  advance();
  return true;
}

bool Parser::expect(Tok Kind, const Twine &Context) {
  if (consumeIf(Kind))
    return true;
  unexpected(describe(Kind) + " " + Context);
  return false;
}

Name Parser::expectName(const Twine &Context) {
  if (at(Tok::Identifier))
    return {consume().Text};
  Diagnostic &D = unexpected("a name " + Context);
  if (Current.isKeyword() && !Current.StartsLine)
    D.note({}, quoted(Current.Text) + " is reserved in " + Rules.Title);
  return {Current.Text.take_front(0)};
}

void Parser::expectSemicolon(const Twine &Context) {
  if (Panicking || consumeIf(Tok::Semicolon))
    return;
  if (!atLikelyStatementStart()) {
    unexpected("';' " + Context);
    return;
  }
  // Nothing else is wrong, so there is no need to panic.
  SourceRange Gap = pointAt(Previous.range().End);
  error(Diag::MissingSemicolon, Gap, Context)
      .fix("add ';'", {{Gap, ";"}},
           /*IsCertain=*/at(Tok::RBrace) ||
               (Current.StartsLine &&
                (at(Tok::Identifier) || Current.isKeyword())));
}

SourceRange Parser::rangeFrom(SourceLoc Start) const {
  return {Start, Previous.range().End};
}

void Parser::parseItem(llvm::function_ref<void()> Parse) {
  size_t Start = Taken - 1;
  Parse();
  if (Listener)
    Listener->onItem(Start, Taken - 1);
}
