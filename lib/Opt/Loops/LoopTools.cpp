#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Precondition.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/Cloning.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

PreservedAnalyses
decaf::rewriteInnermostLoops(Function &F, FunctionAnalysisManager &AM,
                             function_ref<bool(Loop &)> Rewrite) {
  return rewriteLoops(
      F, AM, [](const Loop &L) { return L.isInnermost(); }, Rewrite);
}

PreservedAnalyses decaf::rewriteLoops(Function &F, FunctionAnalysisManager &AM,
                                      function_ref<bool(const Loop &)> IsChosen,
                                      function_ref<bool(Loop &)> Rewrite) {
  bool Changed = normalizeLoops(F, AM);
  SmallVector<BasicBlock *> Headers;
  for (const Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
    if (IsChosen(*L))
      Headers.push_back(L->getHeader());

  for (BasicBlock *Header : reverse(Headers)) {
    Loop *L = AM.getResult<LoopAnalysis>(F).getLoopFor(Header);
    if (!L || !L->isLoopSimplifyForm() || !Rewrite(*L))
      continue;
    AM.invalidate(F, PreservedAnalyses::none());
    normalizeLoops(F, AM);
    Changed = true;
  }
  return preservedIf(!Changed);
}

Loop &decaf::versionLoop(Loop &L, Value *Test, const Twine &Suffix,
                         LoopInfo &Loops, DominatorTree &Dominators,
                         ValueToValueMapTy &Copies) {
  checkPrecondition(L.isLoopSimplifyForm() && L.isLCSSAForm(Dominators),
                    "a loop in normal form and LCSSA, to copy it");
  BasicBlock *Choice = L.getLoopPreheader();
  BasicBlock *Entry = SplitBlock(Choice, Choice->getTerminator(), &Dominators,
                                 &Loops, nullptr, "loop.entry");
  SmallVector<BasicBlock *> Blocks, Exits;
  L.getUniqueExitBlocks(Exits);
  Loop &Copy = *cloneLoopWithPreheader(Entry, Choice, &L, Copies, Suffix,
                                       &Loops, &Dominators, Blocks);
  remapInstructionsInBlocks(Blocks, Copies);
  ReplaceInstWithInst(Choice->getTerminator(),
                      BranchInst::Create(Entry, Copy.getLoopPreheader(), Test));

  // All of L's results pass through these phis, and now the copy's do too.
  for (BasicBlock *Exit : Exits) {
    for (PHINode &Result : Exit->phis()) {
      for (unsigned I = 0, Count = Result.getNumIncomingValues(); I < Count;
           ++I) {
        Value *Incoming = Result.getIncomingValue(I);
        Value *Copied = Copies.lookup(Incoming);
        Result.addIncoming(
            Copied ? Copied : Incoming,
            cast<BasicBlock>(Copies[Result.getIncomingBlock(I)]));
      }
    }
  }
  Dominators.recalculate(*Choice->getParent());
  for (Loop *Version : {&L, &Copy})
    for (Loop *Level : Version->getLoopsInPreorder())
      formDedicatedExitBlocks(Level, &Dominators, &Loops, nullptr, true);
  return Copy;
}

BasicBlock *decaf::splitIntoParts(Loop &L, Value *Stay) {
  checkPrecondition(L.isLoopSimplifyForm() && onlyExit(L),
                    "a loop in normal form with one exit, to split it");
  BasicBlock *Header = L.getHeader(), *Latch = L.getLoopLatch();
  BasicBlock *Preheader = L.getLoopPreheader(), *Exit = L.getExitBlock();
  BranchInst *Back = onlyExit(L);
  Function *F = Header->getParent();
  auto *Start = BasicBlock::Create(F->getContext(), "part.start", F, Header);
  auto *End = BasicBlock::Create(F->getContext(), "part.end", F, Exit);

  IRBuilder<> B(Back);
  if (Back->getSuccessor(0) != Header) {
    Back->setCondition(B.CreateNot(Back->getCondition()));
    Back->swapSuccessors();
  }
  Value *More = Back->getCondition();
  Back->setCondition(B.CreateLogicalAnd(More, Stay, "stay"));
  Back->setSuccessor(1, End);
  B.SetInsertPoint(End);
  B.CreateCondBr(More, Start, Exit);
  Exit->replacePhiUsesWith(Latch, End);

  Preheader->getTerminator()->replaceSuccessorWith(Header, Start);
  B.SetInsertPoint(Start);
  for (PHINode &Phi : Header->phis()) {
    PHINode *Resumed = B.CreatePHI(Phi.getType(), 2, Phi.getName() + ".start");
    Resumed->addIncoming(Phi.getIncomingValueForBlock(Preheader), Preheader);
    Resumed->addIncoming(Phi.getIncomingValueForBlock(Latch), End);
    Phi.setIncomingValueForBlock(Preheader, Resumed);
    Phi.replaceIncomingBlockWith(Preheader, Start);
  }
  B.CreateBr(Header);
  return Start;
}

PHINode *decaf::addIterationNumber(BasicBlock *Header, BasicBlock *Entry,
                                   BasicBlock *Latch, const Twine &Name) {
  IRBuilder<> B(Header, Header->begin());
  PHINode *Counter = B.CreatePHI(B.getInt64Ty(), 2, Name);
  B.SetInsertPoint(Latch, Latch->getTerminator()
                              ? Latch->getTerminator()->getIterator()
                              : Latch->end());
  Counter->addIncoming(B.getInt64(0), Entry);
  Counter->addIncoming(B.CreateAdd(Counter, B.getInt64(1), Name + ".next",
                                   /*HasNUW=*/true, /*HasNSW=*/true),
                       Latch);
  return Counter;
}
