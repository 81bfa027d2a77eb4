// Uses the ranges of the whole program's integers (Analysis/ProgramRanges.h).
// It removes the checks that pass, makes division unsigned and of 32 bits where
// that gives the same, tells LLVM what it has found, and gives large arrays of
// small numbers narrower elements, so that more of them fit the caches and the
// vectors.
//
// Preconditions: the module is the whole program, local variables start at
// zero, and each access is to a whole element. What this finds for an
// instruction may rest on the branches above it, and holds only there.

#include "Analysis/ProgramRanges.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/ReplaceConstant.h"

using namespace llvm;
using namespace decaf;

namespace {
/// The ranges belong to the IR as it was, so all changes wait until the end.
using Changes = std::vector<std::function<void()>>;
} // namespace

static void simplifyDivision(Instruction &I, unsigned Bits) {
  IRBuilder<> B(&I);
  Type *Ty =
      Bits <= 32 && I.getType()->isIntegerTy(64) ? B.getInt32Ty() : I.getType();
  bool IsRemainder =
      is_contained({Instruction::SRem, Instruction::URem}, I.getOpcode());
  Value *X = B.CreateTrunc(I.getOperand(0), Ty);
  Value *Result =
      B.CreateBinOp(IsRemainder ? Instruction::URem : Instruction::UDiv, X,
                    B.CreateTrunc(I.getOperand(1), Ty), I.getName());
  I.replaceAllUsesWith(B.CreateZExt(Result, I.getType()));
  I.eraseFromParent();
}

static void examine(Instruction &I, const ProgramRanges &Ranges,
                    Changes &Into) {
  if (const Value *Variable = Ranges.variableOf(I);
      Variable && isa<LoadInst>(I)) {
    if (ConstantRange Range = *Ranges.contentsOf(Variable); !Range.isFullSet())
      I.setMetadata(LLVMContext::MD_range,
                    MDBuilder(I.getContext())
                        .createRange(Range.getLower(), Range.getUpper()));
    return;
  }
  if (!isa<CheckInst, BinaryOperator, ICmpInst>(I) ||
      !I.getOperand(0)->getType()->isIntegerTy())
    return;
  ConstantRange X = Ranges.of(I.getOperandUse(0));
  if (auto *Check = dyn_cast<CheckInst>(&I)) {
    if (!X.isEmptySet() && Check->allowed().contains(X))
      Into.emplace_back([&I] { I.eraseFromParent(); });
    return;
  }
  ConstantRange Y = Ranges.of(I.getOperandUse(1));
  if (X.isEmptySet() || Y.isEmptySet())
    return;
  if (auto *Compare = dyn_cast<ICmpInst>(&I)) {
    // Above all, the test for a divisor of -1.
    if (Compare->getPredicate() == CmpInst::ICMP_EQ &&
        X.icmp(CmpInst::ICMP_NE, Y))
      Into.emplace_back([&I] {
        I.replaceAllUsesWith(ConstantInt::getFalse(I.getContext()));
      });
  } else if (is_contained({Instruction::SDiv, Instruction::SRem},
                          I.getOpcode())) {
    if (!X.isAllNonNegative() || !Y.isAllNonNegative())
      return;
    remark("ranges", I.getDebugLoc(), *I.getFunction(),
           "this division needs no signs");
    Into.emplace_back(
        [&I, Bits = std::max(X.getActiveBits(), Y.getActiveBits())] {
          simplifyDivision(I, Bits);
        });
  } else if (is_contained(
                 {Instruction::Add, Instruction::Sub, Instruction::Mul},
                 I.getOpcode()) &&
             ConstantRange::makeGuaranteedNoWrapRegion(
                 cast<BinaryOperator>(I).getOpcode(), Y,
                 OverflowingBinaryOperator::NoSignedWrap)
                 .contains(X)) {
    I.setHasNoSignedWrap();
  }
}

static Type *withElement(Type *Ty, Type *Element) {
  return Ty->isArrayTy()
             ? ArrayType::get(withElement(Ty->getArrayElementType(), Element),
                              Ty->getArrayNumElements())
             : Element;
}

/// Makes the users of Old, an address of elements Ratio times as wide, use New.
static void narrowUsers(Value &Old, Value *New, Type *Narrow, unsigned Ratio,
                        bool IsSigned) {
  for (User *U : make_early_inc_range(Old.users())) {
    auto &I = *cast<Instruction>(U);
    IRBuilder<> B(&I);
    if (auto *Subscript = dyn_cast<GetElementPtrInst>(&I)) {
      APInt Offset(64, 0);
      Value *Address =
          Subscript->accumulateConstantOffset(I.getDataLayout(), Offset)
              ? B.CreateInBoundsPtrAdd(New, B.getInt(Offset.sdiv(Ratio)))
              : B.CreateInBoundsGEP(
                    withElement(Subscript->getSourceElementType(), Narrow), New,
                    to_vector_of<Value *>(Subscript->indices()), I.getName());
      narrowUsers(I, Address, Narrow, Ratio, IsSigned);
    } else if (isa<LoadInst>(I)) {
      I.replaceAllUsesWith(B.CreateIntCast(
          B.CreateLoad(Narrow, New, I.getName()), I.getType(), IsSigned));
    } else {
      B.CreateStore(B.CreateTrunc(I.getOperand(0), Narrow), New);
    }
    I.eraseFromParent();
  }
}

