// Turns a walk down the columns of a matrix into one along its rows, which uses
// whole cache lines and can be vectorized. The columns are taken a tile at a
// time, and a scalar that the inner loop carries gets a cell for each column:
//
//   for j { sum = 0; for k { sum += a[k] * b[k][j]; } c[j] = sum; }
//
//   for j {
//     if (j starts a tile) {
//       for t in tile { sums[t] = 0; }
//       for k { for t in tile { sums[t] += a[k] * b[k][j + t]; } }
//     }
//     c[j] = sums[j's place in its tile];
//   }
//
// Each sum is added up in the same order as before, so floats are exact. Where
// the rows of a flat array could overlap, a test at run time makes the tiles
// one column wide, which is the original order.

#include "LoopPair.h"
#include "LoopTools.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/PatternMatch.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/ScalarEvolutionExpander.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// A power of two, small enough for the cells to stay in the first-level cache.
static constexpr uint64_t TileWidth = 1024;

namespace {

class Interchange {
public:
  Interchange(LoopPair &Pair, ScalarEvolution &SE)
      : Pair(Pair), Outer(Pair.Outer), Inner(Pair.Inner), Expander(SE, "tile"),
        B(SE.getContext()) {}

  void run();

private:
  /// An Affine, as values in the outer loop's preheader.
  struct Formula {
    Value *Base, *Across, *Down;
  };
  /// The values of the outer loop as they would be in one of its rounds.
  struct Round {
    Value *Column;
    DenseMap<Value *, Value *> Values;
  };

  Value *expand(const SCEV *S);
  void prepare();
  Value *evaluate(const Formula &F, Value *Column, Value *Row);
  Value *valueIn(Round &R, Value *V);
  Value *cell(Value *Of, Value *Place);
  void fillCells(BasicBlock *Block, BasicBlock *Entry, BasicBlock *Next);
  void rewriteBody(Value *Place, Value *Row);

  LoopPair &Pair;
  Loop &Outer, &Inner;
  SCEVExpander Expander;
  IRBuilder<> B;

  /// What the outer loop computed outside the inner one, before any change.
  SmallPtrSet<Value *, 16> OuterValues;
  DenseMap<Value *, Formula> Formulas;
  /// The inner loop's phis that are not counters, with their first values.
  MapVector<PHINode *, Value *> Carried;
  DenseMap<Value *, GlobalVariable *> Cells;
  Value *LastColumn = nullptr, *LastRow = nullptr, *TileMask = nullptr;
  /// The tile's first column, and its last place.
  Value *Column = nullptr, *LastPlace = nullptr;
};

} // namespace

Value *Interchange::expand(const SCEV *S) {
  return Expander.expandCodeFor(S, nullptr,
                                Outer.getLoopPreheader()->getTerminator());
}

/// Takes all that is needed from ScalarEvolution, before the loops change.
void Interchange::prepare() {
  for (BasicBlock *Block : Outer.blocks()) {
    for (Instruction &I : *Block) {
      if (!Inner.contains(&I))
        OuterValues.insert(&I);
      // Inside the inner loop, all else follows from the counters. Addresses
      // are rebuilt too, so that the vectorizer sees plain strides.
      if (Inner.contains(&I) && !isa<PHINode, GetElementPtrInst>(I))
        continue;
      if (std::optional<Affine> Form = Pair.affineForm(&I))
        Formulas[&I] = {expand(Form->Base), expand(Form->Across),
                        expand(Form->Down)};
    }
  }
  for (PHINode &Phi : Inner.getHeader()->phis())
    if (!Formulas.contains(&Phi))
      Carried[&Phi] = Phi.getIncomingValueForBlock(Inner.getLoopPreheader());

  LastColumn = expand(Pair.OuterRepeats);
  LastRow = expand(Pair.InnerRepeats);
  TileMask = B.getInt64(TileWidth - 1);
  for (const RowTest &Test : Pair.RowTests) {
    Value *Down = expand(Test.Down);
    B.SetInsertPoint(Outer.getLoopPreheader()->getTerminator());
    Value *Row = B.CreateMul(B.CreateAdd(LastColumn, B.getInt64(Test.Margin)),
                             B.getInt64(Test.Across), "row.bytes");
    Value *Apart = B.CreateICmpULT(
        Row, B.CreateBinaryIntrinsic(Intrinsic::abs, Down, B.getFalse()),
        "apart");
    TileMask = B.CreateSelect(B.CreateFreeze(Apart), TileMask, B.getInt64(0),
                              "tile.mask");
  }
}

