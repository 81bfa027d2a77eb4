// Vectorizes a loop around inner loops of any shape, as ISPC does, where LLVM's
// vectorizer takes only innermost loops.
//
//   for i = 0, n { sum = (sum + gcd(a[i], k)) % m; }
//
//   for i = 0, n {
//     if (i starts a batch) { results = gcd(a[i .. i + 15], k), under masks }
//     g = lane i has finished ? results[lane i] : gcd(a[i], k);
//     sum = (sum + g) % m;
//   }
//
// The vector code only works out what the inner loops will give. Every round
// still runs in its turn, so stores, output and sums keep their order. A lane
// whose check would fail leaves no result, and its round fails in the right
// place.
//
// Lanes that finish at very different times waste the vector. So the code keeps
// an account, and makes no batches for a while when they have not paid.

#include "Loops/LaneWriter.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/Analysis/TargetTransformInfo.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace decaf;

// The account is in rounds of one lane.
static constexpr int FirstCredit = 512, MostCredit = 16384, PriceOfBatch = 24;
static constexpr int BatchesPaused = 128;

namespace {

class Batcher {
public:
  Batcher(const LanePlan &Plan, LoopInfo &Loops)
      : Plan(Plan), Loops(Loops), F(*Plan.L.getHeader()->getParent()),
        B(F.getContext()) {}

  void run();

private:
  AllocaInst *buffer(Type *Ty);
  GlobalVariable *variable(const Twine &Name, int First);
  void emitBatch(GlobalVariable *Pause);
  void takeResults(Loop &Inner, Value *Lane);

  const LanePlan &Plan;
  LoopInfo &Loops;
  Function &F;
  IRBuilder<> B;
  SmallVector<AllocaInst *> Slots;
  /// For each inner loop, its exits, and by which of them each lane left,
  /// from 1.
  DenseMap<const Loop *, std::pair<SmallVector<BasicBlock *>, AllocaInst *>>
      Exits;
  DenseMap<const PHINode *, AllocaInst *> Results;
};

} // namespace

static Type *storedType(Type *Ty) {
  return Ty->isIntegerTy(1) ? Type::getInt8Ty(Ty->getContext()) : Ty;
}

AllocaInst *Batcher::buffer(Type *Ty) {
  return IRBuilder<>(&F.getEntryBlock().front())
      .CreateAlloca(FixedVectorType::get(storedType(Ty), LaneCount), nullptr,
                    "lanes.results");
}

/// The account outlives the call, or a short loop would never learn.
GlobalVariable *Batcher::variable(const Twine &Name, int First) {
  return new GlobalVariable(*F.getParent(), B.getInt32Ty(),
                            /*isConstant=*/false, GlobalValue::InternalLinkage,
                            B.getInt32(First), Name);
}

void Batcher::emitBatch(GlobalVariable *Pause) {
  Type *Int = B.getInt32Ty();
  GlobalVariable *Account = variable("lanes.credit", FirstCredit);
  AllocaInst *Credit = Slots.emplace_back(
      IRBuilder<>(&F.getEntryBlock().front()).CreateAlloca(Int));
  B.CreateStore(
      B.CreateSub(B.CreateLoad(Int, Account), B.getInt32(PriceOfBatch)),
      Credit);
  LaneWriter Writer(Plan, Loops, B, Credit);
  Writer.emit();

  for (const Loop *Inner : Plan.Inner) {
    auto &[Blocks, Taken] = Exits[Inner];
    Value *Numbers = Constant::getNullValue(Taken->getAllocatedType());
    for (auto [Index, Exit] : enumerate(Blocks)) {
      Numbers = B.CreateSelect(Writer.lanesAt(Exit),
                               ConstantInt::get(Numbers->getType(), Index + 1),
                               Numbers);
      for (PHINode &Phi : Exit->phis()) {
        AllocaInst *Result = Results[&Phi] = buffer(Phi.getType());
        B.CreateStore(B.CreateZExtOrBitCast(Writer.valueOf(Phi),
                                            Result->getAllocatedType()),
                      Result);
      }
    }
    B.CreateStore(Numbers, Taken);
  }
  Value *Balance = B.CreateLoad(Int, Credit), *HasLost = B.CreateIsNeg(Balance);
  B.CreateStore(
      B.CreateSelect(HasLost, B.getInt32(BatchesPaused), B.getInt32(0)), Pause);
  B.CreateStore(B.CreateSelect(HasLost, B.getInt32(FirstCredit),
                               B.CreateBinaryIntrinsic(Intrinsic::smin, Balance,
                                                       B.getInt32(MostCredit))),
                Account);
  Slots.append(Writer.Slots);
}

