// Lists the recipes for a statement, and prices each of them. A recipe is an
// order of the loops (interchange), with any of unroll-and-jam, tiling, skewing
// and packing. For unroll-and-jam see Carr and Kennedy, "Improving the Ratio of
// Memory Operations to Floating-Point Operations in Loops" (1994); for packing,
// Goto and van de Geijn, "Anatomy of High-Performance Matrix Multiplication"
// (2008). Here packing means that a matrix is read from a transposed copy,
// which is made before the nest runs.
//
// A statement is a stretch of a loop's body with no loop in it, and an instance
// is one execution of it. A loop's level is the number of the nest's loops
// around it in the source. Nest.h has the rest of the model.
//
// The price, in cycles for each instance and apart from a tie-breaker, is
//
//   max(issue / lanes, latency) + memory
//
//   issue     the time to issue its operations, loads and stores, and its share
//             of the loop's overhead
//   lanes     how many instances one vector holds, or 1 if the inner loop is
//             not expected to be vectorized
//   latency   the wait for a result of an earlier iteration of the inner loop
//   memory    the wait for the caches
//
// For example, take this statement of one operation, on arrays of 100 by 100
// ints, with vectors of 32 bytes:
//
//   for i { for j { s[i] = s[i] + a[j][i]; } }
//
//   recipe                     issue   lanes   latency   memory   cost
//   for i { for j }, as it is  1.85    1       0         1.75     3.60
//   for j { for i }            3.35    8       0         0.25     0.67
//   for j by 8 { for i }       1.16    8       0         0.25     0.40
//
// As it is, the inner loop walks down a column of a, so it misses the cache and
// is not vectorized. Interchange cures both, but s[i] must then be loaded and
// stored in each iteration. Unrolling j by 8 lets eight instances share that.
//
// Nothing here knows the dependences. What it guesses about them from the
// subscripts affects which recipes are listed, their prices and IsParallel. The
// scheduler tests each recipe, IsParallel included, before it is used. So a
// wrong guess can make code slower, but never wrong. Later steps rely on two
// promises: the nest does not write a matrix for which canPack holds, and the
// size of a tile is a multiple of the unroll factor of its loop.
//
// In stress mode, which is for testing (Stress.h), prices are random, no recipe
// is dropped for too small a gain, and no loop counts as short.

#include "Analysis/NestCost.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Type.h"

using namespace llvm;
using namespace decaf;

// The machine is any recent x86 core, roughly. Times are in cycles.
static constexpr double OperationTime = 0.35, LoadTime = 0.5, StoreTime = 1;
static constexpr double LoopOverhead = 1;
static constexpr double IntegerLatency = 1, FloatLatency = 3;
static constexpr double CacheMissTime = 1.5;
/// The bandwidth for data that is not in the nearest cache.
static constexpr double StreamedBytesPerCycle = 16;

/// The guess, in elements, for a stride that is not known at compile time.
static constexpr int64_t UnknownStride = 1000;
/// An access with a longer stride than this, in elements, has little spatial
/// locality and keeps its loop from being vectorized.
static constexpr int64_t LongestDenseStride = 4;
/// A recurrence with a greater dependence distance than this is not looked for.
static constexpr int64_t LongestRecurrence = 3;
/// A loop with a constant trip count up to this is best left for LLVM to unroll
/// completely.
static constexpr int64_t LongestShortLoop = 8;

/// Limits on the body of the inner loop after unroll-and-jam: the copies of the
/// statement, and all their operations and accesses.
static constexpr int64_t MostCopies = 16;
static constexpr size_t LargestJammedBody = 128;
/// In iterations. It must be a multiple of every unroll factor in factorsToTry.
static constexpr int64_t TileSize = 64;
/// Each jammed copy runs this many iterations behind the one before it. In a
/// stencil that writes a[i][j] and reads a[i - 1][j + 1], it is the least skew
/// that puts the write in an earlier iteration of the inner loop than the read.
static constexpr int64_t SkewFactor = 2;
/// A recipe must cost at most this fraction of what the present order costs.
static constexpr double ClearGain = 0.75;

// Accesses.

