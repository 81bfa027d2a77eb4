// Outer-loop vectorization, in the SPMD manner of Pharr and Mark, "ispc: A SPMD
// Compiler for High-Performance CPU Programming" (2012). It vectorizes a loop
// around inner loops of any shape, where LLVM takes only innermost loops.
//
//   for i = 0, n { sum = (sum + gcd(a[i], k)) % m; }
//
//   for i = 0, n {
//     if (i starts a batch) { results = gcd(a[i .. i + 15], k), under masks }
//     g = lane i has finished ? results[lane i] : gcd(a[i], k);
//     sum = (sum + g) % m;
//   }
//
// The vector code only works out what the inner loops will give. Every
// iteration still runs in its turn, so stores, output and sums keep their
// order. A lane whose check would fail leaves no result, and its iteration
// fails in the right place. Analysis/LanePlan.h finds what may be computed
// ahead, and LaneWriter.h emits that code.
//
// Lanes that finish at very different times waste the vector. So the code keeps
// an account, and makes no batches for a while when they have not paid.
// Analysis/LaneCost.h has the prices.
//
// A batch is speculative: the loop may break before it reaches a lane, and that
// lane's inner loop may never end. So each vector iteration burns a unit of
// fuel, from a token bucket. A batch earns twice its fuel back when the loop
// reaches its last busy lane, since the program would then have done all of
// that work anyway. So the speculated work is at most FirstFuel, and a constant
// times the real work.
//
// Preconditions: the loops are in normal form and LCSSA, so that the results of
// an inner loop are the phis of its exits. No other call of the function runs
// meanwhile, since the account and the bucket are global.

#include "Loops/LaneWriter.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/ScalarEvolution.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;
using namespace decaf;

// The fuel is in vector iterations.
static constexpr int FirstFuel = 1 << 16, MostFuel = 1 << 24, FuelToStart = 64;

namespace {

class Batcher {
public:
  Batcher(const LanePlan &Plan, const LaneCost &Cost, LoopInfo &Loops)
      : Plan(Plan), Cost(Cost), Loops(Loops),
        F(*Plan.L.getHeader()->getParent()), B(F.getContext()) {}

  void run();

private:
  AllocaInst *buffer(Type *Ty);
  GlobalVariable *variable(const Twine &Name, int First);
  AllocaInst *slot(Type *Ty);
  void addFuel(Value *Amount);
  void emitBatch();
  void emitPause();
  void emitRefund(Value *Lane, BasicBlock *Then);
  void takeResults(Loop &Inner, Value *Lane);

  const LanePlan &Plan;
  const LaneCost &Cost;
  LoopInfo &Loops;
  Function &F;
  IRBuilder<> B;
  SmallVector<AllocaInst *> Slots;
  /// How many batches are still to be left out, and the fuel.
  GlobalVariable *Pause = nullptr, *Bucket = nullptr;
  /// The fuel that this batch has burnt, and the lane that earns it back.
  AllocaInst *Burnt = nullptr, *LastBusy = nullptr;
  /// For each inner loop, its exits, and a buffer that says by which of them
  /// each lane left. They count from 1, and 0 is for a lane without a result.
  DenseMap<const Loop *, std::pair<SmallVector<BasicBlock *>, AllocaInst *>>
      Exits;
  /// For each phi of those exits, a buffer with its value in each lane.
  DenseMap<const PHINode *, AllocaInst *> Results;
};

} // namespace

/// A buffer is written as a vector and read as an array. Those have one layout
/// only if the elements are a power of two of whole bytes.
static Type *storedType(Type *Ty) {
  if (!Ty->isIntegerTy())
    return Ty;
  uint64_t Bits = std::max<uint64_t>(8, PowerOf2Ceil(Ty->getIntegerBitWidth()));
  return Type::getIntNTy(Ty->getContext(), Bits);
}

AllocaInst *Batcher::buffer(Type *Ty) {
  return IRBuilder<>(&F.getEntryBlock().front())
      .CreateAlloca(FixedVectorType::get(storedType(Ty), laneCount()), nullptr,
                    "lanes.results");
}

/// These are globals, so that a short loop learns from its earlier calls.
GlobalVariable *Batcher::variable(const Twine &Name, int First) {
  return new GlobalVariable(*F.getParent(), B.getInt32Ty(),
                            /*isConstant=*/false, GlobalValue::InternalLinkage,
                            B.getInt32(First), Name);
}

/// A stack slot that will become a register.
AllocaInst *Batcher::slot(Type *Ty) {
  return Slots.emplace_back(
      IRBuilder<>(&F.getEntryBlock().front()).CreateAlloca(Ty));
}

void Batcher::addFuel(Value *Amount) {
  Value *Sum = B.CreateAdd(B.CreateLoad(B.getInt32Ty(), Bucket), Amount);
  B.CreateStore(
      B.CreateBinaryIntrinsic(Intrinsic::smin, Sum, B.getInt32(MostFuel)),
      Bucket);
}

