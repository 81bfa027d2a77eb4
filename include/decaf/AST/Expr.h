// Expressions. A parser builds them; Sema gives each its type, resolves names
// and makes conversions explicit. Operands are evaluated from left to right.

#ifndef DECAF_AST_EXPR_H
#define DECAF_AST_EXPR_H

#include "decaf/AST/Type.h"
#include "decaf/Basic/SourceManager.h"

#include <optional>

namespace decaf {

struct FunctionDecl;
struct VarDecl;

/// An identifier. Its text lies in the source, so it knows its own place.
struct Name {
  StringRef Text;

  SourceRange range() const { return rangeOf(Text); }
  SourceLoc loc() const { return range().Start; }
  /// False where the parser found no name.
  explicit operator bool() const { return !Text.empty(); }
};

/// Gives a node class its kind and the classof that llvm::isa needs.
template <typename Base, auto OwnKind> struct Node : Base {
  explicit Node(SourceRange Range) : Base(OwnKind, Range) {}
  static bool classof(const Base *N) { return N->Kind == OwnKind; }
};

enum class ExprKind : uint8_t {
  Invalid,
  IntLiteral,
  FloatLiteral,
  StringLiteral,
  VarRef,
  Subscript,
  Unary,
  Binary,
  Convert,
  Call,
  Callout,
};

struct Expr {
  Expr(ExprKind Kind, SourceRange Range) : Kind(Kind), Range(Range) {}

  /// For a location, the type that its memory holds.
  const Type *storedType() const;

  const ExprKind Kind;
  bool Parenthesized = false;
  /// The longest way down to a leaf, which the parser keeps within a limit.
  uint32_t Height = 0;
  /// With the parentheses around it, if any.
  SourceRange Range;
  const Type *Ty = Type::get(Type::Invalid);
};

/// Stands for an expression with an error. A checked tree has one only where
/// the error waits until it is reached: Operands run, then Message is raised.
struct InvalidExpr : Node<Expr, ExprKind::Invalid> {
  explicit InvalidExpr(SourceRange Range, ArrayRef<Expr *> Operands = {},
                       StringRef Message = "")
      : Node(Range), Operands(Operands), Message(Message) {}

  ArrayRef<Expr *> Operands;
  StringRef Message;
};

/// A literal integer, char or boolean. Sema folds a minus into an integer.
struct IntLiteral : Node<Expr, ExprKind::IntLiteral> {
  IntLiteral(SourceRange Range, int64_t Value, Type::Kind K)
      : Node(Range), Value(Value) {
    Ty = Type::get(K);
  }

  /// Until Sema has checked it, this is an unsigned magnitude, which may be out
  /// of the type's range.
  int64_t Value;
};

struct FloatLiteral : Node<Expr, ExprKind::FloatLiteral> {
  FloatLiteral(SourceRange Range, float Value) : Node(Range), Value(Value) {
    Ty = Type::get(Type::Float);
  }

  float Value;
};

struct StringLiteral : Node<Expr, ExprKind::StringLiteral> {
  StringLiteral(SourceRange Range, StringRef Value)
      : Node(Range), Value(Value) {
    Ty = Type::get(Type::String);
  }

  /// With escapes decoded. A zero byte follows it in memory.
  StringRef Value;
};

struct VarRef : Node<Expr, ExprKind::VarRef> {
  explicit VarRef(Name Id) : Node(Id.range()), Id(Id) {}

  Name Id;
  VarDecl *Var = nullptr;
};

/// Base[Index], checked against the length of Base. Index is any integer but
/// a char.
struct Subscript : Node<Expr, ExprKind::Subscript> {
  Subscript(SourceRange Range, Expr *Base, Expr *Index)
      : Node(Range), Base(Base), Index(Index) {}

  /// The variable under all the subscripts. A failed check is reported at it.
  const VarRef &array() const;

  Expr *Base, *Index;
};

/// Sema replaces Length by a literal.
enum class UnaryOp : uint8_t { Negate, Not, Length };

struct Unary : Node<Expr, ExprKind::Unary> {
  Unary(SourceRange Range, UnaryOp Op, Expr *Operand)
      : Node(Range), Op(Op), Operand(Operand) {}

  UnaryOp Op;
  Expr *Operand;
};

enum class BinaryOp : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  /// Bitwise on integers. On booleans, logical with both operands evaluated.
  And,
  Or,
  Xor,
  /// The right operand is evaluated only if the left leaves the result open.
  AndThen,
  OrElse,
};

StringRef nameOf(BinaryOp Op);
inline bool isArithmetic(BinaryOp Op) { return Op <= BinaryOp::Remainder; }
inline bool isDivision(BinaryOp Op) {
  return Op == BinaryOp::Divide || Op == BinaryOp::Remainder;
}
inline bool isComparison(BinaryOp Op) {
  return Op >= BinaryOp::Less && Op <= BinaryOp::NotEqual;
}
inline bool isShortCircuit(BinaryOp Op) { return Op >= BinaryOp::AndThen; }

/// After Sema, both operands have one type.
struct Binary : Node<Expr, ExprKind::Binary> {
  Binary(BinaryOp Op, StringRef Spelling, Expr *Left, Expr *Right)
      : Node({Left->Range.Start, Right->Range.End}), Op(Op), Spelling(Spelling),
        Left(Left), Right(Right) {}

  /// Where a division by zero is reported.
  SourceLoc operatorLoc() const { return rangeOf(Spelling).Start; }

  BinaryOp Op;
  /// The operator in the source.
  StringRef Spelling;
  Expr *Left, *Right;
};

/// Between integers as in C, or from a boolean to 1 or 0.
struct Convert : Node<Expr, ExprKind::Convert> {
  Convert(Expr *Operand, const Type *To)
      : Node(Operand->Range), Operand(Operand) {
    Ty = To;
  }

  Expr *Operand;
};

struct Call : Node<Expr, ExprKind::Call> {
  Call(SourceRange Range, Name Id, MutableArrayRef<Expr *> Arguments)
      : Node(Range), Id(Id), Arguments(Arguments) {}

  Name Id;
  MutableArrayRef<Expr *> Arguments;
  FunctionDecl *Callee = nullptr;
};

/// A call of a C function that returns an integer. After Sema, an argument is
/// an integer, a string or an array.
struct Callout : Node<Expr, ExprKind::Callout> {
  Callout(SourceRange Range, StringLiteral *Symbol,
          MutableArrayRef<Expr *> Arguments)
      : Node(Range), Symbol(Symbol), Arguments(Arguments) {}

  StringLiteral *Symbol;
  MutableArrayRef<Expr *> Arguments;
};

} // namespace decaf

#endif // DECAF_AST_EXPR_H
