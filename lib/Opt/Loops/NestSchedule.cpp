// Chooses new loops for a nest from the outside in, distributing its statements
// at each level as far as their dependences allow. The outline is that of Allen
// and Kennedy, "Automatic Translation of FORTRAN Programs to Vector Form"
// (1987).
//
// A schedule gives each instance (execution) of a statement a vector of
// integers, and instances run in the lexicographic order of those. It is built
// one dimension at a time, for a group of statements that share all their loops
// so far (NestGroup.h):
//
//   1. Distribute the group: split it into the strongly connected components of
//      its dependence graph, and put those in topological order.
//   2. In each component, take as the lead the deepest statement, or of several
//      the one with the most operations. If it has two or three loops left, the
//      cost model (NestCost.cpp) lists recipes for it, the cheapest first. A
//      recipe is an order for those loops, with factors for tiling, unrolling
//      and skewing.
//   3. Add the recipe's outer loops one by one, fusing a loop of each other
//      member with the lead's, and distributing again inside each. A loop that
//      is tiled or unrolled is strip-mined: the new loop counts strips of
//      consecutive iterations. Components without the lead go back to step 2.
//      Then add the inner loop, by unroll-and-jam (NestUnrollAndJam.cpp). If
//      any of these loops is illegal, try the next recipe.
//   4. If no recipe is legal, add the lead's outermost remaining loop, and
//      start again inside it. If that is illegal, or would leave fewer than two
//      loops, keep the original order.
//
// The search ends, since each return to step 1 or 2 has fewer statements or
// fewer loops left.
//
// Why the result is legal. A dependence is a set of pairs of instances, a
// source and a sink that must run after it. A dimension carries a pair if it
// gives the sink a greater value than the source. Later dimensions cannot then
// change their order. The invariant is that the dimensions so far put no sink
// before its source, and that Group::Uncarried has all the pairs on which they
// are equal. There are four ways to extend a schedule, and each keeps it:
//
//   - A loop is added only if no uncarried pair runs backward along it. The
//     test covers pairs between statements too, and so covers fusion.
//   - Distribution adds a constant. The topological order carries every pair
//     between two components, and the others stay with their component.
//   - Unroll-and-jam completes a schedule only if it can keep every uncarried
//     pair in order. NestUnrollAndJam.cpp has the argument.
//   - The original schedule puts every source before its sink, since it defined
//     them. So it can complete any schedule, and the search cannot fail.
//
// The sets of pairs are computed by the library isl. If that fails, as when its
// quota of operations runs out, the whole result is discarded.
//
// For example, here are three statements and their dependences. The scalar s
// has been expanded to s[i], so nothing ties one value of i to another.
//
//   for (i = 0; i < n; i++) {
//     s[i] = 0;                 // A    A[i] -> B[i, j]    A[i] -> C[i]
//     for (j = 0; j < n; j++)
//       s[i] += a[j][i];        // B    B[i, j] -> B[i, j'] : j < j'
//     b[i] = s[i];              // C    B[i, j] -> C[i]
//   }
//
// There is no cycle between statements, so step 1 gives A, B and C the
// constants 0, 1 and 2. A and C have one loop each, and keep it. B's cheapest
// recipe has i innermost, and j unrolled by 8. The loop floor(j/8) is legal,
// since j < j' implies floor(j/8) <= floor(j'/8), and it carries all pairs but
// those within one strip of 8. In each of those the source and the sink have
// equal i, so the inner loop is legal and parallel, and the order of the 8
// copies in its body carries them. The result is
//
//   A[i]    -> [0, original schedule]
//   B[i, j] -> [1, floor(j/8), 0, Kernel, i]        for whole strips
//   B[i, j] -> [1, floor(j/8), 0, Epilogue, j, i]   for the last n mod 8 of j
//   C[i]    -> [2, original schedule]
//
// B's 0 comes from distributing again inside floor(j/8). Kernel and Epilogue
// are constants, which order the jammed loop before the iterations left over.
// Each line is a Piece. The kernel's has only the instances with j mod 8 = 0,
// each of which stands for all 8 copies.

