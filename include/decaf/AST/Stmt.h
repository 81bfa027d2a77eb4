// Statements. The range of a statement is its first token, which is also where
// its own run-time errors are reported.

#ifndef DECAF_AST_STMT_H
#define DECAF_AST_STMT_H

#include "decaf/AST/Expr.h"

namespace decaf {

enum class StmtKind : uint8_t {
  Block,
  Declare,
  Assign,
  CallStmt,
  If,
  Loop,
  RangeFor,
  Return,
  Break,
  Continue,
  Read,
  Write,
  FileStmt,
};

struct Stmt {
  Stmt(StmtKind Kind, SourceRange Range) : Kind(Kind), Range(Range) {}

  const StmtKind Kind;
  SourceRange Range;
};

struct Block : Node<Stmt, StmtKind::Block> {
  Block(SourceRange Open, ArrayRef<Stmt *> Body, SourceRange Close)
      : Node(Open), Body(Body), Close(Close) {}

  ArrayRef<Stmt *> Body;
  /// The closing brace.
  SourceRange Close;
};

/// Brings local variables into scope, and initializes them each time it is
/// reached.
struct Declare : Node<Stmt, StmtKind::Declare> {
  Declare(SourceRange Range, ArrayRef<VarDecl *> Vars)
      : Node(Range), Vars(Vars) {}

  ArrayRef<VarDecl *> Vars;
};

/// Target is located first, then read if there is an operator; then Value is
/// evaluated. An array is copied; a string fills a char array, padded with
/// zeros.
struct Assign : Node<Stmt, StmtKind::Assign> {
  Assign(SourceRange Range, Expr *Target, StringRef Spelling,
         std::optional<BinaryOp> Op, Expr *Value)
      : Node(Range), Target(Target), Spelling(Spelling), Op(Op), Value(Value) {}

  /// Where a division by zero is reported.
  SourceLoc operatorLoc() const { return rangeOf(Spelling).Start; }

  Expr *Target;
  /// The operator in the source.
  StringRef Spelling;
  /// An arithmetic operator, in the type of Target.
  std::optional<BinaryOp> Op;
  Expr *Value;
};

/// A call or a callout whose result, if any, is dropped.
struct CallStmt : Node<Stmt, StmtKind::CallStmt> {
  CallStmt(SourceRange Range, Expr *TheCall) : Node(Range), TheCall(TheCall) {}

  Expr *TheCall;
};

struct If : Node<Stmt, StmtKind::If> {
  If(SourceRange Range, Expr *Condition, Block *Then, Block *Else)
      : Node(Range), Condition(Condition), Then(Then), Else(Else) {}

  Expr *Condition;
  Block *Then;
  /// May be null.
  Block *Else;
};

/// C's for loop. A while loop has no Init and no Step.
struct Loop : Node<Stmt, StmtKind::Loop> {
  Loop(SourceRange Range, Stmt *Init, Expr *Condition, Stmt *Step, Block *Body)
      : Node(Range), Init(Init), Condition(Condition), Step(Step), Body(Body) {}

  Stmt *Init;
  Expr *Condition;
  Stmt *Step;
  Block *Body;
};

/// Counts Index from First while it is less than End. Both bounds are evaluated
/// once. The body may assign to Index.
struct RangeFor : Node<Stmt, StmtKind::RangeFor> {
  RangeFor(SourceRange Range, VarDecl *Index, Expr *First, Expr *End,
           Block *Body)
      : Node(Range), Index(Index), First(First), End(End), Body(Body) {}

  VarDecl *Index;
  Expr *First, *End;
  Block *Body;
};

struct Return : Node<Stmt, StmtKind::Return> {
  Return(SourceRange Range, Expr *Value) : Node(Range), Value(Value) {}

  /// May be null.
  Expr *Value;
};

struct Break : Node<Stmt, StmtKind::Break> {
  using Node::Node;
};

struct Continue : Node<Stmt, StmtKind::Continue> {
  using Node::Node;
};

/// The values are those of the runtime's DECAF_CONSOLE and DECAF_FILE.
enum class Stream : uint8_t { Console, File };

/// Operands are scalars or char arrays, and are taken one after the other.
template <StmtKind OwnKind> struct Transfer : Node<Stmt, OwnKind> {
  Transfer(SourceRange Range, Stream Through, MutableArrayRef<Expr *> Operands,
           const Type *Required = nullptr)
      : Node<Stmt, OwnKind>(Range), Through(Through), Operands(Operands),
        Required(Required) {}

  Stream Through;
  MutableArrayRef<Expr *> Operands;
  /// The type that the keyword asks for, if it does.
  const Type *Required;
};

/// Locates each operand, then reads a value of its type into it.
using Read = Transfer<StmtKind::Read>;
/// Writes each operand as its type says. Separators and line ends are operands
/// too, as string literals.
using Write = Transfer<StmtKind::Write>;

struct FileStmt : Node<Stmt, StmtKind::FileStmt> {
  enum Action : uint8_t { OpenInput, OpenOutput, Close };

  FileStmt(SourceRange Range, Action Does, Expr *Path)
      : Node(Range), Does(Does), Path(Path) {}

  Action Does;
  /// After Sema, a string or a char array.
  Expr *Path;
};

} // namespace decaf

#endif // DECAF_AST_STMT_H
