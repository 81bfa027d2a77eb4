// Error productions for idioms of other languages: rules that parse what people
// bring from C or from another dialect, such as 'switch', 'elif' or 'i++', in
// order to reject it with a message of its own. As much of the construct as
// possible is still checked.

#include "Parser.h"

#include "decaf/Basic/Limits.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

/// Where '(' is the next token, the one after its ')'. Otherwise Tok::End.
Token Parser::afterParentheses() {
  if (!peek().is(Tok::LParen))
    return {};
  constexpr size_t LongestHeader = 200;
  for (size_t Next = 2, Depth = 1;
       Next < LongestHeader && !peek(Next).is(Tok::End); ++Next) {
    if (peek(Next).is(Tok::LParen))
      ++Depth;
    else if (peek(Next).is(Tok::RParen))
      --Depth;
    if (Depth == 0)
      return peek(Next + 1);
  }
  return {};
}

/// Whether T, which follows 'name(...)', shows that to be the header of a
/// statement and not a call.
static bool startsBody(const Token &T) {
  return !T.is(Tok::End) && !T.is(Tok::Semicolon);
}

/// 'do', 'switch' and, in MIT Decaf, 'while' are ordinary names. Only what
/// follows shows that this is no call or assignment.
bool Parser::atForeignStatement() {
  if (atWord("do"))
    return peek().is(Tok::LBrace);
  bool AtWhile = at(Tok::Identifier) &&
                 Current.Text.equals_insensitive("while") &&
                 !dialectHas(Rules.Id, Tok::KwWhile);
  return (AtWhile || atWord("switch")) && startsBody(afterParentheses());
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

/// 'if x > 0 { ... }'.
Expr *Parser::parseBareCondition(StringRef Owner) {
  Diagnostic &D = error(Diag::Expected, Current.range(), "'(' after " + Owner,
                        describe(Current));
  Expr *Condition = parseExpression();
  if (!at(Tok::LBrace) && !at(Tok::KwThen)) {
    Panicking = true;
    return invalidExpr();
  }
  D.fix("put the condition in parentheses",
        {{pointAt(Condition->Range.Start), "("},
         {pointAt(Condition->Range.End), ")"}});
  return Condition;
}

Block *Parser::parseForeignElse() {
  if (!at(Tok::Identifier) ||
      !llvm::is_contained({"elif", "elseif", "elsif"}, Current.Text.lower()) ||
      !startsBody(afterParentheses()))
    return nullptr;
  // A parser without our lookahead takes this for a call.
  if (!OffendingToken)
    OffendingToken = afterParentheses();
  SourceRange Word = Current.range();
  Diagnostic &D =
      error(Diag::NoSuchStatement, Word, Rules.Title, quoted(Current.Text));
  checkDepth(BlockDepth, limits::Nesting, "blocks nest deeper");
  llvm::SaveAndRestore Nested(BlockDepth, BlockDepth + 1);
  Current.Kind = Tok::KwIf;
  Stmt *Choice = parseStatement();
  if (Panicking)
    return blockOf(nullptr, Word);
  D.fix("write 'else { if ... }'",
        {{Word, "else { if"}, {pointAt(Previous.range().End), " }"}});
  return blockOf(Choice, Word);
}

/// Whether what starts here can only be a statement.
bool Parser::atStatement() {
  using enum Tok;
  if (!at(Identifier))
    return llvm::is_contained({KwIf, KwFor, KwWhile, KwReturn, KwCallout, KwCin,
                               KwCout, KwReadInt, KwReadFloat, KwReadChar,
                               KwWriteInt, KwWriteFloat, KwWriteChar},
                              kind());
  return llvm::is_contained(
             {Equal, PlusEqual, MinusEqual, PlusPlus, MinusMinus, LBracket},
             peek().Kind) ||
         afterParentheses().is(Semicolon);
}

void Parser::parseStrayStatements() {
  error(Diag::StatementOutside, Current.range(), Rules.FunctionWord)
      .help("the program starts at 'main', so move it there");
  TheProgram.SkippedNames.insert("main");
  while (atStatement())
    parseStatement();
}

/// Two of these in a row are an operator elsewhere, and never legal here.
void Parser::rejectDoubledOperator() {
  if (!llvm::is_contained({Tok::Plus, Tok::Star, Tok::Less, Tok::Greater},
                          kind()) ||
      !peek().is(Current.Kind) || !Current.touches(peek()))
    return;
  SourceRange Operator = {Current.loc(), peek().range().End};
  error(Diag::NoSuchOperator, Operator, Rules.Title, quoted(textOf(Operator)));
  Panicking = true;
}

/// '(int) x', and 'int(x)' where the dialect's parser has not taken it.
void Parser::rejectCast() {
  auto IsType = [](const Token &T) {
    return llvm::is_contained({Tok::KwInt, Tok::KwLong, Tok::KwUInt,
                               Tok::KwFloat, Tok::KwChar, Tok::KwBoolean},
                              T.Kind);
  };
  bool IsAsInC = at(Tok::LParen) && IsType(peek()) && peek(2).is(Tok::RParen);
  if (!IsAsInC && (Panicking || !IsType(Current) || !peek().is(Tok::LParen)))
    return;
  // The handout's parser takes the '(', and stops at the type.
  if (IsAsInC)
    consume();
  Diagnostic &D = unexpected("an expression");
  if (Rules.LongType)
    D.help("a cast is 'int(x)' or 'long(x)'");
  else if (Rules.IntegerConversions)
    D.help(Rules.Title + " has no casts: integers convert by themselves");
  else
    D.help(Rules.Title + " has no casts, and no type converts to another");
}

/// 'x = readint()'.
void Parser::rejectReadAsValue(const Expr &Target) {
  if (!llvm::is_contained({Tok::KwReadInt, Tok::KwReadFloat, Tok::KwReadChar,
                           Tok::KwCin, Tok::KwFin},
                          kind()))
    return;
  std::string Place = textOf(Target.Range).str();
  bool IsStream = at(Tok::KwCin) || at(Tok::KwFin);
  std::string Read =
      Current.Text.str() + (IsStream ? "(" + Place + ")" : " " + Place);
  size_t Last = peek().is(Tok::LParen) && peek(2).is(Tok::RParen) ? 2 : 0;
  std::vector<Edit> Fix;
  if (peek(Last + 1).is(Tok::Semicolon))
    Fix.push_back({{Target.Range.Start, peek(Last + 1).loc()}, Read});
  unexpected("an expression")
      .fix("reading is a statement: write " + quoted(Read + ";"), Fix,
           /*IsCertain=*/!Fix.empty());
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
    unexpected(quoted(Assignment) + " after " + quoted(textOf(Target->Range)));
    return nullptr;
  }

  SourceRange Operator = {Current.loc(), peek().range().End};
  Diagnostic &D = error(Diag::NoSuchOperator, Operator, Rules.Title,
                        quoted(textOf(Operator)));
  std::string Sign = consume().Text.str();
  consume();
  std::string Place = textOf(Target->Range).str();
  std::string Operand = "1";
  if (!IsStep) {
    const Expr *Value = parseExpression();
    if (Panicking)
      return nullptr;
    Operand = textOf(Value->Range).str();
    if (isa<Binary>(Value) && !Value->Parenthesized)
      Operand = "(" + Operand + ")";
  }
  std::string Repair = AtSign && dialectHas(Rules.Id, Tok::PlusEqual)
                           ? Place + " " + Sign + "= " + Operand
                           : Place + " " + Assignment.str() + " " + Place +
                                 " " + Sign + " " + Operand;
  // A call in the subscript might now run twice.
  D.fix("write " + quoted(Repair), {{rangeFrom(Target->Range.Start), Repair}},
        /*IsCertain=*/!StringRef(Place).contains('(') &&
            (at(Tok::Semicolon) || at(Tok::RParen) || Current.StartsLine));
  return nullptr;
}
