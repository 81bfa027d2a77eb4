// Stops a function that has local arrays from being inlined into one that calls
// itself. The arrays would then stand in every frame of the recursion, and
// could overflow a stack that is ample for the program as it is written.
//
// Preconditions: none. It must run before each inliner, since joining the
// user's C code brings new functions.

#include "Passes.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// C's structures count too, also as arguments, and so do the buffers of the
/// lanes pass.
static bool isLocalArray(const Instruction &I) {
  if (const auto *Call = dyn_cast<CallInst>(&I))
    return Call->hasByValArgument();
  const auto *Local = dyn_cast<AllocaInst>(&I);
  return Local && (Local->isArrayAllocation() ||
                   Local->getAllocatedType()->isAggregateType() ||
                   Local->getAllocatedType()->isVectorTy());
}

PreservedAnalyses KeepFramesSmall::run(Module &M, ModuleAnalysisManager &) {
  SmallPtrSet<const Value *, 8> WithArrays, WithIndirectCalls;
  CallGraph Calls(M);
  // Strongly connected components come callees first.
  for (auto Component = scc_begin(&Calls); !Component.isAtEnd(); ++Component) {
    for (const CallGraphNode *Node : *Component) {
      Function *F = Node->getFunction();
      if (!F)
        continue;
      // The call graph does not show a recursion through a pointer.
      if (any_of(instructions(*F), [&](const Instruction &I) {
            const auto *Call = dyn_cast<CallInst>(&I);
            return Call &&
                   (Call->isIndirectCall() ||
                    WithIndirectCalls.contains(Call->getCalledOperand()));
          }))
        WithIndirectCalls.insert(F);
      bool MayRecurse = Component.hasCycle() || WithIndirectCalls.contains(F);
      for (Instruction &I : instructions(*F)) {
        auto *Call = dyn_cast<CallInst>(&I);
        bool BringsArrays =
            Call && WithArrays.contains(Call->getCalledOperand());
        if (BringsArrays && MayRecurse) {
          Call->removeFnAttr(Attribute::AlwaysInline);
          Call->setIsNoInline();
        } else if (BringsArrays || isLocalArray(I)) {
          WithArrays.insert(F);
        }
      }
      // Inlining can turn a call through a pointer into a direct one, anywhere.
      if (WithArrays.contains(F) && F->hasAddressTaken()) {
        F->removeFnAttr(Attribute::AlwaysInline);
        F->addFnAttr(Attribute::NoInline);
      }
    }
  }
  return PreservedAnalyses::none();
}
