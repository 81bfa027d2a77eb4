// Dependence analysis of a nest, and other exact questions about its model,
// answered by isl. See Verdoolaege, "isl: An Integer Set Library for the
// Polyhedral Model" (2010).
//
// In isl's notation, c0, c1, ... are a statement's induction variables, the
// outermost first, and p0, p1, ... are the nest's parameters. For
//
//   for (i = 1; i < n; i++)
//     for (j = 0; j < n; j++)
//       a[i][j] = a[i - 1][j];
//
// the iteration domain is the set
//
//   [p0] -> { [c0, c1] : 0 < c0 < p0 and 0 <= c1 < p0 }
//
// and the statement depends on itself by the relation
//
//   [p0] -> { [c0, c1] -> [c0 + 1, c1] : 0 < c0 < p0 - 1 and 0 <= c1 < p0 }
//
// print<nests> and print<dependences> show these. Dependences are memory-based:
// any two instances that touch one element, of which at least one writes it,
// must keep their order. That covers flow, anti- and output dependences alike.
//
// isl has a quota of operations for each nest. Once that is used up, results
// are null, and a null set counts as not empty. Every test of legality asks
// that a set of violations be empty, so nothing is ever wrongly found legal.

#ifndef DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H
#define DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H

#include "Analysis/Nest.h"
#include "llvm/ADT/StringMap.h"

#include <isl/ast.h>
#include <isl/ctx.h>
#include <isl/map.h>
#include <isl/set.h>
#include <isl/val.h>

namespace decaf {

/// Owns a reference to one of isl's reference-counted objects, or is null.
template <typename T, T *(*Copy)(T *), T *(*Free)(T *)> class IslPtr {
public:
  /// Takes over the reference that a function of isl's has returned.
  IslPtr(T *Object = nullptr) : Object(Object) {}
  IslPtr(const IslPtr &Other) : Object(Other.give()) {}
  IslPtr &operator=(IslPtr Other) {
    std::swap(Object, Other.Object);
    return *this;
  }
  ~IslPtr() { Free(Object); }

  /// The object, for a parameter that isl marks __isl_keep and only looks at.
  T *keep() const { return Object; }
  /// A new reference, for a parameter that isl marks __isl_take and consumes.
  T *give() const { return Copy(Object); }

private:
  T *Object;
};

/// A set of integer points, and a relation between two such sets.
using Set = IslPtr<isl_set, isl_set_copy, isl_set_free>;
using Map = IslPtr<isl_map, isl_map_copy, isl_map_free>;
/// The parts of the syntax trees that isl generates.
using IslNode = IslPtr<isl_ast_node, isl_ast_node_copy, isl_ast_node_free>;
using IslExpr = IslPtr<isl_ast_expr, isl_ast_expr_copy, isl_ast_expr_free>;
using IslNumber = IslPtr<isl_val, isl_val_copy, isl_val_free>;

/// The name of an expression that is an identifier.
std::string identifierOf(const IslExpr &E);
/// The statements of a node that is a block.
std::vector<IslNode> childrenOf(const IslNode &Block);

/// Whether S or M is known to be empty, for all values of the parameters.
inline bool isEmpty(const Set &S) {
  return isl_set_is_empty(S.keep()) == isl_bool_true;
}
inline bool isEmpty(const Map &M) {
  return isl_map_is_empty(M.keep()) == isl_bool_true;
}

/// Intersection, union and difference.
inline Set operator&(const Set &X, const Set &Y) {
  return isl_set_intersect(X.give(), Y.give());
}
inline Map operator&(const Map &X, const Map &Y) {
  return isl_map_intersect(X.give(), Y.give());
}
inline Set operator|(const Set &X, const Set &Y) {
  return isl_set_union(X.give(), Y.give());
}
inline Set operator-(const Set &X, const Set &Y) {
  return isl_set_subtract(X.give(), Y.give());
}

/// The pairs x -> y for which F(x) = G(y).
inline Map whereEqual(const Map &F, const Map &G) {
  return isl_map_apply_range(F.give(), isl_map_reverse(G.give()));
}
/// The values of the parameters for which S has a point.
inline Set parametersOf(const Set &S) { return isl_set_params(S.give()); }
/// The same set, as a union of fewer polyhedra if isl can find one.
inline Set coalesced(const Set &S) { return isl_set_coalesce(S.give()); }

/// Relation maps each instance of Source to the instances of Sink that must run
/// after it.
struct Dependence {
  const Statement *Source, *Sink;
  Map Relation;
};

/// Gives each instance of a statement a vector of integers, its time. Instances
/// run in the lexicographic order of their times. Each dimension is written in
/// isl's notation: a constant orders statements, and anything else is a loop.
using Schedule = llvm::SmallVector<std::string, 8>;

/// The schedule that S has in the source: its Position, interleaved with its
/// induction variables, as in [1, c0, 2, c1, 0].
Schedule originalSchedule(const Statement &S);

/// Each gives its argument in isl's notation.
std::string spell(const LinearForm &Form);
inline std::string inductionVariableName(unsigned Level) {
  return "c" + std::to_string(Level);
}
inline std::string parameterName(size_t Index) {
  return "p" + std::to_string(Index);
}

/// The sets and relations of one nest. None of them may outlive this object.
class Polyhedra {
public:
  /// isl may spend Quota of its operations on N.
  Polyhedra(const Nest &N, unsigned long Quota);
  ~Polyhedra();

  /// The values of S's induction variables that satisfy a condition in isl's
  /// notation, or all of Constraints. They need not be in S's domain.
  Set where(const Statement &S, const std::string &Condition);
  Set where(const Statement &S, llvm::ArrayRef<AffineConstraint> Constraints);
  /// The iteration domain of S.
  Set domain(const Statement &S) { return where(S, S.bounds()); }

  /// The function from S's induction variables to the vector of Expressions,
  /// such as some dimensions of a schedule. It is not confined to S's domain.
  Map mapTo(const Statement &S, llvm::ArrayRef<std::string> Expressions);
  /// The same for the subscripts of S's access A.
  Map subscriptsOf(const Statement &S, const Access &A);
  /// The access relation: subscriptsOf, for the instances in which A may
  /// happen.
  Map accessRelation(const Statement &S, const Access &A);
  /// The pairs of instances of S in which A and B have equal subscripts.
  Map conflicts(const Statement &S, const Access &A, const Access &B);

  /// One dependence for each ordered pair of statements that has any.
  std::vector<Dependence> dependences();
  /// The values of the parameters for which an assumption of the model fails.
  Set unsafeParameters();

  isl_ctx *context() const { return Context; }
  /// Whether isl has met an error, such as the end of its quota.
  bool hasFailed() const {
    return isl_ctx_last_error(Context) != isl_error_none;
  }

private:
  std::string spaceOf(const Statement &S) const;
  Map runsBefore(const Statement &S, const Statement &T);

  const Nest &N;
  isl_ctx *Context;
  /// The results of mapTo, by their text, since parsing counts against the
  /// quota.
  llvm::StringMap<Map> ParsedMaps;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H
