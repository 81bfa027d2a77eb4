#include "Loops/LaneWriter.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"

#include "decaf/IRGen/Checks.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static Type *lanesOf(Type *Ty) { return FixedVectorType::get(Ty, laneCount()); }

Value *LaneWriter::copyOf(Value *V) const {
  return Plan.L.isLoopInvariant(V) ? V : Copies.at(V);
}

Value *LaneWriter::broadcast(Value *V) {
  return V->getType()->isVectorTy() ? V : B.CreateVectorSplat(laneCount(), V);
}

AllocaInst *LaneWriter::slotOf(Value *Key) {
  AllocaInst *&Slot = SlotFor[Key];
  if (Slot)
    return Slot;
  auto *Phi = dyn_cast<PHINode>(Key);
  Type *Ty = Phi ? Phi->getType() : B.getInt1Ty();
  if (!Phi || !Loops.isLoopHeader(Phi->getParent()) ||
      Plan.Varying.contains(Phi))
    Ty = lanesOf(Ty);
  BasicBlock &Entry = Start->getParent()->getEntryBlock();
  Slots.push_back(Slot = IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Ty));
  IRBuilder<>(Start, Start->begin())
      .CreateStore(Constant::getNullValue(Ty), Slot);
  return Slot;
}

Value *LaneWriter::lanesAt(BasicBlock *Exit) {
  return Copies.contains(Exit)
             ? Copies[Exit]
             : B.CreateLoad(lanesOf(B.getInt1Ty()), slotOf(Exit));
}

Value *LaneWriter::valueOf(PHINode &Result) {
  AllocaInst *Slot = slotOf(&Result);
  return B.CreateLoad(Slot->getAllocatedType(), Slot, Result.getName());
}

/// Vectors have no integer division. A quotient of 32-bit integers in double
/// precision is close enough for truncation to give the exact result.
static Value *divideInDoubles(IRBuilder<> &B, Value *X, Value *Y, bool IsSigned,
                              bool IsRemainder) {
  auto Widen = [&](Value *V) {
    return B.CreateCast(IsSigned ? Instruction::SIToFP : Instruction::UIToFP, V,
                        lanesOf(B.getDoubleTy()));
  };
  Value *Dividend = Widen(X);
  Value *Quotient =
      B.CreateCast(IsSigned ? Instruction::FPToSI : Instruction::FPToUI,
                   B.CreateFDiv(Dividend, Widen(Y)), X->getType());
  return IsRemainder ? B.CreateSub(X, B.CreateMul(Quotient, Y)) : Quotient;
}

/// Y, or 1 in each lane where dividing X by it would trap.
static Value *safeDivisor(IRBuilder<> &B, Value *X, Value *Y, bool IsSigned) {
  Type *Ty = X->getType();
  Value *Traps = B.CreateIsNull(Y);
  if (IsSigned) {
    APInt Lowest = APInt::getSignedMinValue(Ty->getScalarSizeInBits());
    Value *IsMinusOne = B.CreateICmpEQ(Y, Constant::getAllOnesValue(Ty));
    Value *IsLowest = B.CreateICmpEQ(X, ConstantInt::get(Ty, Lowest));
    Traps = B.CreateOr(Traps, B.CreateAnd(IsMinusOne, IsLowest));
  }
  return B.CreateSelect(Traps, ConstantInt::get(Ty, 1), Y);
}

/// Copies I with these operands, as a vector operation if any of them is a
/// vector. An inactive lane may hold any value, so the copy has no flags, and a
/// division is kept from trapping.
Value *LaneWriter::emitArithmetic(Instruction &I,
                                  SmallVector<Value *> Operands) {
  bool IsVector =
      any_of(Operands, [](Value *V) { return V->getType()->isVectorTy(); });
  auto *Call = dyn_cast<IntrinsicInst>(&I);
  // The last operand of a call is its callee.
  if (Call)
    Operands.pop_back();
  if (IsVector)
    for (Value *&Operand : Operands)
      Operand = broadcast(Operand);
  if (Call && Call->getIntrinsicID() == Intrinsic::abs)
    Operands.back() = B.getFalse();
  if (Call)
    return B.CreateIntrinsic(Call->getIntrinsicID(), Operands[0]->getType(),
                             Operands);

  if (I.isIntDivRem() && !match(I.getOperand(1), m_StrictlyPositive())) {
    Value *X = B.CreateFreeze(Operands[0]), *Y = B.CreateFreeze(Operands[1]);
    bool IsSigned =
        is_contained({Instruction::SDiv, Instruction::SRem}, I.getOpcode());
    if (IsVector && I.getType()->isIntegerTy(32))
      return divideInDoubles(
          B, X, Y, IsSigned,
          is_contained({Instruction::SRem, Instruction::URem}, I.getOpcode()));
    Operands = {X, safeDivisor(B, X, Y, IsSigned)};
  }
  Instruction *Copy = I.clone();
  Copy->dropPoisonGeneratingAnnotations();
  Copy->dropUnknownNonDebugMetadata();
  if (IsVector)
    Copy->mutateType(lanesOf(I.getType()));
  for (auto [Index, Operand] : enumerate(Operands))
    Copy->setOperand(Index, Operand);
  return B.Insert(Copy, I.getName());
}