/// Lets a round go round Inner, if its lane has finished that.
void Batcher::takeResults(Loop &Inner, Value *Lane) {
  auto Take = [&](Type *Ty, AllocaInst *From) {
    return B.CreateTruncOrBitCast(
        B.CreateLoad(storedType(Ty),
                     B.CreateInBoundsGEP(storedType(Ty), From, Lane)),
        Ty);
  };
  auto &[Blocks, Taken] = Exits[&Inner];
  BasicBlock *Choice = Inner.getLoopPredecessor();
  Choice->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Choice);
  SwitchInst *Switch =
      B.CreateSwitch(Take(B.getInt32Ty(), Taken), Inner.getHeader());
  for (auto [Index, Exit] : enumerate(Blocks)) {
    B.SetInsertPoint(BasicBlock::Create(F.getContext(), "lanes.take", &F,
                                        Inner.getHeader()));
    Switch->addCase(B.getInt32(Index + 1), B.GetInsertBlock());
    for (PHINode &Phi : Exit->phis())
      Phi.addIncoming(Take(Phi.getType(), Results[&Phi]), B.GetInsertBlock());
    B.CreateBr(Exit);
  }
}

void Batcher::run() {
  Loop &L = Plan.L;
  BasicBlock *Header = L.getHeader(), *Preheader = L.getLoopPreheader(),
             *Latch = L.getLoopLatch();
  B.SetCurrentDebugLocation(L.getStartLoc());
  for (Loop *Inner : Plan.Inner) {
    Inner->getUniqueExitBlocks(Exits[Inner].first);
    Exits[Inner].second = buffer(B.getInt32Ty());
  }
  auto NewBlock = [&](const char *Name) {
    return BasicBlock::Create(F.getContext(), Name, &F, Header->getNextNode());
  };
  BasicBlock *Batch = NewBlock("lanes.batch"),
             *Paused = NewBlock("lanes.paused"),
             *Decide = NewBlock("lanes.start");
  GlobalVariable *Pause = variable("lanes.pause", 0);
  B.SetInsertPoint(Batch);
  emitBatch(Pause);
  BasicBlock *BatchEnd = B.GetInsertBlock();

  PHINode *Round = addRoundCounter(Header, Preheader, Latch, "round");
  B.SetInsertPoint(Header->getFirstInsertionPt());
  auto *Lane = cast<Instruction>(B.CreateAnd(Round, LaneCount - 1, "lane"));
  for (Loop *Inner : Plan.Inner)
    takeResults(*Inner, Lane);
  BasicBlock *Rest =
      Header->splitBasicBlock(Lane->getNextNode(), "lanes.round");
  Header->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Header);
  B.CreateCondBr(B.CreateIsNull(Lane), Decide, Rest);

  B.SetInsertPoint(Decide);
  Value *Wait = B.CreateLoad(B.getInt32Ty(), Pause);
  B.CreateCondBr(B.CreateIsNull(Wait), Batch, Paused);
  B.SetInsertPoint(Paused);
  B.CreateStore(B.CreateSub(Wait, B.getInt32(1)), Pause);
  for (const Loop *Inner : Plan.Inner)
    B.CreateStore(
        Constant::getNullValue(Exits[Inner].second->getAllocatedType()),
        Exits[Inner].second);
  B.CreateBr(Rest);
  BranchInst::Create(Rest, BatchEnd);
  DominatorTree Dominators(F);
  PromoteMemToReg(Slots, Dominators);
}

static bool runInLanes(Loop &L, FunctionAnalysisManager &AM) {
  Function &F = *L.getHeader()->getParent();
  constexpr unsigned LargestLoop = 400;
  if (isFallback(L) || instructionCount(L) > LargestLoop)
    return false;
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  unsigned VectorBits = AM.getResult<TargetIRAnalysis>(F).getRegisterBitWidth(
      TargetTransformInfo::RGK_FixedWidthVector);
  std::optional<LanePlan> Plan =
      VectorBits
          ? LanePlan::make(L, Loops, AM.getResult<AAManager>(F), VectorBits)
          : std::nullopt;
  // A short outer loop leaves lanes idle, and LLVM unrolls a short inner one.
  auto IsShort = [&](const Loop *Either) {
    unsigned Most =
        AM.getResult<ScalarEvolutionAnalysis>(F).getSmallConstantMaxTripCount(
            Either);
    return Most != 0 && Most < LaneCount;
  };
  if (!Plan || IsShort(&L) || all_of(Plan->Inner, [&](const Loop *Inner) {
        return all_of(Inner->getLoopsInPreorder(), IsShort);
      }))
    return false;
  remark("lanes", L.getStartLoc(), F,
         "the loops inside this one run for " + Twine(LaneCount) +
             " of its rounds at once");
  Batcher(*Plan, Loops).run();
  return true;
}

PreservedAnalyses RunInLanes::run(Function &F, FunctionAnalysisManager &AM) {
  // The buffers would stand in every frame of a recursion.
  if (callsItself(F))
    return PreservedAnalyses::all();
  return rewriteLoops(
      F, AM, [](const Loop &L) { return !L.isInnermost(); },
      [&](Loop &L) { return runInLanes(L, AM); });
}
