#include "Loops/NestWriter.h"

#include "decaf/IRGen/Checks.h"

using namespace llvm;
using namespace decaf;

NestWriter::NestWriter(const Nest &N, ArrayRef<Piece> Pieces,
                       ArrayRef<Value *> Parameters, IRBuilder<> &B)
    : IslLoops(B), N(N), Pieces(Pieces), Parameters(Parameters) {
  for (auto [Index, Value] : enumerate(Parameters))
    Names[parameterName(Index)] = Value;
}

Value *NestWriter::evaluate(const Linear &Form, ArrayRef<Value *> Counters) {
  Value *Sum = nullptr;
  // With the constant last, neighbours share all the rest.
  for (auto [Term, Factor] : reverse(Form.Factors)) {
    Value *Part = B.getInt64(Factor);
    if (Term != Linear::One) {
      Value *Variable =
          Term < DeepestNest ? Counters[Term] : Parameters[Term - DeepestNest];
      Part = Factor == 1 ? Variable : B.CreateNSWMul(Variable, Part);
    }
    Sum = Sum ? B.CreateNSWAdd(Sum, Part) : Part;
  }
  return Sum ? Sum : B.getInt64(0);
}

AllocaInst *NestWriter::newSlot(Type *Ty) {
  BasicBlock &Entry = B.GetInsertBlock()->getParent()->getEntryBlock();
  return Slots.emplace_back(
      IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Ty));
}

Value *NestWriter::addressOf(const Access &A, ArrayRef<Value *> Counters) {
  const Storage &Place = Arrays[A.Array];
  Value *Address = Place.Base;
  for (auto [Subscript, Low, Stride] :
       zip(A.Subscripts, Place.Lows, Place.Strides))
    if (Stride)
      Address = B.CreateInBoundsGEP(
          A.Array->Element, Address,
          B.CreateNSWMul(B.CreateNSWSub(evaluate(Subscript, Counters), Low),
                         Stride));
  return Address;
}

static Access shifted(Access A, ArrayRef<int64_t> By) {
  for (Linear &Subscript : A.Subscripts)
    for (auto [Counter, Offset] : enumerate(By))
      Subscript = Subscript.plus(Linear::One, Subscript[Counter] * Offset);
  return A;
}

/// The rounds that a leaf of P stands for, in their order.
static SmallVector<SmallVector<int64_t>> jammedRounds(const Piece &P) {
  SmallVector<SmallVector<int64_t>> Rounds = {
      SmallVector<int64_t>(P.Code->depth())};
  if (!P.Kernel)
    return Rounds;
  for (const Band &Outer : P.Kernel->Outer) {
    for (const SmallVector<int64_t> &Round : std::exchange(Rounds, {})) {
      for (int64_t Offset = 0; Offset < Outer.Rounds; ++Offset) {
        Rounds.push_back(Round);
        Rounds.back()[Outer.Counter] = Offset;
        if (&Outer == &P.Kernel->Outer.back())
          Rounds.back()[P.Kernel->Inner] = -P.Kernel->Skew * Offset;
      }
    }
  }
  return Rounds;
}

