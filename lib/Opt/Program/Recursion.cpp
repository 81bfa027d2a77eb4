// Tail recursion elimination, and recursive inlining. Both make a function call
// itself less often. LLVM's inliner leaves such a function alone.
//
// Tail recursion becomes a loop, by LLVM's own pass, which also introduces an
// accumulator where it must. That alone would turn runaway recursion into an
// endless loop, where the language promises a stack overflow. So the loop
// counts its iterations, and reports the overflow once the frames that they
// stand for could not possibly have fitted.
//
//   int sum(int n) {                  s = 0; frames = more than can fit;
//     if (n == 0) { return 0; }       while (n != 0) {
//     return n + sum(n - 1);    =>      s += n; n -= 1;
//   }                                   if (--frames == 0) { overflow; }
//                                     }
//                                     return s;
//
// The calls that remain are inlined a few levels deep, as in Rugina and Rinard,
// "Recursion Unrolling for Divide and Conquer Programs" (2000). Most calls in a
// recursion are near its leaves and return at once, and those then cost only
// their test.
//
// This file decides what is legal, and Analysis/RecursionCost.h what pays.
//
// Preconditions: a function is recursive only by calling itself, and it has no
// local array but its own, so that each call would have needed all of its
// frame.

#include "Analysis/RecursionCost.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf_runtime.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Scalar/TailRecursionElimination.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;
using namespace decaf;

static SmallVector<CallInst *> recursiveCalls(Function &F) {
  SmallVector<CallInst *> Calls;
  for (Instruction &I : instructions(F))
    if (auto *Call = dyn_cast<CallInst>(&I);
        Call && Call->getCalledFunction() == &F)
      Calls.push_back(Call);
  return Calls;
}

/// More calls of F than this cannot be in progress at once.
static uint32_t mostFrames(const Function &F) {
  // The least that a frame holds is a return address, padded for alignment, and
  // F's arrays. A scalar in memory does not count: it may be there only to take
  // the result of an outlined part.
  uint64_t Frame = 16;
  for (const Instruction &I : instructions(F))
    if (const auto *Array = dyn_cast<AllocaInst>(&I);
        Array && Array->getAllocatedType()->isArrayTy())
      Frame += F.getDataLayout().getTypeAllocSize(Array->getAllocatedType());
  return DECAF_STACK_SIZE / Frame + 1;
}

/// Returns how many frames are left on entry to F. The calls of F to itself
/// that remain pass on their count in a global, or each would start afresh, and
/// a runaway recursion could take hours to overflow.
static Value *shareCount(Function &F, PHINode &Frames) {
  IRBuilder<> B(F.getEntryBlock().getTerminator());
  ConstantInt *All = B.getInt32(mostFrames(F));
  SmallVector<CallInst *> Calls = recursiveCalls(F);
  if (Calls.empty())
    return All;
  auto *Count =
      new GlobalVariable(*F.getParent(), All->getType(), /*isConstant=*/false,
                         GlobalValue::InternalLinkage, All, "frames.left");
  F.removeFnAttr(Attribute::Memory);
  Value *OnEntry = B.CreateLoad(All->getType(), Count, "frames.given");
  for (CallInst *Call : Calls) {
    IRBuilder<>(Call).CreateStore(&Frames, Count);
    IRBuilder<>(Call->getNextNode()).CreateStore(OnEntry, Count);
  }
  return OnEntry;
}

/// Makes each back edge to Header use up one frame, and report a stack overflow
/// if that was the last.
static void countIterations(BasicBlock &Header) {
  Function &F = *Header.getParent();
  IRBuilder<> B(BasicBlock::Create(F.getContext(), "overflow", &F));
  CallInst *Fail =
      B.CreateCall(declareRuntime(*F.getParent(), "decaf_fail_stack",
                                  FunctionType::get(B.getVoidTy(), false)));
  Fail->setDoesNotReturn();
  B.CreateUnreachable();

  B.SetInsertPoint(&Header, Header.begin());
  PHINode *Frames = B.CreatePHI(B.getInt32Ty(), 2, "frames");
  for (BasicBlock *From : to_vector(predecessors(&Header))) {
    if (From->isEntryBlock()) {
      Frames->addIncoming(shareCount(F, *Frames), From);
      continue;
    }
    Instruction *Jump = From->getTerminator();
    B.SetInsertPoint(Jump);
    Value *Left = B.CreateSub(Frames, B.getInt32(1), "frames.left");
    Frames->addIncoming(Left, From);
    B.CreateCondBr(B.CreateIsNotNull(Left), &Header, Fail->getParent(),
                   MDBuilder(B.getContext()).createLikelyBranchWeights());
    Jump->eraseFromParent();
  }
}

