// The order of the passes. There are three stages:
//
//  1. With checks as intrinsics: simplify, inline, and move checks out of
//  loops.
//  2. With checks as branches: reshape the loops that have none left.
//  3. LLVM's usual simplification and vectorization.

#include "decaf/Opt/Pipeline.h"

#include "Passes.h"
#include "Remarks.h"
#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/IPO/FunctionAttrs.h"
#include "llvm/Transforms/IPO/GlobalOpt.h"
#include "llvm/Transforms/IPO/SCCP.h"
#include "llvm/Transforms/InstCombine/InstCombine.h"
#include "llvm/Transforms/Scalar/CorrelatedValuePropagation.h"
#include "llvm/Transforms/Scalar/EarlyCSE.h"
#include "llvm/Transforms/Scalar/LICM.h"
#include "llvm/Transforms/Scalar/LoopRotation.h"
#include "llvm/Transforms/Scalar/LoopUnrollPass.h"
#include "llvm/Transforms/Scalar/SROA.h"
#include "llvm/Transforms/Scalar/SimplifyCFG.h"

using namespace llvm;
using namespace decaf;

namespace {

/// Runs its passes only on a function that has a loop.
struct IfHasLoops : PassInfoMixin<IfHasLoops> {
  explicit IfHasLoops(FunctionPassManager Passes) : Passes(std::move(Passes)) {}

