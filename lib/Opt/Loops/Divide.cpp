// Turns a division in a loop, by a value that the loop does not change, into a
// multiplication by a reciprocal that is worked out before the loop. LLVM does
// that only for a constant. The result is quicker, cannot trap, and has vector
// instructions, which integer division lacks.
//
// The method is that of Granlund and Montgomery, "Division by Invariant
// Integers using Multiplication" (1994), with the products held in 64 bits.
//
// Preconditions: the tests for a divisor of 0 or -1 are separate instructions,
// and stay. The speculated work is one division for each entry to the loop, by
// a divisor that is frozen and raised to at least 1.

#include "Analysis/LoopShape.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;
using namespace decaf;

namespace {

struct Reciprocal {
  Value *Divisor = nullptr;
  /// The divisor's magnitude.
  Value *Size = nullptr;
  /// An i32 and an i64.
  Value *Multiplier = nullptr, *Shift = nullptr;
};

} // namespace

static Reciprocal prepare(IRBuilder<> &B, Value *Divisor, bool IsSigned) {
  // This runs even if the division never does, so any divisor must be safe.
  Reciprocal R;
  R.Divisor = B.CreateFreeze(Divisor);
  R.Size = B.CreateBinaryIntrinsic(
      Intrinsic::umax,
      IsSigned
          ? B.CreateBinaryIntrinsic(Intrinsic::abs, R.Divisor, B.getFalse())
          : R.Divisor,
      B.getInt32(1));
  Value *Size = B.CreateZExt(R.Size, B.getInt64Ty());
  Value *One = B.getInt64(1);
  // The least L for which 2^L >= size.
  Value *Log =
      B.CreateSub(B.getInt64(64),
                  B.CreateBinaryIntrinsic(
                      Intrinsic::ctlz, B.CreateSub(Size, One), B.getFalse()));
  // Signed: 2^(31+L) / size + 1. Unsigned needs 2^(32+L) / size + 1, which has
  // 33 bits, so this leaves out the top one.
  R.Shift = IsSigned ? B.CreateAdd(Log, B.getInt64(31), "shift") : Log;
  Value *Power = B.CreateShl(One, R.Shift);
  if (!IsSigned)
    Power = B.CreateShl(B.CreateSub(Power, Size), 32);
  R.Multiplier = B.CreateTrunc(B.CreateAdd(B.CreateUDiv(Power, Size), One),
                               B.getInt32Ty(), "reciprocal");
  return R;
}

/// Dividend / R.Size, rounded toward zero.
static Value *divideBySize(IRBuilder<> &B, Value *Dividend, const Reciprocal &R,
                           bool IsSigned) {
  Value *Wide = B.CreateIntCast(Dividend, B.getInt64Ty(), IsSigned);
  Value *Product =
      B.CreateMul(Wide, B.CreateZExt(R.Multiplier, B.getInt64Ty()));
  if (!IsSigned)
    return B.CreateTrunc(
        B.CreateLShr(B.CreateAdd(B.CreateLShr(Product, 32), Wide), R.Shift),
        B.getInt32Ty());
  // The shift rounds down, so a negative quotient is one too low.
  return B.CreateAdd(
      B.CreateTrunc(B.CreateAShr(Product, R.Shift), B.getInt32Ty()),
      B.CreateLShr(Dividend, 31));
}

static bool isSigned(const Instruction &Division) {
  return is_contained({Instruction::SDiv, Instruction::SRem},
                      Division.getOpcode());
}

static void replace(Instruction &Division, const Reciprocal &R) {
  IRBuilder<> B(&Division);
  Value *Dividend = Division.getOperand(0);
  Value *Result = divideBySize(B, Dividend, R, isSigned(Division));
  if (is_contained({Instruction::SRem, Instruction::URem},
                   Division.getOpcode())) {
    Result = B.CreateSub(Dividend, B.CreateMul(Result, R.Size));
  } else if (isSigned(Division)) {
    Value *Sign = B.CreateAShr(R.Divisor, 31);
    Result = B.CreateSub(B.CreateXor(Result, Sign), Sign);
  }
  remark("divide", Division.getDebugLoc(), *Division.getFunction(),
         "this division is done by multiplying");
  Result->takeName(&Division);
  Division.replaceAllUsesWith(Result);
  Division.eraseFromParent();
}

/// A reciprocal costs more than a division, so it must be used several times
/// for each time that it is worked out.
static bool pays(const Loop &Outermost, ArrayRef<Instruction *> Divisions,
                 const LoopInfo &Loops, const DominatorTree &Dominators) {
  return Outermost.isOutermost() || isStressed() ||
         any_of(Divisions, [&](const Instruction *I) {
           const BasicBlock *Latch =
               Loops.getLoopFor(I->getParent())->getLoopLatch();
           return Latch && Dominators.dominates(I->getParent(), Latch);
         });
}

PreservedAnalyses InvariantDivision::run(Function &F,
                                         FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  const LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  MapVector<std::tuple<const Loop *, Value *, unsigned>,
            SmallVector<Instruction *>>
      Alike;
  for (Instruction &I : instructions(F)) {
    if (!I.isIntDivRem() || !I.getType()->isIntegerTy(32) ||
        isa<Constant>(I.getOperand(1)))
      continue;
    Value *Divisor = I.getOperand(1);
    const Loop *Outermost = nullptr;
    for (const Loop *L = Loops.getLoopFor(I.getParent());
         L && L->isLoopInvariant(Divisor) && L->getLoopPreheader();
         L = L->getParentLoop())
      Outermost = L;
    if (Outermost)
      Alike[{Outermost, Divisor, isSigned(I)}].push_back(&I);
  }

  for (const auto &[Key, Divisions] : Alike) {
    const Loop &Outermost = *std::get<const Loop *>(Key);
    if (!pays(Outermost, Divisions, Loops,
              AM.getResult<DominatorTreeAnalysis>(F)))
      continue;
    IRBuilder<> B(Outermost.getLoopPreheader()->getTerminator());
    // The divisor may be a quotient that has since been replaced.
    Reciprocal R =
        prepare(B, Divisions[0]->getOperand(1), isSigned(*Divisions[0]));
    for (Instruction *Division : Divisions)
      replace(*Division, R);
    Changed = true;
  }
  return preservedIf(!Changed);
}
