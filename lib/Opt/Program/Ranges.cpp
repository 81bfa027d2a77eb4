// Value range propagation: uses the ranges of the whole program's integers,
// which Analysis/ProgramRanges.h finds and for which it gives the sources.
//
//   int digit[100000], count[10];        byte digit[100000]; int count[10];
//   digit[i] = x % 10;  // x >= 0        digit[i] = unsigned(x) % 10;
//   d = digit[j];                  =>    d = digit[j];
//   check d < 10; count[d] += 1;         count[d] += 1;
//
// It removes the checks that must pass and the tests for equality that must
// fail, and makes division unsigned and of 32 bits where that gives the same.
// It tells LLVM what it has found, by 'nsw' flags and by the ranges of loads.
// Those changes always pay. Giving an array narrower elements may not, so that
// has a legality test, NarrowArrays.h, and a cost model,
// Analysis/NarrowingCost.h.
//
// Preconditions: the module is the whole program, local variables start at
// zero, and each access is to a whole element. What this finds for an
// instruction may rest on the branches above it, and holds only there.

#include "Analysis/NarrowingCost.h"
#include "Analysis/ProgramRanges.h"
#include "Passes.h"
#include "Program/NarrowArrays.h"
#include "Remarks.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/MDBuilder.h"

using namespace llvm;
using namespace decaf;

/// The ranges belong to the IR as it was, so every change that replaces or
/// erases something waits in this list until all questions have been asked.
using Changes = std::vector<std::function<void()>>;

static void annotateLoad(LoadInst &Load, const ProgramRanges &Ranges) {
  const Value *Variable = Ranges.variableOf(Load);
  if (!Variable)
    return;
  ConstantRange Range = *Ranges.contentsOf(Variable);
  if (!Range.isFullSet())
    Load.setMetadata(LLVMContext::MD_range,
                     MDBuilder(Load.getContext())
                         .createRange(Range.getLower(), Range.getUpper()));
}

static void examineCheck(CheckInst &Check, const ProgramRanges &Ranges,
                         Changes &Later) {
  ConstantRange Tested = Ranges.of(Check.getOperandUse(0));
  if (!Tested.isEmptySet() && Check.allowed().contains(Tested))
    Later.emplace_back([&Check] { Check.eraseFromParent(); });
}

/// Replaces a signed division or remainder by an unsigned one. Its operands
/// must not be negative, and must fit in Bits.
static void makeUnsigned(Instruction &Division, unsigned Bits) {
  IRBuilder<> B(&Division);
  Type *Ty = Division.getType();
  // Processors divide 32 bits faster than 64.
  if (Bits <= 32 && Ty->isIntegerTy(64))
    Ty = B.getInt32Ty();
  Instruction::BinaryOps Opcode = Division.getOpcode() == Instruction::SRem
                                      ? Instruction::URem
                                      : Instruction::UDiv;
  Value *X = B.CreateTrunc(Division.getOperand(0), Ty);
  Value *Y = B.CreateTrunc(Division.getOperand(1), Ty);
  Value *Result = B.CreateBinOp(Opcode, X, Y, Division.getName());
  Division.replaceAllUsesWith(B.CreateZExt(Result, Division.getType()));
  Division.eraseFromParent();
}

/// For an arithmetic instruction or a comparison, with two integer operands.
static void examineOperation(Instruction &I, const ProgramRanges &Ranges,
                             Changes &Later) {
  ConstantRange X = Ranges.of(I.getOperandUse(0));
  ConstantRange Y = Ranges.of(I.getOperandUse(1));
  // An empty range means that I never runs.
  if (X.isEmptySet() || Y.isEmptySet())
    return;
  switch (I.getOpcode()) {
  case Instruction::ICmp:
    // Above all, this removes the test for a divisor of -1.
    if (cast<ICmpInst>(I).getPredicate() == CmpInst::ICMP_EQ &&
        X.icmp(CmpInst::ICMP_NE, Y))
      Later.emplace_back([&I] {
        I.replaceAllUsesWith(ConstantInt::getFalse(I.getContext()));
      });
    break;
  case Instruction::SDiv:
  case Instruction::SRem:
    if (X.isAllNonNegative() && Y.isAllNonNegative()) {
      remark("ranges", I.getDebugLoc(), *I.getFunction(),
             "this division is made unsigned, as neither operand is negative");
      unsigned Bits = std::max(X.getActiveBits(), Y.getActiveBits());
      Later.emplace_back([&I, Bits] { makeUnsigned(I, Bits); });
    }
    break;
  case Instruction::Add:
  case Instruction::Sub:
  case Instruction::Mul:
    if (ConstantRange::makeGuaranteedNoWrapRegion(
            cast<BinaryOperator>(I).getOpcode(), Y,
            OverflowingBinaryOperator::NoSignedWrap)
            .contains(X))
      I.setHasNoSignedWrap();
    break;
  default:
    break;
  }
}

static void examine(Instruction &I, const ProgramRanges &Ranges,
                    Changes &Later) {
  if (auto *Load = dyn_cast<LoadInst>(&I))
    annotateLoad(*Load, Ranges);
  else if (auto *Check = dyn_cast<CheckInst>(&I))
    examineCheck(*Check, Ranges, Later);
  else if (isa<BinaryOperator, ICmpInst>(I) &&
           I.getOperand(0)->getType()->isIntegerTy())
    examineOperation(I, Ranges, Later);
}

PreservedAnalyses UseRanges::run(Module &M, ModuleAnalysisManager &Analyses) {
  ProgramRanges Ranges(M);
  FunctionAnalysisManager &AM =
      Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
  Changes Later;
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      examine(I, Ranges, Later);
  for (GlobalVariable &Global : M.globals())
    if (std::optional<ConstantRange> Contents = Ranges.contentsOf(&Global))
      Later.emplace_back([&Global, &AM, Contents] {
        if (canNarrow(Global, *Contents) && narrowingPays(Global, AM))
          narrow(Global, *Contents);
      });
  for (const auto &Change : Later)
    Change();
  return PreservedAnalyses::none();
}
