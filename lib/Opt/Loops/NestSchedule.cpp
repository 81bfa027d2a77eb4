// Chooses the loops from the outside in, as Allen and Kennedy do. At each level
// the statements are distributed as far as their dependences allow, and the
// busiest one of each group tries its recipes, the cheapest first. A loop is
// legal if no dependence that is still open would run backward along it.

#include "Loops/NestSchedule.h"
#include "Precondition.h"

#include "decaf/Opt/Stress.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;
using namespace decaf;

namespace {

struct Member {
  const Statement *Code;
  Time When = {};
  /// The counters that have no loop yet.
  SmallVector<int> Free = {};
  bool IsInBand = false;
};

/// Statements that share all loops so far, and the dependences between their
/// rounds that those loops leave in the same round.
struct Group {
  SmallVector<Member, 2> Members;
  std::vector<Dependence> Open;

  size_t indexOf(const Statement *S) const {
    return find_if(Members, [&](const Member &M) { return M.Code == S; }) -
           Members.begin();
  }
  bool holds(const Dependence &D) const {
    return std::max(indexOf(D.From), indexOf(D.To)) < Members.size();
  }
};

using Pieces = std::vector<Piece>;

class Scheduler {
public:
  Scheduler(Polyhedra &Space, unsigned VectorBytes)
      : Space(Space), VectorBytes(VectorBytes) {}

  Pieces distribute(const Group &G, function_ref<Pieces(const Group &)> Each);
  Pieces plan(const Group &G);

private:
  bool addLoop(Group &G, ArrayRef<std::string> Times);
  bool addBand(Group &G, const Statement &Lead, Band B);
  Pieces follow(const Group &G, const Statement &Lead, const Recipe &R,
                ArrayRef<Band> Rest);
  Pieces jam(const Group &G, const Statement &S, const Recipe &R);
  bool isUnaliased(const Piece &Kernel, const Set &Rounds);
  Pieces keepOrder(const Group &G);

  Polyhedra &Space;
  unsigned VectorBytes;
  unsigned TriesLeft = 100;
};

} // namespace

/// Makes a loop in which each member runs at its own one of Times, if that is
/// legal.
bool Scheduler::addLoop(Group &G, ArrayRef<std::string> Times) {
  std::vector<Dependence> Open;
  for (const Dependence &D : G.Open) {
    Map From = Space.timeOf(*D.From, Times[G.indexOf(D.From)]),
        To = Space.timeOf(*D.To, Times[G.indexOf(D.To)]);
    if (!isEmpty(D.Rounds & isl_map_lex_gt_map(From.give(), To.give())))
      return false;
    Map Together =
        D.Rounds & isl_map_apply_range(From.give(), isl_map_reverse(To.give()));
    if (!isEmpty(Together))
      Open.push_back({D.From, D.To, Together});
  }
  G.Open = std::move(Open);
  for (auto [M, When] : zip(G.Members, Times))
    M.When.push_back(When);
  return true;
}

/// Makes a loop of one of Lead's counters. A member that is not inside that
/// loop now may join it by any of its own.
bool Scheduler::addBand(Group &G, const Statement &Lead, Band B) {
  SmallVector<SmallVector<int>> Options;
  size_t Ways = 1;
  for (const Member &M : G.Members) {
    bool Shares = is_contained(M.Free, B.Counter) &&
                  M.Code->Loops[B.Counter] == Lead.Loops[B.Counter];
    Options.push_back(Shares ? SmallVector<int>{B.Counter} : M.Free);
    Ways *= Options.back().size();
  }
  constexpr size_t MostWays = 8;
  for (size_t Way = 0; Way < std::min(Ways, MostWays); ++Way) {
    SmallVector<int> Chosen;
    Time Times;
    size_t Rest = Way;
    for (ArrayRef<int> Own : Options) {
      Chosen.push_back(Own[Rest % Own.size()]);
      Rest /= Own.size();
      std::string Name = counterName(Chosen.back());
      Times.push_back(B.Rounds == 1 ? Name
                                    : "floor(" + Name + "/" +
                                          std::to_string(B.Rounds) + ")");
    }
    if (!addLoop(G, Times))
      continue;
    for (auto [M, Counter] : zip(G.Members, Chosen)) {
      M.IsInBand |= B.Rounds > 1;
      if (B.Rounds == 1)
        erase(M.Free, Counter);
    }
    return true;
  }
  return false;
}

