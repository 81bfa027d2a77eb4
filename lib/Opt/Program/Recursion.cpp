// Makes a function that calls itself do so less often. LLVM's inliner leaves
// such a function alone.
//
// The function is inlined into itself a few times. Most calls in a recursion
// are near its leaves and return at once, and those then cost only their test.
//
// A call at its very end becomes a jump, by LLVM's own pass. That alone would
// turn runaway recursion into an endless loop, where the language promises a
// stack overflow. So the loop counts its rounds, and reports the overflow once
// the frames that they stand for could not possibly have fitted.
//
// Preconditions: a function is recursive only by calling itself, and it has no
// local array but its own, so that each call would have needed all of its
// frame.

#include "Passes.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf_runtime.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Scalar/TailRecursionElimination.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;
using namespace decaf;

static SmallVector<CallInst *> callsOf(const Function &Callee, Function &In) {
  SmallVector<CallInst *> Calls;
  for (Instruction &I : instructions(In))
    if (auto *Call = dyn_cast<CallInst>(&I);
        Call && Call->getCalledFunction() == &Callee)
      Calls.push_back(Call);
  return Calls;
}

/// More calls of F than this cannot be in progress at once.
static uint32_t mostFrames(const Function &F) {
  // A return address, padded for alignment. The arrays are all F's own, but a
  // scalar may be only the result of an outlined part.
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
  SmallVector<CallInst *> Calls = callsOf(F, F);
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

/// LLVM moves whatever has no side effects from below a call to above it. It
/// makes sure that a load is safe there, but nothing else: a later call would
/// then read too early, or run though the recursion never returns.
static bool wouldSpeculateUnsafely(const CallInst *Call) {
  auto After = make_range(std::next(Call->getIterator()),
                          Call->getParent()->getTerminator()->getIterator());
  return any_of(After, [](const Instruction &I) {
    return !I.mayHaveSideEffects() && !isa<LoadInst>(I) &&
           !isSafeToSpeculativelyExecute(&I);
  });
}

static bool turnTailCallsIntoLoop(Function &F, FunctionAnalysisManager &AM) {
  SmallVector<CallInst *> Calls = callsOf(F, F);
  if (any_of(Calls, wouldSpeculateUnsafely))
    return false;
  // An accumulator takes its operands in another order, and may wrap meanwhile.
  for (CallInst *Call : Calls)
    for (User *U : Call->users())
      if (cast<Instruction>(U)->isAssociative())
        cast<Instruction>(U)->dropPoisonGeneratingFlags();

  constexpr StringLiteral Ban = "disable-tail-calls";
  BasicBlock &Entry = F.getEntryBlock();
  F.removeFnAttr(Ban);
  AM.invalidate(F, makeTailCallPass<TailCallElimPass>().run(F, AM));
  F.addFnAttr(Ban, "true");
  // The old entry has become the loop's header.
  if (Entry.isEntryBlock())
    return false;
  countIterations(Entry);
  return true;
}

static bool inlineIntoItself(Function &F, unsigned MostInstructions) {
  constexpr unsigned MostLevels = 8;
  // Copies of a local array would make each frame larger.
  if (any_of(F.getEntryBlock(), IsaPred<AllocaInst>))
    return false;
  unsigned Size = F.getInstructionCount();
  ValueToValueMapTy Ignored;
  Function *Original = nullptr;
  for (unsigned Level = 0; Level < MostLevels; ++Level) {
    SmallVector<CallInst *> Calls = callsOf(F, F);
    if (Calls.empty() ||
        F.getInstructionCount() + Calls.size() * Size > MostInstructions)
      break;
    if (!Original)
      Original = CloneFunction(&F, Ignored);
    for (CallInst *Call : Calls) {
      Call->setCalledFunction(Original);
      InlineFunctionInfo Info;
      InlineFunction(*Call, Info);
    }
  }
  if (Original)
    Original->eraseFromParent();
  return Original;
}

/// Whether two calls run side by side, as in 'f(n - 1) + f(n - 2)'.
static bool branchesOut(ArrayRef<CallInst *> Calls,
                        const DominatorTree &Dominators) {
  return any_of(zip(Calls, drop_begin(Calls)), [&](auto Pair) {
    auto [First, Second] = Pair;
    return Dominators.dominates(First, Second) && !Second->hasArgument(First);
  });
}

static bool isLastStep(const CallInst *Call) {
  const Instruction *Next = Call->getNextNode();
  const BasicBlock *Then = Call->getParent()->getSingleSuccessor();
  return isa<ReturnInst>(
      Then && Next->isTerminator() ? &*Then->getFirstNonPHIIt() : Next);
}

PreservedAnalyses UnfoldRecursion::run(Function &F,
                                       FunctionAnalysisManager &AM) const {
  SmallVector<CallInst *> Calls = callsOf(F, F);
  if (Calls.empty())
    return PreservedAnalyses::all();
  DebugLoc Where = Calls.back()->getDebugLoc();
  // A function with a loop spends its time there, not in calling.
  bool IsLight = AM.getResult<LoopAnalysis>(F).empty();
  // The copies of calls side by side have work in common, which LLVM can only
  // merge while they are not in loops.
  bool KeepsCalls =
      IsLight && branchesOut(Calls, AM.getResult<DominatorTreeAnalysis>(F));

  // Without room to grow, this is worth it only if no call will be left.
  if (MostInstructions == 0)
    KeepsCalls = !all_of(Calls, isLastStep);

  if (!KeepsCalls && turnTailCallsIntoLoop(F, AM))
    remark("recursion", Where, F, "a call at the end has become a jump");
  if (IsLight && inlineIntoItself(F, MostInstructions))
    remark("recursion", Where, F, "the function is inlined into itself");
  return PreservedAnalyses::none();
}
