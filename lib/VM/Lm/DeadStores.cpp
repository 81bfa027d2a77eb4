// Liveness, and the two things that it allows: dropping an assignment that
// nothing reads, and turning 't = a + b; x = t' into 'x = a + b'.

#include "IR.h"

#include "llvm/ADT/BitVector.h"

using namespace decaf;
using namespace decaf::lm::ir;
using llvm::BitVector;

namespace {

class Liveness {
public:
  explicit Liveness(Function &F);
  void sweep(BasicBlock &B);

private:
  /// Sets Live to what is live at the end of B.
  void leave(const BasicBlock &B);
  /// Moves Live from after I to before it.
  void stepBack(const Instruction &I);
  bool isLive(Value V) const {
    return Live[V.id()] || F.Variables[V.id()].isGlobal();
  }
  bool solve();

  Function &F;
  std::vector<VariableId> Carried;
  /// By block, for the carried variables. Empty if all must count as live.
  std::vector<BitVector> AtEntry;
  /// By variable, at the current point.
  BitVector Live;
};

} // namespace

Liveness::Liveness(Function &F)
    : F(F), Carried(F.variablesAcrossBlocks()), Live(F.Variables.size()) {
  if (F.Blocks.size() * Carried.size() <= MaxDataflowFacts && solve())
    return;
  AtEntry.clear();
  for (VariableId Id : Carried)
    Live.set(Id);
}

void Liveness::leave(const BasicBlock &B) {
  for (auto [Position, Id] : llvm::enumerate(Carried))
    Live[Id] = llvm::any_of(B.successors(),
                            [&, At = Position](const BasicBlock *Next) {
                              return AtEntry[Next->Index][At];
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
  AtEntry.assign(F.Blocks.size(), BitVector(Carried.size()));
  // A fact crosses one backward jump in each round.
  constexpr unsigned MaxIterations = 30;
  for (unsigned Iteration = 0; Iteration < MaxIterations; ++Iteration) {
    bool Changed = false;
    for (auto &B : llvm::reverse(F.Blocks)) {
      leave(*B);
      for (const Instruction &I : llvm::reverse(B->Code))
        stepBack(I);
      for (auto [Position, Id] : llvm::enumerate(Carried)) {
        Changed |= AtEntry[B->Index][Position] != Live[Id];
        AtEntry[B->Index][Position] = Live[Id];
      }
    }
    if (!Changed)
      return true;
  }
  return false;
}

void Liveness::sweep(BasicBlock &B) {
  bool IsExact = !AtEntry.empty();
  SmallVector<VariableId> Revive;
  if (IsExact)
    leave(B);

  std::vector<Instruction> Kept;
  for (size_t At = B.Code.size(); At-- > 0;) {
    Instruction &I = B.Code[At];
    if (I.Out && !isLive(*I.Out) && I.isPure())
      continue;
    if (I.Out && !isLive(*I.Out) && I.Opcode == Op::Call)
      I.Out.reset();
    if (I.Opcode == Op::Copy && At > 0 && B.Code[At - 1].Out == I.In[0] &&
        !isLive(I.In[0])) {
      B.Code[At - 1].Out = I.Out;
      continue;
    }
    if (!IsExact && I.Out)
      Revive.push_back(I.Out->id());
    stepBack(I);
    Kept.push_back(std::move(I));
  }
  B.Code.assign(Kept.rbegin(), Kept.rend());
  for (VariableId Id : Revive)
    Live.set(Id);
}

void lm::ir::removeDeadStores(Function &F) {
  Liveness Analysis(F);
  for (auto &B : F.Blocks)
    Analysis.sweep(*B);
}
