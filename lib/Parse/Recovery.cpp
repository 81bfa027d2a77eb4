// Reports syntax errors, and recovers from them in panic mode: it skips to a
// synchronizing token, so that one mistake gives one error and no cascade.

#include "Parser.h"

using namespace decaf;

Diagnostic &Parser::error(Diagnostic D) {
  bool IsCascade = Panicking || Current.Text.data() == LastErrorAt;
  LastErrorAt = Current.Text.data();
  if (IsCascade || Diags.hasGivenUp())
    return Diags.discard();
  if (Listener)
    return Listener->onError(Taken - 1, std::move(D));
  if (Current.is(Tok::Invalid))
    return Diags.discard();
  if (!OffendingToken)
    OffendingToken = Current;
  return Diags.report(std::move(D));
}

Diagnostic &Parser::unexpected(const Twine &What) {
  Diagnostic &D = Panicking ? Diags.discard()
                            : error(Diag::Expected, Current.range(), What,
                                    describe(Current));
  if (at(Tok::Question))
    D.note({}, "the ternary is a statement and has no value: write "
               "'(c) ? x = a : x = b;'");
  LastErrorAt = Current.Text.data();
  Panicking = true;
  return D;
}

void Parser::reportUnclosedBrace(SourceRange Open, const Twine &Before) {
  // A parser without our lookahead takes 'int f' for the start of a variable.
  if (!OffendingToken && atType())
    OffendingToken = peek(2);
  error(Diag::UnclosedBrace, Current.range(), Before)
      .note(Open, "this '{' is never closed");
}

void Parser::checkDepth(unsigned Depth, unsigned Limit, StringRef What) {
  if (Depth <= Limit)
    return;
  Diags.report(Diag::NestedTooDeeply, Current.range(), What, Limit);
  Diags.giveUp();
  Panicking = true;
}

bool Parser::atLikelyStatementStart() {
  if (at(Tok::RBrace) || at(Tok::End) || Current.StartsLine)
    return true;
  if (at(Tok::Identifier))
    return llvm::is_contained({Tok::Equal, Tok::ColonEqual, Tok::PlusEqual,
                               Tok::MinusEqual, Tok::PlusPlus},
                              peek().Kind);
  return Current.isKeyword() && !at(Tok::KwTrue) && !at(Tok::KwFalse);
}

void Parser::skipToken() {
  if (Listener)
    Listener->onSkip(Taken - 1);
  if (Current.is(Tok::Identifier))
    TheProgram.SkippedNames.insert(Current.Text);
  advance();
}

void Parser::skipBracketed() {
  Tok Open = Current.Kind;
  Tok Close = Open == Tok::LBrace ? Tok::RBrace : Tok::RParen;
  unsigned Depth = 0;
  do {
    // A brace ends the search for a parenthesis that is missing.
    if (Open != Tok::LBrace &&
        (Current.is(Tok::LBrace) || Current.is(Tok::RBrace)))
      return;
    if (Current.is(Open))
      ++Depth;
    else if (Current.is(Close))
      --Depth;
    skipToken();
  } while (Depth > 0 && !Current.is(Tok::End));
}

void Parser::recoverAtBlock() {
  if (!Panicking)
    return;
  while (!llvm::is_contained(
      {Tok::LBrace, Tok::RBrace, Tok::Semicolon, Tok::End}, Current.Kind))
    skipToken();
  Panicking = !Current.is(Tok::LBrace) || Diags.hasGivenUp();
}

/// Skips what is left of a broken statement. If that ends in a block, returns
/// it as a loop, so that it is still checked and may hold a 'break'.
Stmt *Parser::recoverInBlock(const char *StatementStart) {
  Panicking = false;
  while (!at(Tok::End) && !at(Tok::RBrace) && !consumeIf(Tok::Semicolon)) {
    if (at(Tok::LBrace) && Previous.is(Tok::Equal)) {
      // A list of values, as in C.
      skipBracketed();
      continue;
    }
    if (at(Tok::LBrace) && !Diags.hasGivenUp()) {
      SourceRange Open = Current.range();
      Expr *Unknown = invalidExpr();
      Block *Body = parseBlock();
      auto *Choice = Ctx.create<If>(Open, Unknown, Body, parseElse());
      return Ctx.create<Loop>(Open, nullptr, Unknown, nullptr,
                              blockOf(Choice, Open));
    }
    // An unclosed literal has swallowed the ';' of its line.
    bool LooksFresh = Current.StartsLine && !at(Tok::KwCallout) &&
                      (Current.isKeyword() || Previous.is(Tok::Invalid));
    if (LooksFresh && Current.Text.data() != StatementStart)
      break;
    skipToken();
  }
  return nullptr;
}

void Parser::recoverAtDeclaration() {
  if (!std::exchange(Panicking, false))
    return;
  while (!at(Tok::End)) {
    bool FollowsEnd = Current.StartsLine || Previous.is(Tok::Semicolon) ||
                      Previous.is(Tok::RBrace) || Previous.is(Tok::LBrace);
    bool AtKeyword = at(Tok::KwFunction) || at(Tok::KwFunc) || at(Tok::KwVoid);
    bool Starts =
        AtKeyword ? atFunctionHeader() : atType() || at(Tok::KwImport);
    if (Starts && FollowsEnd && Current.Text.data() != LastErrorAt)
      return;
    // The last brace may close a class.
    if (at(Tok::RBrace) && peek().is(Tok::End) &&
        Current.Text.data() != LastErrorAt &&
        dialectHas(Rules.Id, Tok::KwClass))
      return;
    if (at(Tok::LBrace))
      skipBracketed();
    else
      skipToken();
  }
  // Whatever else is missing at the end of the file was probably skipped.
  LastErrorAt = Current.Text.data();
}
