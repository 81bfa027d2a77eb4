// Visits the children of a node, for passes that treat most nodes alike.

#ifndef DECAF_AST_WALK_H
#define DECAF_AST_WALK_H

#include "decaf/AST/Stmt.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace decaf {

using ExprCallback = llvm::function_ref<void(const Expr &)>;
using StmtCallback = llvm::function_ref<void(const Stmt &)>;

/// Both visit the direct children, in the order of the source.
void forEachChild(const Expr &E, ExprCallback OnExpr);
void forEachChild(const Stmt &S, ExprCallback OnExpr, StmtCallback OnStmt);

} // namespace decaf

#endif // DECAF_AST_WALK_H
