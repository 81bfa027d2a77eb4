// Strength reduction of division. A division in a loop, by a value that the
// loop does not change, becomes a multiplication by a reciprocal that is
// computed before the loop. LLVM does that only for a constant. The result is
// quicker, cannot trap, and has vector instructions, which integer division
// lacks.
//
//   for i = 0, n { a[i] = a[i] / m; }
//
//   r, shift = reciprocal(m);  for i = 0, n { a[i] = a[i] * r >> shift; }
//
// The method is that of Granlund and Montgomery, "Division by Invariant
// Integers using Multiplication" (1994), with the products held in 64 bits. It
// is exact for all 32-bit operands. Analysis/DivideCost.h decides where it
// pays.
//
// Preconditions: the tests for a divisor of 0 or -1 are separate instructions,
// and stay. The speculated work is one division for each entry to the loop, by
// a divisor that is frozen and raised to at least 1.

#include "Analysis/DivideCost.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Remarks.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"

using namespace llvm;
using namespace decaf;

namespace {

struct Reciprocal {
  Value *Divisor = nullptr;
  /// The divisor's absolute value, and at least 1.
  Value *Magnitude = nullptr;
  /// The reciprocal is about Multiplier / 2^Shift. They are an i32 and an i64.
  Value *Multiplier = nullptr, *Shift = nullptr;
};

} // namespace

static Reciprocal emitReciprocal(IRBuilder<> &B, Value *Divisor,
                                 bool IsSigned) {
  // This runs even if the division never does, so any divisor must be safe.
  Reciprocal R;
  R.Divisor = B.CreateFreeze(Divisor);
  R.Magnitude = B.CreateBinaryIntrinsic(
      Intrinsic::umax,
      IsSigned
          ? B.CreateBinaryIntrinsic(Intrinsic::abs, R.Divisor, B.getFalse())
          : R.Divisor,
      B.getInt32(1));
  Value *Magnitude = B.CreateZExt(R.Magnitude, B.getInt64Ty());
  Value *One = B.getInt64(1);
  // The least L for which 2^L >= magnitude.
  Value *Log = B.CreateSub(B.getInt64(64),
                           B.CreateBinaryIntrinsic(Intrinsic::ctlz,
                                                   B.CreateSub(Magnitude, One),
                                                   B.getFalse()));
  // Signed: 2^(31+L) / magnitude + 1. Unsigned needs 2^(32+L) / magnitude + 1,
  // which has 33 bits, so this leaves out the top one.
  R.Shift = IsSigned ? B.CreateAdd(Log, B.getInt64(31), "shift") : Log;
  Value *Power = B.CreateShl(One, R.Shift);
  if (!IsSigned)
    Power = B.CreateShl(B.CreateSub(Power, Magnitude), 32);
  R.Multiplier = B.CreateTrunc(B.CreateAdd(B.CreateUDiv(Power, Magnitude), One),
                               B.getInt32Ty(), "reciprocal");
  return R;
}

/// Dividend / R.Magnitude, rounded toward zero.
static Value *divideByMagnitude(IRBuilder<> &B, Value *Dividend,
                                const Reciprocal &R, bool IsSigned) {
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
  Value *Result = divideByMagnitude(B, Dividend, R, isSigned(Division));
  if (is_contained({Instruction::SRem, Instruction::URem},
                   Division.getOpcode())) {
    Result = B.CreateSub(Dividend, B.CreateMul(Result, R.Magnitude));
  } else if (isSigned(Division)) {
    // '(x ^ s) - s' negates x if s is -1, and leaves it if s is 0.
    Value *Sign = B.CreateAShr(R.Divisor, 31);
    Result = B.CreateSub(B.CreateXor(Result, Sign), Sign);
  }
  remark("divide", Division.getDebugLoc(), *Division.getFunction(),
         "this division is done by multiplying");
  Result->takeName(&Division);
  Division.replaceAllUsesWith(Result);
  Division.eraseFromParent();
}

PreservedAnalyses InvariantDivision::run(Function &F,
                                         FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  const LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  // Divisions share a reciprocal if they agree in the outermost loop that
  // leaves the divisor alone, in the divisor, and in whether they are signed.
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
    if (!reciprocalPays(Outermost, Divisions, Loops,
                        AM.getResult<DominatorTreeAnalysis>(F)))
      continue;
    IRBuilder<> B(Outermost.getLoopPreheader()->getTerminator());
    // The divisor may be a quotient that has since been replaced.
    Reciprocal R =
        emitReciprocal(B, Divisions[0]->getOperand(1), isSigned(*Divisions[0]));
    for (Instruction *Division : Divisions)
      replace(*Division, R);
    Changed = true;
  }
  return preservedIf(!Changed);
}
