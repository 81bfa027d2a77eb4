// Stops a function that has local arrays from being inlined into one that calls
// itself. The arrays would then stand in every frame of the recursion, and
// could overflow a stack that is ample for the program as it is written.

#include "Loops/LoopTools.h"
#include "Passes.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

// A callee comes before its callers.
PreservedAnalyses KeepFramesSmall::run(Module &M, ModuleAnalysisManager &) {
  SmallPtrSet<const Value *, 8> WithArrays;
  for (Function &F : M) {
    bool Recurses = callsItself(F);
    for (Instruction &I : instructions(F)) {
      auto *Call = dyn_cast<CallInst>(&I);
      bool BringsArrays = Call && WithArrays.contains(Call->getCalledOperand());
      if (BringsArrays && Recurses)
        Call->setIsNoInline();
      else if (BringsArrays ||
               (isa<AllocaInst>(I) &&
                cast<AllocaInst>(I).getAllocatedType()->isArrayTy()))
        WithArrays.insert(&F);
    }
  }
  return PreservedAnalyses::none();
}