#include "Loops/NestSchedule.h"
#include "Loops/NestGroup.h"

#include "decaf/Opt/Limits.h"
#include "llvm/ADT/BitVector.h"

using namespace llvm;
using namespace decaf;

using Member = Group::Member;

// The legality of one loop.

size_t Group::indexOf(const Statement *S) const {
  return find_if(Members, [&](const Member &M) { return M.Stmt == S; }) -
         Members.begin();
}

bool Group::tryAddDimension(ArrayRef<std::string> Values, Polyhedra &Isl) {
  std::vector<Dependence> StillUncarried;
  for (const Dependence &D : Uncarried) {
    Map AtSource = Isl.mapTo(*D.Source, Values[indexOf(D.Source)]);
    Map AtSink = Isl.mapTo(*D.Sink, Values[indexOf(D.Sink)]);
    Map SinkFirst = isl_map_lex_gt_map(AtSource.give(), AtSink.give());
    if (!isEmpty(D.Relation & SinkFirst))
      return false;
    Map Tied = D.Relation & whereEqual(AtSource, AtSink);
    if (!isEmpty(Tied))
      StillUncarried.push_back({D.Source, D.Sink, Tied});
  }
  Uncarried = std::move(StillUncarried);
  for (auto [M, Value] : zip(Members, Values))
    M.Prefix.push_back(Value);
  return true;
}

void Group::inheritDependences(ArrayRef<Dependence> Candidates) {
  for (const Dependence &D : Candidates)
    if (contains(D.Source) && contains(D.Sink))
      Uncarried.push_back(D);
}

// Loop distribution.

/// For each member of G, the members on which it depends, directly or not, and
/// itself. This is Warshall's algorithm for the transitive closure.
static std::vector<BitVector> ancestorsIn(const Group &G) {
  unsigned Count = G.Members.size();
  std::vector<BitVector> Ancestors(Count, BitVector(Count));
  for (const Dependence &D : G.Uncarried)
    Ancestors[G.indexOf(D.Sink)].set(G.indexOf(D.Source));
  for (unsigned Via = 0; Via < Count; ++Via) {
    Ancestors[Via].set(Via);
    for (BitVector &OfMember : Ancestors)
      if (OfMember[Via])
        OfMember |= Ancestors[Via];
  }
  return Ancestors;
}

/// The strongly connected components of G's dependence graph in topological
/// order, each as a set of indices of members. Of the components that could
/// come next, it takes the one that starts first in the source.
static SmallVector<BitVector> sortedComponents(const Group &G) {
  std::vector<BitVector> Ancestors = ancestorsIn(G);
  unsigned Count = G.Members.size();
  BitVector Placed(Count);
  // A member is ready once all its ancestors are placed, apart from those of
  // which it is an ancestor too. Those are its own component.
  auto IsReady = [&](unsigned Index) {
    return !Placed[Index] &&
           all_of(Ancestors[Index].set_bits(), [&](unsigned Ancestor) {
             return Placed[Ancestor] || Ancestors[Ancestor][Index];
           });
  };
  SmallVector<BitVector> Components;
  while (!Placed.all()) {
    // The components form no cycle, so some member is always ready.
    BitVector Component = Ancestors[*find_if(seq(Count), IsReady)];
    Component.reset(Placed);
    Placed |= Component;
    Components.push_back(Component);
  }
  return Components;
}

/// Splits G into as many groups as its dependences allow, and gives each a
/// constant dimension that runs it after those before it.
static std::vector<Group> distribute(const Group &G) {
  std::vector<Group> Parts;
  size_t Position = 0;
  for (const BitVector &Component : sortedComponents(G)) {
    Group &Part = Parts.emplace_back();
    for (unsigned Index : Component.set_bits()) {
      Part.Members.push_back(G.Members[Index]);
      Part.Members.back().Prefix.push_back(std::to_string(Position));
    }
    Part.inheritDependences(G.Uncarried);
    // Only the order of the constants matters, and not the gaps between them.
    Position += Part.Members.size();
  }
  return Parts;
}

