#include "Analysis/Polyhedra.h"

#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

#include <isl/id.h>
#include <isl/options.h>
#include <isl/space.h>

using namespace llvm;
using namespace decaf;

std::string decaf::identifierOf(const IslExpr &E) {
  Counted<isl_id, isl_id_copy, isl_id_free> Id = isl_ast_expr_get_id(E.keep());
  return isl_id_get_name(Id.keep());
}

std::vector<IslNode> decaf::childrenOf(const IslNode &Block) {
  Counted<isl_ast_node_list, isl_ast_node_list_copy, isl_ast_node_list_free>
      List = isl_ast_node_block_get_children(Block.keep());
  std::vector<IslNode> Children(isl_ast_node_list_size(List.keep()));
  for (auto [Index, Child] : enumerate(Children))
    Child = isl_ast_node_list_get_at(List.keep(), static_cast<int>(Index));
  return Children;
}

std::string decaf::spell(const Linear &Form) {
  std::string Text = std::to_string(Form[Linear::One]);
  for (auto [Term, Factor] : Form.Factors)
    if (Term != Linear::One)
      Text += (Factor < 0 ? " - " : " + ") + std::to_string(std::abs(Factor)) +
              (Term < DeepestNest ? counterName(Term)
                                  : parameterName(Term - DeepestNest));
  return Text;
}

SmallVector<Linear> decaf::boundsOf(const Statement &S) {
  SmallVector<Linear> Bounds;
  for (const NestLoop *L : S.Loops)
    Bounds.append({L->SinceStart, L->UntilEnd});
  return Bounds;
}

Time decaf::originalTime(const Statement &S) {
  Time When = {std::to_string(S.Position[0])};
  for (int Level = 0; Level < S.depth(); ++Level)
    When.append({counterName(Level), std::to_string(S.Position[Level + 1])});
  return When;
}

Polyhedra::Polyhedra(const Nest &N, unsigned long Quota)
    : N(N), Context(isl_ctx_alloc()) {
  isl_options_set_on_error(Context, ISL_ON_ERROR_CONTINUE);
  isl_ctx_set_max_operations(Context, Quota);
}

Polyhedra::~Polyhedra() {
  Times.clear();
  isl_ctx_free(Context);
}

std::string Polyhedra::spaceOf(const Statement &S) const {
  std::string Text = "[";
  for (size_t Index = 0; Index < N.Parameters.size(); ++Index)
    Text += (Index ? ", " : "") + parameterName(Index);
  return Text + "] -> { [" +
         join(map_to_vector(seq(S.depth()), counterName), ", ") + "]";
}

Set Polyhedra::where(const Statement &S, const std::string &Condition) {
  if (hasFailed())
    return nullptr;
  return isl_set_read_from_str(Context,
                               (spaceOf(S) + " : " + Condition + " }").c_str());
}

Set Polyhedra::where(const Statement &S, ArrayRef<Linear> NotNegative) {
  std::string Condition = "true";
  for (const Linear &Form : NotNegative)
    Condition += " and " + spell(Form) + " >= 0";
  return where(S, Condition);
}

Map Polyhedra::timeOf(const Statement &S, ArrayRef<std::string> When) {
  std::string Text = spaceOf(S) + " -> [";
  for (const std::string &Part : When)
    Text += (&Part == When.data() ? "(" : ", (") + Part + ")";
  Map &Known = Times[Text];
  if (!Known.keep() && !hasFailed())
    Known = isl_map_read_from_str(Context, (Text + "] }").c_str());
  return Known;
}

Map Polyhedra::subscriptsOf(const Statement &S, const Access &A) {
  return timeOf(S, map_to_vector(A.Subscripts, spell));
}

Map Polyhedra::elements(const Statement &S, const Access &A) {
  SmallVector<Linear> Bounds = boundsOf(S);
  Bounds.append(A.Guards);
  return isl_map_intersect_domain(subscriptsOf(S, A).give(),
                                  where(S, Bounds).give());
}

Map Polyhedra::conflicts(const Statement &S, const Access &A,
                         const Statement &T, const Access &B) {
  return isl_map_apply_range(elements(S, A).give(),
                             isl_map_reverse(elements(T, B).give()));
}

/// A read that stands beside a write of the same element adds no dependence.
static bool isCovered(const Access &A, const Statement &S) {
  return any_of(S.Accesses, [&](const Access &B) {
    return B.isSamePlace(A) && B.Guards == A.Guards &&
           std::pair(B.Writes, &B) > std::pair(A.Writes, &A);
  });
}

std::vector<Dependence> Polyhedra::dependences() {
  DenseMap<const Statement *, SmallVector<std::pair<const Access *, Map>>>
      Touches;
  for (const Statement &S : N.Statements)
    for (const Access &A : S.Accesses)
      if (A.Array->IsWritten && !isCovered(A, S))
        Touches[&S].emplace_back(&A, elements(S, A));

  std::vector<Dependence> Result;
  for (const Statement &S : N.Statements) {
    for (const Statement &T : N.Statements) {
      std::optional<Map> Meetings;
      for (const auto &[A, OfA] : Touches.lookup(&S)) {
        for (const auto &[B, OfB] : Touches.lookup(&T)) {
          if (A->Array != B->Array || (!A->Writes && !B->Writes))
            continue;
          Map Meet =
              isl_map_apply_range(OfA.give(), isl_map_reverse(OfB.give()));
          Meetings =
              Meetings ? isl_map_union(Meetings->give(), Meet.give()) : Meet;
        }
      }
      if (!Meetings)
        continue;
      Time First = originalTime(S), Second = originalTime(T);
      size_t Length = std::min(First.size(), Second.size());
      Map Earlier = isl_map_lex_lt_map(
          timeOf(S, ArrayRef(First).take_front(Length)).give(),
          timeOf(T, ArrayRef(Second).take_front(Length)).give());
      if (Map Rounds = isl_map_coalesce((*Meetings & Earlier).give());
          !isEmpty(Rounds))
        Result.push_back({&S, &T, Rounds});
    }
  }
  return Result;
}

Set Polyhedra::unsafeParameters() {
  Set Unsafe = isl_set_params(where(N.Statements.front(), "false").give());
  for (const Statement &S : N.Statements) {
    StringSet<> Seen;
    std::string Failures = "false";
    for (const Assumption &A : S.Assumptions) {
      std::string Failure = spell(A.Margin) + " < 0";
      for (const Linear &Guard : A.Guards)
        Failure += " and " + spell(Guard) + " >= 0";
      if (Seen.insert(Failure).second)
        Failures += " or (" + Failure + ")";
    }
    if (!Seen.empty())
      Unsafe = isl_set_coalesce(
          (Unsafe | isl_set_params((rounds(S) & where(S, Failures)).give()))
              .give());
  }
  return Unsafe;
}
