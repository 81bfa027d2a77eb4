// Value range propagation: an interval analysis of the int variables, and a
// rewrite that uses it to remove guards, decide branches and propagate
// constants between blocks. The analysis is the abstract interpretation with
// widening of Cousot and Cousot, "Abstract Interpretation: A Unified Lattice
// Model for Static Analysis of Programs by Construction or Approximation of
// Fixpoints" (1977).
//
//         i = 0                                 i = 0
//   Test: if i < 10 goto Body             Test: if i < 10 goto Body
//         ...                                   ...
//   Body: fail if i < 0            =>     Body: a[i] = 1
//         fail if i >= 10                       i = i + 1
//         a[i] = 1                              goto Test
//         i = i + 1
//         goto Test
//
// At Test, i is first in [0, 0]. The back edge brings [1, 1], so the upper
// bound is widened, to [0, INT32_MAX]. The branch refines that to [0, 9] in
// Body, where neither guard can fail. The back edge then brings [1, 10], which
// changes nothing, so this is the fixed point.
//
// The lattice is the intervals, ordered by inclusion. At the fixed point, a
// variable's interval holds every value that it can have there. No narrowing
// phase follows the widening.

#include "IR.h"

#include <set>

using namespace decaf;
using namespace decaf::lm::ir;

namespace {

/// An interval with both ends included. The default, every int, is the top of
/// the lattice.
struct Range {
  int64_t Low = INT32_MIN, High = INT32_MAX;

  /// The bounds of an exact result. If it may wrap, nothing is known.
  static Range of(std::initializer_list<int64_t> Extremes) {
    Range R = {std::min(Extremes), std::max(Extremes)};
    return R.Low < INT32_MIN || R.High > INT32_MAX ? Range() : R;
  }
  bool isEmpty() const { return Low > High; }
  bool operator==(const Range &) const = default;
};

class RangeAnalysis {
public:
  explicit RangeAnalysis(Function &F)
      : F(F), Carried(F.variablesAcrossBlocks()), Current(F.Variables.size()),
        AtEntry(F.Blocks.size()) {
    llvm::erase_if(Carried, [&](VariableId Id) {
      return !F.Variables[Id].Ty->is(Type::Int);
    });
    for (auto [Id, Var] : llvm::enumerate(F.Variables))
      if (Var.isGlobal())
        Globals.push_back(Id);
  }

  /// Finds the fixed point with a worklist. Returns false if that would take
  /// too long, and the results must then not be used.
  bool solve();
  /// Simplifies B by the results of solve().
  void rewrite(BasicBlock &B);

private:
  Range rangeOf(Value V) const {
    return V.IsConstant ? Range{V.Bits, V.Bits} : Current[V.id()];
  }
  void enter(const BasicBlock &B);
  bool transfer(const Instruction &I);
  bool assume(const Instruction &Test, bool Outcome);
  bool isPossible(const Instruction &Test, bool Outcome);
  template <typename Action>
  bool withAssumption(const Instruction &Test, bool Outcome, Action Act);
  void joinInto(const BasicBlock &From, const BasicBlock &To);

  Function &F;
  /// The int variables that may carry a value from one block to another.
  std::vector<VariableId> Carried;
  std::vector<VariableId> Globals;
  /// By variable, at the current point.
  std::vector<Range> Current;
  /// By block, for the carried variables. Absent, which is the bottom of the
  /// lattice, until a path gets there.
  std::vector<std::optional<std::vector<Range>>> AtEntry;
  /// The blocks whose entry has changed, to be visited in layout order.
  std::set<unsigned> Worklist;
};

} // namespace

/// Interval arithmetic: a range that holds every result of 'A Operator B'.
static Range apply(BinaryOp Operator, Range A, Range B) {
  switch (Operator) {
  case BinaryOp::Add:
    return Range::of({A.Low + B.Low, A.High + B.High});
  case BinaryOp::Subtract:
    return Range::of({A.Low - B.High, A.High - B.Low});
  case BinaryOp::Multiply:
    return Range::of(
        {A.Low * B.Low, A.Low * B.High, A.High * B.Low, A.High * B.High});
  case BinaryOp::Divide:
    if (B.Low <= 0)
      return {};
    return Range::of(
        {A.Low / B.Low, A.Low / B.High, A.High / B.Low, A.High / B.High});
  default: {
    // A remainder has the dividend's sign, and is smaller than the divisor.
    int64_t Largest =
        std::max({std::abs(B.Low), std::abs(B.High), int64_t{1}}) - 1;
    return {std::clamp<int64_t>(A.Low, -Largest, 0),
            std::clamp<int64_t>(A.High, 0, Largest)};
  }
  }
}

/// Shrinks A and B to the values for which 'A Operator B' can hold.
static void refine(BinaryOp Operator, Range &A, Range &B) {
  auto Below = [](Range &Lower, Range &Upper, int Gap) {
    Lower.High = std::min(Lower.High, Upper.High - Gap);
    Upper.Low = std::max(Upper.Low, Lower.Low + Gap);
  };
  switch (Operator) {
  case BinaryOp::Less:
    return Below(A, B, /*Gap=*/1);
  case BinaryOp::LessEqual:
    return Below(A, B, /*Gap=*/0);
  case BinaryOp::Greater:
    return Below(B, A, /*Gap=*/1);
  case BinaryOp::GreaterEqual:
    return Below(B, A, /*Gap=*/0);
  case BinaryOp::Equal:
    A = B = {std::max(A.Low, B.Low), std::min(A.High, B.High)};
    return;
  default:
    // An interval can express 'A != constant' only at one of its ends.
    if (B.Low != B.High)
      return;
    if (A.Low == B.Low)
      ++A.Low;
    if (A.High == B.Low)
      --A.High;
  }
}

