#include "Analysis/IslMagnitudes.h"

#include <cmath>

using namespace llvm;
using namespace decaf;

IslMagnitudes::IslMagnitudes(const Nest &N) {
  for (auto [Index, P] : enumerate(N.Parameters))
    Bounds[parameterName(Index)] =
        static_cast<double>(P.ArrayLength.value_or(Parameter::Largest));
}

double IslMagnitudes::addOperation(const IslExpr &E) {
  isl_ast_expr_op_type Op = isl_ast_expr_op_get_type(E.keep());
  double Bound = 0;
  for (int Index = 0; Index < isl_ast_expr_op_get_n_arg(E.keep()); ++Index) {
    double Operand = add(IslExpr(isl_ast_expr_op_get_arg(E.keep(), Index)));
    if (Op == isl_ast_expr_op_add || Op == isl_ast_expr_op_sub)
      Bound += Operand;
    else if (Op == isl_ast_expr_op_mul && Index > 0)
      Bound *= Operand;
    else // No other operation gives a number larger than its operands.
      Bound = std::max(Bound, Operand);
  }
  return Bound;
}

double IslMagnitudes::add(const IslExpr &E) {
  isl_ast_expr_type Kind = isl_ast_expr_get_type(E.keep());
  // The one name without a bound is that of the statement in a leaf.
  if (Kind == isl_ast_expr_id)
    return Bounds.lookup(identifierOf(E));
  double Bound = 0;
  if (Kind == isl_ast_expr_int) {
    IslNumber Number = isl_ast_expr_get_val(E.keep());
    Bound = std::abs(isl_val_get_d(Number.keep()));
  } else {
    Bound = addOperation(E);
  }
  Largest = std::max(Largest, Bound);
  return Bound;
}

void IslMagnitudes::add(const IslNode &Node) {
  isl_ast_node *N = Node.keep();
  switch (isl_ast_node_get_type(N)) {
  case isl_ast_node_for: {
    // The test compares the induction variable with one upper bound. So the
    // test's bound is the larger of the first value and the last, and the
    // variable can pass that by one step.
    std::string Name = identifierOf(isl_ast_node_for_get_iterator(N));
    Bounds[Name] = add(IslExpr(isl_ast_node_for_get_init(N)));
    Bounds[Name] = add(IslExpr(isl_ast_node_for_get_cond(N))) +
                   add(IslExpr(isl_ast_node_for_get_inc(N)));
    return add(IslNode(isl_ast_node_for_get_body(N)));
  }
  case isl_ast_node_if:
    add(IslExpr(isl_ast_node_if_get_cond(N)));
    add(IslNode(isl_ast_node_if_get_then_node(N)));
    if (isl_ast_node_if_has_else_node(N))
      add(IslNode(isl_ast_node_if_get_else_node(N)));
    return;
  case isl_ast_node_block:
    for (const IslNode &Child : childrenOf(Node))
      add(Child);
    return;
  default:
    add(IslExpr(isl_ast_node_user_get_expr(N)));
  }
}
