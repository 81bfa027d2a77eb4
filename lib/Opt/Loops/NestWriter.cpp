#include "Loops/NestWriter.h"

#include "decaf/IRGen/Checks.h"

using namespace llvm;
using namespace decaf;

/// How many iterations of each loop a jammed instance is from the first one.
using Offsets = SmallVector<int64_t>;

NestWriter::NestWriter(const Nest &N, ArrayRef<Piece> Pieces,
                       ArrayRef<Value *> Parameters, IRBuilder<> &B)
    : IslLoops(B), N(N), Pieces(Pieces), Parameters(Parameters) {
  for (auto [Index, Value] : enumerate(Parameters))
    Variables[parameterName(Index)] = Value;
}

// Addresses.

Value *NestWriter::emitForm(const LinearForm &Form,
                            ArrayRef<Value *> Iteration) {
  Value *Sum = nullptr;
  // With the constant last, the subscripts of jammed instances have all the
  // rest as a common subexpression.
  for (auto [T, Coefficient] : reverse(Form.terms())) {
    Value *Part = B.getInt64(Coefficient);
    if (!T.isOne()) {
      Value *Variable =
          T.isParameter() ? Parameters[T.Index] : Iteration[T.Index];
      Part = Coefficient == 1 ? Variable : B.CreateNSWMul(Variable, Part);
    }
    Sum = Sum ? B.CreateNSWAdd(Sum, Part) : Part;
  }
  return Sum ? Sum : B.getInt64(0);
}

Value *NestWriter::emitAddress(const Access &A, ArrayRef<Value *> Iteration) {
  const ArrayStorage &Place = Storage[A.Array];
  Value *Address = Place.Base;
  for (auto [Subscript, Dimension] : zip(A.Subscripts, Place.Dimensions)) {
    if (!Dimension.Stride)
      continue;
    Value *Index =
        B.CreateNSWSub(emitForm(Subscript, Iteration), Dimension.Low);
    Address = B.CreateInBoundsGEP(A.Array->Element, Address,
                                  B.CreateNSWMul(Index, Dimension.Stride));
  }
  return Address;
}

/// The access that A makes in the jammed instance at Offset, in terms of the
/// first instance.
static Access shifted(Access A, const Offsets &Offset) {
  for (LinearForm &Subscript : A.Subscripts)
    for (auto [Level, Distance] : enumerate(Offset))
      Subscript = Subscript.shifted(Level, Distance);
  return A;
}

/// The instances that a leaf of P stands for, in the order in which they run.
/// There is just one unless P is a kernel that is unrolled.
static SmallVector<Offsets> jammedInstances(const Piece &P) {
  SmallVector<Offsets> Instances = {Offsets(P.Stmt->depth())};
  if (!P.Kernel)
    return Instances;
  const Recipe &R = *P.Kernel;
  for (const StripMinedLoop &L : R.Outer) {
    SmallVector<Offsets> Unrolled;
    for (Offsets Instance : Instances) {
      for (int64_t Copy = 0; Copy < L.Factor; ++Copy) {
        Instance[L.Level] = Copy;
        if (L.Level == R.parent().Level)
          Instance[R.Inner] = -R.Skew * Copy;
        Unrolled.push_back(Instance);
      }
    }
    Instances = std::move(Unrolled);
  }
  return Instances;
}

// Statement instances.

/// Emits the instance of S that is at Offset from Iteration.
class NestWriter::InstanceWriter {
public:
  InstanceWriter(NestWriter &Writer, const Statement &S,
                 ArrayRef<Value *> Iteration, const Offsets &Offset)
      : Writer(Writer), B(Writer.B), S(S), Iteration(Iteration),
        Offset(Offset) {}

  void emit();

private:
  void emitInductionVariables();
  void emitAccess(const Access &A);
  void emitInstruction(Instruction &I);
  void remapPhi(PHINode &Phi);
  Value *copyOf(Value *V);

