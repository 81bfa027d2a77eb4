// Scalar promotion (Cooper and Lu, "Register Promotion in C Programs", 1997).
// Keeps a global variable in a register throughout a loop that assigns to it. A
// conditional assignment can then become a select, and a sum can be vectorized.
//
//   for i = 0, n { if (a[i] > 0) { count += 1; } }
//
//   t = count;  for i = 0, n { if (a[i] > 0) { t += 1; } }  count = t;
//
// LLVM does this only if the loop is sure to write the variable, for the sake
// of other threads, and not across a call that it cannot see into. We know that
// there is one thread, that no callout can reach a scalar, and that nothing
// looks at a variable after a check has failed.
//
// Preconditions: those three facts, and a loop with a preheader and exit blocks
// of its own.

#include "Analysis/LoopShape.h"
#include "Analysis/PromotionCost.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace decaf;

namespace {

class Promoter {
public:
  Promoter(Function &F, AAResults &Aliases) : F(F), Aliases(Aliases) {}

  /// Promotes what it can in L, and leaves the rest to the loops inside.
  void visit(Loop &L);

  /// A stack slot for each promotion, which SSA construction then removes.
  SmallVector<AllocaInst *> Slots;

private:
  void promote(GlobalVariable &Global, ArrayRef<Instruction *> Accesses,
               Loop &L);

  Function &F;
  AAResults &Aliases;
};

} // namespace

/// The program's scalar variable that I reads or writes, if any.
static GlobalVariable *scalarOf(Instruction &I) {
  auto *Global =
      dyn_cast_if_present<GlobalVariable>(getLoadStorePointerOperand(&I));
  return Global && Global->hasLocalLinkage() &&
                 Global->getValueType() == getLoadStoreType(&I)
             ? Global
             : nullptr;
}

/// LLVM may have split a small array into scalars, and then given one of them
/// away, or picked between two by address.
static bool isOnlyLoadedAndStored(const GlobalVariable &Global) {
  return all_of(Global.users(), [&](const User *U) {
    return getLoadStorePointerOperand(U) == &Global &&
           getLoadStoreType(U) == Global.getValueType();
  });
}

/// Whether Call runs C code, or an intrinsic.
static bool isCallout(const CallInst &Call) {
  const auto *Callee = dyn_cast<GlobalValue>(Call.getCalledOperand());
  return Callee && Callee->isDeclaration();
}

void Promoter::visit(Loop &L) {
  MapVector<GlobalVariable *, SmallVector<Instruction *>> Accesses;
  SmallVector<const CallInst *> OwnCalls;
  for (BasicBlock *Block : L.blocks()) {
    for (Instruction &I : *Block) {
      if (GlobalVariable *Global = scalarOf(I))
        Accesses[Global].push_back(&I);
      else if (auto *Call = dyn_cast<CallInst>(&I); Call && !isCallout(*Call))
        OwnCalls.push_back(Call);
    }
  }

  unsigned Tried = 0;
  for (auto &[Global, Uses] : Accesses) {
    if (none_of(Uses, IsaPred<StoreInst>) || !L.isLoopSimplifyForm() ||
        ++Tried > MostPromotedPerLoop)
      continue;
    MemoryLocation Place = MemoryLocation::getBeforeOrAfter(Global);
    if (isOnlyLoadedAndStored(*Global) &&
        all_of(OwnCalls, [&](const CallInst *Call) {
          return isNoModRef(Aliases.getModRefInfo(Call, Place));
        }))
      promote(*Global, Uses, L);
  }
  for (Loop *Inner : L)
    visit(*Inner);
}

void Promoter::promote(GlobalVariable &Global, ArrayRef<Instruction *> Accesses,
                       Loop &L) {
  checkPrecondition(L.isLoopSimplifyForm(), "a loop in normal form");
  Type *Ty = Global.getValueType();
  IRBuilder<> B(&F.getEntryBlock().front());
  AllocaInst *Slot =
      Slots.emplace_back(B.CreateAlloca(Ty, nullptr, Global.getName()));
  for (Instruction *Access : Accesses)
    Access->replaceUsesOfWith(&Global, Slot);

  B.SetInsertPoint(L.getLoopPreheader()->getTerminator());
  B.CreateStore(B.CreateLoad(Ty, &Global), Slot);
  SmallVector<BasicBlock *> Exits;
  L.getUniqueExitBlocks(Exits);
  for (BasicBlock *Exit : Exits) {
    B.SetInsertPoint(Exit->getFirstInsertionPt());
    B.CreateStore(B.CreateLoad(Ty, Slot), &Global);
  }
  remark("globals", L.getStartLoc(), F,
         "a global variable stays in a register throughout this loop");
}

PreservedAnalyses PromoteGlobals::run(Function &F,
                                      FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  Promoter P(F, AM.getResult<AAManager>(F));
  for (Loop *L : AM.getResult<LoopAnalysis>(F))
    P.visit(*L);
  if (P.Slots.empty())
    return preservedIf(!Changed);
  PromoteMemToReg(P.Slots, AM.getResult<DominatorTreeAnalysis>(F));
  return PreservedAnalyses::none();
}
