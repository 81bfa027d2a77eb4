// What the dialects' parsers share: the token stream, error recovery,
// expressions, and the statements and declarations that look alike.
//
// After a syntax error the parser panics. It then sees no token and reports
// nothing, so every rule returns at once with what it has, without a test at
// each step. The enclosing block or program skips to a safe place and goes on.
// That is the last resort: Repair/ first looks for a small change that mends
// the error, and then the parser never meets it.

#ifndef DECAF_LIB_PARSE_PARSER_H
#define DECAF_LIB_PARSE_PARSER_H

#include "decaf/Basic/Text.h"
#include "decaf/Parse/Parse.h"

#include <deque>
#include <memory>

namespace decaf {

/// Follows a trial parse. A position counts the tokens that came before.
class ParseListener {
public:
  virtual ~ParseListener() = default;
  /// Takes D in place of the engine, and returns where its help is to go.
  virtual Diagnostic &onError(size_t Position, Diagnostic D) = 0;
  virtual void onSkip(size_t Position) = 0;
  /// A statement or declaration, without which the rest would parse the same.
  virtual void onItem(size_t Start, size_t End) = 0;
};

struct ParseJob {
  const DialectRules &Rules;
  llvm::function_ref<Token()> NextToken;
  ASTContext &Ctx;
  DiagnosticEngine &Diags;
  Program &Tree;
  ParseListener *Listener = nullptr;
};

/// Runs the dialect's parser. Returns what parseProgram() does.
std::optional<Token> runParser(const ParseJob &Job);

class Parser {
public:
  explicit Parser(const ParseJob &Job);
  virtual ~Parser() = default;

  std::optional<Token> run();

protected:
  // What each dialect supplies.

  virtual void parseProgram() = 0;
  /// Any statement but a declaration. Null if it adds nothing to the tree.
  virtual Stmt *parseStatement() = 0;
  /// Higher binds tighter. The default is C's order.
  virtual unsigned precedenceOf(BinaryOp Op) const;
  virtual Expr *parsePrimary();
  virtual void didParseBinary(const Binary &) {}

  // The token stream (Parser.cpp).

  /// The current token's kind; Tok::End during a panic.
  Tok kind() const { return Panicking ? Tok::End : Current.Kind; }
  bool at(Tok Kind) const { return kind() == Kind; }
  /// Whether the current token is this identifier.
  bool atWord(StringRef Word) const {
    return at(Tok::Identifier) && Current.Text == Word;
  }
  const Token &peek(size_t Distance = 1);
  Token consume();
  bool consumeIf(Tok Kind);
  /// Context completes "expected ')' ...".
  bool expect(Tok Kind, const Twine &Context);
  Name expectName(const Twine &Context);
  void expectSemicolon(const Twine &Context);
  SourceRange rangeFrom(SourceLoc Start) const;
  /// Runs Parse, which takes one item of a block or of the program.
  void parseItem(llvm::function_ref<void()> Parse);

  // Errors and recovery (Recovery.cpp).

  /// Reports an error after which parsing can go on as it is.
  template <typename... Args>
  Diagnostic &error(Diag Kind, SourceRange Range, const Args &...Arguments) {
    return error(makeDiagnostic(Kind, Range, Arguments...));
  }
  Diagnostic &error(Diagnostic D);
  /// Reports that the current token is not What, and panics.
  Diagnostic &unexpected(const Twine &What);
  void reportUnclosedBrace(SourceRange Open, const Twine &Before);
  /// Ends the parse if Depth is past Limit.
  void checkDepth(unsigned Depth, unsigned Limit, StringRef What);
  void skipToken();
  /// Skips a bracket and everything up to its partner.
  void skipBracketed();
  /// Ends a panic if a block is just ahead.
  void recoverAtBlock();
  Stmt *recoverInBlock(const char *StatementStart);
  void recoverAtDeclaration();

  // Expressions (ParseExpr.cpp).

