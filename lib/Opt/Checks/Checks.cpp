// Removes the checks that plainly pass, early, so that they do not stand in the
// way of inlining and of the loop passes: those whose operand has a known
// range, and those that repeat a check on every path to them. LLVM finds more
// once the rest have become branches.
//
// It also lifts a check that starts both arms of an 'if' above it. That removes
// none, but leaves arms that can become a conditional move.
//
// Preconditions: the flags in the IR, such as 'nsw', are true. A check that is
// removed may have owed that to a branch, so no later pass may take its absence
// as evidence anywhere else.

#include "Analysis/Speculation.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;
using namespace decaf;

/// The check that comes before anything else in Arm that could be noticed.
static CheckInst *leadingCheck(BasicBlock &Arm) {
  if (!Arm.getSinglePredecessor())
    return nullptr;
  return dyn_cast<CheckInst>(find_if(Arm, [](const Instruction &I) {
    return I.mayHaveSideEffects() || I.isTerminator();
  }));
}

static bool liftCommonCheck(BasicBlock &Block, const LoopInfo &Loops) {
  auto *Branch = dyn_cast<BranchInst>(Block.getTerminator());
  // The body of a loop and what follows it are not two arms.
  if (!Branch || !Branch->isConditional() ||
      Loops.getLoopFor(Branch->getSuccessor(0)) !=
          Loops.getLoopFor(Branch->getSuccessor(1)))
    return false;
  CheckInst *Then = leadingCheck(*Branch->getSuccessor(0));
  CheckInst *Else = leadingCheck(*Branch->getSuccessor(1));
  if (!Then || !Else || Then->tested() != Else->tested() ||
      Then->kind() != Else->kind() || Then->allowed() != Else->allowed() ||
      Then->getAttributes() != Else->getAttributes() ||
      !isa<Constant>(Then->site()) || !isa<Constant>(Else->site()))
    return false;
  // A failure must still name the place in the arm that was taken.
  Value *Site = IRBuilder<>(Branch).CreateSelect(
      Branch->getCondition(), Then->site(), Else->site(), "site");
  remark("checks", Then->getDebugLoc(), *Block.getParent(),
         "one check serves both arms of the branch");
  Then->moveBefore(*Branch->getParent(), Branch->getIterator());
  Then->setArgOperand(Then->arg_size() - 1, Site);
  Then->applyMergedLocation(Then->getDebugLoc(), Else->getDebugLoc());
  Else->eraseFromParent();
  return true;
}

PreservedAnalyses RemoveChecks::run(Function &F, FunctionAnalysisManager &AM) {
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  LazyValueInfo &Ranges = AM.getResult<LazyValueAnalysis>(F);
  DenseMap<const Value *, SmallVector<const CheckInst *, 2>> Earlier;
  bool Changed = false;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
    for (Instruction &I : make_early_inc_range(*Block)) {
      auto *Check = dyn_cast<CheckInst>(&I);
      if (!Check)
        continue;
      // The nearest few are the likely ones, and the search must stay linear.
      constexpr size_t Nearest = 8;
      auto &OfSameValue = Earlier[Check->tested()];
      bool Repeats =
          any_of(ArrayRef(OfSameValue).take_back(Nearest),
                 [&](const CheckInst *Other) {
                   return Check->allowed().contains(Other->allowed()) &&
                          Dominators.dominates(Other->getParent(), Block);
                 });
      if (Repeats ||
          Check->allowed().contains(rangeAt(Check->tested(), *Check, Ranges))) {
        Check->eraseFromParent();
        Changed = true;
      } else {
        OfSameValue.push_back(Check);
      }
    }
  }
  for (BasicBlock &Block : F)
    while (liftCommonCheck(Block, AM.getResult<LoopAnalysis>(F)))
      Changed = true;
  return Changed ? PreservedAnalyses::allInSet<CFGAnalyses>()
                 : PreservedAnalyses::all();
}
