// Exact questions about a nest, answered by isl: which rounds depend on which,
// and for which parameters its assumptions hold. Sets are written as isl's own
// text, in which c0, c1, ... are a statement's counters.
//
// Once isl has used up its quota of operations, every result is null and every
// set counts as not empty, so nothing is ever wrongly found legal.

#ifndef DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H
#define DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H

#include "Analysis/Nest.h"
#include "llvm/ADT/StringMap.h"

#include <isl/ast.h>
#include <isl/ctx.h>
#include <isl/map.h>
#include <isl/set.h>

namespace decaf {

/// Owns a reference to one of isl's objects.
template <typename T, T *(*Copy)(T *), T *(*Free)(T *)> class Counted {
public:
  Counted(T *Object = nullptr) : Object(Object) {}
  Counted(const Counted &Other) : Object(Other.give()) {}
  Counted &operator=(Counted Other) {
    std::swap(Object, Other.Object);
    return *this;
  }
  ~Counted() { Free(Object); }

  /// For a function that only looks, and for one that takes its argument.
  T *keep() const { return Object; }
  T *give() const { return Copy(Object); }

private:
  T *Object;
};

using Set = Counted<isl_set, isl_set_copy, isl_set_free>;
using Map = Counted<isl_map, isl_map_copy, isl_map_free>;
using IslExpr = Counted<isl_ast_expr, isl_ast_expr_copy, isl_ast_expr_free>;
using IslNode = Counted<isl_ast_node, isl_ast_node_copy, isl_ast_node_free>;

/// For an expression that is an identifier.
std::string identifierOf(const IslExpr &E);
/// For a node that is a block.
std::vector<IslNode> childrenOf(const IslNode &Block);

inline bool isEmpty(const Set &S) {
  return isl_set_is_empty(S.keep()) == isl_bool_true;
}
inline bool isEmpty(const Map &M) {
  return isl_map_is_empty(M.keep()) == isl_bool_true;
}
inline Set operator&(const Set &X, const Set &Y) {
  return isl_set_intersect(X.give(), Y.give());
}
inline Set operator|(const Set &X, const Set &Y) {
  return isl_set_union(X.give(), Y.give());
}
inline Set operator-(const Set &X, const Set &Y) {
  return isl_set_subtract(X.give(), Y.give());
}
inline Map operator&(const Map &X, const Map &Y) {
  return isl_map_intersect(X.give(), Y.give());
}

/// The rounds of To that must wait for each round of From.
struct Dependence {
  const Statement *From, *To;
  Map Rounds;
};

/// A point in time, as expressions in a statement's counters.
using Time = llvm::SmallVector<std::string, 8>;

std::string spell(const Linear &Form);
inline std::string counterName(int Level) {
  return "c" + std::to_string(Level);
}
inline std::string parameterName(size_t Index) {
  return "p" + std::to_string(Index);
}
/// The forms that are not negative in the rounds of S.
llvm::SmallVector<Linear> boundsOf(const Statement &S);
/// When S runs in the program as it is written.
Time originalTime(const Statement &S);

class Polyhedra {
public:
  Polyhedra(const Nest &N, unsigned long Quota);
  ~Polyhedra();

  /// The points of S's space where Condition holds.
  Set where(const Statement &S, const std::string &Condition);
  Set where(const Statement &S, llvm::ArrayRef<Linear> NotNegative);
  Set rounds(const Statement &S) { return where(S, boundsOf(S)); }
  Map timeOf(const Statement &S, llvm::ArrayRef<std::string> When);
  Map subscriptsOf(const Statement &S, const Access &A);
  /// From the rounds in which A happens to its elements.
  Map elements(const Statement &S, const Access &A);
  /// The pairs of rounds in which the two accesses meet.
  Map conflicts(const Statement &S, const Access &A, const Statement &T,
                const Access &B);

  std::vector<Dependence> dependences();
  /// The parameters for which an assumption of the model fails.
  Set unsafeParameters();

  isl_ctx *context() const { return Context; }
  bool hasFailed() const {
    return isl_ctx_last_error(Context) != isl_error_none;
  }

private:
  std::string spaceOf(const Statement &S) const;

  const Nest &N;
  isl_ctx *Context;
  llvm::StringMap<Map> Times;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_POLYHEDRA_H
