// Marks every loop that Analysis/Vectorizable.h does not certify, so that
// LLVM's loop vectorizer leaves it alone.
//
//   for i = 0, n { a[i] = b[i]; }         stays as it is
//   for i = 0, n { a[i / 4] = b[i]; }     is marked as not to be vectorized
//
// Preconditions: the loops are in LCSSA form, and no pass changes a certified
// loop between this one and the vectorizer. So the pipeline rotates loops
// first, which leaves nothing to do for LLVM's own rotation that follows.

#include "Analysis/LoopShape.h"
#include "Analysis/Vectorizable.h"
#include "NormalForm.h"
#include "Passes.h"
#include "Remarks.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Constants.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Transforms/Utils/LoopUtils.h"

using namespace llvm;
using namespace decaf;

static cl::opt<bool> Unguarded(
    "decaf-unguarded", cl::Hidden,
    cl::desc("Give LLVM's vectorizer every loop, though it miscompiles some"));

/// Replaces all of L's hints for the vectorizer, which edited IR may have.
static void forbidVectorization(Loop &L) {
  LLVMContext &Context = L.getHeader()->getContext();
  MDNode *Off = MDNode::get(
      Context, {MDString::get(Context, "llvm.loop.vectorize.enable"),
                ConstantAsMetadata::get(ConstantInt::getFalse(Context))});
  L.setLoopID(makePostTransformationMetadata(
      Context, L.getLoopID(), {"llvm.loop.vectorize.", "llvm.loop.interleave."},
      Off));
}

/// In stress mode, mostly forces a vector width, whatever LLVM's cost model
/// says.
static void stressVectorizer(Loop &L) {
  if (unsigned Width = unlessStressed(0U, {0U, 2U, 4U, 4U, 8U}))
    addStringMetadataToLoop(&L, "llvm.loop.vectorize.width", Width);
  // LLVM 19 would obey a higher count even against a dependence.
  if (unlessStressed(false, {false, true}))
    addStringMetadataToLoop(&L, "llvm.loop.interleave.count", 1);
}

static void certify(Loop &L, FunctionAnalysisManager &AM, bool Explains) {
  Refusal Why = whyNotVectorizable(L, AM);
  if (!Why)
    return stressVectorizer(L);
  // A hint in edited IR or in C code may have ruled this loop out.
  bool IsRuledOut = hasVectorizeTransformation(&L) & TM_Disable;
  // The copy that keeps all its checks says nothing of the one that will run.
  bool IsCheckedCopy = originOf(L) == LoopOrigin::CheckedCopy && !onlyExit(L);
  if (Explains && L.isInnermost() && !IsRuledOut && !IsCheckedCopy)
    remarkNotVectorized(L.getStartLoc(), *L.getHeader()->getParent(), *Why);
  // An outer loop is marked too, in case the loops inside it are deleted.
  forbidVectorization(L);
}

PreservedAnalyses CertifyLoops::run(Function &F,
                                    FunctionAnalysisManager &AM) const {
  if (Unguarded || F.hasOptNone())
    return PreservedAnalyses::all();
  bool Changed = normalizeLoops(F, AM);
  // Of several copies of a loop, the first that is refused gives the remark.
  for (bool FromSource : {true, false})
    for (Loop *L : AM.getResult<LoopAnalysis>(F).getLoopsInPreorder())
      if (isFromSource(*L) == FromSource)
        certify(*L, AM, Explains);
  // No analysis reads the hints.
  return preservedIf(!Changed);
}