  Expr *parseExpression();
  Expr *parseLocation();
  Expr *parseCall();
  IntLiteral *parseIntLiteral();
  StringLiteral *parseStringLiteral();
  /// Parses Item (',' Item)*.
  MutableArrayRef<Expr *> parseList(llvm::function_ref<Expr *()> Item);
  Expr *invalidExpr() { return Ctx.create<InvalidExpr>(Current.range()); }
  /// Records the height of a new node, and holds it to the limit.
  Expr *measured(Expr *E);

  // Statements (ParseStmt.cpp).

  Block *parseBlock();
  /// The block that Owner, such as "'if'", must have.
  Block *parseBody(StringRef Owner);
  Block *blockOf(Stmt *Only, SourceRange Where);
  Expr *parseCondition(StringRef Owner);
  If *parseIf();
  Block *parseElse();
  Stmt *parseWhile();
  Stmt *parseCFor(llvm::function_ref<Stmt *()> ParseStart,
                  llvm::function_ref<Stmt *()> ParseUpdate);
  Stmt *parseReturn();
  Stmt *parseJump();
  Stmt *parseAssignment();
  Stmt *parseAssignmentOrCall();
  /// Expects the ';' that ends S.
  Stmt *terminated(Stmt *S);

  // What people bring from other languages (Habits.cpp).

  /// Skips the header of a 'for' loop, and keeps its body.
  Stmt *parseForeignLoop(SourceRange Keyword);
  /// Takes 'elif' and its like. Null if there is none.
  Block *parseForeignElse();

  // Declarations (ParseDecl.cpp).

  bool atType();
  bool atFunctionHeader();
  const Type *parseType(const Twine &Context);
  ArrayRef<VarDecl *> parseVariables(bool AreLocal);
  FunctionDecl *parseFunction();
  /// A function or global variables, added to the program.
  void parseGlobal();
  /// The same, where variables must come before the first function.
  void parseFieldOrMethod();

  const DialectRules &Rules;
  ASTContext &Ctx;
  DiagnosticEngine &Diags;
  Program &TheProgram;
  Token Current, Previous;
  bool Panicking = false;

private:
  Token fetch();
  void advance();
  bool atLikelyStatementStart();

  Expr *parseBinary(unsigned LowestPrecedence);
  Expr *parseUnary();
  Expr *parseLiteral();

  Stmt *parseBlockItem(const Stmt *FirstStatement);

  // Habits.cpp
  Token afterParentheses();
  bool atForeignStatement();
  bool atStatement();
  void parseStrayStatements();
  void rejectDoubledOperator();
  Expr *parseBareCondition(StringRef Owner);
  void rejectCast();
  void rejectReadAsValue(const Expr &Target);
  Stmt *parseForeignStatement();
  void rejectPrefixStep();
  Stmt *parseForeignUpdate(Expr *Target);

  std::optional<Type::Kind> guessForeignType();
  VarDecl *parseDeclarator(const Type *Base, bool IsLocal);
  void parseInitializer(VarDecl &Var);
  Expr *parseInitialValue();
  void skipInitializer();
  bool atConst();
  Type::Kind intKind() const { return Rules.WideInt ? Type::Long : Type::Int; }
  VarDecl *parseParameter();

  llvm::function_ref<Token()> NextToken;
  ParseListener *Listener;
  /// How many tokens have been current.
  size_t Taken = 0;
  std::deque<Token> Lookahead;
  std::optional<Token> Culprit;
  /// The token that was current at the last error.
  const char *LastErrorAt = nullptr;
  SourceRange FirstFunction;
  unsigned BlockDepth = 0, ExpressionDepth = 0;
};

using ParserFactory = std::unique_ptr<Parser>(const ParseJob &);
ParserFactory createMITParser, createLaterMITParser, createSharifParser,
    createMiniCParser, createSPLParser;

} // namespace decaf

#endif // DECAF_LIB_PARSE_PARSER_H