/// Splits G into its cycles of dependences, and runs those one after the other.
/// Empty if Each gives nothing for one of them.
Pieces Scheduler::distribute(const Group &G,
                             function_ref<Pieces(const Group &)> Each) {
  unsigned Count = G.Members.size();
  std::vector<BitVector> WaitsFor(Count, BitVector(Count));
  for (const Dependence &D : G.Open)
    WaitsFor[G.indexOf(D.To)].set(G.indexOf(D.From));
  for (unsigned Via = 0; Via < Count; ++Via) {
    WaitsFor[Via].set(Via);
    for (BitVector &Others : WaitsFor)
      if (Others[Via])
        Others |= WaitsFor[Via];
  }

  Pieces Result;
  BitVector Done(Count);
  while (!Done.all()) {
    auto CycleOf = [&](unsigned First) {
      return make_filter_range(seq(Count), [&, First](unsigned Other) {
        return WaitsFor[Other] == WaitsFor[First];
      });
    };
    unsigned Ready = *find_if(seq(Count), [&](unsigned Candidate) {
      return !Done[Candidate] &&
             all_of(WaitsFor[Candidate].set_bits(), [&](unsigned Other) {
               return Done[Other] || WaitsFor[Other][Candidate];
             });
    });
    Group Part;
    for (unsigned Index : CycleOf(Ready)) {
      Part.Members.push_back(G.Members[Index]);
      Part.Members.back().When.push_back(std::to_string(Done.count()));
    }
    for (unsigned Index : CycleOf(Ready))
      Done.set(Index);
    copy_if(G.Open, std::back_inserter(Part.Open),
            [&](const Dependence &D) { return Part.holds(D); });
    Pieces Own = Each(Part);
    if (Own.empty())
      return {};
    append_range(Result, Own);
  }
  return Result;
}

/// The order of the source is legal for whatever is still open.
Pieces Scheduler::keepOrder(const Group &G) {
  Pieces Result;
  for (const Member &M : G.Members) {
    Result.push_back({M.Code, Space.rounds(*M.Code), M.When});
    Result.back().When.append(originalTime(*M.Code));
  }
  return Result;
}

Pieces Scheduler::plan(const Group &G) {
  const Member &Lead =
      *max_element(G.Members, [](const Member &A, const Member &B) {
        return std::pair(A.Code->depth(), A.Code->Work) <
               std::pair(B.Code->depth(), B.Code->Work);
      });
  if (Lead.Free.size() < 2 || Lead.IsInBand)
    return keepOrder(G);
  for (const Recipe &R : recipesFor(*Lead.Code, Lead.Free, VectorBytes)) {
    if (TriesLeft == 0 || Space.hasFailed())
      break;
    --TriesLeft;
    SmallVector<Band> Bands(R.Tiles.begin(), R.Tiles.end());
    Bands.append(R.Outer);
    if (Pieces Result = follow(G, *Lead.Code, R, Bands); !Result.empty())
      return Result;
  }
  // Inside the outermost loop there may be more freedom.
  Group Inside = G;
  if (Lead.Free.size() == 2 ||
      !addBand(Inside, *Lead.Code, {Lead.Free.front(), 1}))
    return keepOrder(G);
  return distribute(Inside, [&](const Group &Part) { return plan(Part); });
}

Pieces Scheduler::follow(const Group &G, const Statement &Lead, const Recipe &R,
                         ArrayRef<Band> Rest) {
  if (Rest.empty())
    return jam(G, Lead, R);
  Group Inside = G;
  if (!addBand(Inside, Lead, Rest.front()))
    return {};
  // The lead goes first, so that no time is spent on the others if it fails.
  Pieces OfLead;
  auto HasLead = [&](const Group &Part) {
    return Part.indexOf(&Lead) < Part.Members.size();
  };
  if (distribute(Inside, [&](const Group &Part) {
        return HasLead(Part) ? OfLead = follow(Part, Lead, R, Rest.drop_front())
                             : Pieces(1);
      }).empty())
    return {};
  return distribute(Inside, [&](const Group &Part) {
    return HasLead(Part) ? OfLead : plan(Part);
  });
}

/// A condition that Bound holds for all the rounds that are jammed with a
/// round.
static std::string forAllJammed(const Linear &Bound, const Recipe &R) {
  std::string Text = spell(Bound);
  for (const Band &B : R.Outer) {
    int64_t Slope = Bound[B.Counter] -
                    (&B == &R.Outer.back() ? R.Skew * Bound[R.Inner] : 0);
    if (B.Rounds > 1 && Slope != 0)
      Text += formatv(" {0} {1} * ({2} - ({3} mod {4}))", Slope < 0 ? '-' : '+',
                      std::abs(Slope), Slope < 0 ? B.Rounds - 1 : 0,
                      counterName(B.Counter), B.Rounds)
                  .str();
  }
  return " and " + Text + " >= 0";
}

