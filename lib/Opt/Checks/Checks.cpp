// Redundant check elimination, and check hoisting, as in Gupta, "Optimizing
// Array Bound Checks Using Flow Analysis" (1993). It uses the dominator tree
// and LLVM's value ranges where the paper solves data-flow equations.
//
// A check is removed if the range of its operand shows that it passes, or if a
// check of the same value that is at least as strict dominates it:
//
//   check i < 10;  a[i] = 0;                check i < 10;  a[i] = 0;
//   check i < 20;  b[i] = 0;          =>    b[i] = 0;
//   check (k & 7) < 10;  a[k & 7] = 0;      a[k & 7] = 0;
//
// A check that starts both arms of an 'if' is hoisted above it. Each path still
// makes that check once, but the arms can then become a conditional move:
//
//   if (c) { check k; m[k] = x; }     =>    check k;
//   else   { check k; m[k] = y; }           if (c) m[k] = x; else m[k] = y;
//
// This runs early, so that checks that plainly pass do not stand in the way of
// inlining and of the loop passes. LLVM finds more once the rest have become
// branches. It always pays, so there is no cost model.
//
// Preconditions: the flags in the IR, such as 'nsw', are true. A check that is
// removed may have owed that to a branch, so no later pass may take its absence
// as evidence anywhere else.

#include "Analysis/Speculation.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;
using namespace decaf;

/// Whether one of the Earlier checks of the same value has run whenever Check
/// does, and lets through nothing that Check would stop.
static bool isImpliedBy(const CheckInst &Check,
                        ArrayRef<const CheckInst *> Earlier,
                        const DominatorTree &Dominators) {
  // The nearest few are the likely ones, and the search must stay linear.
  return any_of(Earlier.take_back(limits::MostEarlierChecks),
                [&](const CheckInst *Other) {
                  return Check.allowed().contains(Other->allowed()) &&
                         Dominators.dominates(Other->getParent(),
                                              Check.getParent());
                });
}

/// Returns whether any check was removed.
static bool removeRedundantChecks(Function &F, FunctionAnalysisManager &AM) {
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  LazyValueInfo &Ranges = AM.getResult<LazyValueAnalysis>(F);
  // The checks that stay, by the value that they test. In reverse postorder, a
  // check is seen after all those that dominate it.
  DenseMap<const Value *, SmallVector<const CheckInst *, 2>> Kept;
  bool Changed = false;
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
    for (Instruction &I : make_early_inc_range(*Block)) {
      auto *Check = dyn_cast<CheckInst>(&I);
      if (!Check)
        continue;
      auto &Earlier = Kept[Check->tested()];
      if (isImpliedBy(*Check, Earlier, Dominators) ||
          Check->allowed().contains(rangeAt(Check->tested(), *Check, Ranges))) {
        Check->eraseFromParent();
        Changed = true;
      } else {
        Earlier.push_back(Check);
      }
    }
  }
  return Changed;
}

/// The first side effect of Arm, if that is a check and only one branch leads
/// to Arm. Making such a check before the branch changes nothing observable.
static CheckInst *leadingCheck(BasicBlock &Arm) {
  if (!Arm.getSinglePredecessor())
    return nullptr;
  return dyn_cast<CheckInst>(find_if(Arm, [](const Instruction &I) {
    return I.mayHaveSideEffects() || I.isTerminator();
  }));
}

/// Whether two checks differ only in the site that they report.
static bool makeSameTest(const CheckInst &A, const CheckInst &B) {
  return A.tested() == B.tested() && A.kind() == B.kind() &&
         A.allowed() == B.allowed() && A.getAttributes() == B.getAttributes();
}

/// Hoists one check that starts both successors of Block, if there is one.
static bool hoistCommonCheck(BasicBlock &Block, const LoopInfo &Loops) {
  auto *Branch = dyn_cast<BranchInst>(Block.getTerminator());
  // The body of a loop and what follows it are not two arms.
  if (!Branch || !Branch->isConditional() ||
      Loops.getLoopFor(Branch->getSuccessor(0)) !=
          Loops.getLoopFor(Branch->getSuccessor(1)))
    return false;
  CheckInst *Then = leadingCheck(*Branch->getSuccessor(0));
  CheckInst *Else = leadingCheck(*Branch->getSuccessor(1));
  if (!Then || !Else || !makeSameTest(*Then, *Else))
    return false;
  // A site that is computed in its arm is not available above the branch.
  if (!isa<Constant>(Then->site()) || !isa<Constant>(Else->site()))
    return false;
  // A failure must still name the place in the arm that was taken.
  Value *Site = IRBuilder<>(Branch).CreateSelect(
      Branch->getCondition(), Then->site(), Else->site(), "site");
  remark("checks", Then->getDebugLoc(), *Block.getParent(),
         "a check that starts both arms is hoisted above the branch");
  Then->moveBefore(*Branch->getParent(), Branch->getIterator());
  Then->setArgOperand(Then->arg_size() - 1, Site);
  Then->applyMergedLocation(Then->getDebugLoc(), Else->getDebugLoc());
  Else->eraseFromParent();
  return true;
}

PreservedAnalyses RemoveChecks::run(Function &F, FunctionAnalysisManager &AM) {
  bool Changed = removeRedundantChecks(F, AM);
  for (BasicBlock &Block : F)
    while (hoistCommonCheck(Block, AM.getResult<LoopAnalysis>(F)))
      Changed = true;
  return Changed ? PreservedAnalyses::allInSet<CFGAnalyses>()
                 : PreservedAnalyses::all();
}
