// Lowering of checks. Turns each check intrinsic that is left into a compare
// and a cold call that does not return:
//
//     call void @decaf.check.bounds(i32 %i, i32 10, ptr @.site.3.5)
//
// becomes
//
//     %in.bounds = icmp ult i32 %i, 10
//     br i1 %in.bounds, label %check.ok, label %check.failed
//   check.failed:
//     call void @decaf_fail_bounds(i32 %i, i32 10, ptr @.site.3.5)
//     unreachable
//
// Until then a check is one instruction, which is easy to remove or to move,
// and which gives its loop no further exit.
//
// Preconditions: each check is well formed, which the reader of edited IR makes
// sure of.

#include "Passes.h"
#include "Remarks.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace decaf;

static void lower(CheckInst &Check) {
  IRBuilder<> B(&Check);
  bool IsBounds = Check.kind() == CheckKind::Bounds;
  // Compared without sign, a negative index is a very large one.
  Value *Passes =
      IsBounds ? B.CreateICmpULT(Check.tested(), Check.length(), "in.bounds")
               : B.CreateIsNotNull(Check.tested(), "nonzero");
  if (Passes == B.getTrue()) {
    Check.eraseFromParent();
    return;
  }

  BasicBlock *Before = Check.getParent();
  Function *F = Before->getParent();
  BasicBlock *After = Before->splitBasicBlock(&Check, "check.ok");
  BasicBlock *Failed = BasicBlock::Create(B.getContext(), "check.failed", F);
  Before->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Before);
  B.CreateCondBr(Passes, After, Failed,
                 MDBuilder(B.getContext()).createLikelyBranchWeights());

  B.SetInsertPoint(Failed);
  // Only a failed bounds check reports the value that it has tested.
  SmallVector<Value *, 3> Arguments = {Check.site()};
  if (IsBounds)
    Arguments = {Check.tested(), Check.length(), Check.site()};
  CallInst *Failure = B.CreateCall(
      declareFailure(*F->getParent(), Check.kind(), Check.tested()->getType()),
      Arguments);
  if (Check.hasFnAttr(FallbackAttribute))
    Failure->addFnAttr(Check.getFnAttr(FallbackAttribute));
  B.CreateUnreachable();
  Check.eraseFromParent();
}

static bool isSurelyOutOfBounds(const CheckInst *Check) {
  auto *Index = dyn_cast<ConstantInt>(Check->tested());
  return Index && Check->kind() == CheckKind::Bounds &&
         !Check->allowed().contains(Index->getValue());
}

bool decaf::lowerChecks(Function &F) {
  SmallVector<CheckInst *> Checks;
  for (Instruction &I : instructions(F))
    if (auto *Check = dyn_cast<CheckInst>(&I))
      Checks.push_back(Check);
  bool SomeMustFail = any_of(Checks, isSurelyOutOfBounds);
  // Splitting moves the rest of the block. From the back, that rest is short.
  for (CheckInst *Check : reverse(Checks))
    lower(*Check);
  // No later pass cleans up a function that is not optimized, and an address
  // that is far outside its array may be one that the linker cannot encode.
  if (SomeMustFail)
    removeUnreachableBlocks(F);
  return !Checks.empty();
}

PreservedAnalyses LowerChecks::run(Function &F, FunctionAnalysisManager &) {
  return preservedIf(!lowerChecks(F));
}
