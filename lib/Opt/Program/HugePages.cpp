// Puts large arrays on huge pages, which saves page faults and TLB misses. One
// touch then costs 2 MiB, so that must not happen to a huge, sparse array.
//
// Arrays of moderate size are gathered into one block with a huge page of
// padding at each end, so that every element is on a whole huge page wherever
// the block is loaded. Aligning each array instead would pad the executable,
// and would make the arrays compete for the same cache sets.
//
// Of a larger array, only the part that a loop is about to fill gets them.

#include "Analysis/Affine.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

static constexpr uint64_t HugePage = 2 << 20, Page = 4096;
static constexpr uint64_t SmallestGathered = 256 << 10,
                          LargestGathered = 8 << 20;
/// The most memory that gathering can waste.
static constexpr uint64_t MostGathered = 32 << 20;

static uint64_t sizeOf(const GlobalVariable &Global) {
  return Global.getDataLayout().getTypeAllocSize(Global.getValueType());
}

static CallInst *advise(IRBuilder<> &B, Value *Start, Value *Size) {
  return B.CreateCall(
      declareRuntime(*B.GetInsertBlock()->getModule(),
                     "decaf_advise_huge_pages",
                     FunctionType::get(B.getVoidTy(),
                                       {B.getPtrTy(), B.getInt64Ty()}, false)),
      {Start, Size});
}

/// Advises before Outer, if the nest stores to most pages of a known range.
static bool adviseSweep(StoreInst &Store, const Loop &Outer, const Loop &Inner,
                        ScalarEvolution &SE) {
  if (!Outer.isLoopSimplifyForm() || !onlyExit(Outer))
    return false;
  AffineAnalysis Forms(Outer, Inner, SE);
  std::optional<Affine> Form = Forms.formOf(Store.getPointerOperand());
  const SCEV *Columns = SE.getBackedgeTakenCount(&Inner),
             *Rows = SE.getBackedgeTakenCount(&Outer);
  if (!Form || !Forms.isKnownBefore(Columns) || !Forms.isKnownBefore(Rows))
    return false;

  IRBuilder<> B(Outer.getLoopPreheader()->getTerminator());
  auto Expander = makeExpander<SCEVExpander>(SE, "sweep");
  auto Expand = [&](const SCEV *S) {
    Value *V =
        B.CreateFreeze(Expander.expandCodeFor(S, nullptr, B.GetInsertPoint()));
    return V->getType()->isPointerTy() ? V : B.CreateZExt(V, B.getInt64Ty());
  };
  Value *Step = Expand(Form->Down), *RowStep = Expand(Form->Across);
  Value *Row = B.CreateMul(Step, Expand(Columns));
  Value *IsDense =
      B.CreateAnd(B.CreateICmpULE(Step, B.getInt64(Page)),
                  B.CreateICmpULE(RowStep, B.CreateAdd(B.CreateShl(Row, 1),
                                                       B.getInt64(Page))));
  Value *Size = B.CreateAdd(Row, B.CreateMul(RowStep, Expand(Rows)));
  advise(B, Expand(Form->Base), B.CreateSelect(IsDense, Size, B.getInt64(0)));
  remark("hugepages", Outer.getStartLoc(), *Store.getFunction(),
         "what this loop fills is put on huge pages");
  return true;
}

PreservedAnalyses AdviseSweeps::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  for (const Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    if (!L->isInnermost() || !onlyExit(*L) || isFallback(*L))
      continue;
    SmallPtrSet<const Value *, 4> Seen;
    for (BasicBlock *Block : L->blocks()) {
      for (Instruction &I : *Block) {
        auto *Store = dyn_cast<StoreInst>(&I);
        const auto *Array =
            Store ? dyn_cast<GlobalVariable>(
                        getUnderlyingObject(Store->getPointerOperand()))
                  : nullptr;
        if (!Array || sizeOf(*Array) <= LargestGathered ||
            !AM.getResult<DominatorTreeAnalysis>(F).dominates(
                Block, L->getLoopLatch()) ||
            !Seen.insert(Array).second)
          continue;
        ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
        const Loop *Outer = L->getParentLoop();
        // Deeper in a nest, the advice would be repeated too often.
        Changed |= (Outer && L->getLoopDepth() <= 3 &&
                    adviseSweep(*Store, *Outer, *L, SE)) ||
                   (L->getLoopDepth() <= 2 && adviseSweep(*Store, *L, *L, SE));
      }
    }
  }
  return preservedIf(!Changed);
}

PreservedAnalyses HugePages::run(Module &M, ModuleAnalysisManager &) {
  constexpr uint64_t CacheLine = 64;
  SmallVector<std::pair<GlobalVariable *, uint64_t>> Offsets;
  uint64_t End = HugePage;
  for (GlobalVariable &Global : M.globals()) {
    uint64_t Size = Global.hasInitializer() ? sizeOf(Global) : 0;
    if (Global.hasAttribute(CVariableAttribute) || Size < SmallestGathered ||
        Size > LargestGathered || End + Size > MostGathered ||
        !Global.getInitializer()->isNullValue())
      continue;
    // Elements with the same subscript fall in different sets this way.
    End = alignTo(End, Page) + (Offsets.size() * 5 * CacheLine) % Page;
    Offsets.emplace_back(&Global, End);
    End += Size;
  }
  if (End < 2 * HugePage)
    return PreservedAnalyses::all();

  IRBuilder<> B(&*M.getFunction("main")->getEntryBlock().getFirstInsertionPt());
  Type *Bytes = ArrayType::get(B.getInt8Ty(), End + HugePage);
  auto *Block = new GlobalVariable(
      M, Bytes, /*isConstant=*/false, GlobalValue::InternalLinkage,
      Constant::getNullValue(Bytes), "large.arrays");
  Block->setAlignment(Align(CacheLine));
  for (auto [Array, Offset] : Offsets) {
    Block->copyMetadata(Array, Offset);
    Array->replaceAllUsesWith(
        B.CreateInBoundsPtrAdd(Block, B.getInt64(Offset)));
    Array->eraseFromParent();
  }
  CallInst *Advice = advise(B, Block, B.getInt64(End + HugePage));
  remark("hugepages", Advice->getDebugLoc(), *Advice->getFunction(),
         "the large arrays are put on huge pages");
  return PreservedAnalyses::none();
}
