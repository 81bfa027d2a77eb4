// The order of the passes. At -O2 and -O3 a program goes through these phases,
// each of which is a function below:
//
//    1. buildSSA               locals become SSA values
//    2. simplifyAndInline      constants are propagated, and calls inlined
//    3. optimizeWholeProgram   value ranges, and the rescheduling of nests
//    4. simplifyLoops          invariants are hoisted, and loops rotated
//    5. optimizeCheckedLoops   versioning, and the passes that rewrite checks
//    6. lowerRemainingChecks   checks become branches
//    7. reshapeLoops           check-free loops are made fit to vectorize
//       (the user's C code joins the module here)
//    8. standardPasses         LLVM's scalar passes and vectorizers
//    9. layOutData             the globals get their places in memory
//
// -O1 leaves out 3, 4, 5 and 7, and -O0 has only 6. Start reading at
// buildPipeline, at the end.
//
// PassOrder.h says which pass must precede which, and why. The passes that it
// does not name mostly clean up after their neighbours.

#include "Analysis/RecursionCost.h"
#include "Passes.h"
#include "Phases.h"

#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/IPO/FunctionAttrs.h"
#include "llvm/Transforms/IPO/GlobalOpt.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/CorrelatedValuePropagation.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopRotation.h"
#include "llvm/Transforms/Scalar/LoopUnrollPass.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"
#include "llvm/Transforms/Utils/LCSSA.h"
#include "llvm/Transforms/Utils/LoopSimplify.h"

using namespace llvm;
using namespace decaf;

// Adaptors. LLVM has passes on modules, on functions and on loops, and an
// adaptor runs a sequence of one kind as a single pass of the next larger kind.

namespace {

/// Runs its passes only on a function that has a loop, which saves compile
/// time. LLVM's instrumentation knows an adaptor by the end of its name.
struct LoopsOnlyPassAdaptor : PassInfoMixin<LoopsOnlyPassAdaptor> {
  explicit LoopsOnlyPassAdaptor(FunctionPassManager Passes)
      : Passes(std::move(Passes)) {}

  PreservedAnalyses run(Function &F, FunctionAnalysisManager &AM) {
    if (AM.getResult<LoopAnalysis>(F).empty())
      return PreservedAnalyses::all();
    return Passes.run(F, AM);
  }

  /// Lists the passes inside, as LLVM's own adaptors do.
  // NOLINTNEXTLINE(bugprone-derived-method-shadowing-base-method)
  void printPipeline(raw_ostream &OS,
                     function_ref<StringRef(StringRef)> NameOfClass) {
    Passes.printPipeline(OS, NameOfClass);
  }

  FunctionPassManager Passes;
};

} // namespace

template <typename Manager, typename... Passes>
static Manager inOrder(Passes... Each) {
  Manager Result;
  (Result.addPass(std::move(Each)), ...);
  return Result;
}

/// Takes one function through all of the passes, and then the next function.
template <typename... Passes> static auto onFunctions(Passes... Each) {
  return createModuleToFunctionPassAdaptor(
      inOrder<FunctionPassManager>(std::move(Each)...));
}

template <typename... Passes> static auto ifHasLoops(Passes... Each) {
  return LoopsOnlyPassAdaptor(inOrder<FunctionPassManager>(std::move(Each)...));
}

template <typename... Passes> static auto onLoops(Passes... Each) {
  return createFunctionToLoopPassAdaptor(
      inOrder<LoopPassManager>(std::move(Each)...));
}

// LLVM's passes, with the options that we give them.

/// Scalar replacement of aggregates, which also builds SSA form for scalars.
static SROAPass promoteLocals() { return SROAPass(SROAOptions::ModifyCFG); }

/// Common subexpression elimination, of loads too.
static EarlyCSEPass cse() { return EarlyCSEPass(/*UseMemorySSA=*/true); }

/// Loop-invariant code motion.
static auto licm() {
  return createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()),
                                         /*UseMemorySSA=*/true);
}

static SimplifyCFGPass simplifyCFG() {
  return SimplifyCFGPass(SimplifyCFGOptions().convertSwitchRangeToICmp(true));
}

/// Gives each loop a preheader, one latch and dedicated exits, and puts it in
/// loop-closed SSA form. Our loop passes would see to this themselves, but
/// --print-changed would then show it as their work.
static FunctionPassManager canonicalizeLoops() {
  return inOrder<FunctionPassManager>(LoopSimplifyPass(), LCSSAPass());
}

/// Mod/ref analysis: works out afresh which functions read and write which
/// globals, for the alias analysis of the passes that follow.
static ModulePassManager analyzeGlobals() {
  return inOrder<ModulePassManager>(
      InvalidateAnalysisPass<GlobalsAA>(),
      RequireAnalysisPass<GlobalsAA, Module>(),
      onFunctions(InvalidateAnalysisPass<AAManager>()));
}

