// A round costs the larger of its throughput and its latency, and then what it
// waits for the caches. The figures are those of any recent x86 core, roughly.

#include "Analysis/NestCost.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Type.h"

using namespace llvm;
using namespace decaf;

static constexpr double Operation = 0.35, Load = 0.5, Store = 1, LoopStep = 1;
static constexpr double FloatLatency = 3, CacheMiss = 1.5, StreamedBytes = 16;
static constexpr int64_t RunTimeStride = 1000, ShortLoop = 8, TileRounds = 64;
static constexpr unsigned LargestKernel = 128;

static unsigned widthOf(const Access &A) {
  return std::max(1U, A.Array->Element->getScalarSizeInBits() / 8);
}

/// How many elements A moves in a round of Counter.
static int64_t strideOf(const Access &A, int Counter) {
  int64_t Sum = 0;
  for (auto [Index, Subscript] : enumerate(A.Subscripts)) {
    int64_t Size = Index + 1 == A.Subscripts.size() ? 1 : RunTimeStride;
    if (A.Array->Base && A.Array->Strides[Index].isConstant())
      Size = A.Array->Strides[Index][Linear::One];
    Sum += Subscript[Counter] * Size;
  }
  return std::abs(Sum);
}

bool decaf::canPack(const Statement &S, const Access &A, int Inner) {
  return !A.Array->IsWritten && A.Guards.empty() && A.Subscripts.size() == 2 &&
         std::abs(A.Subscripts[0][Inner]) == 1 && A.Subscripts[1][Inner] == 0 &&
         any_of(seq(S.depth()), [&](int Counter) { return !A.uses(Counter); });
}

/// Whether Read takes what Write left a few rounds of Counter before.
static bool follows(const Access &Read, const Access &Write, int Counter) {
  return Read.Array == Write.Array && any_of(seq(1, 4), [&](int Distance) {
           return all_of(zip(Read.Subscripts, Write.Subscripts),
                         [&](auto Pair) {
                           auto [Taken, Left] = Pair;
                           return Taken == Left.plus(Linear::One,
                                                     -Distance * Left[Counter]);
                         });
         });
}

/// The rounds that are jammed together by the outer loops that Chosen accepts.
static double jammed(const Recipe &R, function_ref<bool(int)> Chosen) {
  int64_t Rounds = 1;
  for (const Band &B : R.Outer)
    Rounds *= Chosen(B.Counter) ? B.Rounds : 1;
  return static_cast<double>(Rounds);
}

/// The wait for what the inner loop's last round has left. A vector can carry a
/// sum of integers, so that is no wait.
static double latencyOf(const Statement &S, Recipe &R) {
  double Latency = 0;
  R.IsParallel = true;
  for (const Access &Write : S.Accesses) {
    for (const Access &Read : S.Accesses) {
      if (!Write.Writes || Read.Writes || !follows(Read, Write, R.Inner))
        continue;
      R.IsParallel = false;
      bool IsFloat = Write.Array->Element->isFloatTy();
      double Chain = Write.uses(R.Inner) ? S.Work * (IsFloat ? FloatLatency : 1)
                                         : IsFloat * FloatLatency;
      Latency = std::max(Latency, Chain / jammed(R, [&](int Counter) {
                                    return Write.uses(Counter);
                                  }));
    }
  }
  return Latency;
}

static void price(const Statement &S, Recipe &R, unsigned VectorBytes) {
  auto IsPacked = [&](const Access &A) {
    return R.Packs && canPack(S, A, R.Inner);
  };
  auto Jumps = [&](const Access &A) {
    return strideOf(A, R.Inner) > 4 && !IsPacked(A);
  };
  double Latency = latencyOf(S, R), Lanes = 1;
  if (Latency == 0 && S.HasVectorForm && none_of(S.Accesses, Jumps))
    for (const Access &A : S.Accesses)
      Lanes = std::max(Lanes, VectorBytes / std::max(4.0, 1.0 * widthOf(A)));
  R.IsParallel &= Lanes > 1 || isStressed();

  double Copies = jammed(R, [](int) { return true; });
  double Issue = S.Work * Operation + LoopStep / Copies, Wait = 0;
  for (const Access &A : S.Accesses) {
    bool Repeats = any_of(S.Accesses, [&](const Access &B) {
      return &B < &A && B.isSamePlace(A) && B.Writes == A.Writes;
    });
    if (Repeats || !A.uses(R.Inner))
      continue;
    double Share = jammed(R, [&](int Counter) { return !A.uses(Counter); });
    Issue += (A.Writes ? Store : Load) / Share;
    if (Jumps(A))
      Wait += CacheMiss / Share /
              jammed(R, [&](int Counter) { return strideOf(A, Counter) == 1; });
    // What the next loop out uses again is still in the cache.
    if (!R.Outer.empty() && A.uses(R.Outer.back().Counter))
      Wait += widthOf(A) / StreamedBytes / Share /
              (R.Tiles.empty() || A.uses(R.Outer.front().Counter) ? 1 : 2);
  }
  // The last terms prefer the simpler of two that are otherwise equal.
  R.Cost = std::max(Issue / Lanes, Latency) + Wait +
           (Copies + 10 * R.Packs + R.Skew) / 1000;
  if (isStressed())
    R.Cost = stressNumber(1000);
}

