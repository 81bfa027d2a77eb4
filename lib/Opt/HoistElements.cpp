// Reads an element before a loop that reads it in every round and never writes
// its array. LLVM cannot, because the read must wait for its check.
//
// We know each array's size, so the early read can be kept inside the array
// whatever the subscript is. The check stays where it was: if it passes, the
// early read had the right element, and if it fails, nothing uses the value.
//
// This matters most where the element is part of a subscript or a guard, as in
// 'best[j - weight[i]]', which can only then be tested ahead of the loop.

#include "LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/Analysis/Utils/Local.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;
using namespace decaf;

static bool mayWrite(const Loop &L, const Value *Array, AAResults &Aliases) {
  MemoryLocation Whole = MemoryLocation::getBeforeOrAfter(Array);
  return any_of(L.blocks(), [&](const BasicBlock *Block) {
    return any_of(*Block, [&](const Instruction &I) {
      return I.mayWriteToMemory() && isModSet(Aliases.getModRefInfo(&I, Whole));
    });
  });
}

static bool hoist(LoadInst &Load, Loop &L, AAResults &Aliases) {
  SmallVector<GEPOperator *> Subscripts;
  Value *Array = Load.getPointerOperand();
  if (!L.isLoopInvariant(Array))
    return false;
  for (; isa<GEPOperator>(Array);
       Array = Subscripts.back()->getPointerOperand())
    Subscripts.push_back(cast<GEPOperator>(Array));

  const DataLayout &Layout = Load.getDataLayout();
  uint64_t Size = 0, Width = Layout.getTypeStoreSize(Load.getType());
  if (!isa<GlobalVariable, AllocaInst>(Array) ||
      !getObjectSize(Array, Size, Layout, nullptr) || Size < Width ||
      mayWrite(L, Array, Aliases))
    return false;

  IRBuilder<> B(L.getLoopPreheader()->getTerminator());
  Value *Offset = B.getInt64(0);
  for (GEPOperator *Subscript : Subscripts)
    Offset = B.CreateAdd(
        emitGEPOffset(&B, Layout, Subscript, /*NoAssumptions=*/true), Offset);
  Offset = B.CreateBinaryIntrinsic(Intrinsic::umin, B.CreateFreeze(Offset),
                                   B.getInt64(Size - Width));
  // The offset that nothing will use may be any number, so promise no
  // alignment.
  Value *Early =
      B.CreateAlignedLoad(Load.getType(), B.CreateInBoundsPtrAdd(Array, Offset),
                          Align(1), Load.getName());
  remark("elements", Load.getDebugLoc(), *Load.getFunction(),
         "this element is read once, before the loop");
  Load.replaceAllUsesWith(Early);
  Load.eraseFromParent();
  return true;
}

PreservedAnalyses HoistElements::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  AAResults &Aliases = AM.getResult<AAManager>(F);
  // Each candidate costs a walk over its loop.
  constexpr unsigned LargestLoop = 1000;
  for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    if (!L->isInnermost() || !L->getLoopPreheader() || makesCalls(*L) ||
        instructionCount(*L) > LargestLoop)
      continue;
    for (BasicBlock *Block : L->blocks())
      for (Instruction &I : make_early_inc_range(*Block))
        if (auto *Load = dyn_cast<LoadInst>(&I))
          Changed |= hoist(*Load, *L, Aliases);
  }
  return preservedIf(!Changed);
}