static unsigned elementBytes(const Access &A) {
  return std::max(1U, A.Array->Element->getScalarSizeInBits() / 8);
}

/// How many elements A moves when its subscript in Dimension grows by one. This
/// is a guess if the stride is not constant, or if the array is a temporary,
/// whose layout is not chosen until code generation.
static int64_t dimensionStride(const Access &A, size_t Dimension) {
  const NestArray &Array = *A.Array;
  if (!Array.isTemporary() && Array.Strides[Dimension].isConstant())
    return Array.Strides[Dimension].constantPart();
  bool IsLast = Dimension + 1 == A.Subscripts.size();
  return IsLast ? 1 : UnknownStride;
}

/// How many elements A moves, up or down, per iteration of the loop at Level.
static int64_t strideOf(const Access &A, unsigned Level) {
  int64_t Stride = 0;
  for (auto [Dimension, Subscript] : enumerate(A.Subscripts))
    Stride += Subscript.slope(Level) * dimensionStride(A, Dimension);
  return std::abs(Stride);
}

bool decaf::canPack(const Statement &S, const Access &A, unsigned Inner) {
  if (A.Array->IsWritten || !A.Guards.empty() || A.Subscripts.size() != 2)
    return false;
  const LinearForm &Row = A.Subscripts[0], &Column = A.Subscripts[1];
  bool WalksDownColumn =
      std::abs(Row.slope(Inner)) == 1 && Column.slope(Inner) == 0;
  // The copy pays only if some loop reads the same elements again.
  bool IsReused =
      any_of(S.levels(), [&](unsigned Level) { return !A.variesIn(Level); });
  return WalksDownColumn && IsReused;
}

/// Whether A has a long stride in the inner loop of R, after any packing.
static bool isStrided(const Statement &S, const Access &A, const Recipe &R) {
  if (R.Packs && canPack(S, A, R.Inner))
    return false;
  return strideOf(A, R.Inner) > LongestDenseStride;
}

/// Whether an earlier access of S does just what A does, so that A is free.
static bool isRedundant(const Statement &S, const Access &A) {
  return any_of(S.Accesses, [&](const Access &Other) {
    return &Other < &A && Other.isSameElement(A) && Other.IsWrite == A.IsWrite;
  });
}

/// The product of the unroll factors of those outer loops of R whose levels
/// IsCounted accepts.
static double copiesAlong(const Recipe &R,
                          function_ref<bool(unsigned)> IsCounted) {
  int64_t Copies = 1;
  for (const StripMinedLoop &L : R.Outer)
    if (IsCounted(L.Level))
      Copies *= L.Factor;
  return static_cast<double>(Copies);
}

int64_t Recipe::jammedCopies() const {
  int64_t Copies = 1;
  for (const StripMinedLoop &L : Outer)
    Copies *= L.Factor;
  return Copies;
}

/// How many jammed copies of A touch the same element, and so share one load or
/// store of it.
static double copiesSharing(const Access &A, const Recipe &R) {
  return copiesAlong(R, [&](unsigned Level) { return !A.variesIn(Level); });
}

// Recurrences.

/// Whether Read takes what Write stored a few iterations of the loop at Level
/// before, as in 'x[j] = x[j - 1] + 1' or 's = s + a[j]'.
static bool isRecurrence(const Access &Write, const Access &Read,
                         unsigned Level) {
  if (!Write.IsWrite || Read.IsWrite || Read.Array != Write.Array)
    return false;
  for (int64_t Distance = 1; Distance <= LongestRecurrence; ++Distance) {
    Access Earlier = Write;
    for (LinearForm &Subscript : Earlier.Subscripts)
      Subscript = Subscript.shifted(Level, -Distance);
    if (Read.isSameElement(Earlier))
      return true;
  }
  return false;
}

/// Whether Write is part of a recurrence in the loop at Level.
static bool feedsRecurrence(const Statement &S, const Access &Write,
                            unsigned Level) {
  return any_of(S.Accesses, [&](const Access &Read) {
    return isRecurrence(Write, Read, Level);
  });
}