Value *Interchange::evaluate(const Formula &F, Value *AtColumn, Value *AtRow) {
  Type *Ty = F.Across->getType();
  Value *Offset =
      B.CreateAdd(B.CreateMul(F.Down, B.CreateTrunc(AtRow, Ty)),
                  B.CreateMul(F.Across, B.CreateTrunc(AtColumn, Ty)));
  return F.Base->getType()->isPointerTy() ? B.CreatePtrAdd(F.Base, Offset)
                                          : B.CreateAdd(F.Base, Offset);
}

Value *Interchange::valueIn(Round &R, Value *V) {
  if (!OuterValues.contains(V))
    return V;
  auto *I = cast<Instruction>(V);
  if (Value *Known = R.Values.lookup(I))
    return Known;
  if (auto Found = Formulas.find(I); Found != Formulas.end())
    return R.Values[I] = evaluate(Found->second, R.Column, B.getInt64(0));
  Instruction *Copy = I->clone();
  for (Use &Operand : Copy->operands())
    Operand.set(valueIn(R, Operand));
  return R.Values[I] = B.Insert(Copy, I->getName());
}

/// The nest makes no calls, so its cells can be global, which keeps the frame
/// of a recursive function small.
Value *Interchange::cell(Value *Of, Value *Place) {
  GlobalVariable *&Array = Cells[Of];
  if (!Array) {
    Type *Ty = ArrayType::get(Of->getType(), TileWidth);
    Array = new GlobalVariable(*B.GetInsertBlock()->getModule(), Ty, false,
                               GlobalValue::InternalLinkage,
                               Constant::getNullValue(Ty), "tile.cells");
    Array->setAlignment(Align(64));
  }
  return B.CreateInBoundsGEP(Of->getType(), Array, Place);
}

void Interchange::fillCells(BasicBlock *Block, BasicBlock *Entry,
                            BasicBlock *Next) {
  Value *Place = addRoundCounter(Block, Entry, Block, "fill");
  B.SetInsertPoint(Block);
  Round R = {B.CreateNSWAdd(Column, Place), DenseMap<Value *, Value *>()};
  for (auto [Phi, First] : Carried) {
    Value *Start = valueIn(R, First);
    B.CreateStore(Start, cell(Phi, Place));
  }
  B.CreateCondBr(B.CreateICmpNE(Place, LastPlace), Block, Next);
}

/// Makes the inner loop's body work on one Place in the tile, in one Row.
void Interchange::rewriteBody(Value *Place, Value *Row) {
  SmallVector<Instruction *> Body;
  for (BasicBlock *Block : Inner.blocks())
    for (Instruction &I : *Block)
      if (&I != Place)
        Body.push_back(&I);

  B.SetInsertPoint(Inner.getLoopLatch()->getTerminator());
  for (auto [Phi, First] : Carried) {
    Value *Next = Phi->getIncomingValueForBlock(Inner.getLoopLatch());
    Body.push_back(B.CreateStore(Next, cell(Phi, Place)));
  }

  B.SetInsertPoint(Inner.getHeader()->getFirstInsertionPt());
  Round R = {B.CreateNSWAdd(Column, Place), DenseMap<Value *, Value *>()};
  SmallVector<std::pair<Instruction *, Value *>> Replacements;
  for (Instruction *I : Body) {
    if (auto Found = Formulas.find(I); Found != Formulas.end())
      Replacements.emplace_back(I, evaluate(Found->second, R.Column, Row));
    else if (Carried.contains(dyn_cast<PHINode>(I)))
      Replacements.emplace_back(
          I, B.CreateLoad(I->getType(), cell(I, Place), I->getName()));
    else
      for (Use &Operand : I->operands())
        Operand.set(valueIn(R, Operand));
  }
  for (auto [Old, New] : Replacements) {
    Old->replaceAllUsesWith(New);
    Old->eraseFromParent();
  }
}

