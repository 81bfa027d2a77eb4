// Finds the range of each integer variable at each point, by abstract
// interpretation. That proves checks safe, decides branches, and carries
// constants from block to block.

#include "IR.h"

#include <set>

using namespace decaf;
using namespace decaf::lm::ir;

namespace {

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
      : F(F), Carried(F.variablesAcrossBlocks()), Now(F.Variables.size()),
        AtEntry(F.Blocks.size()) {
    llvm::erase_if(Carried, [&](VariableId Id) {
      return !F.Variables[Id].Ty->is(Type::Int);
    });
    for (auto [Id, Var] : llvm::enumerate(F.Variables))
      if (Var.isGlobal())
        Globals.push_back(Id);
  }

  /// Returns false if the function is too large to analyze.
  bool solve();
  void rewrite(BasicBlock &B);

private:
  Range rangeOf(Value V) const {
    return V.IsConstant ? Range{V.Bits, V.Bits} : Now[V.id()];
  }
  void enter(const BasicBlock &B);
  bool step(const Instruction &I);
  bool assume(const Instruction &Test, bool Outcome);
  bool isPossible(const Instruction &Test, bool Outcome);
  template <typename Action>
  bool supposing(const Instruction &Test, bool Outcome, Action Act);
  void flow(const BasicBlock &From, const BasicBlock &To);

  Function &F;
  std::vector<VariableId> Carried, Globals;
  /// By variable, at the current point.
  std::vector<Range> Now;
  /// By block, for the carried variables. Absent until a path gets there.
  std::vector<std::optional<std::vector<Range>>> AtEntry;
  std::set<unsigned> Pending;
};

} // namespace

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
    int64_t Most =
        std::max({std::abs(B.Low), std::abs(B.High), int64_t{1}}) - 1;
    return {std::clamp<int64_t>(A.Low, -Most, 0),
            std::clamp<int64_t>(A.High, 0, Most)};
  }
  }
}

/// Narrows A and B to the values for which 'A Operator B' can hold.
static void narrow(BinaryOp Operator, Range &A, Range &B) {
  auto Below = [](Range &Lower, Range &Upper, int Gap) {
    Lower.High = std::min(Lower.High, Upper.High - Gap);
    Upper.Low = std::max(Upper.Low, Lower.Low + Gap);
  };
  switch (Operator) {
  case BinaryOp::Less:
  case BinaryOp::LessEqual:
    return Below(A, B, Operator == BinaryOp::Less);
  case BinaryOp::Greater:
  case BinaryOp::GreaterEqual:
    return Below(B, A, Operator == BinaryOp::Greater);
  case BinaryOp::Equal:
    A = B = {std::max(A.Low, B.Low), std::min(A.High, B.High)};
    return;
  default:
    if (B.Low == B.High)
      A = {A.Low + (A.Low == B.Low), A.High - (A.High == B.Low)};
  }
}

/// Goes on as if Test had this outcome. Returns false if it cannot have.
bool RangeAnalysis::assume(const Instruction &Test, bool Outcome) {
  if (Test.In[0].Ty != Type::Int)
    return true;
  std::array Ranges = {rangeOf(Test.In[0]), rangeOf(Test.In[1])};
  narrow(Outcome ? Test.Operator : negated(Test.Operator), Ranges[0],
         Ranges[1]);
  if (Ranges[0].isEmpty() || Ranges[1].isEmpty())
    return false;
  for (auto [V, R] : llvm::zip(Test.In, Ranges))
    if (!V.IsConstant)
      Now[V.id()] = R;
  return true;
}

/// Runs Act under an assumption, if that is possible, and then takes it back.
template <typename Action>
bool RangeAnalysis::supposing(const Instruction &Test, bool Outcome,
                              Action Act) {
  std::array Before = {rangeOf(Test.In[0]), rangeOf(Test.In[1])};
  if (!assume(Test, Outcome))
    return false;
  Act();
  for (auto [V, R] : llvm::zip(Test.In, Before))
    if (!V.IsConstant)
      Now[V.id()] = R;
  return true;
}

bool RangeAnalysis::isPossible(const Instruction &Test, bool Outcome) {
  return supposing(Test, Outcome, [] {});
}

void RangeAnalysis::enter(const BasicBlock &B) {
  for (auto [Id, R] : llvm::zip(Carried, *AtEntry[B.Index]))
    Now[Id] = R;
}

/// Returns false if control cannot get past I.
bool RangeAnalysis::step(const Instruction &I) {
  if (I.Opcode == Op::Guard)
    return assume(I, false);
  if (I.Opcode == Op::Call)
    for (VariableId Id : Globals)
      Now[Id] = {};
  if (!I.Out || I.Out->Ty != Type::Int)
    return true;
  Range Result;
  if (I.Opcode == Op::Copy)
    Result = rangeOf(I.In[0]);
  else if (I.Opcode == Op::Binary)
    Result = apply(I.Operator, rangeOf(I.In[0]), rangeOf(I.In[1]));
  Now[I.Out->id()] = Result;
  return true;
}

void RangeAnalysis::flow(const BasicBlock &From, const BasicBlock &To) {
  auto &Entry = AtEntry[To.Index];
  if (!Entry) {
    Entry.emplace();
    for (VariableId Id : Carried)
      Entry->push_back(Now[Id]);
    Pending.insert(To.Index);
    return;
  }
  // Every cycle has a backward jump. Giving up there on any bound that is
  // still moving makes the analysis end.
  bool Widen = To.Index <= From.Index;
  for (auto [Id, Old] : llvm::zip(Carried, *Entry)) {
    Range Joined = Old;
    if (Now[Id].Low < Old.Low)
      Joined.Low = Widen ? INT32_MIN : Now[Id].Low;
    if (Now[Id].High > Old.High)
      Joined.High = Widen ? INT32_MAX : Now[Id].High;
    if (std::exchange(Old, Joined) != Joined)
      Pending.insert(To.Index);
  }
}

bool RangeAnalysis::solve() {
  if (F.Blocks.size() * Carried.size() > MaxDataflowFacts)
    return false;
  AtEntry[0].emplace(Carried.size());
  Pending = {0};
  constexpr size_t VisitsPerBlock = 40;
  for (size_t Visits = 0; !Pending.empty(); ++Visits) {
    if (Visits > VisitsPerBlock * F.Blocks.size())
      return false;
    BasicBlock &B = *F.Blocks[Pending.extract(Pending.begin()).value()];
    enter(B);
    if (!llvm::all_of(B.Code, [&](const Instruction &I) { return step(I); }))
      continue;
    const Instruction &Last = B.last();
    if (Last.Opcode == Op::Jump)
      flow(B, *Last.Next[0]);
    if (Last.Opcode == Op::Branch)
      for (bool Outcome : {true, false})
        supposing(Last, Outcome, [&] { flow(B, *Last.Next[!Outcome]); });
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
    for (bool Outcome : {true, false})
      if (I.Opcode == Op::Branch && !isPossible(I, !Outcome))
        I = {.Opcode = Op::Jump, .Next = {I.Next[!Outcome]}};
    for (Value &V : I.In)
      if (Range R = rangeOf(V); V.Ty == Type::Int && R.Low == R.High)
        V = Value::integer(R.Low);
    step(I);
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