/// The address is clamped, so that an inactive lane too reads inside the array.
Value *LaneWriter::emitLoad(Instruction &Load) {
  Value *Address = Element::of(Load)->clampedAddress(
      B, [&](Value *Subscript) { return copyOf(Subscript); });
  if (Address->getType()->isVectorTy())
    return B.CreateMaskedGather(lanesOf(Load.getType()), Address, Align(1));
  return B.CreateAlignedLoad(Load.getType(), Address, Align(1));
}

/// Computes V for these values of the loop's recurrences.
Value *LaneWriter::speculate(Value *V,
                             const DenseMap<Value *, Value *> &Recurrences) {
  if (Value *Given = Recurrences.lookup(V))
    return Given;
  if (Plan.L.isLoopInvariant(V))
    return V;
  SmallVector<Value *> Operands;
  for (Value *Operand : cast<Instruction>(V)->operand_values())
    Operands.push_back(speculate(Operand, Recurrences));
  return emitArithmetic(*cast<Instruction>(V), Operands);
}

/// Gives each lane the values that the recurrences have in its iteration.
void LaneWriter::emitRecurrences() {
  DenseMap<Value *, Value *> Current;
  for (PHINode *Phi : Plan.Recurrences) {
    Current[Phi] = Phi;
    Copies[Phi] = broadcast(Phi);
  }
  for (unsigned Lane = 1; Lane < laneCount(); ++Lane) {
    DenseMap<Value *, Value *> Previous = Current;
    for (PHINode *Phi : Plan.Recurrences) {
      Current[Phi] = speculate(nextValueOf(*Phi, Plan.L), Previous);
      Copies[Phi] = B.CreateInsertElement(Copies[Phi], Current[Phi], Lane);
    }
  }
  // An induction variable has a cheaper form: 'i + step * <0, 1, 2, ...>'.
  for (PHINode *Phi : Plan.Recurrences) {
    std::optional<InductionVariable> Variable =
        InductionVariable::match(*Phi, Plan.L);
    if (!Variable)
      continue;
    Value *First = broadcast(Phi), *Amount = broadcast(Variable->Amount);
    Value *Distance =
        B.CreateMul(Amount, B.CreateStepVector(lanesOf(Phi->getType())));
    Copies[Phi] = B.CreateBinOp(Variable->Update->getOpcode(), First, Distance);
  }
}

/// The mask of the iterations that the loop's own test does not rule out.
Value *LaneWriter::lanesThatMayRun() {
  BasicBlock *Latch = Plan.L.getLoopLatch();
  auto *Back = dyn_cast<BranchInst>(Latch->getTerminator());
  Type *Mask = lanesOf(B.getInt1Ty());
  if (!Back || Back->isUnconditional() ||
      !Plan.isSpeculatable(Back->getCondition()))
    return Constant::getAllOnesValue(Mask);
  Value *Ends = B.CreateBitCast(
      B.CreateFreeze(broadcast(speculate(Back->getCondition(), Copies))),
      B.getIntNTy(laneCount()));
  if (Back->getSuccessor(0) == Plan.L.getHeader())
    Ends = B.CreateNot(Ends);
  // 'x ^ (x - 1)' keeps the lanes up to the first that ends the loop.
  return B.CreateBitCast(
      B.CreateXor(Ends, B.CreateSub(Ends, B.getIntN(laneCount(), 1))), Mask);
}

/// Adds these lanes to the mask of To, and gives its phis their values in them.
void LaneWriter::takeEdge(BasicBlock &From, BasicBlock &To, Value *Lanes) {
  B.CreateStore(B.CreateOr(B.CreateLoad(Lanes->getType(), slotOf(&To)), Lanes),
                slotOf(&To));
  // Lanes are dropped at a loop that is not in the plan.
  if (Loops.isLoopHeader(&To) && !Plan.Blocks.contains(&To))
    return;
  for (PHINode &Phi : To.phis()) {
    Value *Incoming = Phi.getIncomingValueForBlock(&From);
    if (!Plan.isKnown(Incoming) || !fitsInLane(Phi.getType()))
      continue;
    Value *New = copyOf(Incoming);
    if (slotOf(&Phi)->getAllocatedType()->isVectorTy())
      New = broadcast(New);
    // A loop's header needs no select, since the other lanes never return to
    // it.
    B.CreateStore(Loops.isLoopHeader(&To)
                      ? New
                      : B.CreateSelect(Lanes, New, valueOf(Phi)),
                  slotOf(&Phi));
  }
}

