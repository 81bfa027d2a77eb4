// Types, variables and functions.

#include "Parser.h"

#include "decaf/Basic/Limits.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

static std::optional<Type::Kind> typeOfKeyword(Tok Kind) {
  switch (Kind) {
  case Tok::KwInt:
    return Type::Int;
  case Tok::KwLong:
    return Type::Long;
  case Tok::KwUInt:
    return Type::UInt;
  case Tok::KwBoolean:
    return Type::Bool;
  case Tok::KwChar:
    return Type::Char;
  case Tok::KwFloat:
    return Type::Float;
  default:
    return std::nullopt;
  }
}

/// Two names in a row are never legal. If the first is a type elsewhere, or
/// in another letter case, this gives the type to go on with.
std::optional<Type::Kind> Parser::guessForeignType() {
  if (!at(Tok::Identifier) || !peek().is(Tok::Identifier) || peek().StartsLine)
    return std::nullopt;
  for (const Spelling &S : allSpellings()) {
    std::optional<Type::Kind> Kind = typeOfKeyword(S.Kind);
    if (!Kind || !Current.Text.equals_insensitive(S.Text))
      continue;
    bool Exists = llvm::any_of(allSpellings(), [&](const Spelling &Own) {
      return Own.Kind == S.Kind && Own.isIn(Rules.Id);
    });
    return Exists ? (*Kind == Type::Int ? intKind() : *Kind) : Type::Invalid;
  }
  if (llvm::is_contained({"double", "short", "unsigned", "string"},
                         Current.Text.lower()))
    return Type::Invalid;
  return std::nullopt;
}

bool Parser::atConst() {
  return at(Tok::KwConst) || (atWord("const") && typeOfKeyword(peek().Kind));
}

bool Parser::atType() {
  return typeOfKeyword(kind()) || atConst() || guessForeignType();
}

bool Parser::atFunctionHeader() {
  if (at(Tok::KwFunction) || at(Tok::KwFunc))
    return typeOfKeyword(peek().Kind) || peek().is(Tok::KwVoid);
  return (atType() || at(Tok::KwVoid)) && peek().is(Tok::Identifier) &&
         peek(2).is(Tok::LParen);
}

// type: 'int' | 'long' | 'uint' | 'boolean' | 'char' | 'float'
const Type *Parser::parseType(const Twine &Context) {
  if (std::optional<Type::Kind> Kind = typeOfKeyword(kind())) {
    consume();
    return Type::get(*Kind == Type::Int ? intKind() : *Kind);
  }
  std::optional<Type::Kind> Guess = guessForeignType();
  if (!Guess) {
    unexpected("a type " + Context);
    return Type::get(Type::Invalid);
  }
  const Type *Meant = Type::get(*Guess);
  Diagnostic &D = error(Diag::NoSuchType, Current.range(), Rules.Title,
                        quoted(Current.Text));
  if (!Meant->is(Type::Invalid)) {
    std::string Word =
        Meant->spelling(Rules.BoolWord, Rules.WideInt ? "int" : "long");
    D.fix("write " + quoted(Word), {{Current.range(), Word}});
  } else if (Rules.WideInt && Current.Text == "long") {
    D.fix("write 'int', which has 64 bits", {{Current.range(), "int"}});
  }
  consume();
  return Meant;
}

// variables: 'const'? type declarator (',' declarator)* ';'
ArrayRef<VarDecl *> Parser::parseVariables(bool AreLocal) {
  bool IsConst = atConst();
  if (IsConst && !Rules.Initializers) {
    error(Diag::NoSuchFeature, Current.range(), Rules.Title, "'const'")
        .help("declare a plain variable, and assign to it once");
    LastErrorAt = peek(3).Text.data();
  }
  if (IsConst)
    consume();
  const Type *Base = parseType("to start a declaration");
  SmallVector<VarDecl *, 4> Vars;
  do
    if (VarDecl *Var = parseDeclarator(Base, AreLocal))
      Vars.push_back(Var);
  while (consumeIf(Tok::Comma));
  for (VarDecl *Var : Vars)
    Var->IsConst = IsConst && Rules.Initializers;

  if (at(Tok::Identifier) && !atLikelyStatementStart())
    unexpected("',' or ';' after the variable");
  expectSemicolon("after the declaration");
  return Ctx.copy(Vars);
}

// declarator: name ('[' integer? ']')* initializer?
VarDecl *Parser::parseDeclarator(const Type *Base, bool IsLocal) {
  Name Id = expectName("in the declaration");
  if (!Id)
    return nullptr;
  if (at(Tok::LBracket) && IsLocal && !Rules.LocalArrays) {
    Diagnostic &D =
        error(Diag::MisplacedArray, Id.range(),
              Rules.MaxRank ? "a local variable" : "a variable", Rules.Title);
    if (Rules.MaxRank)
      D.help("declare it before the first " + Rules.FunctionWord);
  }

  SmallVector<IntLiteral *, 2> Dimensions;
  bool HasEmptyBrackets =
      Rules.Initializers && at(Tok::LBracket) && peek().is(Tok::RBracket);
  if (HasEmptyBrackets) {
    consume();
    consume();
  }
  while (!HasEmptyBrackets && at(Tok::LBracket)) {
    if (Rules.MaxRank && Dimensions.size() == Rules.MaxRank)
      error(Diag::TooManyDimensions, Current.range(), Rules.Title,
            counted(Rules.MaxRank, "dimension"));
    checkDepth(Dimensions.size() + 1, limits::ArrayRank,
               "this array has more dimensions");
    consume();
    if (at(Tok::IntLiteral))
      Dimensions.push_back(parseIntLiteral());
    else
      unexpected("an integer literal as the size of the array");
    expect(Tok::RBracket, "after the size of the array");
  }
  if (Panicking || Dimensions.size() > Rules.MaxRank)
    return Ctx.create<VarDecl>(Id, Type::get(Type::Invalid));

  auto *Var = Ctx.create<VarDecl>(Id, Base, Ctx.copy(Dimensions));
  Var->HasEmptyBrackets = HasEmptyBrackets;
  if (Rules.Initializers && at(Tok::Equal))
    parseInitializer(*Var);
  else if (at(Tok::Equal) || at(Tok::ColonEqual))
    skipInitializer();
  if (Panicking && Rules.Initializers)
    Var->Ty = Type::get(Type::Invalid);
  return Var;
}