/// The latency of one step of the recurrence that Write feeds.
static double recurrenceLatency(const Statement &S, const Access &Write,
                                unsigned Inner) {
  bool IsFloat = Write.Array->Element->isFloatTy();
  // A write that stays on one element is taken for a sum. Integers can be
  // summed in any order, and so in vectors, but floats cannot.
  if (!Write.variesIn(Inner))
    return IsFloat ? FloatLatency : 0;
  // Otherwise every operation of the statement may be on the critical path.
  return S.Operations * (IsFloat ? FloatLatency : IntegerLatency);
}

// The four parts of the price.

static double latencyOf(const Statement &S, const Recipe &R) {
  double Longest = 0;
  for (const Access &Write : S.Accesses) {
    if (!feedsRecurrence(S, Write, R.Inner))
      continue;
    // Copies that write different elements are taken for independent chains,
    // whose latencies overlap.
    double Chains =
        copiesAlong(R, [&](unsigned Level) { return Write.variesIn(Level); });
    Longest = std::max(Longest, recurrenceLatency(S, Write, R.Inner) / Chains);
  }
  return Longest;
}

static double lanesOf(const Statement &S, const Recipe &R,
                      unsigned VectorBytes) {
  bool HasStridedAccess =
      any_of(S.Accesses, [&](const Access &A) { return isStrided(S, A, R); });
  if (HasStridedAccess || !S.HasVectorForm || latencyOf(S, R) > 0)
    return 1;
  // Narrower elements are widened for arithmetic.
  constexpr unsigned NarrowestLane = 4;
  double Lanes = 1;
  for (const Access &A : S.Accesses) {
    double LaneBytes = std::max(NarrowestLane, elementBytes(A));
    Lanes = std::max(Lanes, VectorBytes / LaneBytes);
  }
  return Lanes;
}

/// Whether A is a load or store in each iteration of R's inner loop. An element
/// that does not vary there is expected to stay in a register.
static bool touchesMemory(const Statement &S, const Access &A,
                          const Recipe &R) {
  return A.variesIn(R.Inner) && !isRedundant(S, A);
}

static double issueTimeOf(const Statement &S, const Recipe &R) {
  double Time = S.Operations * OperationTime + LoopOverhead / R.jammedCopies();
  for (const Access &A : S.Accesses)
    if (touchesMemory(S, A, R))
      Time += (A.IsWrite ? StoreTime : LoadTime) / copiesSharing(A, R);
  return Time;
}

static double memoryTimeOf(const Statement &S, const Recipe &R) {
  double Time = 0;
  for (const Access &A : S.Accesses) {
    if (!touchesMemory(S, A, R))
      continue;
    double Sharers = copiesSharing(A, R);
    if (isStrided(S, A, R)) {
      // Copies that take neighbouring elements share a cache line.
      double Neighbours = copiesAlong(
          R, [&](unsigned Level) { return strideOf(A, Level) == 1; });
      Time += CacheMissTime / Sharers / Neighbours;
    }
    // Data that every run of the inner loop uses again is taken to stay in the
    // cache, and so needs no bandwidth.
    if (!A.variesIn(R.parent().Level))
      continue;
    double Streaming = elementBytes(A) / StreamedBytesPerCycle / Sharers;
    // A tile that the loop directly inside the loop over tiles uses again comes
    // from a nearer cache.
    if (R.Tile && !A.variesIn(R.Outer.front().Level))
      Streaming /= 2;
    Time += Streaming;
  }
  return Time;
}

/// A tiny cost that prefers the simpler of two recipes that are otherwise
/// equal.
static double tieBreaker(const Recipe &R) {
  constexpr int64_t PackingComplexity = 10;
  int64_t Complexity = R.jammedCopies() + R.Skew;
  if (R.Packs)
    Complexity += PackingComplexity;
  return Complexity / 1000.0;
}