static ModuleInlinerWrapperPass inlineCalls(unsigned Level) {
  // The inliner prices a check as a call, though it is only a test.
  constexpr int ThresholdFactor = 2;
  InlineParams Limits = getInlineParams(Level, /*SizeOptLevel=*/0);
  Limits.DefaultThreshold *= ThresholdFactor;
  ModuleInlinerWrapperPass Inliner(Limits, /*MandatoryFirst=*/false);
  Inliner.getPM().addPass(PostOrderFunctionAttrsPass());
  return Inliner;
}

static OptimizationLevel llvmLevel(unsigned Level) {
  return std::array{OptimizationLevel::O1, OptimizationLevel::O2,
                    OptimizationLevel::O3}[Level - 1];
}

// The phases.

/// Phase 1. IRGen keeps every local in memory. This moves the scalars into SSA
/// values, and cuts up the functions that are too large in the source.
static ModulePassManager buildSSA() {
  ModulePassManager Passes;
  Passes.addPass(KeepFramesSmall());
  Passes.addPass(DirectPrintf());
  Passes.addPass(LimitVariables());
  Passes.addPass(onFunctions(promoteLocals()));
  Passes.addPass(Outline());
  return Passes;
}

/// Phase 2. Shrinks each function, inlines, and cleans up the result.
static ModulePassManager simplifyAndInline(unsigned Level) {
  FunctionPassManager Shrink;
  Shrink.addPass(EarlyCSEPass());
  Shrink.addPass(simplifyCFG());
  Shrink.addPass(RemoveChecks());
  if (Level > 1)
    Shrink.addPass(UnfoldRecursion(RecursionCost::NoGrowth));

  ModulePassManager Passes;
  Passes.addPass(onFunctions(std::move(Shrink)));
  Passes.addPass(ConstantGlobals());
  Passes.addPass(GlobalOptPass());

  Passes.addPass(LimitInlining());
  Passes.addPass(inlineCalls(Level));

  Passes.addPass(GlobalOptPass());
  Passes.addPass(onFunctions(promoteLocals()));
  Passes.addPass(Outline());
  Passes.addPass(analyzeGlobals());
  Passes.addPass(onFunctions(cse(), simplifyCFG(), RemoveChecks()));
  return Passes;
}

/// Phase 3. The passes that look at all functions at once. Loops still have the
/// shape that the source gave them, with the test at the top.
static ModulePassManager optimizeWholeProgram() {
  ModulePassManager Passes;
  Passes.addPass(
      onFunctions(ifHasLoops(canonicalizeLoops(), PromoteGlobals(), cse())));
  Passes.addPass(UseRanges());
  Passes.addPass(onFunctions(canonicalizeLoops(), PrepareNests()));
  Passes.addPass(OptimizeNests());
  Passes.addPass(analyzeGlobals());
  return Passes;
}

/// Cleans up after phase 3, and removes the checks that now plainly pass.
static FunctionPassManager simplifyScalars() {
  return inOrder<FunctionPassManager>(CorrelatedValuePropagationPass(),
                                      InstCombinePass(), simplifyCFG(),
                                      RemoveChecks());
}

/// Phase 4. Hoists what is invariant, moves each loop's test to its bottom
/// (rotation), and unrolls the loops with a small constant trip count.
static FunctionPassManager simplifyLoops(unsigned Level) {
  FunctionPassManager Passes;
  Passes.addPass(licm());
  Passes.addPass(HoistElements());

  Passes.addPass(onLoops(LoopRotatePass(), LoopFullUnrollPass(Level)));
  Passes.addPass(simplifyCFG());

  Passes.addPass(licm());
  Passes.addPass(HoistElements());
  Passes.addPass(licm());
  return Passes;
}

/// Phase 5. Moves checks out of loops, and then runs the passes that can carry
/// the remaining checks along, as long as each is a single instruction.
static FunctionPassManager optimizeCheckedLoops() {
  FunctionPassManager Passes;
  Passes.addPass(VersionLoops());
  Passes.addPass(cse());
  Passes.addPass(simplifyCFG());
  Passes.addPass(licm());

  Passes.addPass(InvariantDivision());
  Passes.addPass(RunInLanes());
  Passes.addPass(MakeSelects());
  return Passes;
}

/// Phase 6. From here on, a check is an ordinary branch out of its loop.
static LowerChecks lowerRemainingChecks() { return {}; }

/// Phase 7. Works on the loops that have one exit, and so no check. It asks for
/// huge pages under what they fill, and rewrites them into loops that LLVM's
/// vectorizer can take.
static FunctionPassManager reshapeLoops() {
  FunctionPassManager Passes;
  Passes.addPass(cse());
  Passes.addPass(InstCombinePass());
  Passes.addPass(simplifyCFG());
  Passes.addPass(licm());

  Passes.addPass(AdviseSweeps());
  // The parts of a split loop may have another point at which to split.
  constexpr unsigned Splits = 2;
  for (unsigned Split = 0; Split < Splits; ++Split) {
    Passes.addPass(SplitLoops());
    Passes.addPass(simplifyCFG());
    Passes.addPass(canonicalizeLoops());
  }
  Passes.addPass(ParallelRuns());
  return Passes;
}