void NestWriter::emitRound(const Statement &S, ArrayRef<Value *> First,
                           const Offsets &By) {
  DenseMap<Value *, Value *> Copies;
  for (auto [L, Counter, Offset] : zip(S.Loops, First, By))
    Copies[L->Counter] =
        B.CreateTrunc(B.CreateMul(B.CreateAdd(Counter, B.getInt64(Offset)),
                                  B.getInt64(L->Sign)),
                      L->Counter->getType());
  // Index arithmetic from another statement is worked out again.
  std::function<Value *(Value *)> CopyOf = [&](Value *V) -> Value * {
    V = throughExits(V);
    if (Value *Known = Copies.lookup(V))
      return Known;
    if (N.Root.isLoopInvariant(V))
      return V;
    Instruction *Again = cast<Instruction>(V)->clone();
    for (Use &Operand : Again->operands())
      Operand.set(CopyOf(Operand));
    return B.Insert(Again);
  };
  auto Perform = [&](const Access &A) {
    Access Place = shifted(A, By);
    auto Kept = find_if(
        InSlots, [&](const Held &H) { return H.Place.isSamePlace(Place); });
    Value *Address =
        Kept == InSlots.end() ? addressOf(Place, First) : Kept->Slot;
    Instruction *Done = nullptr;
    if (A.Writes)
      Done = B.CreateStore(
          CopyOf(A.PassesValue ? A.Value
                               : cast<StoreInst>(A.Value)->getValueOperand()),
          Address);
    else
      Copies[A.Value] = Done =
          B.CreateLoad(A.Array->Element, Address, A.Value->getName());
    Done->setMetadata(LLVMContext::MD_access_group, Independent);
  };

  for (const Access &A : S.Accesses)
    if (A.PassesValue && !A.Writes)
      Perform(A);
  for (BasicBlock *Block : reverse(S.Blocks))
    Copies[Block] = Block == S.Blocks.front() ? B.GetInsertBlock()
                                              : newBlock(Block->getName());
  for (BasicBlock *Block : S.Blocks) {
    B.SetInsertPoint(cast<BasicBlock>(Copies[Block]));
    for (Instruction &I : *Block) {
      if (isa<CheckInst, GetElementPtrInst>(I) || throughExits(&I) != &I ||
          &I == S.Blocks.back()->getTerminator())
        continue;
      if (isa<LoadInst, StoreInst>(I)) {
        Perform(*find_if(S.Accesses, [&](const Access &A) {
          return A.Value == &I && !A.PassesValue;
        }));
        continue;
      }
      Instruction *Copy = I.clone();
      auto *Phi = dyn_cast<PHINode>(Copy);
      for (Use &Operand : Copy->operands()) {
        IRBuilder<>::InsertPointGuard Here(B);
        if (Phi) {
          auto *From = cast<BasicBlock>(Copies[Phi->getIncomingBlock(Operand)]);
          int SameEdge = Phi->getBasicBlockIndex(From);
          Phi->setIncomingBlock(Operand.getOperandNo(), From);
          // All edges from one switch must bring the same value.
          if (SameEdge >= 0) {
            Operand.set(Phi->getIncomingValue(SameEdge));
            continue;
          }
          B.SetInsertPoint(From->getTerminator());
        }
        Operand.set(CopyOf(Operand));
      }
      Copies[&I] = B.Insert(Copy, I.getName());
    }
  }
  for (const Access &A : S.Accesses)
    if (A.PassesValue && A.Writes)
      Perform(A);
}

void NestWriter::emitLeaf(const IslNode &Leaf) {
  const Piece &P = Pieces[numberOf(Leaf)];
  SmallVector<Value *> First = countersOf(Leaf);
  for (const Offsets &By : jammedRounds(P))
    emitRound(*P.Code, First, By);
}

/// Loads into slots the elements of all jammed rounds that vary in the inner
/// loop and are written, or else those that do not vary.
void NestWriter::hold(const Piece &P, bool Varying, ArrayRef<Value *> First) {
  if (!P.IsUnaliased)
    return;
  for (const Access &A : P.Code->Accesses) {
    if (A.uses(P.Kernel->Inner) != Varying || (Varying && !A.Writes) ||
        !A.Guards.empty())
      continue;
    for (const Offsets &By : jammedRounds(P)) {
      Access Place = shifted(A, By);
      auto Kept = find_if(
          InSlots, [&](const Held &H) { return H.Place.isSamePlace(Place); });
      if (Kept != InSlots.end()) {
        Kept->Place.Writes |= A.Writes;
        continue;
      }
      LoadInst *Load = B.CreateLoad(A.Array->Element, addressOf(Place, First));
      Load->setMetadata(LLVMContext::MD_access_group, Independent);
      InSlots.push_back({Place, newSlot(A.Array->Element)});
      B.CreateStore(Load, InSlots.back().Slot);
    }
  }
}

