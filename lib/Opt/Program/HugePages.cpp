// Puts large arrays on huge pages, which saves page faults and TLB misses. One
// touch then costs 2 MiB, so that must not happen to a huge, sparse array.
//
// Arrays of moderate size are gathered into one block with a huge page of
// padding at each end, so that every element is on a whole huge page wherever
// the block is loaded. Aligning each array instead would pad the executable,
// and would make the arrays compete for the same cache sets.
//
// Of a larger array, only the part that a loop is about to fill gets them.
//
// Preconditions: gathering comes last, since it hides which array is which.
// Advice about pages changes no value, whatever its range.

#include "Analysis/Affine.h"
#include "Analysis/BranchFacts.h"
#include "Analysis/LoopShape.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace decaf;

static constexpr uint64_t HugePage = 2 << 20, Page = 4096;
static constexpr uint64_t SmallestGathered = 256 << 10,
                          LargestGathered = 8 << 20;
/// The most memory that gathering can waste on account of one function. A limit
/// for the whole program would make a loop slower in a larger one.
static constexpr uint64_t MostPerFunction = 32 << 20;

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

/// A condition under which Inner runs in every iteration of Outer, and without
/// which it runs in none.
static std::optional<KnownCondition>
entryTestOf(const Loop &Outer, const Loop &Inner,
            const DominatorTree &Dominators) {
  if (Dominators.dominates(Inner.getHeader(), Outer.getLoopLatch()))
    return KnownCondition{ConstantInt::getTrue(Inner.getHeader()->getContext()),
                          true};
  BasicBlock *Entry = Inner.getLoopPreheader(),
             *Before = Entry->getSinglePredecessor();
  if (!Before || !Dominators.dominates(Before, Outer.getLoopLatch()))
    return std::nullopt;
  std::optional<KnownCondition> Guard = conditionOnEdge(*Before, *Entry);
  return Guard && Outer.isLoopInvariant(Guard->Condition) ? Guard
                                                          : std::nullopt;
}

/// Advises before Outer, if the nest stores to most pages of a known range.
static bool adviseSweep(StoreInst &Store, const Loop &Outer, const Loop &Inner,
                        ScalarEvolution &SE, const DominatorTree &Dominators) {
  if (!Outer.isLoopSimplifyForm() || !Inner.isLoopSimplifyForm() ||
      !onlyExit(Outer))
    return false;
  std::optional<KnownCondition> Entry = entryTestOf(Outer, Inner, Dominators);
  if (!Entry)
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
  Value *Step = Expand(Form->InnerStride), *RowStep = Expand(Form->OuterStride);
  Value *Row = B.CreateMul(Step, Expand(Columns));
  Value *IsDense =
      B.CreateAnd(B.CreateICmpULE(Step, B.getInt64(Page)),
                  B.CreateICmpULE(RowStep, B.CreateAdd(B.CreateShl(Row, 1),
                                                       B.getInt64(Page))));
  Value *Size = B.CreateAdd(Row, B.CreateMul(RowStep, Expand(Rows)));
  Value *IsEntered =
      B.CreateICmpEQ(B.CreateFreeze(Entry->Condition), B.getInt1(Entry->Holds));
  advise(B, Expand(Form->Base),
         B.CreateSelect(B.CreateAnd(IsDense, IsEntered), Size, B.getInt64(0)));
  remark("hugepages", Outer.getStartLoc(), *Store.getFunction(),
         "what this loop fills is put on huge pages");
  return true;
}

PreservedAnalyses AdviseSweeps::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  bool Always = unlessStressed(false, {false, false, false, true});
  for (const Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    if (!L->isInnermost() || !onlyExit(*L) || !isFromSource(*L))
      continue;
    SmallPtrSet<const Value *, 4> Seen;
    for (BasicBlock *Block : L->blocks()) {
      for (Instruction &I : *Block) {
        auto *Store = dyn_cast<StoreInst>(&I);
        const auto *Array =
            Store ? dyn_cast<GlobalVariable>(
                        getUnderlyingObject(Store->getPointerOperand()))
                  : nullptr;
        if (!Array || (sizeOf(*Array) <= LargestGathered && !Always) ||
            !Dominators.dominates(Block, L->getLoopLatch()) ||
            !Seen.insert(Array).second)
          continue;
        ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
        const Loop *Outer = L->getParentLoop();
        // Deeper in a nest, the advice would be repeated too often.
        Changed |= (Outer && L->getLoopDepth() <= 3 &&
                    adviseSweep(*Store, *Outer, *L, SE, Dominators)) ||
                   (L->getLoopDepth() <= 2 &&
                    adviseSweep(*Store, *L, *L, SE, Dominators));
      }
    }
  }
  return preservedIf(!Changed);
}

/// Adds the functions that use Address, also through constant offsets.
static void findUsers(const Constant &Address,
                      SmallPtrSetImpl<const Function *> &Into) {
  for (const User *U : Address.users()) {
    if (const auto *I = dyn_cast<Instruction>(U))
      Into.insert(I->getFunction());
    else if (const auto *Offset = dyn_cast<ConstantExpr>(U))
      findUsers(*Offset, Into);
  }
}

/// Whether a function that uses Array has room for it. It then counts against
/// all of them.
static bool takeRoom(const GlobalVariable &Array,
                     DenseMap<const Function *, uint64_t> &Taken) {
  SmallPtrSet<const Function *, 8> Users;
  findUsers(Array, Users);
  if (none_of(Users, [&](const Function *F) {
        return Taken.lookup(F) + sizeOf(Array) <= MostPerFunction;
      }))
    return false;
  for (const Function *F : Users)
    Taken[F] += sizeOf(Array);
  return true;
}

PreservedAnalyses HugePages::run(Module &M, ModuleAnalysisManager &) {
  constexpr uint64_t CacheLine = 64;
  SmallVector<std::pair<GlobalVariable *, uint64_t>> Offsets;
  uint64_t End = HugePage;
  DenseMap<const Function *, uint64_t> Taken;
  bool Always = unlessStressed(false, {false, true});
  uint64_t Smallest = Always ? CacheLine : SmallestGathered;
  for (GlobalVariable &Global : M.globals()) {
    uint64_t Size = Global.hasInitializer() ? sizeOf(Global) : 0;
    if (Global.hasAttribute(CVariableAttribute) || Size < Smallest ||
        Size > LargestGathered || Global.getCodeModel() ||
        !Global.getInitializer()->isNullValue() || !takeRoom(Global, Taken))
      continue;
    // Elements with the same subscript fall in different sets this way.
    End = alignTo(End, Page) + (Offsets.size() * 5 * CacheLine) % Page;
    Offsets.emplace_back(&Global, End);
    End += Size;
  }
  if (Offsets.empty() || (End < 2 * HugePage && !Always))
    return PreservedAnalyses::all();

  Function *Main = M.getFunction("main");
  checkPrecondition(Main && !Main->isDeclaration(), "a program with '@main'");
  IRBuilder<> B(&*Main->getEntryBlock().getFirstInsertionPt());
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
