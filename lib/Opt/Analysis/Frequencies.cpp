#include "Analysis/Frequencies.h"
#include "Analysis/LoopShape.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

static double runsPerEntry(const BasicBlock &Block,
                           const BlockFrequencyInfo &Local) {
  return static_cast<double>(Local.getBlockFreq(&Block).getFrequency()) /
         static_cast<double>(Local.getEntryFreq().getFrequency());
}

Frequencies decaf::estimateFrequencies(Module &M, FunctionAnalysisManager &AM) {
  Frequencies Result;
  DenseMap<const Value *, double> Calls;
  CallGraph Graph(M);
  for (CallGraphNode *Node : ReversePostOrderTraversal<CallGraph *>(&Graph)) {
    Function *F = Node->getFunction();
    if (!F || F->isDeclaration())
      continue;
    double Entries = Calls.lookup(F);
    // A function that the runtime or C code can call is taken to run once more.
    if (!F->hasLocalLinkage() || F->hasAddressTaken())
      Entries += 1;
    // A recursion counts as a loop.
    constexpr double Iterations = 32;
    if (callsItself(*F))
      Entries *= Iterations;

    const BlockFrequencyInfo *Local =
        F->hasOptNone() ? nullptr : &AM.getResult<BlockFrequencyAnalysis>(*F);
    for (const BasicBlock &Block : *F) {
      double Runs = Entries;
      if (Local) {
        Runs *= runsPerEntry(Block, *Local);
        Result[&Block] = Runs;
      }
      // A long chain of calls in loops must not reach infinity.
      constexpr double MostRuns = 1e100;
      for (const Instruction &I : Block)
        if (const auto *Call = dyn_cast<CallInst>(&I))
          Calls[Call->getCalledOperand()] += std::min(Runs, MostRuns);
    }
  }
  return Result;
}
