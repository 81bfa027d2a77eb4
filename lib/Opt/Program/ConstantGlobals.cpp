// Interprocedural constant propagation that sees through a global's initial
// zero. Programs keep their sizes in globals, which they set once:
//
//   void clear() { for i = 0, n { ... } }       void clear() { for i = 0, 500
//   void main() { n = 500; clear(); }      =>   void main() { clear(); }
//
// To LLVM, n is 0 or 500, unless everything has been inlined into one function.
// So this finds the globals that are always written before they are read, by
// live-variable analysis on summaries of the functions. If all writes of one
// store the same constant, that becomes its initial value, and LLVM's IPSCCP
// does the rest. That may make more writes constant, as in 'area = n * n'.
//
// Preconditions: none.

#include "Passes.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Opt/Limits.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/ADT/SparseBitVector.h"
#include "llvm/Analysis/CallGraph.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/IPO/SCCP.h"

using namespace llvm;
using namespace decaf;

namespace {

/// Globals, by their numbers.
using Set = SparseBitVector<>;

struct Summary {
  /// What a call may read before it writes it: the upward-exposed uses.
  Set Exposed;
  /// What a call has surely written when it returns.
  Set Killed;
};

class Liveness {
public:
  explicit Liveness(Module &M);

  /// Whether the program might read the value with which Global starts.
  bool isLiveAtStart(const GlobalVariable &Global) const;

private:
  void summarize(Function &F);
  void visit(const Instruction &I, Set &Written, Set &Exposed) const;

  DenseMap<const Value *, unsigned> Numbers;
  DenseMap<const Function *, Summary> Summaries;
  Set All, LiveAtStart;
};

} // namespace

/// Whether every use of Global reads or writes all of it, and can be seen.
static bool isPlainScalar(const GlobalVariable &Global) {
  return Global.hasLocalLinkage() &&
         Global.getValueType()->isSingleValueType() &&
         all_of(Global.users(), [&](const User *U) {
           return getLoadStorePointerOperand(U) == &Global &&
                  getLoadStoreType(U) == Global.getValueType() &&
                  !getLoadStoreType(U)->isPointerTy();
         });
}

Liveness::Liveness(Module &M) {
  for (const GlobalVariable &Global : M.globals())
    if (isPlainScalar(Global))
      All.set(Numbers.try_emplace(&Global, Numbers.size()).first->second);
  CallGraph Calls(M);
  for (const CallGraphNode *Node : post_order(&Calls))
    if (Function *F = Node->getFunction(); F && !F->isDeclaration())
      summarize(*F);
}

bool Liveness::isLiveAtStart(const GlobalVariable &Global) const {
  auto Found = Numbers.find(&Global);
  return Found == Numbers.end() || LiveAtStart.test(Found->second);
}

void Liveness::visit(const Instruction &I, Set &Written, Set &Exposed) const {
  if (auto Found = Numbers.find(getLoadStorePointerOperand(&I));
      Found != Numbers.end()) {
    if (isa<StoreInst>(I))
      Written.set(Found->second);
    else if (!Written.test(Found->second))
      Exposed.set(Found->second);
  }
  const auto *Call = dyn_cast<CallBase>(&I);
  const Function *Callee = Call ? Call->getCalledFunction() : nullptr;
  // What a function that may be called from anywhere reads is live in any case.
  // A function that calls itself reads nothing earlier than its first call
  // does.
  if (!Callee || !Callee->hasLocalLinkage() || Callee == I.getFunction())
    return;
  // Only mutual recursion, in edited IR, leaves a callee without a summary.
  auto Known = Summaries.find(Callee);
  Exposed |= (Known == Summaries.end() ? All : Known->second.Exposed) - Written;
  if (Known != Summaries.end() && isa<CallInst>(Call))
    Written |= Known->second.Killed;
}

void Liveness::summarize(Function &F) {
  Summary Result;
  bool HasReturned = false;
  // What is written by the end of a block stays so in those that it dominates.
  DominatorTree Dominators(F);
  DenseMap<const DomTreeNode *, Set> WrittenAtEnd;
  for (const DomTreeNode *Node : depth_first(Dominators.getRootNode())) {
    Set Written = WrittenAtEnd.lookup(Node->getIDom());
    for (const Instruction &I : *Node->getBlock())
      visit(I, Written, Result.Exposed);
    if (isa<ReturnInst>(Node->getBlock()->getTerminator()))
      Result.Killed =
          std::exchange(HasReturned, true) ? Result.Killed & Written : Written;
    WrittenAtEnd[Node] = std::move(Written);
  }
  if (!F.hasLocalLinkage() || F.hasAddressTaken())
    LiveAtStart |= Result.Exposed;
  Summaries[&F] = std::move(Result);
}

/// The number that every store to a plain scalar writes, if there is one.
static Constant *onlyValueOf(GlobalVariable &Global) {
  Constant *Only = nullptr;
  for (User *U : Global.users()) {
    auto *Store = dyn_cast<StoreInst>(U);
    if (!Store)
      continue;
    Value *Stored = Store->getValueOperand();
    if (!isa<ConstantInt, ConstantFP>(Stored) || (Only && Only != Stored))
      return nullptr;
    Only = cast<Constant>(Stored);
  }
  return Only;
}

/// Returns whether any initial value has changed.
static bool replaceInitialValues(Module &M) {
  Liveness Live(M);
  bool Changed = false;
  for (GlobalVariable &Global : M.globals()) {
    Constant *Only = Live.isLiveAtStart(Global) ? nullptr : onlyValueOf(Global);
    if (Only && Only != Global.getInitializer()) {
      Global.setInitializer(Only);
      Changed = true;
    }
  }
  return Changed;
}

PreservedAnalyses ConstantGlobals::run(Module &M, ModuleAnalysisManager &AM) {
  replaceInitialValues(M);
  unsigned Propagations = 0;
  do
    AM.invalidate(
        M, IPSCCPPass(IPSCCPOptions(/*AllowFuncSpec=*/false)).run(M, AM));
  while (++Propagations < limits::MostPropagations && replaceInitialValues(M));
  return PreservedAnalyses::none();
}