/// Returns R with its Cost and IsParallel set.
static Recipe priced(const Statement &S, Recipe R, unsigned VectorBytes) {
  bool HasRecurrence = any_of(S.Accesses, [&](const Access &A) {
    return feedsRecurrence(S, A, R.Inner);
  });
  if (isStressed()) {
    R.IsParallel = !HasRecurrence;
    R.Cost = stressNumber(1000);
    return R;
  }
  double Lanes = lanesOf(S, R, VectorBytes);
  R.IsParallel = !HasRecurrence && Lanes > 1;
  R.Cost = std::max(issueTimeOf(S, R) / Lanes, latencyOf(S, R)) +
           memoryTimeOf(S, R) + tieBreaker(R);
  return R;
}

// The search for recipes.

static bool isShort(const NestLoop &L) {
  // The bounds are the forms 'i - first' and 'last - i', which must not be
  // negative. So their sum is 'last - first'.
  LinearForm TripCount = L.LowerBound + L.UpperBound + 1;
  return !isStressed() && TripCount.isConstant() &&
         TripCount.constantPart() <= LongestShortLoop;
}

namespace {

/// Which outer loops are unrolled and jammed. The parent is the loop directly
/// around the inner one, and the grandparent is the loop around that.
enum class Unrolled : uint8_t { Neither, Parent, Grandparent, Both };

struct UnrollFactors {
  int64_t Parent, Grandparent;
};

} // namespace

/// The factors that are tried when the loops in Which are unrolled.
static SmallVector<UnrollFactors> factorsToTry(Unrolled Which) {
  SmallVector<int64_t> OfParent = {1}, OfGrandparent = {1};
  if (Which == Unrolled::Parent || Which == Unrolled::Both)
    OfParent = {2, 4, 8};
  if (Which == Unrolled::Grandparent || Which == Unrolled::Both)
    OfGrandparent = {2, 4};
  SmallVector<UnrollFactors> Pairs;
  for (int64_t Parent : OfParent)
    for (int64_t Grandparent : OfGrandparent)
      Pairs.push_back({Parent, Grandparent});
  return Pairs;
}

static bool isBodyTooLarge(const Statement &S, const Recipe &R) {
  int64_t Copies = R.jammedCopies();
  size_t Size = Copies * (S.Operations + S.Accesses.size());
  return Copies > MostCopies || (Copies > 1 && Size > LargestJammedBody);
}

/// R with the cheapest unroll factors for the loops in Which. There is none if
/// one of those loops is short, or if all factors make the body too large.
static std::optional<Recipe> withBestFactors(const Statement &S, Recipe R,
                                             Unrolled Which,
                                             unsigned VectorBytes) {
  std::optional<Recipe> Best;
  for (UnrollFactors Factors : factorsToTry(Which)) {
    R.Outer.back().Factor = Factors.Parent;
    if (R.Outer.size() > 1)
      R.Outer.front().Factor = Factors.Grandparent;
    if (isBodyTooLarge(S, R))
      continue;
    Recipe Candidate = priced(S, R, VectorBytes);
    bool UnrollsShortLoop = any_of(R.Outer, [&](const StripMinedLoop &L) {
      return L.Factor > 1 && isShort(*S.Loops[L.Level]);
    });
    if (!UnrollsShortLoop && (!Best || Candidate.Cost < Best->Cost))
      Best = Candidate;
  }
  return Best;
}

/// R with tiling or skewing added, if one of them suits it.
static std::optional<Recipe> tiledOrSkewed(const Statement &S, Recipe R,
                                           Unrolled Which) {
  // Two unrolled loops around a parallel one suggest a matrix product, whose
  // operands may outgrow the cache. The loop over tiles goes outside all three.
  if (Which == Unrolled::Both && R.IsParallel) {
    int64_t Size = isStressed() ? 2 * R.parent().Factor : TileSize;
    R.Tile = StripMinedLoop{R.parent().Level, Size};
    return R;
  }
  // Unroll-and-jam would hide the latency of a recurrence, but in a stencil it
  // is often legal only if each copy runs behind the one before it.
  if (Which == Unrolled::Parent && latencyOf(S, R) > 0) {
    R.Skew = SkewFactor;
    return R;
  }
  return std::nullopt;
}

