// A sanitizer for object bounds, to test the optimizer with:
// -mllvm -decaf-check-accesses. It makes the optimized program stop if a load
// or a store strays outside its own variable, or lacks the alignment that it
// claims. Most such accesses would otherwise go unseen, since they land in a
// neighbour and their values are not used.
//
//   %x = load i32, ptr %p, align 4
//
// becomes, where %p is derived from @a,
//
//   %offset = %p - @a
//   call void @decaf.expect.inside(%offset <= size of @a - 4 && %p % 4 == 0)
//   %x = load i32, ptr %p, align 4
//
// Preconditions: no pass that reasons about addresses runs later, since it
// would trust the flags that this one doubts. An access whose variable cannot
// be told from its address, as in C code, is not checked.

#include "Passes.h"

#include "decaf/IRGen/Checks.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/MemoryBuiltins.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

namespace {

/// The memory that an instruction touches.
struct Footprint {
  /// A pointer, or a vector of them.
  Value *Address;
  /// How many bytes at each address.
  Value *Length;
  Align Alignment;
  /// Where it is set, only the addresses that it selects are touched.
  Value *Mask = nullptr;
};

} // namespace

/// For masked loads and stores, gathers and scatters. Their operands are
///
///   load, gather:    address, [alignment,] mask, the value of idle lanes
///   store, scatter:  data, address, [alignment,] mask
///
/// where only older versions of LLVM have the alignment.
static Footprint footprintOfMasked(IntrinsicInst &Call, bool IsStore,
                                   IRBuilder<> &B) {
  auto *Data = cast<FixedVectorType>(IsStore ? Call.getArgOperand(0)->getType()
                                             : Call.getType());
  Value *Address = Call.getArgOperand(IsStore ? 1 : 0);
  Value *Mask = Call.getArgOperand(Call.arg_size() - (IsStore ? 1 : 2));
  if (!Address->getType()->isVectorTy())
    Address =
        B.CreateGEP(Data->getElementType(), Address,
                    B.CreateStepVector(VectorType::get(B.getInt64Ty(), Data)));
  uint64_t Width =
      Call.getDataLayout().getTypeStoreSize(Data->getElementType());
  return {Address, B.getInt64(Width), Align(1), Mask};
}

/// Empty for an instruction that is not checked, such as a call.
static SmallVector<Footprint, 2> footprintsOf(Instruction &I, IRBuilder<> &B) {
  if (Value *Address = getLoadStorePointerOperand(&I))
    return {
        {Address,
         B.getInt64(I.getDataLayout().getTypeStoreSize(getLoadStoreType(&I))),
         getLoadStoreAlignment(&I)}};
  if (auto *Bulk = dyn_cast<MemIntrinsic>(&I)) {
    Value *Length = B.CreateZExt(Bulk->getLength(), B.getInt64Ty());
    Value *Touches = B.CreateIsNotNull(Length);
    SmallVector<Footprint, 2> Both = {
        {Bulk->getRawDest(), Length, Align(1), Touches}};
    if (auto *Copy = dyn_cast<MemTransferInst>(Bulk))
      Both.push_back({Copy->getRawSource(), Length, Align(1), Touches});
    return Both;
  }
  auto *Call = dyn_cast<IntrinsicInst>(&I);
  switch (Call ? Call->getIntrinsicID() : Intrinsic::not_intrinsic) {
  case Intrinsic::masked_load:
  case Intrinsic::masked_gather:
    return {footprintOfMasked(*Call, /*IsStore=*/false, B)};
  case Intrinsic::masked_store:
  case Intrinsic::masked_scatter:
    return {footprintOfMasked(*Call, /*IsStore=*/true, B)};
  default:
    return {};
  }
}

