// Interprocedural constant propagation that sees through a global's initial
// zero. Programs keep their sizes in globals, which they set once:
//
//   void f() { for i = 0, n { A } }   =>   void f() { for i = 0, 500 { A } }
//   void main() { n = 500; f(); }          void main() { f(); }
//
// To LLVM, n is 0 or 500, unless everything has been inlined into one function.
// So this finds the globals that are always written before they are read, by
// live-variable analysis on summaries of the functions. If all writes of one
// store the same constant, that becomes its initial value, and LLVM's IPSCCP
// does the rest. That may make more writes constant, as in 'area = n * n'.
//
// IPSCCP is the interprocedural form of Wegman and Zadeck, "Constant
// Propagation with Conditional Branches" (1991). Aho, Lam, Sethi and Ullman,
// "Compilers: Principles, Techniques, and Tools" (2006), describe live
// variables and summaries. There is no cost model.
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

/// What a call of a function does to the globals.
struct Summary {
  /// What a call may read before it writes it: the upward-exposed uses.
  Set Exposed;
  /// What a call has surely written when it returns.
  Set Killed;
};

/// Live-variable analysis of the plain scalar globals, callees first.
class Liveness {
public:
  explicit Liveness(Module &M);

  /// Whether the program might read the value with which Global starts.
  bool isLiveAtStart(const GlobalVariable &Global) const;

private:
  void summarize(Function &F);
  /// The transfer function. Written holds what is surely written before I, and
  /// afterwards what is surely written after it. What I may read outside that
  /// set is added to Exposed.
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
  for (const GlobalVariable &Global : M.globals()) {
    if (!isPlainScalar(Global))
      continue;
    unsigned Number = Numbers.size();
    Numbers[&Global] = Number;
    All.set(Number);
  }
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
  // Such calls add nothing. What an external function exposes is live at the
  // start in any case. A recursive call exposes only what the rest of the same
  // function does, and that is being collected already.
  if (!Callee || !Callee->hasLocalLinkage() || Callee == I.getFunction())
    return;
  // Only mutual recursion, in edited IR, leaves a callee without a summary.
  auto Known = Summaries.find(Callee);
  if (Known == Summaries.end()) {
    Exposed |= All - Written;
    return;
  }
  Exposed |= Known->second.Exposed - Written;
  // An 'invoke' may also go on after its callee has been cut short.
  if (isa<CallInst>(Call))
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
    if (isa<ReturnInst>(Node->getBlock()->getTerminator())) {
      Result.Killed = HasReturned ? Result.Killed & Written : Written;
      HasReturned = true;
    }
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

static void propagateConstants(Module &M, ModuleAnalysisManager &AM) {
  IPSCCPPass Propagation(IPSCCPOptions(/*AllowFuncSpec=*/false));
  AM.invalidate(M, Propagation.run(M, AM));
}

PreservedAnalyses ConstantGlobals::run(Module &M, ModuleAnalysisManager &AM) {
  replaceInitialValues(M);
  propagateConstants(M, AM);
  for (unsigned Done = 1; Done < limits::MostPropagations; ++Done) {
    if (!replaceInitialValues(M))
      break;
    propagateConstants(M, AM);
  }
  return PreservedAnalyses::none();
}