static bool isShort(const NestLoop &L) {
  Linear Repeats = L.SinceStart.plus(L.UntilEnd);
  return Repeats.isConstant() && Repeats[Linear::One] < ShortLoop &&
         !isStressed();
}

/// The best amounts of jamming for R, where Jams says which outer loops have
/// any.
static std::optional<Recipe> bestJam(const Statement &S, Recipe R,
                                     unsigned Jams, unsigned VectorBytes) {
  std::optional<Recipe> Best;
  for (int64_t Near : {1, 2, 4, 8}) {
    for (int64_t Far : {1, 2, 4}) {
      if ((Near > 1) + 2U * (Far > 1) != Jams || Near * Far > 16 ||
          (Jams && Near * Far * (S.Work + S.Accesses.size()) > LargestKernel))
        continue;
      R.Outer.back().Rounds = Near;
      if (R.Outer.size() > 1)
        R.Outer.front().Rounds = Far;
      price(S, R, VectorBytes);
      bool Fits = none_of(R.Outer, [&](const Band &B) {
        return B.Rounds > 1 && isShort(*S.Loops[B.Counter]);
      });
      if (Fits && (!Best || R.Cost < Best->Cost))
        Best = R;
    }
  }
  return Best;
}

std::vector<Recipe> decaf::recipesFor(const Statement &S,
                                      ArrayRef<int> Counters,
                                      unsigned VectorBytes) {
  // A short inner loop is better unrolled.
  if (Counters.size() < 2 || Counters.size() > 3 ||
      isShort(*S.Loops[Counters.back()]))
    return {};
  std::vector<Recipe> Found;
  std::optional<double> Present;
  SmallVector<int> Order(Counters);
  do {
    Recipe Plain;
    Plain.Inner = Order.back();
    for (int Counter : drop_end(Order))
      Plain.Outer.push_back({Counter, 1});
    price(S, Plain, VectorBytes);
    Present = Present.value_or(Plain.Cost);
    if (isShort(*S.Loops[Plain.Inner]))
      continue;

    SmallVector<Recipe> Variants = {Plain};
    if (any_of(S.Accesses,
               [&](const Access &A) { return canPack(S, A, Plain.Inner); }))
      Variants.emplace_back(Plain).Packs = true;
    for (unsigned Jams = 0; Jams < 1U << Plain.Outer.size(); ++Jams) {
      for (const Recipe &Variant : Variants) {
        std::optional<Recipe> R = bestJam(S, Variant, Jams, VectorBytes);
        if (!R)
          continue;
        Found.push_back(*R);
        if (Jams == 3 && R->IsParallel)
          R->Tiles.push_back(
              {R->Outer.back().Counter,
               isStressed() ? 2 * R->Outer.back().Rounds : TileRounds});
        else if (Jams == 1 && latencyOf(S, *R) > 0)
          R->Skew = 2;
        else
          continue;
        price(S, Found.emplace_back(*R), VectorBytes);
      }
    }
  } while (std::next_permutation(Order.begin(), Order.end()));

  constexpr double ClearGain = 0.75;
  if (!isStressed())
    erase_if(Found,
             [&](const Recipe &R) { return R.Cost > *Present * ClearGain; });
  std::multimap<double, Recipe> ByCost;
  for (const Recipe &R : Found)
    ByCost.emplace(R.Cost, R);
  Found.clear();
  append_range(Found, make_second_range(ByCost));
  return Found;
}

bool decaf::mayGain(const Nest &N, unsigned VectorBytes) {
  return any_of(N.Statements, [&](const Statement &S) {
    auto Counters = to_vector_of<int>(seq(S.depth()));
    return any_of(S.Accesses, std::mem_fn(&Access::Writes)) &&
           any_of(std::array{2, 3}, [&](int Inner) {
             return !recipesFor(S, ArrayRef(Counters).take_back(Inner),
                                VectorBytes)
                         .empty();
           });
  });
}