/// Phases 4 to 7, which each function goes through before the next one starts.
static ModulePassManager optimizeEachFunction(unsigned Level) {
  FunctionPassManager Passes;
  Passes.addPass(simplifyScalars());
  Passes.addPass(ifHasLoops(simplifyLoops(Level), optimizeCheckedLoops()));
  Passes.addPass(UnfoldRecursion(RecursionCost::sizeLimitAt(Level)));
  Passes.addPass(lowerRemainingChecks());
  Passes.addPass(ifHasLoops(reshapeLoops()));
  return inOrder<ModulePassManager>(onFunctions(std::move(Passes)),
                                    ForgetEffects());
}

/// Phase 8. Inlines the user's C code, infers what each function reads and
/// writes, and runs the two main parts of LLVM's own pipeline. The second holds
/// the vectorizers, and what guardVectorizer puts before them.
static ModulePassManager standardPasses(PassBuilder &Builder,
                                        const PipelineOptions &Options) {
  ModulePassManager Passes;
  if (Options.HasCCode) {
    Passes.addPass(KeepFramesSmall());
    Passes.addPass(inlineCalls(Options.Level));
  }
  Passes.addPass(
      createModuleToPostOrderCGSCCPassAdaptor(PostOrderFunctionAttrsPass()));
  Passes.addPass(analyzeGlobals());

  OptimizationLevel Level = llvmLevel(Options.Level);
  Passes.addPass(onFunctions(Builder.buildFunctionSimplificationPipeline(
      Level, ThinOrFullLTOPhase::None)));
  Passes.addPass(
      Builder.buildModuleOptimizationPipeline(Level, ThinOrFullLTOPhase::None));
  return Passes;
}

/// Phase 9. Decides where each global lies, now that no more will be made.
static ModulePassManager layOutData(const PipelineOptions &Options) {
  ModulePassManager Passes;
  Passes.addPass(KeepZerosOut());
  Passes.addPass(KeepDataNear());
  if (Options.ChecksAccesses)
    Passes.addPass(CheckAccesses());
  if (Options.Level > 1)
    Passes.addPass(HugePages());
  return Passes;
}

PipelineTuningOptions decaf::tuningFor(unsigned Level) {
  PipelineTuningOptions Tuning;
  Tuning.LoopVectorization = Tuning.SLPVectorization = Level > 1;
  // Unrolling loops of unknown trip count costs more compile time than any
  // other step, for the least gain.
  Tuning.LoopUnrolling = Level > 2;
  return Tuning;
}

void decaf::guardVectorizer(PassBuilder &Builder, unsigned Level,
                            bool ExplainsRefusals) {
  bool Vectorizes = tuningFor(Level).LoopVectorization;
  Builder.registerVectorizerStartEPCallback(
      [=](FunctionPassManager &Passes, OptimizationLevel) {
        // LLVM rotates loops between here and the vectorizer. Rotating them
        // first leaves it nothing to change in a loop that has been certified.
        Passes.addPass(ifHasLoops(onLoops(LoopRotatePass())));
        if (Vectorizes)
          Passes.addPass(ifHasLoops(WidenSubscripts()));
        Passes.addPass(CertifyLoops(Vectorizes && ExplainsRefusals));
      });
}

/// IR that a user has written or edited may break what our passes assume, so it
/// gets LLVM's standard pipeline in their place.
static Pipeline buildPipelineForEditedIR(PassBuilder &Builder, unsigned Level) {
  Pipeline P;
  P.BeforeCCode.addPass(KeepFramesSmall());
  P.BeforeCCode.addPass(onFunctions(lowerRemainingChecks()));
  P.AfterCCode.addPass(Builder.buildPerModuleDefaultPipeline(llvmLevel(Level)));
  P.AfterCCode.addPass(KeepZerosOut());
  return P;
}

Pipeline decaf::buildPipeline(PassBuilder &Builder,
                              const PipelineOptions &Options) {
  Pipeline P;
  if (Options.Level == 0) {
    P.BeforeCCode.addPass(onFunctions(lowerRemainingChecks()));
    return P;
  }
  if (!Options.IsFromIRGen)
    return buildPipelineForEditedIR(Builder, Options.Level);

  P.BeforeCCode.addPass(buildSSA());
  P.BeforeCCode.addPass(simplifyAndInline(Options.Level));
  if (Options.Level == 1) {
    P.BeforeCCode.addPass(onFunctions(lowerRemainingChecks()));
  } else {
    P.BeforeCCode.addPass(optimizeWholeProgram());
    P.BeforeCCode.addPass(optimizeEachFunction(Options.Level));
  }
  P.AfterCCode.addPass(standardPasses(Builder, Options));
  P.AfterCCode.addPass(layOutData(Options));
  return P;
}