/// Makes the inner loop. It has three parts: the rounds before all jammed
/// rounds have started, the kernel, and what is left once one of them has
/// ended. The group's other members must be able to wait for that last part.
Pieces Scheduler::jam(const Group &G, const Statement &S, const Recipe &R) {
  for (const Band &Tile : R.Tiles)
    for (const Band &Jam : R.Outer)
      checkPrecondition(Jam.Counter != Tile.Counter ||
                            Tile.Rounds % Jam.Rounds == 0,
                        "tiles that hold whole unrolled iterations");
  const Member &Lead = G.Members[G.indexOf(&S)];
  Group Alone = {{Lead}, {}};
  copy_if(G.Open, std::back_inserter(Alone.Open),
          [&](const Dependence &D) { return D.From == &S && D.To == &S; });
  std::string Inner =
      spell(Linear().plus(R.Inner, 1).plus(R.Outer.back().Counter, R.Skew));
  Time Jammed;
  std::string IsFirst = "true";
  for (const Band &B : R.Outer) {
    Jammed.push_back(counterName(B.Counter));
    IsFirst += formatv(" and {0} mod {1} = 0", Jammed.back(), B.Rounds).str();
  }
  auto Allows = [&](Time First, const Time &Then) {
    First.append(Then);
    Group Trial = Alone;
    return all_of(
        First, [&](const std::string &When) { return addLoop(Trial, When); });
  };
  if (!Allows({Inner}, Jammed) || !Allows(Jammed, {Inner}) ||
      (R.IsParallel && !Allows({"-(" + Inner + ")"}, {})))
    return {};

  std::string Started = "true", Running = "true";
  for (const Linear &Bound : boundsOf(S))
    (Bound[R.Inner] > 0 ? Started : Running) += forAllJammed(Bound, R);
  Set All = Space.rounds(S), Before = All - Space.where(S, Started);
  Set Whole = All & Space.where(S, Started + " and " + Running),
      After = All - Before - Whole;
  if (isEmpty(Whole) || any_of(G.Open, [&](const Dependence &D) {
        return D.From != &S && D.To == &S &&
               !isEmpty(Map(isl_map_intersect_range(D.Rounds.give(),
                                                    (Before | Whole).give())));
      }))
    return {};

  auto At = [&](Time When, const char *Part, const Time &Within) {
    When.push_back(Part);
    When.append(Within);
    return When;
  };
  Jammed.push_back(counterName(R.Inner));
  Piece Kernel = {&S, Whole & Space.where(S, IsFirst),
                  At(Lead.When, "1", {Inner}), R};
  Kernel.IsUnaliased = isUnaliased(Kernel, Whole);
  Pieces Result = {{&S, Before, At(Lead.When, "0", Jammed)}, Kernel};
  for (const Member &M : G.Members)
    Result.push_back(
        {M.Code, M.Code == &S ? After : Space.rounds(*M.Code),
         At(M.When, "2",
            G.Members.size() == 1 ? Jammed : originalTime(*M.Code))});
  return Result;
}

bool Scheduler::isUnaliased(const Piece &Kernel, const Set &Rounds) {
  const Statement &S = *Kernel.Code;
  Map Run = isl_map_intersect_domain(
      Space.timeOf(S, ArrayRef(Kernel.When).drop_back()).give(), Rounds.give());
  Map SameRun = isl_map_apply_range(Run.give(), isl_map_reverse(Run.give()));
  return all_of(S.Accesses, [&](const Access &Write) {
    return !Write.Writes || all_of(S.Accesses, [&](const Access &Other) {
      if (Other.isSamePlace(Write))
        return Other.Guards.empty();
      return Other.Array != Write.Array ||
             isEmpty(Space.conflicts(S, Write, S, Other) & SameRun);
    });
  });
}

std::vector<Piece> decaf::scheduleNest(const Nest &N, Polyhedra &Space,
                                       unsigned VectorBytes) {
  Group All;
  for (const Statement &S : N.Statements) {
    if (any_of(S.Accesses, std::mem_fn(&Access::Writes)))
      All.Members.push_back({&S, {}, to_vector_of<int>(seq(S.depth()))});
  }
  copy_if(Space.dependences(), std::back_inserter(All.Open),
          [&](const Dependence &D) { return All.holds(D); });
  Scheduler Planner(Space, VectorBytes);
  Pieces Result = Planner.distribute(
      All, [&](const Group &Part) { return Planner.plan(Part); });
  // A gain in an outer loop is too small to repay what the inner ones may lose.
  auto IsDeeper = [&](const Piece &Than) {
    return any_of(Result, [&](const Piece &P) {
      return P.Code->depth() > Than.Code->depth();
    });
  };
  if (Space.hasFailed() || none_of(Result, [&](const Piece &P) {
        return P.Kernel && (!IsDeeper(P) || isStressed());
      }))
    return {};
  return Result;
}
