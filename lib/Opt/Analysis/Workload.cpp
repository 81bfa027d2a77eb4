#include "Analysis/Workload.h"

#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/CFG.h"

using namespace llvm;
using namespace decaf;

Workload Workload::operator+(const Workload &Other) const {
  return {Instructions + Other.Instructions, Loops + Other.Loops,
          std::max(Depth, Other.Depth)};
}

uint64_t Workload::work() const {
  return Instructions * (Loops + limits::LoopsForScalarPasses);
}

bool Workload::fits(uint64_t MostWork) const {
  return work() <= MostWork && Depth <= limits::DeepestLoop;
}

/// The number of instructions in Block, where a large switch, phi or call
/// counts as one more for each two operands.
static unsigned sizeOf(const BasicBlock &Block) {
  constexpr unsigned MostUsualOperands = 8;
  unsigned Size = 0;
  for (const Instruction &I : Block) {
    ++Size;
    if (I.getNumOperands() > MostUsualOperands)
      Size += I.getNumOperands() / 2;
  }
  return Size;
}

BlockOrder::BlockOrder(Function &F) {
  for (BasicBlock &Block : F) {
    Positions[&Block] = Blocks.size();
    Blocks.push_back(&Block);
    Sizes.push_back(sizeOf(Block));
  }
  SmallVector<std::pair<const BasicBlock *, const BasicBlock *>> BackEdges;
  FindFunctionBackedges(F, BackEdges);
  for (auto [Latch, Header] : BackEdges) {
    unsigned &End = LoopEnds[Positions.at(Header)];
    End = std::max(End, Positions.at(Latch));
  }
}

void BlockOrder::count(unsigned Position, Workload &Sum,
                       SmallVectorImpl<unsigned> &Ends) const {
  while (!Ends.empty() && Ends.back() < Position)
    Ends.pop_back();
  if (auto Loop = LoopEnds.find(Position); Loop != LoopEnds.end()) {
    Ends.push_back(Loop->second);
    ++Sum.Loops;
  }
  Sum.Instructions += Sizes[Position];
  Sum.Depth = std::max<unsigned>(Sum.Depth, Ends.size());
}

Workload BlockOrder::total() const {
  Workload Sum;
  SmallVector<unsigned> Ends;
  for (unsigned Position = 0; Position < Blocks.size(); ++Position)
    count(Position, Sum, Ends);
  return Sum;
}