  NestWriter &Writer;
  IRBuilder<> &B;
  const Statement &S;
  ArrayRef<Value *> Iteration;
  const Offsets &Offset;
  /// From the values and blocks of the original nest to this instance's.
  DenseMap<Value *, Value *> Copies;
};

void NestWriter::InstanceWriter::emitInductionVariables() {
  for (auto [L, First, Distance] : zip(S.Loops, Iteration, Offset)) {
    Value *InModel = B.CreateAdd(First, B.getInt64(Distance));
    Value *Wide = B.CreateMul(InModel, B.getInt64(L->Step));
    Copies[L->Phi] = B.CreateTrunc(Wide, L->Phi->getType());
  }
}

/// The value that V has in this instance.
Value *NestWriter::InstanceWriter::copyOf(Value *V) {
  V = throughExits(V);
  if (Value *Known = Copies.lookup(V))
    return Known;
  if (Writer.N.Root.isLoopInvariant(V))
    return V;
  // What remains is an index expression from another statement. It is computed
  // again at each use, since an earlier copy might not dominate this one.
  Instruction *Again = cast<Instruction>(V)->clone();
  for (Use &Operand : Again->operands())
    Operand.set(copyOf(Operand));
  return B.Insert(Again);
}

void NestWriter::InstanceWriter::emitAccess(const Access &A) {
  Access Element = shifted(A, Offset);
  const ReplacedElement *InSlot = Writer.findReplaced(Element);
  Value *Address =
      InSlot ? InSlot->Slot : Writer.emitAddress(Element, Iteration);
  if (A.IsWrite) {
    Value *Stored =
        A.IsImplicit ? A.Value : cast<StoreInst>(A.Value)->getValueOperand();
    Writer.markIfParallel(B.CreateStore(copyOf(Stored), Address));
    return;
  }
  LoadInst *Load = B.CreateLoad(A.Array->Element, Address, A.Value->getName());
  Writer.markIfParallel(Load);
  Copies[A.Value] = Load;
}

/// Gives a cloned phi the blocks and values of this instance.
void NestWriter::InstanceWriter::remapPhi(PHINode &Phi) {
  for (Use &Operand : Phi.incoming_values()) {
    auto *From = cast<BasicBlock>(Copies[Phi.getIncomingBlock(Operand)]);
    int EarlierEdge = Phi.getBasicBlockIndex(From);
    Phi.setIncomingBlock(Operand.getOperandNo(), From);
    // All edges from one switch must bring the same value.
    if (EarlierEdge >= 0) {
      Operand.set(Phi.getIncomingValue(EarlierEdge));
      continue;
    }
    IRBuilder<>::InsertPointGuard Guard(B);
    B.SetInsertPoint(From->getTerminator());
    Operand.set(copyOf(Operand));
  }
}

void NestWriter::InstanceWriter::emitInstruction(Instruction &I) {
  // The run-time test has shown that the checks pass. Addresses come from the
  // model, and copyOf looks through the phis of LCSSA form.
  if (isa<CheckInst, GetElementPtrInst>(I) || throughExits(&I) != &I)
    return;
  if (isa<LoadInst, StoreInst>(I))
    return emitAccess(*find_if(S.Accesses, [&](const Access &A) {
      return A.Value == &I && !A.IsImplicit;
    }));
  Instruction *Copy = I.clone();
  if (auto *Phi = dyn_cast<PHINode>(Copy))
    remapPhi(*Phi);
  else
    for (Use &Operand : Copy->operands())
      Operand.set(copyOf(Operand));
  Copies[&I] = B.Insert(Copy, I.getName());
}

