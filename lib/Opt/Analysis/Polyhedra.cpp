// Sets and relations are written in isl's notation, and isl parses them. That
// is slower than to build them by calls, but far easier to read.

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
  IslPtr<isl_id, isl_id_copy, isl_id_free> Id = isl_ast_expr_get_id(E.keep());
  return isl_id_get_name(Id.keep());
}

std::vector<IslNode> decaf::childrenOf(const IslNode &Block) {
  IslPtr<isl_ast_node_list, isl_ast_node_list_copy, isl_ast_node_list_free>
      List = isl_ast_node_block_get_children(Block.keep());
  std::vector<IslNode> Children(isl_ast_node_list_size(List.keep()));
  for (auto [Index, Child] : enumerate(Children))
    Child = isl_ast_node_list_get_at(List.keep(), static_cast<int>(Index));
  return Children;
}

std::string decaf::spell(const LinearForm &Form) {
  std::string Text = std::to_string(Form.constantPart());
  for (auto [T, Coefficient] : Form.terms()) {
    if (T.isOne())
      continue;
    Text += Coefficient < 0 ? " - " : " + ";
    Text += std::to_string(std::abs(Coefficient));
    Text += T.isParameter() ? parameterName(T.Index)
                            : inductionVariableName(T.Index);
  }
  return Text;
}

Schedule decaf::originalSchedule(const Statement &S) {
  Schedule Result = {std::to_string(S.Position[0])};
  for (unsigned Level : S.levels()) {
    Result.push_back(inductionVariableName(Level));
    Result.push_back(std::to_string(S.Position[Level + 1]));
  }
  return Result;
}

Polyhedra::Polyhedra(const Nest &N, unsigned long Quota)
    : N(N), Context(isl_ctx_alloc()) {
  isl_options_set_on_error(Context, ISL_ON_ERROR_CONTINUE);
  isl_ctx_set_max_operations(Context, Quota);
}

Polyhedra::~Polyhedra() {
  // The context must outlive the objects that belong to it.
  ParsedMaps.clear();
  isl_ctx_free(Context);
}

/// How each set or relation on S starts, such as '[p0] -> { [c0, c1]'.
std::string Polyhedra::spaceOf(const Statement &S) const {
  auto Parameters = map_to_vector(seq(N.Parameters.size()), parameterName);
  auto Variables = map_to_vector(S.levels(), inductionVariableName);
  return "[" + join(Parameters, ", ") + "] -> { [" + join(Variables, ", ") +
         "]";
}

Set Polyhedra::where(const Statement &S, const std::string &Condition) {
  if (hasFailed())
    return nullptr;
  std::string Text = spaceOf(S) + " : " + Condition + " }";
  return isl_set_read_from_str(Context, Text.c_str());
}

Set Polyhedra::where(const Statement &S,
                     ArrayRef<AffineConstraint> Constraints) {
  std::string Condition = "true";
  for (const AffineConstraint &Constraint : Constraints)
    Condition += " and " + spell(Constraint) + " >= 0";
  return where(S, Condition);
}

Map Polyhedra::mapTo(const Statement &S, ArrayRef<std::string> Expressions) {
  SmallVector<std::string> Parts;
  for (const std::string &Expression : Expressions)
    Parts.push_back("(" + Expression + ")");
  std::string Text = spaceOf(S) + " -> [" + join(Parts, ", ") + "] }";
  Map &Parsed = ParsedMaps[Text];
  if (!Parsed.keep() && !hasFailed())
    Parsed = isl_map_read_from_str(Context, Text.c_str());
  return Parsed;
}

Map Polyhedra::subscriptsOf(const Statement &S, const Access &A) {
  return mapTo(S, map_to_vector(A.Subscripts, spell));
}

Map Polyhedra::accessRelation(const Statement &S, const Access &A) {
  SmallVector<AffineConstraint> Constraints = S.bounds();
  Constraints.append(A.Guards);
  Map Subscripts = subscriptsOf(S, A);
  return isl_map_intersect_domain(Subscripts.give(),
                                  where(S, Constraints).give());
}