// initializer: '=' (initial-value | '{' initial-value (',' initial-value)* '}')
void Parser::parseInitializer(VarDecl &Var) {
  consume();
  Var.HasList = consumeIf(Tok::LBrace);
  if (!Var.HasList) {
    Var.Initializer = Ctx.copy<Expr *>(parseInitialValue());
    return;
  }
  Var.Initializer = parseList([&] { return parseInitialValue(); });
  if (expect(Tok::RBrace, "after the values"))
    return;
  // Recovery would take the list's brace for the block's.
  while (!llvm::is_contained({Tok::RBrace, Tok::Semicolon, Tok::End},
                             Current.Kind))
    skipToken();
  if (Current.is(Tok::RBrace))
    skipToken();
}

// initial-value: '-'? integer | character | 'true' | 'false'
Expr *Parser::parseInitialValue() {
  Expr *Value = parseExpression();
  const auto *Minus = dyn_cast<Unary>(Value);
  const Expr *Literal =
      Minus && Minus->Op == UnaryOp::Negate ? Minus->Operand : Value;
  bool IsLiteral =
      isa<IntLiteral>(Literal) && !Value->Parenthesized &&
      (Literal == Value || llvm::isDigit(textOf(Literal->Range).front()));
  if (IsLiteral || isa<InvalidExpr>(Value))
    return Value;
  error(Diag::Expected, Value->Range, "a literal as the initializer",
        "an expression")
      .help("assign the value in a statement after the declarations");
  return Ctx.create<InvalidExpr>(Value->Range);
}

void Parser::skipInitializer() {
  error(Diag::Initializer, Current.range(), Rules.Title)
      .help(Rules.DeclarationsFirst
                ? "variables start at zero; assign any other value in a "
                  "statement after the declarations"
                : "variables start at zero; assign any other value in a "
                  "statement of its own");
  consume();
  if (at(Tok::LBrace))
    skipBracketed();
  else
    parseExpression();
}

// parameter: type name
VarDecl *Parser::parseParameter() {
  const Type *Ty = parseType("for the parameter");
  Name Id = expectName("for the parameter");
  if (at(Tok::LBracket)) {
    error(Diag::MisplacedArray, Id.range(), "a parameter", Rules.Title)
        .help("use a global array");
    Panicking = true;
    Ty = Type::get(Type::Invalid);
  }
  return Id ? Ctx.create<VarDecl>(Id, Ty) : nullptr;
}

// function: (type | 'void') name '(' (parameter (',' parameter)*)? ')' block
FunctionDecl *Parser::parseFunction() {
  const Type *Result = consumeIf(Tok::KwVoid) ? Type::get(Type::Void)
                                              : parseType("for the result");
  Name Id = expectName("for the " + Rules.FunctionWord);
  expect(Tok::LParen, "after the name of the " + Rules.FunctionWord);
  SmallVector<VarDecl *, 4> Parameters;
  if (at(Tok::KwVoid) && peek().is(Tok::RParen))
    unexpected("a parameter or ')'")
        .fix("leave the parentheses empty", {{Current.range(), ""}});
  if (!at(Tok::RParen)) {
    do
      if (VarDecl *Parameter = parseParameter())
        Parameters.push_back(Parameter);
    while (consumeIf(Tok::Comma));
  }
  expect(Tok::RParen, "after the parameters");

  auto *Function = Ctx.create<FunctionDecl>(Id, Result, Ctx.copy(Parameters));
  Function->HasBrokenSignature = Panicking;
  if (at(Tok::Semicolon))
    unexpected("a body").note({}, Rules.Title + " has no prototypes");
  recoverAtBlock();
  Function->Body = parseBlock();
  if (Id && !Panicking)
    TheProgram.Decls.push_back(Function);
  else if (Id)
    TheProgram.SkippedNames.insert(Id.Text);
  return Function;
}

void Parser::parseGlobal() {
  if (at(Tok::KwVoid) || atFunctionHeader())
    parseFunction();
  else if (atType())
    llvm::append_range(TheProgram.Decls, parseVariables(/*AreLocal=*/false));
  else if (atStatement())
    parseStrayStatements();
  else if (at(Tok::Identifier) && peek().is(Tok::LParen))
    unexpected("a result type or 'void' before the " + Rules.FunctionWord);
  else
    unexpected("a variable or a " + Rules.FunctionWord);
  recoverAtDeclaration();
}

void Parser::parseFieldOrMethod() {
  bool AtMethod = atFunctionHeader();
  if (AtMethod && !FirstFunction.isValid())
    FirstFunction = peek().range();
  else if (!AtMethod && atType() && FirstFunction.isValid())
    error(Diag::LateDeclaration, Current.range(), "a field", "method")
        .note(FirstFunction, "move it above this method");
  parseItem([&] { parseGlobal(); });
}