void NestWriter::InstanceWriter::emit() {
  emitInductionVariables();
  for (const Access &A : S.Accesses)
    if (A.IsImplicit && !A.IsWrite)
      emitAccess(A);

  // Each new block goes just after the current one, so the last is made first.
  for (BasicBlock *Block : reverse(S.Blocks))
    Copies[Block] = Block == S.Blocks.front()
                        ? B.GetInsertBlock()
                        : Writer.newBlock(Block->getName());
  for (BasicBlock *Block : S.Blocks) {
    B.SetInsertPoint(cast<BasicBlock>(Copies[Block]));
    // The last block stays open, for whatever follows this instance.
    for (Instruction &I : *Block)
      if (&I != S.Blocks.back()->getTerminator())
        emitInstruction(I);
  }

  for (const Access &A : S.Accesses)
    if (A.IsImplicit && A.IsWrite)
      emitAccess(A);
}

void NestWriter::emitLeaf(const IslNode &Leaf) {
  const Piece &P = Pieces[leafNumber(Leaf)];
  SmallVector<Value *> Iteration = emitArguments(Leaf);
  for (const Offsets &Offset : jammedInstances(P))
    InstanceWriter(*this, *P.Stmt, Iteration, Offset).emit();
}

// Scalar replacement.

AllocaInst *NestWriter::newSlot(Type *Ty) {
  BasicBlock &Entry = B.GetInsertBlock()->getParent()->getEntryBlock();
  return Slots.emplace_back(
      IRBuilder<>(&Entry, Entry.begin()).CreateAlloca(Ty));
}

NestWriter::ReplacedElement *NestWriter::findReplaced(const Access &A) {
  for (ReplacedElement &R : Replaced)
    if (R.Element.isSameElement(A))
      return &R;
  return nullptr;
}

/// Gives a slot to each element of the jammed instances that has this lifetime.
/// An element that is invariant in the inner loop is kept for the whole loop.
/// One that varies is kept for one iteration, and only if it is written, since
/// LLVM merges repeated loads by itself.
void NestWriter::loadIntoSlots(const Piece &Kernel, Lifetime For,
                               ArrayRef<Value *> Iteration) {
  if (!Kernel.AllowsScalarReplacement)
    return;
  for (const Access &A : Kernel.Stmt->Accesses) {
    bool Varies = A.variesIn(Kernel.Kernel->Inner);
    bool IsWanted = For == Lifetime::WholeLoop ? !Varies : Varies && A.IsWrite;
    // Where its guards fail, an access may be out of bounds.
    if (!IsWanted || !A.Guards.empty())
      continue;
    for (const Offsets &Offset : jammedInstances(Kernel)) {
      Access Element = shifted(A, Offset);
      if (ReplacedElement *Known = findReplaced(Element)) {
        Known->Element.IsWrite |= A.IsWrite;
        continue;
      }
      LoadInst *Load =
          B.CreateLoad(A.Array->Element, emitAddress(Element, Iteration));
      markIfParallel(Load);
      Replaced.push_back({Element, newSlot(A.Array->Element)});
      B.CreateStore(Load, Replaced.back().Slot);
    }
  }
}

/// Pops Replaced from position FirstToStore on, and stores the elements that
/// may have changed.
void NestWriter::storeFromSlots(size_t FirstToStore,
                                ArrayRef<Value *> Iteration) {
  for (const auto &[Element, Slot] : drop_begin(Replaced, FirstToStore)) {
    if (!Element.IsWrite)
      continue;
    Value *Last = B.CreateLoad(Element.Array->Element, Slot);
    markIfParallel(B.CreateStore(Last, emitAddress(Element, Iteration)));
  }
  Replaced.resize(FirstToStore);
}

// The inner loop of a kernel.

/// Whether A is known to move by at most one element of Place in an iteration
/// of the loop at Level.
static bool hasUnitOrZeroStride(const Access &A, const ArrayStorage &Place,
                                unsigned Level) {
  int64_t Elements = 0;
  for (auto [Subscript, Dimension] : zip(A.Subscripts, Place.Dimensions)) {
    if (Subscript.slope(Level) == 0 || !Dimension.Stride)
      continue;
    auto *Stride = dyn_cast<ConstantInt>(Dimension.Stride);
    if (!Stride || !Stride->isOne())
      return false;
    Elements += Subscript.slope(Level);
  }
  return std::abs(Elements) <= 1;
}

