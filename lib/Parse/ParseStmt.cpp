// The statements that several dialects share.

#include "Parser.h"

#include "decaf/Basic/Limits.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

// block: '{' (variables | statement)* '}'
Block *Parser::parseBlock() {
  checkDepth(BlockDepth, limits::Nesting, "blocks nest deeper");
  llvm::SaveAndRestore Nested(BlockDepth, BlockDepth + 1);
  SourceRange Open = Current.range();
  if (!expect(Tok::LBrace, "to start a block"))
    return blockOf(nullptr, Open);

  SmallVector<Stmt *, 4> Body;
  const Stmt *FirstStatement = nullptr;
  auto ParseOne = [&] {
    const char *Start = Current.Text.data();
    Stmt *S = parseBlockItem(FirstStatement);
    // A partial statement would cause false errors in Sema, so it is dropped. A
    // partial declaration is kept, since it still declares its name.
    if (S && (!Panicking || isa<Declare>(S))) {
      Body.push_back(S);
      if (!FirstStatement && !isa<Declare>(S))
        FirstStatement = S;
    }
    while (Panicking)
      if (Stmt *Salvaged = recoverInBlock(Start))
        Body.push_back(Salvaged);
  };
  while (!at(Tok::RBrace) && !at(Tok::End) && !atFunctionHeader())
    parseItem(ParseOne);

  auto *Result = Ctx.create<Block>(Open, Ctx.copy(Body), Current.range());
  if (!consumeIf(Tok::RBrace))
    reportUnclosedBrace(Open, at(Tok::End)
                                  ? describe(Tok::End)
                                  : "the next " + Rules.FunctionWord.str());
  return Result;
}

Stmt *Parser::parseBlockItem(const Stmt *FirstStatement) {
  if (atForeignStatement())
    return parseForeignStatement();
  if (!atType())
    return parseStatement();
  SourceRange Start = Current.range();
  if (Rules.DeclarationsFirst && FirstStatement)
    error(Diag::LateDeclaration, Start, "a variable", "statement of its block")
        .note(FirstStatement->Range, "move it above this statement");
  return Ctx.create<Declare>(Start, parseVariables(/*AreLocal=*/true));
}

Block *Parser::blockOf(Stmt *Only, SourceRange Where) {
  ArrayRef<Stmt *> Body = Only ? ArrayRef(Only) : ArrayRef<Stmt *>();
  return Ctx.create<Block>(Where, Ctx.copy(Body), Where);
}

Block *Parser::parseBody(StringRef Owner) {
  recoverAtBlock();
  if (!at(Tok::Identifier) && (Panicking || !Current.isKeyword()))
    return parseBlock();

  SourceRange Start = Current.range();
  bool HasOwnLine = Current.StartsLine;
  Diagnostic &D = error(Diag::MissingBraces, Start, Owner);
  bool IsElseIf = Previous.is(Tok::KwElse) && at(Tok::KwIf);
  Stmt *Only = parseBlockItem(nullptr);
  if (Panicking)
    return blockOf(nullptr, Start);
  // A statement that is laid out like the body may be meant as part of it.
  auto ColumnOf = [&](SourceLoc Loc) {
    return Diags.sources().position(Loc).Column;
  };
  bool MayGoOn =
      !at(Tok::RBrace) && !at(Tok::KwElse) &&
      (!Current.StartsLine ||
       (HasOwnLine && ColumnOf(Current.loc()) >= ColumnOf(Start.Start)));
  D.fix(IsElseIf ? "write 'else { if ... }'" : "put it between '{' and '}'",
        {{pointAt(Start.Start), "{ "}, {pointAt(Previous.range().End), " }"}},
        /*IsCertain=*/!MayGoOn);
  return blockOf(Only, Start);
}

// condition: '(' expression ')'
Expr *Parser::parseCondition(StringRef Owner) {
  if (!consumeIf(Tok::LParen))
    return parseBareCondition(Owner);
  Expr *Condition = parseExpression();
  expect(Tok::RParen, "after the condition");
  return Panicking ? invalidExpr() : Condition;
}

// if-statement: 'if' condition block ('else' block)?
If *Parser::parseIf() {
  SourceRange Keyword = consume().range();
  Expr *Condition = parseCondition("'if'");
  Block *Then = parseBody("'if'");
  return Ctx.create<If>(Keyword, Condition, Then, parseElse());
}

Block *Parser::parseElse() {
  return consumeIf(Tok::KwElse) ? parseBody("'else'") : parseForeignElse();
}

