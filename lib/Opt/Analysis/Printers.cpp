// The passes named print<...>, which show what an analysis has found, on
// standard error. Apart from putting loops into normal form, they change
// nothing.

#include "Analysis/Intervals.h"
#include "Analysis/LoopShape.h"
#include "Analysis/PrintedNames.h"
#include "Analysis/ProgramRanges.h"
#include "Analysis/Vectorizable.h"
#include "NormalForm.h"
#include "Passes.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace decaf;

// Ranges.

static std::string describe(const ConstantRange &Range) {
  if (Range.isEmptySet())
    return "no value";
  if (Range.isFullSet())
    return "any value";
  std::string Text = "[" + toString(Range.getLower(), 10, /*Signed=*/true) +
                     ", " + toString(Range.getUpper() - 1, 10, true) + "]";
  return Range.isSignWrappedSet() ? Text + ", wrapping" : Text;
}

PreservedAnalyses PrintRanges::run(Module &M, ModuleAnalysisManager &) {
  ProgramRanges Ranges(M);
  auto Show = [&](const Value &V, StringRef Verb) {
    if (std::optional<ConstantRange> Range = Ranges.contentsOf(&V);
        Range && Range->getBitWidth() > 1)
      errs() << "  " << nameOf(V) << Verb << describe(*Range) << '\n';
  };
  errs() << "ranges of the globals:\n";
  for (const GlobalVariable &Global : M.globals())
    if (!Global.isConstant())
      Show(Global, " holds ");
  for (const Function &F : M) {
    if (F.isDeclaration())
      continue;
    errs() << "ranges in " << nameOf(F) << ":\n";
    for (const Argument &Parameter : F.args())
      Show(Parameter, " is ");
    for (const Instruction &I : instructions(F))
      Show(I, isa<AllocaInst>(I) ? " holds " : " is ");
    Show(F, " returns ");
  }
  return PreservedAnalyses::all();
}

// Intervals.

namespace {

/// Spells the code that an IntervalBuilder has added, as expressions in the
/// values that the function had before.
class ExpressionSpeller {
public:
  explicit ExpressionSpeller(const Function &F) {
    for (const Instruction &I : instructions(F))
      Names[&I] = I.getType()->isVoidTy() ? "" : nameOf(I);
  }

  std::string spell(const Value *V) {
    // Shared parts would make the text exponentially long.
    OperationsLeft = 40;
    return spellPart(V);
  }

private:
  std::string spellPart(const Value *V);

  DenseMap<const Value *, std::string> Names;
  unsigned OperationsLeft = 0;
};

} // namespace

std::string ExpressionSpeller::spellPart(const Value *V) {
  const auto *I = dyn_cast<Instruction>(V);
  if (!I || Names.contains(I))
    return I ? Names[I] : nameOf(*V);
  if (isa<SExtInst, FreezeInst>(I))
    return spellPart(I->getOperand(0));
  if (OperationsLeft == 0)
    return "...";
  --OperationsLeft;
  StringRef Operation = I->getOpcodeName();
  if (const auto *Compare = dyn_cast<CmpInst>(I))
    Operation = CmpInst::getPredicateName(Compare->getPredicate());
  else if (const auto *Call = dyn_cast<IntrinsicInst>(I))
    Operation =
        Intrinsic::getBaseName(Call->getIntrinsicID()).rsplit('.').second;
  SmallVector<std::string> Operands;
  for (const Value *Operand : I->operand_values())
    if (!isa<Function>(Operand))
      Operands.push_back(spellPart(Operand));
  return Operation.str() + "(" + join(Operands, ", ") + ")";
}

PreservedAnalyses PrintIntervals::run(Function &F,
                                      FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  LoopInfo &Loops = AM.getResult<LoopAnalysis>(F);
  ExpressionSpeller Speller(F);
  for (Loop *L : Loops.getLoopsInPreorder()) {
    if (!L->isLoopSimplifyForm() || checksIn(*L).empty())
      continue;
    errs() << "intervals before " << nameOf(*L) << ":\n";
    IntervalBuilder Intervals(*L, Loops,
                              AM.getResult<DominatorTreeAnalysis>(F));
    for (CheckInst *Check : checksIn(*L)) {
      Interval Found = Intervals.at(Check->tested(), Check->getParent());
      auto End = [&](const Value *V) {
        return V ? Speller.spell(V) : "no bound";
      };
      errs() << "  " << Speller.spell(Check->tested()) << " from "
             << End(Found.Low) << " to " << End(Found.High) << '\n';
      if (Found.Valid)
        errs() << "    if " << Speller.spell(Found.Valid) << '\n';
    }
  }
  return preservedIf(!Changed);
}

// Certified loops.

PreservedAnalyses PrintVectorizable::run(Function &F,
                                         FunctionAnalysisManager &AM) {
  bool Changed = normalizeLoops(F, AM);
  for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder()) {
    Refusal Why = whyNotVectorizable(*L, AM);
    errs() << "loop " << nameOf(*L)
           << (Why ? " is refused: " + Why->str() : " is certified") << '\n';
  }
  return preservedIf(!Changed);
}
