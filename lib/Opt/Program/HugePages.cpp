// Global merging, for the sake of huge pages (superpages), which save page
// faults and TLB misses. Arrays of moderate size are gathered into one block,
// and the kernel is asked for huge pages under it when the program starts.
//
//   int a[2000000], b[2000000];    =>    block = { padding, a, b, padding };
//                                        main() { advise(block); ... }
//
// With a huge page of padding at each end, every element is on a whole huge
// page wherever the block is loaded. Aligning each array instead would pad the
// executable, and would make the arrays compete for the same cache sets. In the
// block they are staggered, which is the inter-variable padding of Rivera and
// Tseng, "Data Transformations for Eliminating Conflict Misses" (1998).
//
// This file decides which arrays may be moved, and Analysis/HugePageCost.h
// which are worth it. AdviseSweeps.cpp serves those that are too large.
//
// Preconditions: this comes last, since it hides which array is which.

#include "Program/HugePages.h"
#include "Analysis/HugePageCost.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

CallInst *decaf::adviseHugePages(IRBuilderBase &B, Value *Start, Value *Size) {
  return B.CreateCall(
      declareRuntime(*B.GetInsertBlock()->getModule(),
                     "decaf_advise_huge_pages",
                     FunctionType::get(B.getVoidTy(),
                                       {B.getPtrTy(), B.getInt64Ty()}, false)),
      {Start, Size});
}

/// Whether Global may become a part of a block of zeros in the small code
/// model. A variable of C code or of edited IR may need a symbol, a section or
/// a place of its own. Pinned has those that 'llvm.used' keeps.
static bool canGather(const GlobalVariable &Global,
                      ArrayRef<GlobalValue *> Pinned) {
  if (!Global.hasInitializer() || !Global.getInitializer()->isNullValue())
    return false;
  bool NeedsSymbol = !Global.hasLocalLinkage() ||
                     Global.hasAttribute(CVariableAttribute) ||
                     is_contained(Pinned, &Global);
  bool NeedsPlace = Global.getCodeModel() || Global.hasSection() ||
                    Global.isThreadLocal() || Global.getAddressSpace() != 0 ||
                    Global.getAlign().valueOrOne() > PageSize;
  return !NeedsSymbol && !NeedsPlace;
}

namespace {

/// Where the arrays lie in the block, which starts with a huge page of padding.
struct BlockLayout {
  void append(GlobalVariable &Array);

  SmallVector<std::pair<GlobalVariable *, uint64_t>> Offsets;
  /// The offset just past the last array.
  uint64_t End = HugePageSize;
  /// That of the block, which must be at least that of each array.
  Align Alignment = Align(CacheLineSize);
};

} // namespace

void BlockLayout::append(GlobalVariable &Array) {
  // Each array starts a few cache lines further into a page than the last, so
  // that elements with the same subscript fall in different cache sets.
  constexpr uint64_t Stagger = 5 * CacheLineSize;
  uint64_t Offset =
      alignTo(End, PageSize) + (Offsets.size() * Stagger) % PageSize;
  // LLVM may have raised an array's alignment, and its accesses rely on that.
  Align Own = Array.getPointerAlignment(Array.getDataLayout());
  Offset = alignTo(Offset, Own);
  Alignment = std::max(Alignment, Own);
  Offsets.emplace_back(&Array, Offset);
  End = Offset + Array.getDataLayout().getTypeAllocSize(Array.getValueType());
}

/// Replaces the arrays by the parts of a block, and has main give the advice.
static void gather(Module &M, const BlockLayout &Layout) {
  Function *Main = M.getFunction("main");
  checkPrecondition(Main && !Main->isDeclaration(), "a program with '@main'");
  IRBuilder<> B(&*Main->getEntryBlock().getFirstInsertionPt());
  uint64_t Size = Layout.End + HugePageSize;
  Type *Bytes = ArrayType::get(B.getInt8Ty(), Size);
  auto *Block = new GlobalVariable(
      M, Bytes, /*isConstant=*/false, GlobalValue::InternalLinkage,
      Constant::getNullValue(Bytes), "large.arrays");
  Block->setAlignment(Layout.Alignment);
  for (auto [Array, Offset] : Layout.Offsets) {
    Block->copyMetadata(Array, Offset);
    Array->replaceAllUsesWith(
        B.CreateInBoundsPtrAdd(Block, B.getInt64(Offset)));
    Array->eraseFromParent();
  }
  CallInst *Advice = adviseHugePages(B, Block, B.getInt64(Size));
  remark("hugepages", Advice->getDebugLoc(), *Main,
         "the large arrays are put on huge pages");
}

PreservedAnalyses HugePages::run(Module &M, ModuleAnalysisManager &) {
  SmallVector<GlobalValue *> Pinned;
  for (bool CompilerUsed : {false, true})
    collectUsedGlobalVariables(M, Pinned, CompilerUsed);
  GatheringCost Cost;
  BlockLayout Layout;
  for (GlobalVariable &Global : M.globals()) {
    if (canGather(Global, Pinned) && Cost.pays(Global)) {
      Cost.charge(Global);
      Layout.append(Global);
    }
  }
  if (Layout.Offsets.empty() || !Cost.isWorthABlock(Layout.End - HugePageSize))
    return PreservedAnalyses::all();
  gather(M, Layout);
  return PreservedAnalyses::none();
}
