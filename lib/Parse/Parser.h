// What the dialects' parsers share: the token stream, error recovery,
// expressions, and the statements and declarations that look alike.
//
// The parsers are recursive descent, with panic-mode recovery. After a syntax
// error the parser sees no token and reports nothing, so every rule returns at
// once with what it has, without a test at each step. The enclosing block or
// program skips to a synchronizing token and goes on.
//
// That is the last resort. If there were errors, Repair/ looks for small
// changes to the tokens that repair them, and the repaired tokens are parsed
// again.

#ifndef DECAF_LIB_PARSE_PARSER_H
#define DECAF_LIB_PARSE_PARSER_H

#include "decaf/Basic/Text.h"
#include "decaf/Parse/Parse.h"

#include <deque>
#include <memory>

namespace decaf {

/// Observes a trial parse (Repair/Trials.h). A position is the number of tokens
/// that the parser took before the one in question.
class ParseListener {
public:
  virtual ~ParseListener() = default;
  /// Takes D in place of the engine, and returns where its help is to go.
  virtual Diagnostic &onError(size_t Position, Diagnostic D) = 0;
  /// Error recovery discards the token at Position.
  virtual void onSkip(size_t Position) = 0;
  /// The tokens from Start to just before End are a complete statement or
  /// declaration.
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
  /// Records the height of a new node, and checks it against the limit.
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

  // Error productions for idioms of other languages (ForeignIdioms.cpp).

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

  // ForeignIdioms.cpp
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
  /// The first token that was malformed or that the grammar did not allow.
  std::optional<Token> OffendingToken;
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