/// To put Call in tail position, LLVM moves whatever has no side effects from
/// below it to above it. It makes sure that a load is safe there, but nothing
/// else: a later call would then read too early, or run though the recursion
/// never returns.
static bool wouldSpeculateUnsafely(const CallInst *Call) {
  auto After = make_range(std::next(Call->getIterator()),
                          Call->getParent()->getTerminator()->getIterator());
  return any_of(After, [](const Instruction &I) {
    return !I.mayHaveSideEffects() && !isa<LoadInst>(I) &&
           !isSafeToSpeculativelyExecute(&I);
  });
}

/// Returns whether F has got a loop.
static bool eliminateTailRecursion(Function &F, FunctionAnalysisManager &AM) {
  SmallVector<CallInst *> Calls = recursiveCalls(F);
  if (any_of(Calls, wouldSpeculateUnsafely))
    return false;
  // An accumulator takes its operands in another order, and may wrap meanwhile.
  for (CallInst *Call : Calls)
    for (User *U : Call->users())
      if (cast<Instruction>(U)->isAssociative())
        cast<Instruction>(U)->dropPoisonGeneratingFlags();

  // IRGen forbids tail calls, so that runaway recursion overflows the stack.
  constexpr StringLiteral Ban = "disable-tail-calls";
  BasicBlock &Entry = F.getEntryBlock();
  F.removeFnAttr(Ban);
  AM.invalidate(F, makeTailCallPass<TailCallElimPass>().run(F, AM));
  F.addFnAttr(Ban, "true");
  // If there is a loop, the old entry block has become its header.
  if (Entry.isEntryBlock())
    return false;
  countIterations(Entry);
  return true;
}

/// Replaces each recursive call by the body that F has now, for as many levels
/// as pay. Returns whether any did.
static bool inlineIntoItself(Function &F, const RecursionCost &Cost) {
  // Copies of a local array would make each frame larger, and the stack might
  // overflow where the program as it is written fits.
  if (any_of(F.getEntryBlock(), IsaPred<AllocaInst>))
    return false;
  uint64_t BodySize = F.getInstructionCount();
  ValueToValueMapTy Ignored;
  Function *Original = nullptr;
  for (unsigned Depth = 0;; ++Depth) {
    SmallVector<CallInst *> Calls = recursiveCalls(F);
    uint64_t NewSize = F.getInstructionCount() + Calls.size() * BodySize;
    if (Calls.empty() || !Cost.inliningPays(Depth, NewSize))
      break;
    if (!Original)
      Original = CloneFunction(&F, Ignored);
    for (CallInst *Call : Calls) {
      Call->setCalledFunction(Original);
      InlineFunctionInfo Info;
      InlineFunction(*Call, Info);
    }
  }
  if (!Original)
    return false;
  Original->eraseFromParent();
  return true;
}

PreservedAnalyses UnfoldRecursion::run(Function &F,
                                       FunctionAnalysisManager &AM) const {
  SmallVector<CallInst *> Calls = recursiveCalls(F);
  if (Calls.empty())
    return PreservedAnalyses::all();
  DebugLoc Where = Calls.back()->getDebugLoc();
  RecursionCost Cost(F, Calls, MostInstructions, AM);
  if (Cost.loopPays() && eliminateTailRecursion(F, AM))
    remark("recursion", Where, F, "tail recursion has become a loop");
  if (inlineIntoItself(F, Cost))
    remark("recursion", Where, F, "the function is inlined into itself");
  return PreservedAnalyses::none();
}
