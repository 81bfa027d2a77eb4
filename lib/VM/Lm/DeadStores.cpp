// Dead store elimination and copy coalescing, by live-variable analysis. See
// Aho, Lam, Sethi and Ullman, "Compilers: Principles, Techniques, and Tools".
//
//   u = a * b
//   t = a + b      =>     x = a + b
//   x = t                 write x
//   write x
//
// A variable is live where its value may yet be read. Here u is not live after
// its assignment, which is therefore removed. Nor is t after the copy, so the
// sum can go straight into x.
//
// The analysis runs backwards, and iterates to a fixed point. A read by an
// instruction that is itself dead does not count (strong liveness), so a
// variable that only feeds itself, as in 'n = n + 1', is dead too. A global is
// always live, since another function may read it.

#include "IR.h"

#include "llvm/ADT/BitVector.h"

using namespace decaf;
using namespace decaf::lm::ir;
using llvm::BitVector;

namespace {

class Liveness {
public:
  explicit Liveness(Function &F);
  /// Removes the dead stores of B, and coalesces its copies.
  void sweep(BasicBlock &B);

private:
  /// Sets Live to what is live at the end of B.
  void startAtEndOf(const BasicBlock &B);
  /// Moves Live from after I to before it.
  void stepBack(const Instruction &I);
  bool isLive(Value V) const {
    return Live[V.id()] || F.Variables[V.id()].isGlobal();
  }
  /// Fills in LiveIn. Returns false if it finds no fixed point in time.
  bool solve();

  Function &F;
  /// The variables that may carry a value from one block to another.
  std::vector<VariableId> Carried;
  /// By block, which of the carried variables are live at its entry. Empty if
  /// the analysis gave up, and all of them must count as live everywhere.
  std::vector<BitVector> LiveIn;
  /// By variable, at the current point.
  BitVector Live;
};

} // namespace

Liveness::Liveness(Function &F)
    : F(F), Carried(F.variablesAcrossBlocks()), Live(F.Variables.size()) {
  if (F.Blocks.size() * Carried.size() <= MaxDataflowFacts && solve())
    return;
  LiveIn.clear();
  for (VariableId Id : Carried)
    Live.set(Id);
}

void Liveness::startAtEndOf(const BasicBlock &B) {
  for (auto [Position, Id] : llvm::enumerate(Carried))
    Live[Id] = llvm::any_of(B.successors(),
                            [&, At = Position](const BasicBlock *Next) {
                              return LiveIn[Next->Index][At];
                            });
}

void Liveness::stepBack(const Instruction &I) {
  if (I.Out && I.isPure() && !isLive(*I.Out))
    return;
  if (I.Out)
    Live.reset(I.Out->id());
  for (Value V : I.In)
    if (!V.IsConstant)
      Live.set(V.id());
}

bool Liveness::solve() {
  LiveIn.assign(F.Blocks.size(), BitVector(Carried.size()));
  // A fact crosses one backward jump in each iteration.
  constexpr unsigned MaxIterations = 30;
  for (unsigned Iteration = 0; Iteration < MaxIterations; ++Iteration) {
    bool Changed = false;
    for (auto &B : llvm::reverse(F.Blocks)) {
      startAtEndOf(*B);
      for (const Instruction &I : llvm::reverse(B->Code))
        stepBack(I);
      for (auto [Position, Id] : llvm::enumerate(Carried)) {
        Changed |= LiveIn[B->Index][Position] != Live[Id];
        LiveIn[B->Index][Position] = Live[Id];
      }
    }
    if (!Changed)
      return true;
  }
  return false;
}

void Liveness::sweep(BasicBlock &B) {
  bool IsExact = !LiveIn.empty();
  // Without the analysis, what this block assigns to must be made live again
  // for the next block.
  SmallVector<VariableId> Assigned;
  if (IsExact)
    startAtEndOf(B);

  std::vector<Instruction> Kept;
  for (size_t At = B.Code.size(); At-- > 0;) {
    Instruction &I = B.Code[At];
    if (I.Out && !isLive(*I.Out) && I.isPure())
      continue;
    if (I.Out && !isLive(*I.Out) && I.Opcode == Op::Call)
      I.Out.reset();
    // The instruction before can write the copy's destination itself.
    if (I.Opcode == Op::Copy && At > 0 && B.Code[At - 1].Out == I.In[0] &&
        !isLive(I.In[0])) {
      B.Code[At - 1].Out = I.Out;
      continue;
    }
    if (!IsExact && I.Out)
      Assigned.push_back(I.Out->id());
    stepBack(I);
    Kept.push_back(std::move(I));
  }
  B.Code.assign(Kept.rbegin(), Kept.rend());
  for (VariableId Id : Assigned)
    Live.set(Id);
}

void lm::ir::removeDeadStores(Function &F) {
  Liveness Analysis(F);
  for (auto &B : F.Blocks)
    Analysis.sweep(*B);
}