  PreservedAnalyses run(Function &F, FunctionAnalysisManager &AM) {
    if (AM.getResult<LoopAnalysis>(F).empty())
      return PreservedAnalyses::all();
    return Passes.run(F, AM);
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

template <typename... Passes> static auto onFunctions(Passes... Each) {
  return createModuleToFunctionPassAdaptor(
      inOrder<FunctionPassManager>(std::move(Each)...));
}

template <typename... Passes> static auto ifHasLoops(Passes... Each) {
  return IfHasLoops(inOrder<FunctionPassManager>(std::move(Each)...));
}

template <typename... Passes> static auto onLoops(Passes... Each) {
  return createFunctionToLoopPassAdaptor(
      inOrder<LoopPassManager>(std::move(Each)...));
}

static auto hoistInvariants() {
  return createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()),
                                         /*UseMemorySSA=*/true);
}

static auto simplifyBranches() {
  return SimplifyCFGPass(SimplifyCFGOptions().convertSwitchRangeToICmp(true));
}

/// Works out which functions touch which globals, for the passes that follow.
static ModulePassManager analyzeGlobals() {
  return inOrder<ModulePassManager>(
      InvalidateAnalysisPass<GlobalsAA>(),
      RequireAnalysisPass<GlobalsAA, Module>(),
      onFunctions(InvalidateAnalysisPass<AAManager>()));
}

static ModulePassManager simplifyAndInline(unsigned Level) {
  // The inliner counts a check as a call, though it is only a test.
  constexpr int Generosity = 2;
  InlineParams Limits = getInlineParams(Level, /*SizeOptLevel=*/0);
  Limits.DefaultThreshold *= Generosity;
  ModuleInlinerWrapperPass Inliner(Limits, /*MandatoryFirst=*/false);
  Inliner.getPM().addPass(PostOrderFunctionAttrsPass());

  return inOrder<ModulePassManager>(
      KeepFramesSmall(), BoundGrowth(), DirectPrintf(),
      onFunctions(SROAPass(SROAOptions::ModifyCFG), EarlyCSEPass(),
                  simplifyBranches(), RemoveChecks()),
      IPSCCPPass(IPSCCPOptions(/*AllowFuncSpec=*/false)), GlobalOptPass(),
      std::move(Inliner), GlobalOptPass(), analyzeGlobals(),
      onFunctions(SROAPass(SROAOptions::ModifyCFG),
                  EarlyCSEPass(/*UseMemorySSA=*/true),
                  CorrelatedValuePropagationPass(), InstCombinePass(),
                  simplifyBranches(), RemoveChecks()));
}

static ModulePassManager ownLoopPasses(unsigned Level) {
  auto Passes = inOrder<FunctionPassManager>(
      // Elements move before rotation copies their reads, and again once
      // unrolling has made other loops innermost.
      ifHasLoops(PromoteGlobals(), EarlyCSEPass(/*UseMemorySSA=*/true),
                 CorrelatedValuePropagationPass(), hoistInvariants(),
                 HoistElements(),
                 onLoops(LoopRotatePass(), LoopFullUnrollPass(Level)),
                 simplifyBranches(), hoistInvariants(), HoistElements(),
                 hoistInvariants(), VersionLoops()),
      UnfoldRecursion(Level > 2 ? 400 : 100), LowerChecks(),
      ifHasLoops(EarlyCSEPass(/*UseMemorySSA=*/true), InstCombinePass(),
                 simplifyBranches(), hoistInvariants(), AdviseSweeps(),
                 InvariantDivision(), InterchangeLoops(), SplitLoops(),
                 simplifyBranches(), ParallelRuns()));
  if (Level > 2)
    Passes.addPass(UnrollInner());
  return inOrder<ModulePassManager>(
      onFunctions(std::move(Passes)), ForgetEffects(),
      createModuleToPostOrderCGSCCPassAdaptor(PostOrderFunctionAttrsPass()),
      analyzeGlobals());
}

static ModulePassManager buildPipeline(PassBuilder &Builder, unsigned Level) {
  const OptimizationLevel Levels[] = {
      OptimizationLevel::O1, OptimizationLevel::O2, OptimizationLevel::O3};
  OptimizationLevel Theirs = Levels[Level - 1];
  ModulePassManager Passes = simplifyAndInline(Level);
  Passes.addPass(SpendBudget());
  if (Level > 1)
    Passes.addPass(ownLoopPasses(Level));
  Passes.addPass(
      onFunctions(LowerChecks(), Builder.buildFunctionSimplificationPipeline(
                                     Theirs, ThinOrFullLTOPhase::None)));
  Builder.registerVectorizerStartEPCallback(
      [](FunctionPassManager &Before, OptimizationLevel) {
        Before.addPass(HideNarrowCounters());
      });
  Passes.addPass(Builder.buildModuleOptimizationPipeline(
      Theirs, ThinOrFullLTOPhase::None));
  Passes.addPass(KeepZerosOut());
  if (Level > 1)
    Passes.addPass(HugePages());
  return Passes;
}

/// Whether a pass is about to run on a function that is over its budget.
static bool isLeftAlone(const Any &Unit) {
  if (const auto *L = any_cast<const Loop *>(&Unit))
    return (*L)->getHeader()->getParent()->hasOptNone();
  const auto *F = any_cast<const Function *>(&Unit);
  return F && (*F)->hasOptNone();
}

static void runPipeline(Module &M, TargetMachine &Machine,
                        const OptOptions &Options) {
  PassInstrumentationCallbacks Callbacks;
  Callbacks.registerShouldRunOptionalPassCallback(
      [&](StringRef Class, const Any &Unit) {
        return Options.Passes.allows(Class) && !isLeftAlone(Unit);
      });
  PipelineTuningOptions Tuning;
  Tuning.LoopVectorization = Tuning.SLPVectorization = Options.Level > 1;
  // Unrolling loops of unknown length costs more compile time than any other
  // step, for the least gain.
  Tuning.LoopUnrolling = Options.Level > 2;
  PassBuilder Builder(&Machine, Tuning, std::nullopt, &Callbacks);

  LoopAnalysisManager Loops;
  FunctionAnalysisManager Functions;
  CGSCCAnalysisManager CallGraph;
  ModuleAnalysisManager Modules;
  Builder.registerModuleAnalyses(Modules);
  Builder.registerCGSCCAnalyses(CallGraph);
  Builder.registerFunctionAnalyses(Functions);
  Builder.registerLoopAnalyses(Loops);
  Builder.crossRegisterProxies(Loops, Functions, CallGraph, Modules);
  buildPipeline(Builder, Options.Level).run(M, Modules);
}

void decaf::optimize(Module &M, TargetMachine &Machine,
                     const OptOptions &Options) {
  std::optional<RemarkCollector> Remarks;
  if (Options.Remarks)
    Remarks.emplace(M);
  if (Options.Level == 0) {
    for (Function &F : M)
      lowerChecks(F);
  } else {
    runPipeline(M, Machine, Options);
    // LLVM's own assertions are off in the packages that most people have.
    if (verifyModule(M, &errs()))
      reportFatalInternalError("decaf-llvm's optimizer made invalid IR");
  }
  if (Remarks)
    Remarks->print(*Options.Remarks);
}