Map Polyhedra::conflicts(const Statement &S, const Access &A, const Access &B) {
  Map OfA = accessRelation(S, A);
  return whereEqual(OfA, accessRelation(S, B));
}

/// Whether another access of S gives rise to every dependence that A does. Of
/// the accesses with the same element and guards, one stands for all: the last
/// write, or else the last read.
static bool isSubsumed(const Access &A, const Statement &S) {
  return any_of(S.Accesses, [&](const Access &Other) {
    if (!Other.isSameElement(A) || Other.Guards != A.Guards)
      return false;
    return Other.IsWrite == A.IsWrite ? &Other > &A : Other.IsWrite;
  });
}

namespace {
struct AccessWithRelation {
  const Access *Which;
  Map Relation;
};
} // namespace

/// The pairs of instances of two statements, with these accesses, in which one
/// writes an element that the other touches. There is no result if no array is
/// written by one and touched by the other.
static std::optional<Map> allConflicts(ArrayRef<AccessWithRelation> OfSource,
                                       ArrayRef<AccessWithRelation> OfSink) {
  std::optional<Map> All;
  for (const auto &[A, RelationOfA] : OfSource) {
    for (const auto &[B, RelationOfB] : OfSink) {
      if (A->Array != B->Array || (!A->IsWrite && !B->IsWrite))
        continue;
      Map Pairs = whereEqual(RelationOfA, RelationOfB);
      All = All ? Map(isl_map_union(All->give(), Pairs.give())) : Pairs;
    }
  }
  return All;
}

/// The pairs of instances in which that of S runs before that of T.
Map Polyhedra::runsBefore(const Statement &S, const Statement &T) {
  Schedule OfS = originalSchedule(S), OfT = originalSchedule(T);
  // Two different statements differ in position before either schedule ends.
  size_t Length = std::min(OfS.size(), OfT.size());
  Map TimeOfS = mapTo(S, ArrayRef(OfS).take_front(Length));
  Map TimeOfT = mapTo(T, ArrayRef(OfT).take_front(Length));
  return isl_map_lex_lt_map(TimeOfS.give(), TimeOfT.give());
}

std::vector<Dependence> Polyhedra::dependences() {
  DenseMap<const Statement *, SmallVector<AccessWithRelation>> Accesses;
  for (const Statement &S : N.Statements)
    for (const Access &A : S.Accesses)
      if (A.Array->IsWritten && !isSubsumed(A, S))
        Accesses[&S].push_back({&A, accessRelation(S, A)});

  std::vector<Dependence> Result;
  for (const Statement &Source : N.Statements) {
    for (const Statement &Sink : N.Statements) {
      std::optional<Map> Conflicts =
          allConflicts(Accesses.lookup(&Source), Accesses.lookup(&Sink));
      if (!Conflicts)
        continue;
      Map InOrder = *Conflicts & runsBefore(Source, Sink);
      Map Relation = isl_map_coalesce(InOrder.give());
      if (!isEmpty(Relation))
        Result.push_back({&Source, &Sink, Relation});
    }
  }
  return Result;
}

/// The condition, in isl's notation, that some assumption of S fails.
static std::string anyAssumptionFails(const Statement &S) {
  std::string Condition = "false";
  // A check and its access make the same assumptions.
  StringSet<> Seen;
  for (const Assumption &A : S.Assumptions) {
    std::string Fails = spell(A.Required) + " < 0";
    for (const AffineConstraint &Guard : A.Guards)
      Fails += " and " + spell(Guard) + " >= 0";
    if (Seen.insert(Fails).second)
      Condition += " or (" + Fails + ")";
  }
  return Condition;
}

Set Polyhedra::unsafeParameters() {
  Set Unsafe = parametersOf(where(N.Statements.front(), "false"));
  for (const Statement &S : N.Statements) {
    if (S.Assumptions.empty())
      continue;
    Set Domain = domain(S);
    Set Failing = Domain & where(S, anyAssumptionFails(S));
    Unsafe = coalesced(Unsafe | parametersOf(Failing));
  }
  return Unsafe;
}
