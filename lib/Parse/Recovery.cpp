// Reports syntax errors, and finds where to go on so that one mistake gives
// one error.

#include "Parser.h"

using namespace decaf;

Diagnostic &Parser::error(Diagnostic D) {
  bool IsEcho = Panicking || Current.is(Tok::Invalid) ||
                Current.Text.data() == LastErrorAt;
  LastErrorAt = Current.Text.data();
  if (IsEcho || Diags.hasGivenUp())
    return Diags.discard();
  if (!Culprit)
    Culprit = Current;
  return Diags.report(std::move(D));
}

void Parser::suggestKeyword(Diagnostic &D, const Token &Word) {
  SmallVector<StringRef> Keywords;
  for (const Spelling &S : allSpellings())
    if (S.isIn(Rules.Id) && S.Kind >= Tok::KwAnd)
      Keywords.push_back(S.Text);
  if (StringRef Meant = nearestWord(Word.Text, Keywords); !Meant.empty())
    D.help("did you mean " + quoted(Meant) + "?",
           {{Word.range(), Meant.str()}});
}

Diagnostic &Parser::unexpected(const Twine &What) {
  Diagnostic &D =
      error(Diag::Expected, Current.range(), What, describe(Current));
  // A mistyped keyword passes for a name, and the error comes just after it.
  if (!Panicking && Previous.is(Tok::Identifier) && Previous.StartsLine)
    suggestKeyword(D, Previous);
  Panicking = true;
  return D;
}

static size_t indentationAt(const SourceManager &Sources, SourceLoc Loc) {
  return Sources.lineAt(Loc).find_first_not_of(" \t");
}

void Parser::reportUnclosedBrace(SourceRange Open, const Twine &Before) {
  // A parser without our lookahead takes 'int f' for the start of a variable.
  if (!Culprit && atType())
    Culprit = peek(2);
  Diagnostic &D = error(Diag::UnclosedBrace, Current.range(), Before);
  // A block whose '}' stands further left than its start has probably taken
  // the brace of the block around it.
  constexpr size_t Recent = 1000;
  const SourceManager &Sources = Diags.sources();
  for (const Block *B : ArrayRef(ClosedBlocks).take_back(Recent)) {
    if (indentationAt(Sources, B->Close.Start) <
        indentationAt(Sources, B->Range.Start)) {
      D.note(B->Range, "going by the indentation, this '{' is never closed");
      return;
    }
  }
  D.note(Open, "this '{' is never closed");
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
    Depth += Current.is(Open);
    Depth -= Current.is(Close);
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
    // An unclosed literal has taken the ';' with it.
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