void NestWriter::release(size_t Kept, ArrayRef<Value *> First) {
  for (const Held &H : drop_begin(InSlots, Kept)) {
    if (!H.Place.Writes)
      continue;
    Value *Last = B.CreateLoad(H.Place.Array->Element, H.Slot);
    B.CreateStore(Last, addressOf(H.Place, First))
        ->setMetadata(LLVMContext::MD_access_group, Independent);
  }
  InSlots.resize(Kept);
}

/// Whether the kernel's loop may be marked as parallel. Its iterations must be
/// independent, and more: LLVM then groups strided accesses without a
/// dependence test, and can move a load past a store of the same iteration. So
/// whatever the loop touches in an array that it writes must move by one
/// element, or stand still.
bool NestWriter::isSafelyParallel(const Piece &P) {
  auto MovesByOneAtMost = [&](const Access &A) {
    const Storage &Place = Arrays[A.Array];
    int64_t Elements = 0;
    for (auto [Subscript, Stride] : zip(A.Subscripts, Place.Strides)) {
      int64_t Factor = Subscript[P.Kernel->Inner];
      if (Factor == 0 || !Stride)
        continue;
      if (!isa<ConstantInt>(Stride) || !cast<ConstantInt>(Stride)->isOne())
        return false;
      Elements += Factor;
    }
    return std::abs(Elements) <= 1;
  };
  return P.Kernel->IsParallel && all_of(P.Code->Accesses, [&](const Access &A) {
           return MovesByOneAtMost(A) ||
                  none_of(P.Code->Accesses, [&](const Access &Other) {
                    return Other.Writes && Other.Array == A.Array;
                  });
         });
}

void NestWriter::emitLoop(const IslNode &Loop, unsigned Depth) {
  IslNode Body = isl_ast_node_for_get_body(Loop.keep());
  const Piece *P = isl_ast_node_get_type(Body.keep()) == isl_ast_node_user
                       ? &Pieces[numberOf(Body)]
                       : nullptr;
  if (!P || !P->Kernel || Depth + 1 != P->When.size())
    return IslLoops::emitLoop(Loop, Depth);

  LLVMContext &Context = B.getContext();
  SmallVector<Value *> AtStart = countersOf(Body);
  hold(*P, /*Varying=*/false, AtStart);
  size_t Fixed = InSlots.size();
  Independent =
      isSafelyParallel(*P) ? MDNode::getDistinct(Context, {}) : nullptr;
  Instruction *Back = repeat(Loop, [&] {
    SmallVector<Value *> First = countersOf(Body);
    hold(*P, /*Varying=*/true, First);
    emitLeaf(Body);
    release(Fixed, First);
  });
  SmallVector<Metadata *> Hints = {nullptr};
  if (DebugLoc Start = P->Code->Loops.back()->L->getStartLoc())
    Hints.push_back(Start.getAsMDNode());
  if (Independent)
    Hints.push_back(MDNode::get(
        Context, {MDString::get(Context, "llvm.loop.parallel_accesses"),
                  std::exchange(Independent, nullptr)}));
  // The body is long enough as it is.
  if (jammedRounds(*P).size() > 1)
    Hints.append(
        {MDNode::get(Context,
                     MDString::get(Context, "llvm.loop.unroll.disable")),
         MDNode::get(Context,
                     {MDString::get(Context, "llvm.loop.interleave.count"),
                      ConstantAsMetadata::get(B.getInt32(1))})});
  MDNode *Id = MDNode::getDistinct(Context, Hints);
  Id->replaceOperandWith(0, Id);
  Back->setMetadata(LLVMContext::MD_loop, Id);
  release(0, AtStart);
}
