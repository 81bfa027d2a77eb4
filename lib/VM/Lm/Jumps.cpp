// Control-flow simplification and loop inversion. See Muchnick, "Advanced
// Compiler Design and Implementation" (1997), on branch optimizations,
// unreachable-code elimination, straightening and loop inversion.
//
// simplifyJumps() sends a jump to a jump straight to the final target (jump
// threading), removes the blocks that nothing reaches, and merges a block with
// a successor that has no other predecessor (straightening):
//
//   A: x = 1; goto B
//   B: goto C             =>     A: x = 1; write x; return
//   C: write x; return
//
// invertLoops() copies a loop's test to its end, so that an iteration executes
// one branch and no jump:
//
//   Test: if i < n goto Body           Test: if i < n goto Body
//         else goto Exit                     else goto Exit
//   Body: i = i + 1             =>     Body: i = i + 1
//         goto Test                          if i < n goto Body
//                                            else goto Exit

#include "IR.h"

using namespace decaf;
using namespace decaf::lm::ir;

/// Also turns a branch with equal targets into a jump, and a jump to a return
/// into that return.
static void threadJumps(Function &F) {
  // Going backwards, a chain of forward jumps is already short when it is met.
  // The bound ends the walk around an empty endless loop.
  constexpr unsigned MaxHops = 8;
  for (auto &B : llvm::reverse(F.Blocks)) {
    Instruction &Last = B->last();
    for (BasicBlock *&Next : Last.Next)
      for (unsigned Hops = 0;
           Hops < MaxHops && Next->Code[0].Opcode == Op::Jump; ++Hops)
        Next = Next->last().Next[0];
    if (Last.Opcode == Op::Branch && Last.Next[0] == Last.Next[1])
      Last = {.Opcode = Op::Jump, .Next = {Last.Next[0]}};
    else if (Last.Opcode == Op::Jump &&
             Last.Next[0]->Code[0].Opcode == Op::Return)
      Last = Instruction(Last.Next[0]->last());
  }
}

static void removeUnreachable(Function &F) {
  std::vector<bool> Reached(F.Blocks.size());
  std::vector<const BasicBlock *> Pending = {F.Blocks[0].get()};
  while (!Pending.empty()) {
    const BasicBlock *B = Pending.back();
    Pending.pop_back();
    if (!Reached[B->Index])
      llvm::append_range(Pending, B->successors());
    Reached[B->Index] = true;
  }
  llvm::erase_if(F.Blocks, [&](const auto &B) { return !Reached[B->Index]; });
  for (auto [Index, B] : llvm::enumerate(F.Blocks))
    B->Index = Index;
}

/// Appends to a block a later one that only it jumps to. That is left empty and
/// unreachable.
static void mergeBlocks(Function &F) {
  std::vector<unsigned> Predecessors = F.countPredecessors();
  for (auto &B : F.Blocks) {
    while (!B->Code.empty() && B->last().Opcode == Op::Jump) {
      BasicBlock *Next = B->last().Next[0];
      if (Next->Index <= B->Index || Predecessors[Next->Index] != 1)
        break;
      B->Code.pop_back();
      llvm::append_range(B->Code, std::exchange(Next->Code, {}));
    }
  }
}

void lm::ir::simplifyJumps(Function &F) {
  threadJumps(F);
  removeUnreachable(F);
  mergeBlocks(F);
  removeUnreachable(F);
}

// This does not look for loops. Any jump to a short block that ends in a branch
// is replaced by a copy of that block (tail duplication), unless the block
// comes next, where the jump costs nothing.
void lm::ir::invertLoops(Function &F) {
  constexpr size_t LongestTest = 12;
  for (auto &B : F.Blocks) {
    if (B->last().Opcode != Op::Jump)
      continue;
    BasicBlock *Test = B->last().Next[0];
    if (Test->last().Opcode != Op::Branch || Test->Code.size() > LongestTest ||
        Test->Index == B->Index + 1)
      continue;
    B->Code.pop_back();
    llvm::append_range(B->Code, Test->Code);
  }
}