/// The variables that Address may come from, with their sizes. Empty if one is
/// unknown. Unlike getUnderlyingObjects, this follows vectors of pointers.
static SmallVector<std::pair<Value *, uint64_t>>
variablesOf(Value *Address, const DataLayout &Layout) {
  SmallVector<std::pair<Value *, uint64_t>> Variables;
  SmallSetVector<Value *, 8> Sources;
  Sources.insert(Address);
  for (size_t Next = 0; Next < Sources.size(); ++Next) {
    Value *V = Sources[Next];
    auto *Local = dyn_cast<AllocaInst>(V);
    if (isa<GlobalVariable>(V) || (Local && Local->isStaticAlloca())) {
      uint64_t Size = 0;
      if (!getObjectSize(V, Size, Layout, nullptr))
        return {};
      Variables.emplace_back(V, Size);
    } else if (isa<GEPOperator, PHINode, SelectInst, FreezeInst, ConstantVector,
                   InsertElementInst, ExtractElementInst, ShuffleVectorInst>(
                   V)) {
      for (Value *Operand : cast<User>(V)->operand_values())
        if (Operand->getType()->isPtrOrPtrVectorTy())
          Sources.insert(Operand);
    } else if (!isa<UndefValue>(V)) {
      return {};
    }
  }
  return Variables;
}

/// Emits the test that Access is aligned, and lies inside one of the variables
/// that its address may come from. Null if those are unknown.
static Value *emitTest(const Footprint &Access, IRBuilder<> &B) {
  auto Variables =
      variablesOf(Access.Address, B.GetInsertBlock()->getDataLayout());
  if (Variables.empty())
    return nullptr;
  auto *Lanes = dyn_cast<VectorType>(Access.Address->getType());
  auto Splat = [&](Value *V) {
    return Lanes ? B.CreateVectorSplat(Lanes->getElementCount(), V) : V;
  };
  Value *Zero = Splat(B.getInt64(0)), *Length = Splat(Access.Length);
  Value *Address = B.CreatePtrToInt(Access.Address, Zero->getType());
  Value *IsInside = Splat(B.getFalse());
  for (auto [Variable, Bytes] : Variables) {
    Value *Size = Splat(B.getInt64(Bytes));
    Value *Offset =
        B.CreateSub(Address, Splat(B.CreatePtrToInt(Variable, B.getInt64Ty())));
    // Compared without sign, an offset below the variable is a very large one.
    Value *Fits = B.CreateICmpULE(Length, Size);
    Value *EndsInside = B.CreateICmpULE(Offset, B.CreateSub(Size, Length));
    IsInside = B.CreateOr(B.CreateAnd(EndsInside, Fits), IsInside);
  }
  Value *IsAligned =
      B.CreateIsNull(B.CreateAnd(Address, Access.Alignment.value() - 1));
  Value *IsRight = B.CreateAnd(IsInside, IsAligned);
  if (Access.Mask)
    IsRight = B.CreateSelect(Access.Mask, IsRight, Splat(B.getTrue()));
  return Lanes ? B.CreateAndReduce(IsRight) : IsRight;
}

/// A function that aborts unless its argument is true. Calling it keeps the
/// control flow of the checked code as it is.
static Function *defineExpectation(Module &M) {
  IRBuilder<> B(M.getContext());
  Function *F = Function::Create(
      FunctionType::get(B.getVoidTy(), B.getInt1Ty(), /*isVarArg=*/false),
      GlobalValue::InternalLinkage, "decaf.expect.inside", M);
  auto NewBlock = [&](const char *Name) {
    return BasicBlock::Create(M.getContext(), Name, F);
  };
  BasicBlock *Entry = NewBlock("entry"), *Inside = NewBlock("inside"),
             *Stray = NewBlock("stray");
  B.SetInsertPoint(Entry);
  B.CreateCondBr(F->getArg(0), Inside, Stray);
  B.SetInsertPoint(Inside);
  B.CreateRetVoid();
  B.SetInsertPoint(Stray);
  B.CreateCall(declareRuntime(M, "decaf_fail_access",
                              FunctionType::get(B.getVoidTy(), false)));
  B.CreateUnreachable();
  return F;
}

PreservedAnalyses CheckAccesses::run(Module &M, ModuleAnalysisManager &) {
  Function *Expect = defineExpectation(M);
  for (Function &F : M) {
    for (Instruction &I : instructions(F)) {
      if (!I.mayReadOrWriteMemory())
        continue;
      IRBuilder<> B(&I);
      for (const Footprint &Access : footprintsOf(I, B))
        if (Value *IsRight = emitTest(Access, B))
          B.CreateCall(Expect, IsRight);
    }
  }
  return PreservedAnalyses::none();
}