/// Goes on as if Test had this outcome. Returns false if it cannot have.
bool RangeAnalysis::assume(const Instruction &Test, bool Outcome) {
  if (Test.In[0].Ty != Type::Int)
    return true;
  std::array Ranges = {rangeOf(Test.In[0]), rangeOf(Test.In[1])};
  refine(Outcome ? Test.Operator : negated(Test.Operator), Ranges[0],
         Ranges[1]);
  if (Ranges[0].isEmpty() || Ranges[1].isEmpty())
    return false;
  for (auto [V, R] : llvm::zip(Test.In, Ranges))
    if (!V.IsConstant)
      Current[V.id()] = R;
  return true;
}

/// Runs Act under an assumption, if that is possible, and then takes it back.
template <typename Action>
bool RangeAnalysis::withAssumption(const Instruction &Test, bool Outcome,
                                   Action Act) {
  std::array Before = {rangeOf(Test.In[0]), rangeOf(Test.In[1])};
  if (!assume(Test, Outcome))
    return false;
  Act();
  for (auto [V, R] : llvm::zip(Test.In, Before))
    if (!V.IsConstant)
      Current[V.id()] = R;
  return true;
}

bool RangeAnalysis::isPossible(const Instruction &Test, bool Outcome) {
  return withAssumption(Test, Outcome, [] {});
}

void RangeAnalysis::enter(const BasicBlock &B) {
  for (auto [Id, R] : llvm::zip(Carried, *AtEntry[B.Index]))
    Current[Id] = R;
}

/// The transfer function: moves the current ranges from before I to after it.
/// Returns false if control cannot get past I.
bool RangeAnalysis::transfer(const Instruction &I) {
  if (I.Opcode == Op::Guard)
    return assume(I, false);
  if (I.Opcode == Op::Call)
    for (VariableId Id : Globals)
      Current[Id] = {};
  if (!I.Out || I.Out->Ty != Type::Int)
    return true;
  Range Result;
  if (I.Opcode == Op::Copy)
    Result = rangeOf(I.In[0]);
  else if (I.Opcode == Op::Binary)
    Result = apply(I.Operator, rangeOf(I.In[0]), rangeOf(I.In[1]));
  Current[I.Out->id()] = Result;
  return true;
}

/// Joins the current ranges into those at the entry of To.
void RangeAnalysis::joinInto(const BasicBlock &From, const BasicBlock &To) {
  auto &Entry = AtEntry[To.Index];
  if (!Entry) {
    Entry.emplace();
    for (VariableId Id : Carried)
      Entry->push_back(Current[Id]);
    Worklist.insert(To.Index);
    return;
  }
  // Every cycle has a backward jump. Widening there, which sends a bound that
  // is still moving straight to its extreme, makes the analysis terminate.
  bool Widen = To.Index <= From.Index;
  for (auto [Id, Old] : llvm::zip(Carried, *Entry)) {
    Range Joined = Old;
    if (Current[Id].Low < Old.Low)
      Joined.Low = Widen ? INT32_MIN : Current[Id].Low;
    if (Current[Id].High > Old.High)
      Joined.High = Widen ? INT32_MAX : Current[Id].High;
    if (std::exchange(Old, Joined) != Joined)
      Worklist.insert(To.Index);
  }
}

bool RangeAnalysis::solve() {
  if (F.Blocks.size() * Carried.size() > MaxDataflowFacts)
    return false;
  AtEntry[0].emplace(Carried.size());
  Worklist = {0};
  constexpr size_t VisitsPerBlock = 40;
  for (size_t Visits = 0; !Worklist.empty(); ++Visits) {
    if (Visits > VisitsPerBlock * F.Blocks.size())
      return false;
    BasicBlock &B = *F.Blocks[Worklist.extract(Worklist.begin()).value()];
    enter(B);
    if (!llvm::all_of(B.Code,
                      [&](const Instruction &I) { return transfer(I); }))
      continue;
    const Instruction &Last = B.last();
    if (Last.Opcode == Op::Jump)
      joinInto(B, *Last.Next[0]);
    if (Last.Opcode == Op::Branch) {
      withAssumption(Last, true, [&] { joinInto(B, *Last.Next[0]); });
      withAssumption(Last, false, [&] { joinInto(B, *Last.Next[1]); });
    }
  }
  return true;
}

void RangeAnalysis::rewrite(BasicBlock &B) {
  if (!AtEntry[B.Index])
    return;
  enter(B);
  std::vector<Instruction> Kept;
  for (Instruction &I : B.Code) {
    if (I.Opcode == Op::Guard && !isPossible(I, true))
      continue;
    if (I.Opcode == Op::Branch) {
      if (!isPossible(I, false))
        I = {.Opcode = Op::Jump, .Next = {I.Next[0]}};
      else if (!isPossible(I, true))
        I = {.Opcode = Op::Jump, .Next = {I.Next[1]}};
    }
    for (Value &V : I.In)
      if (Range R = rangeOf(V); V.Ty == Type::Int && R.Low == R.High)
        V = Value::integer(R.Low);
    transfer(I);
    Kept.push_back(std::move(I));
  }
  B.Code = std::move(Kept);
}

void lm::ir::propagateRanges(Function &F) {
  RangeAnalysis Analysis(F);
  if (!Analysis.solve())
    return;
  for (auto &B : F.Blocks)
    Analysis.rewrite(*B);
}