/// Adds to Found the recipes that have the order of loops of Plain. Each choice
/// of loops to unroll is listed, with and without any packing, tiling or
/// skewing that suits it, since the dependences may forbid the cheapest.
static void addVariants(const Statement &S, const Recipe &Plain,
                        unsigned VectorBytes, std::vector<Recipe> &Found) {
  SmallVector<Recipe, 2> Bases = {Plain};
  if (any_of(S.Accesses,
             [&](const Access &A) { return canPack(S, A, Plain.Inner); })) {
    Bases.push_back(Plain);
    Bases.back().Packs = true;
  }
  SmallVector<Unrolled> Choices = {Unrolled::Neither, Unrolled::Parent};
  if (Plain.Outer.size() > 1)
    Choices.append({Unrolled::Grandparent, Unrolled::Both});

  for (Unrolled Which : Choices) {
    for (const Recipe &Base : Bases) {
      std::optional<Recipe> R = withBestFactors(S, Base, Which, VectorBytes);
      if (!R)
        continue;
      Found.push_back(*R);
      if (std::optional<Recipe> Further = tiledOrSkewed(S, *R, Which))
        Found.push_back(priced(S, *Further, VectorBytes));
    }
  }
}

/// The recipe that only puts the loops into Order, the outermost first.
static Recipe interchanged(ArrayRef<unsigned> Order) {
  Recipe R;
  for (unsigned Level : Order.drop_back())
    R.Outer.push_back({Level});
  R.Inner = Order.back();
  return R;
}

std::vector<Recipe> decaf::recipesFor(const Statement &S,
                                      ArrayRef<unsigned> Levels,
                                      unsigned VectorBytes) {
  if (Levels.size() < 2 || Levels.size() > 3 ||
      isShort(*S.Loops[Levels.back()]))
    return {};

  std::vector<Recipe> Found;
  std::optional<double> PresentCost;
  SmallVector<unsigned> Order(Levels);
  do {
    Recipe Plain = priced(S, interchanged(Order), VectorBytes);
    // Levels is ascending, so the first permutation is the present order.
    if (!PresentCost)
      PresentCost = Plain.Cost;
    if (!isShort(*S.Loops[Plain.Inner]))
      addVariants(S, Plain, VectorBytes, Found);
  } while (std::next_permutation(Order.begin(), Order.end()));

  // A multimap keeps recipes of equal cost in the order in which they came.
  std::multimap<double, Recipe> ByCost;
  for (const Recipe &R : Found)
    if (isStressed() || R.Cost <= *PresentCost * ClearGain)
      ByCost.emplace(R.Cost, R);
  std::vector<Recipe> Sorted;
  append_range(Sorted, make_second_range(ByCost));
  return Sorted;
}

// Whole nests.

bool decaf::mayGain(const Nest &N, unsigned VectorBytes) {
  return any_of(N.Statements, [&](const Statement &S) {
    SmallVector<unsigned> Levels = S.levels();
    auto HasRecipeForInnermost = [&](size_t Loops) {
      return !recipesFor(S, ArrayRef(Levels).take_back(Loops), VectorBytes)
                  .empty();
    };
    return S.hasEffect() &&
           (HasRecipeForInnermost(2) || HasRecipeForInnermost(3));
  });
}

bool decaf::prefersInnerNests(const Nest &N) {
  // An outermost loop that is in no subscript, such as a loop over time steps,
  // only repeats its body, and would make dependence analysis dearer.
  // Temporaries do not count, since scalar expansion gives a scalar a subscript
  // for each loop around it.
  for (const Statement &S : N.Statements)
    for (const Access &A : S.Accesses)
      if (!A.Array->isTemporary() && A.variesIn(/*Level=*/0))
        return false;
  return unlessStressed(true, {true, false});
}

bool decaf::isLighter(const Statement &A, const Statement &B) {
  return std::pair(A.depth(), A.Operations) <
         std::pair(B.depth(), B.Operations);
}

bool decaf::isWorthRescheduling(const Statement &S, unsigned Deepest) {
  // The deepest statements take most of the time. New code for the nest may
  // slow them down by more than a shallower statement can gain.
  return S.depth() == Deepest || isStressed();
}

int64_t decaf::minimumTripCount() { return isStressed() ? 2 : 12; }
