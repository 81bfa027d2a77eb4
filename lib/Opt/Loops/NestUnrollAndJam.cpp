// Unroll-and-jam, with skewing: the last step of a recipe, which makes its
// inner loop. See Allen and Kennedy, "Optimizing Compilers for Modern
// Architectures".
//
// The outer loops have been strip-mined already, and each iteration within a
// strip is a copy of the lead statement. The copies are to run together, in one
// inner loop, but their bounds may differ. So index-set splitting divides the
// instances of a strip into three phases, by their position in that loop:
//
//   for (i = 0; i < n; i++)                      j = 0 1 2 3 4 5 6 7 8 9
//     for (j = i; j < i + 7; j++)          i = 0     P P P K K K K
//       S(i, j);                           i = 1       P P K K K K E
//                                          i = 2         P K K K K E E
//   with i unrolled by 4                   i = 3           K K K K E E E
//
//   prologue   before all copies have started; it runs row by row
//   kernel     where all copies run; it runs column by column, and each column
//              is one iteration of the new inner loop
//   epilogue   the rest, row by row
//
// A skew shifts each row to the right of the one above, by so many columns.
// A strip that lacks some of its rows has no kernel. With no unrolling there is
// one row, and all of it is kernel.
//
// Why it is legal. Outer loops carry all dependences but those within a strip.
// For those of the lead on itself, two orders must be legal: column by column,
// and row by row. Each phase runs in one of the two. And since the first is
// legal, no dependence goes to an earlier column, and so to an earlier phase.
//
// The group's other statements are in a cycle with the lead. They all run in
// the epilogue, which then has the original order. That is legal if no instance
// in the prologue or the kernel depends on them.

#include "Loops/NestGroup.h"
#include "Precondition.h"

#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace decaf;

namespace {

/// In the order in which they run, since each is a constant in a schedule.
enum class Phase : uint8_t { Prologue, Kernel, Epilogue };

/// A partition of the lead's iteration domain.
struct PhaseDomains {
  Set Prologue, Kernel, Epilogue;
};

} // namespace

/// The schedule that has Prefix, then the phase, and then Rest.
static Schedule inPhase(Schedule Prefix, Phase Which, const Schedule &Rest) {
  Prefix.push_back(std::to_string(static_cast<unsigned>(Which)));
  Prefix.append(Rest);
  return Prefix;
}

/// The induction variables of R's outer loops, which tell the rows apart.
static Schedule rowsOf(const Recipe &R) {
  Schedule Rows;
  for (const StripMinedLoop &L : R.Outer)
    Rows.push_back(inductionVariableName(L.Level));
  return Rows;
}

/// The column of an instance: the inner induction variable, after skewing.
static std::string columnOf(const Recipe &R) {
  return spell(LinearForm::inductionVariable(R.Inner) +
               LinearForm::inductionVariable(R.parent().Level) * R.Skew);
}

/// Whether Dimensions respect the dependences of a group of one statement.
static bool isLegalOrder(Group Alone, const Schedule &Dimensions,
                         Polyhedra &Isl) {
  for (const std::string &Dimension : Dimensions)
    if (!Alone.tryAddDimension(Dimension, Isl))
      return false;
  return true;
}

/// Whether R respects the dependences of the lead on itself.
static bool isLegalForLead(const Group &G, const Group::Member &Lead,
                           const Recipe &R, Polyhedra &Isl) {
  Group Alone = {.Members = {Lead}};
  Alone.inheritDependences(G.Uncarried);
  std::string Column = columnOf(R);
  Schedule ByColumns = {Column}, ByRows = rowsOf(R);
  ByColumns.append(rowsOf(R));
  ByRows.push_back(Column);
  if (!isLegalOrder(Alone, ByColumns, Isl) || !isLegalOrder(Alone, ByRows, Isl))
    return false;
  // A loop that may run backward as well as forward carries no dependence.
  return !R.IsParallel || isLegalOrder(Alone, {"-(" + Column + ")"}, Isl);
}

/// The condition, in isl's notation, that Bound holds in every row of an
/// instance's column. Bound is linear, so it is enough that it holds in the row
/// where it is least: the first of the strip if it rises, and otherwise the
/// last. An instance is 'c mod Factor' rows from the first.
static std::string holdsInAllRows(const AffineConstraint &Bound,
                                  const Recipe &R) {
  std::string Least = spell(Bound);
  for (const StripMinedLoop &L : R.Outer) {
    // How much Bound grows from one row to the next, within a column.
    int64_t Slope = Bound.slope(L.Level);
    if (L.Level == R.parent().Level)
      Slope -= R.Skew * Bound.slope(R.Inner);
    if (L.Factor == 1 || Slope == 0)
      continue;
    int64_t LeastRow = Slope > 0 ? 0 : L.Factor - 1;
    Least += formatv(" {0} {1} * ({2} - ({3} mod {4}))", Slope > 0 ? '+' : '-',
                     std::abs(Slope), LeastRow, inductionVariableName(L.Level),
                     L.Factor)
                 .str();
  }
  return Least + " >= 0";
}

