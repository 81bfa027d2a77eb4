// A limit on inlining, for the sake of the stack. It stops a function that has
// local arrays from being inlined into a recursive one. The arrays would then
// stand in every frame of the recursion, and could overflow a stack that is
// ample for the program as it is written.
//
//   void leaf() { int a[1000]; ... }
//   void walk(int n) { leaf(); walk(n - 1); }     the call of leaf: 'noinline'
//
// It works bottom-up on the strongly connected components of the call graph,
// since a function may get its arrays by inlining too.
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

/// Whether I takes more of its frame than a scalar does. C's structures count,
/// also as arguments, and so do the vector buffers of the lanes pass.
static bool isLocalArray(const Instruction &I) {
  if (const auto *Call = dyn_cast<CallInst>(&I))
    return Call->hasByValArgument();
  const auto *Local = dyn_cast<AllocaInst>(&I);
  return Local && (Local->isArrayAllocation() ||
                   Local->getAllocatedType()->isAggregateType() ||
                   Local->getAllocatedType()->isVectorTy());
}

namespace {

/// What is known of the functions visited so far. Callees must come first.
class FrameGuard {
public:
  /// Forbids the inlining into F, and of F, that could enlarge the frames of a
  /// recursion. IsInCycle says whether the call graph shows F to be recursive.
  void visit(Function &F, bool IsInCycle);

private:
  bool reachesIndirectCall(const Function &F) const;

  /// The functions that have local arrays, or may get some by inlining.
  SmallPtrSet<const Value *, 8> WithArrays;
  /// The functions that call through a pointer, or call one that does.
  SmallPtrSet<const Value *, 8> WithIndirectCalls;
};

} // namespace

bool FrameGuard::reachesIndirectCall(const Function &F) const {
  return any_of(instructions(F), [&](const Instruction &I) {
    const auto *Call = dyn_cast<CallInst>(&I);
    return Call && (Call->isIndirectCall() ||
                    WithIndirectCalls.contains(Call->getCalledOperand()));
  });
}

void FrameGuard::visit(Function &F, bool IsInCycle) {
  // The call graph does not show a recursion through a pointer.
  if (reachesIndirectCall(F))
    WithIndirectCalls.insert(&F);
  bool MayRecurse = IsInCycle || WithIndirectCalls.contains(&F);
  for (Instruction &I : instructions(F)) {
    auto *Call = dyn_cast<CallInst>(&I);
    bool BringsArrays = Call && WithArrays.contains(Call->getCalledOperand());
    if (BringsArrays && MayRecurse) {
      Call->removeFnAttr(Attribute::AlwaysInline);
      Call->setIsNoInline();
    } else if (BringsArrays || isLocalArray(I)) {
      WithArrays.insert(&F);
    }
  }
  // Inlining can turn a call through a pointer into a direct one, anywhere.
  if (WithArrays.contains(&F) && F.hasAddressTaken()) {
    F.removeFnAttr(Attribute::AlwaysInline);
    F.addFnAttr(Attribute::NoInline);
  }
}

PreservedAnalyses KeepFramesSmall::run(Module &M, ModuleAnalysisManager &) {
  FrameGuard Guard;
  CallGraph Calls(M);
  // Strongly connected components come callees first.
  for (auto Component = scc_begin(&Calls); !Component.isAtEnd(); ++Component)
    for (const CallGraphNode *Node : *Component)
      if (Function *F = Node->getFunction())
        Guard.visit(*F, Component.hasCycle());
  return PreservedAnalyses::none();
}