void Interchange::run() {
  BasicBlock *Preheader = Inner.getLoopPreheader(), *Header = Inner.getHeader();
  BasicBlock *Latch = Inner.getLoopLatch(), *Exit = Inner.getExitBlock();
  Function *F = Header->getParent();
  remark("interchange", Inner.getStartLoc(), *F,
         "this loop and the one around it change places");
  prepare();
  auto NewBlock = [&](const char *Name, BasicBlock *Before) {
    return BasicBlock::Create(F->getContext(), Name, F, Before);
  };
  BasicBlock *Fill = NewBlock("tile.fill", Header);
  BasicBlock *RowStart = NewBlock("tile.row", Header);
  BasicBlock *RowEnd = NewBlock("tile.row.end", Exit);

  // The first round of each tile does the inner loop's work for all of it.
  Column = addRoundCounter(Outer.getHeader(), Outer.getLoopPreheader(),
                           Outer.getLoopLatch(), "column");
  B.SetInsertPoint(Preheader->getTerminator());
  Value *OwnPlace = B.CreateAnd(Column, TileMask, "place");
  LastPlace = B.CreateBinaryIntrinsic(
      Intrinsic::umin, B.CreateSub(LastColumn, Column), TileMask);
  Value *StartsTile = B.CreateIsNull(OwnPlace);
  fillCells(Fill, Preheader, RowStart);

  Value *Row = addRoundCounter(RowStart, Fill, RowEnd, "row");
  B.SetInsertPoint(RowEnd);
  B.CreateCondBr(B.CreateICmpNE(Row, LastRow), RowStart, Exit);
  BranchInst::Create(Header, RowStart);
  Value *Place = addRoundCounter(Header, RowStart, Latch, "place");
  auto *Back = cast<BranchInst>(Latch->getTerminator());
  B.SetInsertPoint(Back);
  Back->setCondition(B.CreateICmpNE(Place, LastPlace));
  Back->setSuccessor(0, Header);
  Back->setSuccessor(1, RowEnd);

  // Every round of the outer loop then finds its results in the cells.
  for (PHINode &Result : make_early_inc_range(Exit->phis())) {
    Value *Final = Result.getIncomingValue(0);
    const auto *Holder = find_if(Carried, [&](const auto &Entry) {
      return Entry.first->getIncomingValueForBlock(Latch) == Final;
    });
    Value *Key = Holder != Carried.end() ? Holder->first : &Result;
    B.SetInsertPoint(Back);
    if (Key == &Result)
      B.CreateStore(Final, cell(Key, Place));
    B.SetInsertPoint(Exit->getFirstInsertionPt());
    Result.replaceAllUsesWith(
        B.CreateLoad(Result.getType(), cell(Key, OwnPlace)));
    // Its address may be given to a new instruction.
    Cells.erase(&Result);
    Formulas.erase(&Result);
    OuterValues.erase(&Result);
    Result.eraseFromParent();
  }
  ReplaceInstWithInst(Preheader->getTerminator(),
                      BranchInst::Create(Fill, Exit, StartsTile));
  rewriteBody(Place, Row);
}

/// Turns 'for j { for k { sum += x; } }' into 'for j { part = 0; for k { part
/// += x; } sum += part; }', whose inner loops do not depend on each other.
/// Wrapping makes integer sums the same in any order.
static bool detachSum(PHINode &Sum, Loop &Inner) {
  auto *Total =
      dyn_cast<PHINode>(Sum.getIncomingValueForBlock(Inner.getLoopPreheader()));
  auto *Step = dyn_cast<BinaryOperator>(
      Sum.getIncomingValueForBlock(Inner.getLoopLatch()));
  if (!Total || Total->getParent() != Inner.getParentLoop()->getHeader() ||
      !Step || !Sum.hasOneUse() || !Step->hasNUses(2) ||
      !match(Step, m_c_Add(m_Specific(&Sum), m_Value())))
    return false;
  BasicBlock *Exit = Inner.getExitBlock();
  for (PHINode &Part : Exit->phis()) {
    if (Part.getIncomingValue(0) != Step)
      continue;
    Step->dropPoisonGeneratingFlags();
    Sum.setIncomingValueForBlock(Inner.getLoopPreheader(),
                                 Constant::getNullValue(Sum.getType()));
    auto *Whole = BinaryOperator::CreateAdd(Total, &Part, "sum",
                                            Exit->getFirstInsertionPt());
    Part.replaceUsesWithIf(Whole,
                           [&](const Use &U) { return U.getUser() != Whole; });
    return true;
  }
  return false;
}

PreservedAnalyses InterchangeLoops::run(Function &F,
                                        FunctionAnalysisManager &AM) {
  return rewriteInnermostLoops(F, AM, [&](Loop &Inner) {
    ScalarEvolution &SE = AM.getResult<ScalarEvolutionAnalysis>(F);
    std::optional<LoopPair> Pair = LoopPair::find(Inner, SE);
    if (!Pair)
      return false;
    bool Changed = false;
    for (PHINode &Phi : Inner.getHeader()->phis())
      Changed |= !Pair->affineForm(&Phi) && detachSum(Phi, Inner);
    if (Changed)
      SE.forgetLoop(&Pair->Outer);
    if (!Pair->mayInterchange())
      return Changed;
    Interchange(*Pair, SE).run();
    return true;
  });
}