/// The condition that an instance is in the first row of its strip.
static std::string isInFirstRow(const Recipe &R) {
  std::string Condition = "true";
  for (const StripMinedLoop &L : R.Outer)
    Condition += formatv(" and {0} mod {1} = 0", inductionVariableName(L.Level),
                         L.Factor)
                     .str();
  return Condition;
}

static PhaseDomains splitIntoPhases(const Statement &S, const Recipe &R,
                                    Polyhedra &Isl) {
  std::string AllStarted = "true", NoneEnded = "true";
  for (const AffineConstraint &Bound : S.bounds()) {
    bool IsLowerBoundOfInner = Bound.slope(R.Inner) > 0;
    std::string &Condition = IsLowerBoundOfInner ? AllStarted : NoneEnded;
    Condition += " and " + holdsInAllRows(Bound, R);
  }
  Set Domain = Isl.domain(S);
  Set Prologue = Domain - Isl.where(S, AllStarted);
  Set Kernel = Domain & Isl.where(S, AllStarted + " and " + NoneEnded);
  return {Prologue, Kernel, Domain - Prologue - Kernel};
}

/// Whether the members of G other than Lead can all wait for its epilogue.
static bool canOthersWait(const Group &G, const Statement &Lead,
                          const PhaseDomains &Phases) {
  return all_of(G.Uncarried, [&](const Dependence &D) {
    if (D.Source == &Lead || D.Sink != &Lead)
      return true;
    Set Early = Phases.Prologue | Phases.Kernel;
    return isEmpty(
        Map(isl_map_intersect_range(D.Relation.give(), Early.give())));
  });
}

/// Works out Piece::AllowsScalarReplacement for a kernel, whose instances in
/// all rows are Instances.
static bool allowsScalarReplacement(const Piece &Kernel, const Set &Instances,
                                    Polyhedra &Isl) {
  const Statement &S = *Kernel.Stmt;
  // All dimensions but the last say which run of the inner loop an instance is
  // in.
  Map Outer = Isl.mapTo(S, ArrayRef(Kernel.Order).drop_back());
  Map Run = isl_map_intersect_domain(Outer.give(), Instances.give());
  Map InSameRun = whereEqual(Run, Run);
  auto Interferes = [&](const Access &Write, const Access &Other) {
    // A guarded access does not get a register, and so must not share an
    // element with one that does.
    if (Other.isSameElement(Write))
      return !Other.Guards.empty();
    return Other.Array == Write.Array &&
           !isEmpty(Isl.conflicts(S, Write, Other) & InSameRun);
  };
  for (const Access &Write : S.Accesses)
    for (const Access &Other : S.Accesses)
      if (Write.IsWrite && Interferes(Write, Other))
        return false;
  return true;
}

std::optional<std::vector<Piece>> decaf::tryUnrollAndJam(const Group &G,
                                                         const Statement &Lead,
                                                         const Recipe &R,
                                                         Polyhedra &Isl) {
  for (const StripMinedLoop &L : R.Outer)
    if (R.Tile && R.Tile->Level == L.Level)
      checkPrecondition(R.Tile->Factor % L.Factor == 0,
                        "tiles that hold whole unrolled iterations");
  const Group::Member &LeadMember = G.Members[G.indexOf(&Lead)];
  if (!isLegalForLead(G, LeadMember, R, Isl))
    return std::nullopt;
  PhaseDomains Phases = splitIntoPhases(Lead, R, Isl);
  if (isEmpty(Phases.Kernel) || !canOthersWait(G, Lead, Phases))
    return std::nullopt;

  // Within a row, a skew makes no difference to the order.
  Schedule ByRows = rowsOf(R);
  ByRows.push_back(inductionVariableName(R.Inner));
  Piece Prologue = {&Lead, Phases.Prologue,
                    inPhase(LeadMember.Prefix, Phase::Prologue, ByRows)};
  Piece Kernel = {&Lead, Phases.Kernel & Isl.where(Lead, isInFirstRow(R)),
                  inPhase(LeadMember.Prefix, Phase::Kernel, {columnOf(R)}), R};
  Kernel.AllowsScalarReplacement =
      allowsScalarReplacement(Kernel, Phases.Kernel, Isl);

  std::vector<Piece> Result = {Prologue, Kernel};
  for (const Group::Member &M : G.Members) {
    Set Domain = M.Stmt == &Lead ? Phases.Epilogue : Isl.domain(*M.Stmt);
    Schedule Rest = G.Members.size() == 1 ? ByRows : originalSchedule(*M.Stmt);
    Result.push_back(
        {M.Stmt, Domain, inPhase(M.Prefix, Phase::Epilogue, Rest)});
  }
  return Result;
}
