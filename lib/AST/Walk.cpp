#include "decaf/AST/Walk.h"

using namespace decaf;

/// Skips children that are absent.
template <typename T>
static void visit(ArrayRef<T *> Children,
                  llvm::function_ref<void(const T &)> Callback) {
  for (const T *Child : Children)
    if (Child)
      Callback(*Child);
}

void decaf::forEachChild(const Expr &E, ExprCallback OnExpr) {
  switch (E.Kind) {
  case ExprKind::IntLiteral:
  case ExprKind::FloatLiteral:
  case ExprKind::StringLiteral:
  case ExprKind::VarRef:
    return;
  case ExprKind::Invalid:
    return visit(cast<InvalidExpr>(E).Operands, OnExpr);
  case ExprKind::Subscript:
    return visit({cast<Subscript>(E).Base, cast<Subscript>(E).Index}, OnExpr);
  case ExprKind::Unary:
    return OnExpr(*cast<Unary>(E).Operand);
  case ExprKind::Binary:
    return visit({cast<Binary>(E).Left, cast<Binary>(E).Right}, OnExpr);
  case ExprKind::Convert:
    return OnExpr(*cast<Convert>(E).Operand);
  case ExprKind::Call:
    return visit<Expr>(cast<Call>(E).Arguments, OnExpr);
  case ExprKind::Callout:
    return visit<Expr>(cast<Callout>(E).Arguments, OnExpr);
  }
}

void decaf::forEachChild(const Stmt &S, ExprCallback OnExpr,
                         StmtCallback OnStmt) {
  switch (S.Kind) {
  case StmtKind::Declare:
  case StmtKind::Break:
  case StmtKind::Continue:
    return;
  case StmtKind::Block:
    return visit(cast<Block>(S).Body, OnStmt);
  case StmtKind::Assign:
    return visit({cast<Assign>(S).Target, cast<Assign>(S).Value}, OnExpr);
  case StmtKind::CallStmt:
    return OnExpr(*cast<CallStmt>(S).TheCall);
  case StmtKind::If:
    OnExpr(*cast<If>(S).Condition);
    return visit({cast<If>(S).Then, cast<If>(S).Else}, OnStmt);
  case StmtKind::Loop:
    visit({cast<Loop>(S).Init}, OnStmt);
    OnExpr(*cast<Loop>(S).Condition);
    return visit({cast<Loop>(S).Step, cast<Loop>(S).Body}, OnStmt);
  case StmtKind::RangeFor:
    visit({cast<RangeFor>(S).First, cast<RangeFor>(S).End}, OnExpr);
    return OnStmt(*cast<RangeFor>(S).Body);
  case StmtKind::Return:
    return visit({cast<Return>(S).Value}, OnExpr);
  case StmtKind::Read:
    return visit<Expr>(cast<Read>(S).Operands, OnExpr);
  case StmtKind::Write:
    return visit<Expr>(cast<Write>(S).Operands, OnExpr);
  case StmtKind::FileStmt:
    return OnExpr(*cast<FileStmt>(S).Path);
  }
}