void Batcher::emitBatch() {
  Type *Int = B.getInt32Ty();
  GlobalVariable *Account = variable("lanes.credit", LaneCost::FirstCredit);
  AllocaInst *Credit = slot(Int), *Fuel = slot(Int);
  B.CreateStore(
      B.CreateSub(B.CreateLoad(Int, Account),
                  B.getInt32(LaneCost::PriceOfBatch + Cost.SetupCredit)),
      Credit);
  Value *FuelBefore = B.CreateLoad(Int, Bucket);
  B.CreateStore(B.CreateSub(FuelBefore, B.getInt32(Cost.SetupFuel)), Fuel);
  LaneWriter Writer(Plan, Cost, Loops, B, Credit, Fuel);
  Writer.emit();
  Value *FuelAfter = B.CreateLoad(Int, Fuel);
  B.CreateStore(FuelAfter, Bucket);
  B.CreateStore(B.CreateSub(FuelBefore, FuelAfter), Burnt);
  B.CreateStore(Writer.lastBusyLane(), LastBusy);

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
  // The greater the loss, the longer the pause.
  Value *Wait = isStressed()
                    ? B.getInt32(1 + stressNumber(2))
                    : B.CreateSub(B.getInt32(LaneCost::BatchesPaused), Balance);
  B.CreateStore(B.CreateSelect(HasLost, Wait, B.getInt32(0)), Pause);
  B.CreateStore(
      B.CreateSelect(HasLost, B.getInt32(LaneCost::FirstCredit),
                     B.CreateBinaryIntrinsic(Intrinsic::smin, Balance,
                                             B.getInt32(LaneCost::MostCredit))),
      Account);
  Slots.append(Writer.Slots);
}

/// Emits what runs in place of a batch. No lane has a result, and the bucket
/// slowly refills.
void Batcher::emitPause() {
  B.CreateStore(B.CreateBinaryIntrinsic(Intrinsic::usub_sat,
                                        B.CreateLoad(B.getInt32Ty(), Pause),
                                        B.getInt32(1)),
                Pause);
  addFuel(B.getInt32(1));
  B.CreateStore(B.getInt64(-1), LastBusy);
  for (const Loop *Inner : Plan.Inner) {
    AllocaInst *Taken = Exits[Inner].second;
    B.CreateStore(Constant::getNullValue(Taken->getAllocatedType()), Taken);
  }
}

/// Earns back twice the fuel of the batch, when the loop reaches its last busy
/// lane.
void Batcher::emitRefund(Value *Lane, BasicBlock *Then) {
  auto *Refund = BasicBlock::Create(F.getContext(), "lanes.refund", &F, Then);
  B.CreateCondBr(B.CreateICmpEQ(Lane, B.CreateLoad(B.getInt64Ty(), LastBusy)),
                 Refund, Then);
  B.SetInsertPoint(Refund);
  addFuel(B.CreateShl(B.CreateLoad(B.getInt32Ty(), Burnt), 1));
  B.CreateBr(Then);
}

/// Puts a switch before Inner. If the vector code has finished that loop for
/// this iteration, it jumps to the exit that the lane took, with its results.
/// Otherwise Inner runs as scalar code.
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
  BasicBlock *Ready = NewBlock("lanes.ready"), *Batch = NewBlock("lanes.batch"),
             *Paused = NewBlock("lanes.paused"),
             *Decide = NewBlock("lanes.start");
  Pause = variable("lanes.pause", 0);
  Bucket = variable("lanes.fuel",
                    unlessStressed(FirstFuel, {FirstFuel, FuelToStart}));
  Burnt = slot(B.getInt32Ty());
  LastBusy = slot(B.getInt64Ty());
  B.SetInsertPoint(Batch);
  emitBatch();
  BasicBlock *BatchEnd = B.GetInsertBlock();

  PHINode *Iteration =
      addIterationNumber(Header, Preheader, Latch, "iteration");
  B.SetInsertPoint(Header->getFirstInsertionPt());
  auto *Lane =
      cast<Instruction>(B.CreateAnd(Iteration, laneCount() - 1, "lane"));
  for (Loop *Inner : Plan.Inner)
    takeResults(*Inner, Lane);
  BasicBlock *Rest =
      Header->splitBasicBlock(Lane->getNextNode(), "lanes.iteration");
  Header->getTerminator()->eraseFromParent();
  B.SetInsertPoint(Header);
  B.CreateCondBr(B.CreateIsNull(Lane), Decide, Ready);

  B.SetInsertPoint(Decide);
  Value *IsDue = B.CreateIsNull(B.CreateLoad(B.getInt32Ty(), Pause));
  Value *HasFuel = B.CreateICmpSGE(B.CreateLoad(B.getInt32Ty(), Bucket),
                                   B.getInt32(FuelToStart));
  B.CreateCondBr(B.CreateAnd(IsDue, HasFuel), Batch, Paused);
  B.SetInsertPoint(Paused);
  emitPause();
  B.CreateBr(Ready);
  BranchInst::Create(Ready, BatchEnd);
  B.SetInsertPoint(Ready);
  emitRefund(Lane, Rest);
  DominatorTree Dominators(F);
  PromoteMemToReg(Slots, Dominators);
}

static bool runInLanes(Loop &L, FunctionAnalysisManager &AM) {
  Function &F = *L.getHeader()->getParent();
  if (!isFromSource(L) || instructionCount(L) > limits::LargestInLanes)
    return false;
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  const DominatorTree &Dominators = AM.getResult<DominatorTreeAnalysis>(F);
  std::optional<LanePlan> Plan = LanePlan::make(L, AM, [&](const Loop &Inner) {
    return LaneCost::isBetterScalar(Inner,
                                    AM.getResult<ScalarEvolutionAnalysis>(F));
  });
  if (!Plan)
    return false;
  std::optional<LaneCost> Cost = LaneCost::ifProfitable(*Plan, AM);
  if (!Cost)
    return false;
  checkPrecondition(L.isRecursivelyLCSSAForm(Dominators, Loops),
                    "loops in LCSSA form");
  remark("lanes", L.getStartLoc(), F,
         "the loops inside this one run for " + Twine(laneCount()) +
             " of its iterations at once");
  Batcher(*Plan, *Cost, Loops).run();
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