void LaneWriter::emitBlock(BasicBlock &Block) {
  Value *Lanes = Copies[&Block] =
      B.CreateLoad(lanesOf(B.getInt1Ty()), slotOf(&Block), "lanes");
  B.CreateStore(Constant::getNullValue(Lanes->getType()), slotOf(&Block));
  auto Where = [&](Value *Condition) {
    return B.CreateAnd(Lanes, B.CreateFreeze(broadcast(Condition)));
  };
  for (Instruction &I : Block) {
    if (!Plan.Known.contains(&I) || I.isTerminator() ||
        is_contained(Plan.Recurrences, &I))
      continue;
    // A lane that would fail is dropped, and fails in its scalar iteration.
    if (auto *Check = dyn_cast<CheckInst>(&I)) {
      Value *Tested = broadcast(copyOf(Check->tested()));
      Lanes = Where(Check->kind() == CheckKind::Bounds
                        ? B.CreateICmpULT(Tested, broadcast(Check->length()))
                        : B.CreateIsNotNull(Tested));
      continue;
    }
    Value *Copy = nullptr;
    if (auto *Phi = dyn_cast<PHINode>(&I))
      Copy = valueOf(*Phi);
    else if (isa<LoadInst>(I))
      Copy = emitLoad(I);
    else
      Copy = emitArithmetic(I, map_to_vector(I.operand_values(), [&](Value *V) {
                              return copyOf(V);
                            }));
    Copies[&I] = Copy;
  }
  if (!Plan.continuesPast(&Block))
    return;
  auto *Branch = cast<BranchInst>(Block.getTerminator());
  Value *Taken =
      Branch->isConditional() ? Where(copyOf(Branch->getCondition())) : Lanes;
  for (auto [Index, Next] : enumerate(successors(&Block)))
    if (Next != Plan.L.getHeader())
      takeEdge(Block, *Next, Index == 0 ? Taken : B.CreateXor(Lanes, Taken));
}

/// Repeats the blocks of Inner while a lane is active, and credit and fuel
/// last.
void LaneWriter::emitLoop(const Loop &Inner) {
  Function *F = Start->getParent();
  auto *End = BasicBlock::Create(B.getContext(), "lanes.done", F,
                                 B.GetInsertBlock()->getNextNode());
  auto *Body = BasicBlock::Create(B.getContext(), "lanes.loop", F, End);
  AllocaInst *Waiting = slotOf(Inner.getHeader());
  auto Bits = [&] {
    return B.CreateBitCast(B.CreateLoad(Waiting->getAllocatedType(), Waiting),
                           B.getIntNTy(laneCount()));
  };
  auto Add = [&](AllocaInst *Slot, Value *Change) {
    Value *Sum = B.CreateAdd(B.CreateLoad(B.getInt32Ty(), Slot), Change);
    B.CreateStore(Sum, Slot);
    return Sum;
  };
  Value *AtEntry = Bits();
  if (Inner.getParentLoop() == &Plan.L)
    Entered = B.CreateOr(AtEntry, Entered);
  B.CreateCondBr(B.CreateIsNotNull(AtEntry), Body, End);

  B.SetInsertPoint(Body);
  Value *Active = B.CreateZExt(B.CreateUnaryIntrinsic(Intrinsic::ctpop, Bits()),
                               B.getInt32Ty());
  Value *Balance =
      Add(Credit, B.CreateSub(Active, B.getInt32(Cost.BreakEven.at(&Inner))));
  Value *MayGoOn =
      B.CreateIsNotNeg(B.CreateOr(Balance, Add(Fuel, B.getInt32(-1))));
  emitBlocks(Inner);
  B.CreateCondBr(B.CreateLogicalAnd(B.CreateIsNotNull(Bits()), MayGoOn), Body,
                 End);
  B.SetInsertPoint(End);
  B.CreateStore(Constant::getNullValue(Waiting->getAllocatedType()), Waiting);
}

void LaneWriter::emitBlocks(const Loop &Owner) {
  for (BasicBlock *Block : Plan.Blocks) {
    const Loop *Own = Loops.getLoopFor(Block);
    if (Own == &Owner)
      emitBlock(*Block);
    else if (Own->getParentLoop() == &Owner && Own->getHeader() == Block)
      emitLoop(*Own);
  }
}

void LaneWriter::emit() {
  Start = B.GetInsertBlock();
  Entered = B.getIntN(laneCount(), 0);
  emitRecurrences();
  Value *Lanes = lanesThatMayRun();
  B.CreateStore(Lanes, slotOf(Plan.L.getHeader()));
  emitBlocks(Plan.L);
}

Value *LaneWriter::lastBusyLane() {
  Value *Idle = B.CreateBinaryIntrinsic(Intrinsic::ctlz, Entered, B.getFalse());
  return B.CreateSub(B.getInt64(laneCount() - 1),
                     B.CreateZExt(Idle, B.getInt64Ty()));
}