// Loop fusion.

/// The levels of M's loops that may become one loop with Lead's loop at Level.
/// If M has that very loop still to schedule, it is the only candidate.
/// Otherwise all of M's unscheduled loops are. The caller tests legality.
static SmallVector<unsigned>
fusionCandidates(const Member &M, const Statement &Lead, unsigned Level) {
  if (is_contained(M.Unscheduled, Level) &&
      M.Stmt->Loops[Level] == Lead.Loops[Level])
    return {Level};
  return M.Unscheduled;
}

/// The first few ways to choose one of those candidates for each member of G.
/// There is none if some member has no loop left.
static std::vector<SmallVector<unsigned>>
fusionsFor(const Group &G, const Statement &Lead, unsigned Level) {
  std::vector<SmallVector<unsigned>> Fusions(1);
  for (const Member &M : G.Members) {
    std::vector<SmallVector<unsigned>> Extended;
    for (unsigned Candidate : fusionCandidates(M, Lead, Level)) {
      for (const SmallVector<unsigned> &Fusion : Fusions) {
        Extended.push_back(Fusion);
        Extended.back().push_back(Candidate);
      }
    }
    if (Extended.size() > limits::MostFusionsTried)
      Extended.resize(limits::MostFusionsTried);
    Fusions = std::move(Extended);
  }
  return Fusions;
}

/// The dimension of a schedule that makes the loop L, such as 'floor(c1/4)'.
static std::string dimensionFor(StripMinedLoop L) {
  std::string Variable = inductionVariableName(L.Level);
  if (L.Factor == 1)
    return Variable;
  return "floor(" + Variable + "/" + std::to_string(L.Factor) + ")";
}

// The search.

namespace {

using Pieces = std::vector<Piece>;

class Scheduler {
public:
  Scheduler(Polyhedra &Isl, unsigned VectorBytes)
      : Isl(Isl), VectorBytes(VectorBytes) {}

  /// Completes the schedules of G's members. It always succeeds.
  Pieces distributeAndSchedule(const Group &G);

private:
  Pieces scheduleComponent(const Group &G);
  std::optional<Pieces> tryRecipe(Group G, const Statement &Lead,
                                  const Recipe &R,
                                  ArrayRef<StripMinedLoop> LoopsToAdd);
  bool tryAddLoop(Group &G, const Statement &Lead, StripMinedLoop L);
  Pieces keepOriginalOrder(const Group &G);

  Polyhedra &Isl;
  unsigned VectorBytes;
  unsigned RecipesTried = 0;
};

} // namespace

/// Puts all of G inside the loop L of Lead, if there is a legal way to do so.
/// Otherwise G stays as it was.
bool Scheduler::tryAddLoop(Group &G, const Statement &Lead, StripMinedLoop L) {
  for (ArrayRef<unsigned> Levels : fusionsFor(G, Lead, L.Level)) {
    SmallVector<std::string> Values;
    for (unsigned Level : Levels)
      Values.push_back(dimensionFor({Level, L.Factor}));
    if (!G.tryAddDimension(Values, Isl))
      continue;
    for (auto [M, Level] : zip(G.Members, Levels)) {
      // The iterations within a strip have no order yet, so a strip-mined loop
      // stays unscheduled.
      if (L.Factor > 1)
        M.IsStripMined = true;
      else
        erase(M.Unscheduled, Level);
    }
    return true;
  }
  return false;
}

/// Completes each schedule with the whole original one, which is always legal.
/// An induction variable that the prefix already fixes has only one value where
/// it appears again, so no second loop is generated for it.
Pieces Scheduler::keepOriginalOrder(const Group &G) {
  Pieces Result;
  for (const Member &M : G.Members) {
    Schedule Order = M.Prefix;
    Order.append(originalSchedule(*M.Stmt));
    Result.push_back({M.Stmt, Isl.domain(*M.Stmt), Order});
  }
  return Result;
}

