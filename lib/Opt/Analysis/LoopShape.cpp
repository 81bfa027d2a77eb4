#include "Analysis/LoopShape.h"

#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/CFG.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

unsigned decaf::instructionCount(const Loop &L) {
  unsigned Count = 0;
  for (const BasicBlock *Block : L.blocks())
    Count += Block->size();
  return Count;
}

SmallVector<CheckInst *> decaf::checksIn(const Loop &L) {
  SmallVector<CheckInst *> Checks;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (auto *Check = dyn_cast<CheckInst>(&I))
        Checks.push_back(Check);
  return Checks;
}

SmallVector<Instruction *> decaf::accessesIn(const Loop &L) {
  SmallVector<Instruction *> Accesses;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (I.mayReadOrWriteMemory())
        Accesses.push_back(&I);
  return Accesses;
}

bool decaf::isReducible(Loop &L, const LoopInfo &Loops) {
  LoopBlocksRPO Order(&L);
  Order.perform(&Loops);
  return !containsIrreducibleCFG<const BasicBlock *>(Order, Loops);
}

bool decaf::makesCalls(const Loop &L) {
  return any_of(L.blocks(), [](const BasicBlock *Block) {
    return any_of(*Block, [](const Instruction &I) {
      return isa<CallInst>(I) && !isa<IntrinsicInst, CheckInst>(I);
    });
  });
}

bool decaf::callsItself(const Function &F) {
  return any_of(F.users(), [&](const User *U) {
    return isa<CallInst>(U) && cast<CallInst>(U)->getFunction() == &F;
  });
}

BranchInst *decaf::onlyExit(const Loop &L) {
  BasicBlock *Latch = L.getLoopLatch();
  if (!Latch || L.getExitingBlock() != Latch)
    return nullptr;
  return dyn_cast<BranchInst>(Latch->getTerminator());
}

bool decaf::isPlainLoop(const Loop &L) {
  return onlyExit(L) && !makesCalls(L) && checksIn(L).empty() &&
         isFromSource(L) && instructionCount(L) <= limits::LargestReshaped;
}

Value *decaf::firstValueOf(PHINode &Phi, const Loop &L) {
  return Phi.getIncomingValueForBlock(L.getLoopPreheader());
}

Value *decaf::nextValueOf(PHINode &Phi, const Loop &L) {
  return Phi.getIncomingValueForBlock(L.getLoopLatch());
}

Value *decaf::throughExits(Value *V) {
  while (isa<PHINode>(V) && cast<PHINode>(V)->getNumIncomingValues() == 1)
    V = cast<PHINode>(V)->getIncomingValue(0);
  return V;
}

static constexpr std::pair<LoopOrigin, const char *> OriginMarks[] = {
    {LoopOrigin::CheckedCopy, "decaf.loop.fallback"},
    {LoopOrigin::SerialCopy, "decaf.loop.serial"},
    {LoopOrigin::Rescheduled, "decaf.loop.rescheduled"}};

void decaf::setOrigin(Loop &Nest, LoopOrigin Origin) {
  for (auto [Marked, Mark] : OriginMarks)
    if (Marked == Origin)
      for (Loop *L : Nest.getLoopsInPreorder())
        addStringMetadataToLoop(L, Mark, 1);
}

LoopOrigin decaf::originOf(const Loop &L) {
  for (auto [Origin, Mark] : OriginMarks)
    if (getBooleanLoopAttribute(&L, Mark))
      return Origin;
  return LoopOrigin::Source;
}