/// Whether narrowUsers can rewrite every use of Address: each subscript must
/// step over whole elements, or over arrays of them.
static bool canNarrow(Value &Address, Type *Element, const DataLayout &Layout) {
  return all_of(Address.users(), [&](User *U) {
    auto *Subscript = dyn_cast<GEPOperator>(U);
    if (!Subscript)
      return isa<LoadInst, StoreInst>(U);
    Type *Source = Subscript->getSourceElementType();
    APInt Offset(64, 0);
    bool StepsByElements =
        Subscript->accumulateConstantOffset(Layout, Offset)
            ? Offset.srem(Layout.getTypeAllocSize(Element)) == 0
            : withElement(Source, Element) == Source;
    return StepsByElements && canNarrow(*U, Element, Layout);
  });
}

/// Whether each access runs in every iteration of its innermost loop. Vectors
/// of narrow elements have no masked loads and stores.
static bool isNeverMasked(Value &Address, FunctionAnalysisManager &AM) {
  return all_of(Address.users(), [&](User *U) {
    if (isa<GEPOperator>(U))
      return isNeverMasked(*U, AM);
    BasicBlock *Block = cast<Instruction>(U)->getParent();
    Function &F = *Block->getParent();
    const Loop *L = AM.getResult<LoopAnalysis>(F).getLoopFor(Block);
    return !L || !L->isInnermost() || !L->getLoopLatch() ||
           AM.getResult<DominatorTreeAnalysis>(F).dominates(Block,
                                                            L->getLoopLatch());
  });
}

static bool narrowingPays(GlobalVariable &Array, FunctionAnalysisManager &AM) {
  // A small array is in the cache anyway.
  constexpr uint64_t Large = 256 << 10;
  if (isStressed())
    return Array.getValueType()->isArrayTy();
  return Array.getDataLayout().getTypeAllocSize(Array.getValueType()) >=
             Large &&
         isNeverMasked(Array, AM);
}

static void narrow(GlobalVariable &Array, const ConstantRange &Contents,
                   FunctionAnalysisManager &AM) {
  bool IsSigned = !Contents.isAllNonNegative();
  unsigned Bits =
      std::max<unsigned>(8, PowerOf2Ceil(IsSigned ? Contents.getMinSignedBits()
                                                  : Contents.getActiveBits()));
  Type *Wide = Type::getIntNTy(Array.getContext(), Contents.getBitWidth());
  // A debugger expects the declared type.
  if (Bits >= Contents.getBitWidth() ||
      !Array.getInitializer()->isNullValue() ||
      Array.hasMetadata(LLVMContext::MD_dbg) ||
      !canNarrow(Array, Wide, Array.getDataLayout()) ||
      !narrowingPays(Array, AM))
    return;
  convertUsersOfConstantsToInstructions(&Array);
  Array.removeDeadConstantUsers();
  if (!Array.use_empty())
    remark("ranges", cast<Instruction>(Array.user_back())->getDebugLoc(),
           *cast<Instruction>(Array.user_back())->getFunction(),
           "this array's elements need only " + Twine(Bits) + " bits");
  Type *Narrow = Type::getIntNTy(Array.getContext(), Bits),
       *Ty = withElement(Array.getValueType(), Narrow);
  auto *New = new GlobalVariable(*Array.getParent(), Ty, /*isConstant=*/false,
                                 Array.getLinkage(), Constant::getNullValue(Ty),
                                 "", &Array);
  New->copyAttributesFrom(&Array);
  New->takeName(&Array);
  narrowUsers(Array, New, Narrow, Contents.getBitWidth() / Bits, IsSigned);
  Array.eraseFromParent();
}

PreservedAnalyses UseRanges::run(Module &M, ModuleAnalysisManager &Analyses) {
  ProgramRanges Ranges(M);
  FunctionAnalysisManager &AM =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  Changes All;
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      examine(I, Ranges, All);
  for (GlobalVariable &Global : M.globals())
    if (std::optional<ConstantRange> Contents = Ranges.contentsOf(&Global))
      All.emplace_back(
          [&Global, &AM, Contents] { narrow(Global, *Contents, AM); });
  for (const auto &Change : All)
    Change();
  return PreservedAnalyses::none();
}