/// Step 3: completes G's schedules with Lead following R, if that is legal.
/// LoopsToAdd are those of R's loops, apart from the inner one, that G lacks.
std::optional<Pieces>
Scheduler::tryRecipe(Group G, const Statement &Lead, const Recipe &R,
                     ArrayRef<StripMinedLoop> LoopsToAdd) {
  if (LoopsToAdd.empty())
    return tryUnrollAndJam(G, Lead, R, Isl);
  if (!tryAddLoop(G, Lead, LoopsToAdd.front()))
    return std::nullopt;

  // The new loop may have carried the dependences that closed a cycle.
  std::vector<Group> Parts = distribute(G);
  // Only the lead's part can fail, so it is scheduled before the others.
  auto HasLead = [&](const Group &Part) { return Part.contains(&Lead); };
  std::optional<Pieces> OfLead =
      tryRecipe(*find_if(Parts, HasLead), Lead, R, LoopsToAdd.drop_front());
  if (!OfLead)
    return std::nullopt;
  Pieces Result;
  for (const Group &Part : Parts)
    append_range(Result, HasLead(Part) ? *OfLead : scheduleComponent(Part));
  return Result;
}

/// Steps 2 and 4: completes the schedules of a group that cannot be
/// distributed.
Pieces Scheduler::scheduleComponent(const Group &G) {
  const Member &Lead =
      *max_element(G.Members, [](const Member &A, const Member &B) {
        return isLighter(*A.Stmt, *B.Stmt);
      });
  // A statement that is inside the strips of another's recipe gets none of its
  // own. Jammed copies all run at the time of the first, so they must have the
  // same prefix, but they might straddle the end of such a strip.
  if (Lead.Unscheduled.size() < 2 || Lead.IsStripMined)
    return keepOriginalOrder(G);

  for (const Recipe &R :
       recipesFor(*Lead.Stmt, Lead.Unscheduled, VectorBytes)) {
    if (RecipesTried == limits::MostRecipesTried || Isl.hasFailed())
      break;
    ++RecipesTried;
    SmallVector<StripMinedLoop> Loops;
    if (R.Tile)
      Loops.push_back(*R.Tile);
    Loops.append(R.Outer);
    if (std::optional<Pieces> Result = tryRecipe(G, *Lead.Stmt, R, Loops))
      return *Result;
  }

  // The outermost loop may carry the dependences that were in the way. A recipe
  // needs two more loops inside it.
  if (Lead.Unscheduled.size() > 2) {
    Group Inside = G;
    if (tryAddLoop(Inside, *Lead.Stmt, {Lead.Unscheduled.front()}))
      return distributeAndSchedule(Inside);
  }
  return keepOriginalOrder(G);
}

Pieces Scheduler::distributeAndSchedule(const Group &G) {
  Pieces Result;
  for (const Group &Part : distribute(G))
    append_range(Result, scheduleComponent(Part));
  return Result;
}

/// Whether some statement has a recipe that repays new code for the nest.
static bool isProfitable(const Pieces &All) {
  unsigned Deepest = 0;
  for (const Piece &P : All)
    Deepest = std::max(Deepest, P.Stmt->depth());
  return any_of(All, [&](const Piece &P) {
    return P.Kernel && isWorthRescheduling(*P.Stmt, Deepest);
  });
}

std::vector<Piece> decaf::scheduleNest(const Nest &N, Polyhedra &Isl,
                                       unsigned VectorBytes) {
  // A statement that writes nothing is left out, with its dependences. No order
  // that matters is lost, since every two instances that conflict in memory
  // have a dependence of their own, even if a chain of others implies it.
  Group All;
  for (const Statement &S : N.Statements)
    if (S.hasEffect())
      All.Members.push_back({.Stmt = &S, .Unscheduled = S.levels()});
  All.inheritDependences(Isl.dependences());

  Pieces Result = Scheduler(Isl, VectorBytes).distributeAndSchedule(All);
  if (Isl.hasFailed() || !isProfitable(Result))
    return {};
  return Result;
}
