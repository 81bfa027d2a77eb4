// Puts the large arrays on huge pages, which saves page faults and TLB misses.
//
// They are gathered into one block with a huge page of padding at each end, so
// that every element is on a whole huge page wherever the block is loaded.
// Aligning each array instead would pad the executable, and would make the
// arrays compete for the same cache sets.

#include "Passes.h"
#include "Remarks.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

static constexpr uint64_t HugePage = 2 << 20;
static constexpr uint64_t LargeArray = 256 << 10;
/// A program with more probably touches little of it, and would pay for whole
/// huge pages of zeros.
static constexpr uint64_t MostInAll = 1 << 30;

PreservedAnalyses HugePages::run(Module &M, ModuleAnalysisManager &) {
  constexpr uint64_t CacheLine = 64, Page = 4096;
  SmallVector<std::pair<GlobalVariable *, uint64_t>> Offsets;
  uint64_t End = HugePage;
  for (GlobalVariable &Global : M.globals()) {
    uint64_t Size = M.getDataLayout().getTypeAllocSize(Global.getValueType());
    if (Size < LargeArray || !Global.getInitializer()->isNullValue())
      continue;
    // Elements with the same subscript fall in different sets this way.
    End = alignTo(End, Page) + (Offsets.size() * 5 * CacheLine) % Page;
    Offsets.emplace_back(&Global, End);
    End += Size;
  }
  if (End < 2 * HugePage || End > MostInAll)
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
  CallInst *Advice = B.CreateCall(
      declareRuntime(M, "decaf_advise_huge_pages",
                     FunctionType::get(B.getVoidTy(),
                                       {B.getPtrTy(), B.getInt64Ty()}, false)),
      {Block, B.getInt64(End + HugePage)});
  remark("hugepages", Advice->getDebugLoc(), *Advice->getFunction(),
         "the large arrays are put on huge pages");
  return PreservedAnalyses::none();
}