/// Whether the kernel's loop may be marked as parallel. Its iterations must be
/// independent, and more: LLVM then groups strided accesses without a
/// dependence test, and can move a load past a store of the same iteration. So
/// the loop must have no strided access to an array that it writes.
bool NestWriter::canMarkParallel(const Piece &Kernel) {
  const Recipe &R = *Kernel.Kernel;
  ArrayRef<Access> Accesses = Kernel.Stmt->Accesses;
  auto IsWrittenHere = [&](const NestArray *Array) {
    return any_of(Accesses, [&](const Access &A) {
      return A.IsWrite && A.Array == Array;
    });
  };
  return R.IsParallel && all_of(Accesses, [&](const Access &A) {
           return !IsWrittenHere(A.Array) ||
                  hasUnitOrZeroStride(A, Storage[A.Array], R.Inner);
         });
}

void NestWriter::markIfParallel(Instruction *LoadOrStore) const {
  LoadOrStore->setMetadata(LLVMContext::MD_access_group, AccessGroup);
}

/// The metadata for a kernel's loop. AccessGroup is null unless it is parallel.
static MDNode *loopMetadata(const Piece &Kernel, MDNode *AccessGroup,
                            IRBuilder<> &B) {
  LLVMContext &Context = B.getContext();
  auto Named = [&](StringRef Name) { return MDString::get(Context, Name); };
  // The first operand is for the node itself.
  SmallVector<Metadata *> Operands = {nullptr};
  if (DebugLoc Start = Kernel.Stmt->Loops.back()->L->getStartLoc())
    Operands.push_back(Start.getAsMDNode());
  if (AccessGroup)
    Operands.push_back(MDNode::get(
        Context, {Named("llvm.loop.parallel_accesses"), AccessGroup}));
  // A body of jammed copies is long enough without more unrolling.
  if (Kernel.Kernel->jammedCopies() > 1) {
    Operands.push_back(MDNode::get(Context, Named("llvm.loop.unroll.disable")));
    Operands.push_back(
        MDNode::get(Context, {Named("llvm.loop.interleave.count"),
                              ConstantAsMetadata::get(B.getInt32(1))}));
  }
  MDNode *Id = MDNode::getDistinct(Context, Operands);
  Id->replaceOperandWith(0, Id);
  return Id;
}

void NestWriter::emitKernelLoop(const IslNode &Loop, const IslNode &Leaf) {
  const Piece &Kernel = Pieces[leafNumber(Leaf)];
  SmallVector<Value *> FirstIteration = emitArguments(Leaf);
  loadIntoSlots(Kernel, Lifetime::WholeLoop, FirstIteration);
  size_t Invariants = Replaced.size();

  if (canMarkParallel(Kernel))
    AccessGroup = MDNode::getDistinct(B.getContext(), {});
  Instruction *Latch = emitDoWhile(Loop, [&] {
    SmallVector<Value *> Iteration = emitArguments(Leaf);
    loadIntoSlots(Kernel, Lifetime::OneIteration, Iteration);
    emitLeaf(Leaf);
    storeFromSlots(Invariants, Iteration);
  });
  Latch->setMetadata(LLVMContext::MD_loop,
                     loopMetadata(Kernel, AccessGroup, B));
  AccessGroup = nullptr;

  storeFromSlots(0, FirstIteration);
}

void NestWriter::emitGuardedLoop(const IslNode &Loop, unsigned Dimension) {
  IslNode Body = isl_ast_node_for_get_body(Loop.keep());
  if (isl_ast_node_get_type(Body.keep()) == isl_ast_node_user) {
    // If a kernel's inner loop has only one iteration, isl leaves it out, and
    // this is one of the loops around it.
    const Piece &P = Pieces[leafNumber(Body)];
    if (P.Kernel && Dimension + 1 == P.Order.size())
      return emitKernelLoop(Loop, Body);
  }
  IslLoops::emitGuardedLoop(Loop, Dimension);
}