// while-statement: 'while' condition block
Stmt *Parser::parseWhile() {
  SourceRange Keyword = consume().range();
  Expr *Condition = parseCondition("'while'");
  return Ctx.create<Loop>(Keyword, nullptr, Condition, nullptr,
                          parseBody("'while'"));
}

// for-statement: 'for' '(' start ';' expression ';' update ')' block
Stmt *Parser::parseCFor(llvm::function_ref<Stmt *()> ParseStart,
                        llvm::function_ref<Stmt *()> ParseUpdate) {
  SourceRange Keyword = consume().range();
  if (at(Tok::Identifier)) {
    error(Diag::ForeignFor, Keyword, Rules.Title)
        .help("write 'for (i = 0; i < n; " +
              Twine(dialectHas(Rules.Id, Tok::PlusPlus) ? "i++" : "i = i + 1") +
              ") { ... }'");
    return parseForeignLoop(Keyword);
  }
  expect(Tok::LParen, "after 'for'");
  if (atType() || at(Tok::Semicolon)) {
    error(Diag::ForeignFor, Current.range(), Rules.Title)
        .help(atType() ? "declare the variable before the loop"
                       : "give all three parts, or use 'while'");
    return parseForeignLoop(Keyword);
  }
  Stmt *Init = ParseStart();
  expect(Tok::Semicolon, "after the start of the loop");
  Expr *Condition = parseExpression();
  expect(Tok::Semicolon, "after the condition");
  Stmt *Step = ParseUpdate();
  expect(Tok::RParen, "after the step of the loop");
  if (Panicking)
    return parseForeignLoop(Keyword);
  return Ctx.create<Loop>(Keyword, Init, Condition, Step, parseBody("'for'"));
}

// return-statement: 'return' expression? ';'
Stmt *Parser::parseReturn() {
  SourceRange Keyword = consume().range();
  bool IsBare = at(Tok::Semicolon) || at(Tok::RBrace);
  return terminated(
      Ctx.create<Return>(Keyword, IsBare ? nullptr : parseExpression()));
}

// jump-statement: ('break' | 'continue') ';'
Stmt *Parser::parseJump() {
  Token Keyword = consume();
  if (Keyword.is(Tok::KwBreak) || Keyword.Text == "break")
    return terminated(Ctx.create<Break>(Keyword.range()));
  return terminated(Ctx.create<Continue>(Keyword.range()));
}

Stmt *Parser::terminated(Stmt *S) {
  expectSemicolon("after the statement");
  return S;
}

Stmt *Parser::parseAssignmentOrCall() {
  rejectPrefixStep();
  if (!at(Tok::Identifier)) {
    unexpected("a statement");
    return nullptr;
  }
  if (!peek().is(Tok::LParen))
    return parseAssignment();
  SourceRange Start = Current.range();
  return Ctx.create<CallStmt>(Start, parseCall());
}

static std::optional<BinaryOp> operatorOfAssignment(Tok Kind) {
  // clang-format off
  switch (Kind) {
  case Tok::PlusEqual:
  case Tok::PlusPlus:     return BinaryOp::Add;
  case Tok::MinusEqual:
  case Tok::MinusMinus:   return BinaryOp::Subtract;
  case Tok::StarEqual:    return BinaryOp::Multiply;
  case Tok::SlashEqual:   return BinaryOp::Divide;
  case Tok::PercentEqual: return BinaryOp::Remainder;
  default:                return std::nullopt;
  }
  // clang-format on
}

// assignment: location (assignment-operator expression | '++' | '--')
Stmt *Parser::parseAssignment() {
  SourceRange Start = Current.range();
  Expr *Target = parseLocation();
  Token Operator = Current;
  std::optional<BinaryOp> Op = operatorOfAssignment(kind());
  if (at(Tok::Equal) && dialectHas(Rules.Id, Tok::ColonEqual))
    error(Diag::WrongAssignment, Operator.range(), Rules.Title, "':='")
        .fix("write ':='", {{Operator.range(), ":="}});
  else if (!Op && !at(Tok::Equal) && !at(Tok::ColonEqual))
    return parseForeignUpdate(Target);

  consume();
  if (!Op)
    rejectReadAsValue(*Target);
  Expr *Value = Operator.is(Tok::PlusPlus) || Operator.is(Tok::MinusMinus)
                    ? Ctx.create<IntLiteral>(Operator.range(), 1, Type::Int)
                    : parseExpression();
  return Ctx.create<Assign>(Start, Target, Operator.Text, Op, Value);
}
