// The order of the passes. There are three stages:
//
//  1. Simplify and inline, and keep each function small (decaf/Opt/Limits.h).
//  2. Our own passes: first on whole nests as the source has them, then on
//     checks, and then on the loops that have none left.
//  3. With the user's C code, LLVM's usual simplification and vectorization.

#include "decaf/Opt/Pipeline.h"

#include "Analysis/Workload.h"
#include "DiffPrinter.h"
#include "PassList.h"
#include "Passes.h"
#include "Program/LargeFunctions.h"
#include "Remarks.h"
#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Passes/StandardInstrumentations.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/StringSaver.h"
#include "llvm/Target/TargetMachine.h"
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

static cl::opt<bool> ChecksAccesses(
    "decaf-check-accesses", cl::Hidden,
    cl::desc("Stop the program if optimized code strays outside an array"));

namespace {

/// Runs its passes only on a function that has a loop. By the end of its name,
/// LLVM's instruments know to look inside it.
struct LoopsOnlyPassAdaptor : PassInfoMixin<LoopsOnlyPassAdaptor> {
  explicit LoopsOnlyPassAdaptor(FunctionPassManager Passes)
      : Passes(std::move(Passes)) {}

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
  return LoopsOnlyPassAdaptor(inOrder<FunctionPassManager>(std::move(Each)...));
}

template <typename... Passes> static auto onLoops(Passes... Each) {
  return createFunctionToLoopPassAdaptor(
      inOrder<LoopPassManager>(std::move(Each)...));
}

static auto hoistInvariants() {
  return createFunctionToLoopPassAdaptor(LICMPass(LICMOptions()),
                                         /*UseMemorySSA=*/true);
}

/// Our loop passes would see to this themselves, but --print-changed would then
/// show it as their work.
static FunctionPassManager normalForm() {
  return inOrder<FunctionPassManager>(LoopSimplifyPass(), LCSSAPass());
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

static ModuleInlinerWrapperPass inlineCalls(unsigned Level) {
  // The inliner counts a check as a call, though it is only a test.
  constexpr int Generosity = 2;
  InlineParams Limits = getInlineParams(Level, /*SizeOptLevel=*/0);
  Limits.DefaultThreshold *= Generosity;
  ModuleInlinerWrapperPass Inliner(Limits, /*MandatoryFirst=*/false);
  Inliner.getPM().addPass(PostOrderFunctionAttrsPass());
  return Inliner;
}

static auto reuseValues() { return EarlyCSEPass(/*UseMemorySSA=*/true); }

static ModulePassManager simplifyAndInline(unsigned Level) {
  auto Simplify = inOrder<FunctionPassManager>(
      EarlyCSEPass(), simplifyBranches(), RemoveChecks());
  // A recursion that has become a loop can be inlined.
  if (Level > 1)
    Simplify.addPass(UnfoldRecursion(/*MostInstructions=*/0));
  // A function may be too large in the source, or become so by inlining.
  return inOrder<ModulePassManager>(
      KeepFramesSmall(), DirectPrintf(), LimitVariables(),
      onFunctions(SROAPass(SROAOptions::ModifyCFG)), Outline(),
      onFunctions(std::move(Simplify)), ConstantGlobals(), GlobalOptPass(),
      LimitInlining(), inlineCalls(Level), GlobalOptPass(),
      onFunctions(SROAPass(SROAOptions::ModifyCFG)), Outline(),
      analyzeGlobals(),
      onFunctions(reuseValues(), simplifyBranches(), RemoveChecks()));
}

static ModulePassManager ownPasses(unsigned Level) {
  return inOrder<ModulePassManager>(
      onFunctions(ifHasLoops(normalForm(), PromoteGlobals(), reuseValues())),
      UseRanges(), onFunctions(normalForm(), PrepareNests()), OptimizeNests(),
      analyzeGlobals(),
      onFunctions(
          CorrelatedValuePropagationPass(), InstCombinePass(),
          simplifyBranches(), RemoveChecks(),
          // Elements move before rotation copies their reads, and again once
          // unrolling has made other loops innermost.
          ifHasLoops(hoistInvariants(), HoistElements(),
                     onLoops(LoopRotatePass(), LoopFullUnrollPass(Level)),
                     simplifyBranches(), hoistInvariants(), HoistElements(),
                     hoistInvariants(), VersionLoops(), reuseValues(),
                     simplifyBranches(), hoistInvariants(), InvariantDivision(),
                     RunInLanes(), MakeSelects()),
          UnfoldRecursion(Level > 2 ? UnfoldRecursion::LargeSize
                                    : UnfoldRecursion::UsualSize),
          LowerChecks(),
          ifHasLoops(reuseValues(), InstCombinePass(), simplifyBranches(),
                     hoistInvariants(), AdviseSweeps(), SplitLoops(),
                     simplifyBranches(), normalForm(), SplitLoops(),
                     simplifyBranches(), normalForm(), ParallelRuns())),
      ForgetEffects());
}

static OptimizationLevel levelOf(unsigned Level) {
  return std::array{OptimizationLevel::O1, OptimizationLevel::O2,
                    OptimizationLevel::O3}[Level - 1];
}

static ModulePassManager standardPasses(PassBuilder &Builder, unsigned Level,
                                        bool HasCCode) {
  OptimizationLevel Theirs = levelOf(Level);
  ModulePassManager Passes;
  if (HasCCode) {
    Passes.addPass(KeepFramesSmall());
    Passes.addPass(inlineCalls(Level));
  }
  Passes.addPass(inOrder<ModulePassManager>(
      createModuleToPostOrderCGSCCPassAdaptor(PostOrderFunctionAttrsPass()),
      analyzeGlobals(),
      onFunctions(Builder.buildFunctionSimplificationPipeline(
          Theirs, ThinOrFullLTOPhase::None)),
      Builder.buildModuleOptimizationPipeline(Theirs, ThinOrFullLTOPhase::None),
      KeepZerosOut(), KeepDataNear()));
  // Once they are gathered, the arrays cannot be told apart.
  if (ChecksAccesses)
    Passes.addPass(CheckAccesses());
  if (Level > 1)
    Passes.addPass(HugePages());
  return Passes;
}

/// LLVM's loop load elimination ignores the marks of CertifyLoops. It makes the
/// vectorizer's wrong tests for wrapping (llvm/llvm-project#215690), and
/// forwards a store past a narrower one (#224832). GVN forwards the plain cases
/// anyway.
static bool isKnownUnsound(StringRef Class) {
  return Class == "LoopLoadEliminationPass";
}

/// LLVM 22's SLP vectorizer can treat 'x' as 'x + 0' to fill a vector, and then
/// crashes on some long sums. Older versions have no such option.
static void avoidCopyableElements() {
  constexpr StringLiteral Name = "slp-copyable-elements";
  cl::Option *Feature = cl::getRegisteredOptions().lookup(Name);
  if (Feature && Feature->getNumOccurrences() == 0)
    Feature->addOccurrence(/*pos=*/0, Name, "false");
}

static void runPipeline(Module &M, TargetMachine &Machine,
                        const OptOptions &Options, bool IsFromIRGen,
                        std::unique_ptr<Module> CCode) {
  PassInstrumentationCallbacks Callbacks;
  Callbacks.registerShouldRunOptionalPassCallback(
      [&](StringRef Class, const Any &) {
        return Options.PassList ||
               (Options.Passes.allows(Class) && !isKnownUnsound(Class));
      });
  // LLVM's options, such as -print-after, then know our passes by name.
  BumpPtrAllocator Names;
  for (const NamedPass &Pass : namedPasses())
    for (StringRef Class : split(Pass.Classes, ' '))
      Callbacks.addClassToPassName(StringSaver(Names).save("decaf::" + Class),
                                   Pass.Name);
  // These skip a function that is not to be optimized, and serve -mllvm and
  // -ftime-report.
  StandardInstrumentations Instruments(M.getContext(), /*DebugLogging=*/false,
                                       /*VerifyEach=*/isStressed());
  Instruments.registerCallbacks(Callbacks);
  std::optional<DiffPrinter> Printer;
  if (Options.Changes)
    Printer.emplace(Callbacks, Options.Watched, *Options.Changes);
  avoidCopyableElements();
  PipelineTuningOptions Tuning;
  Tuning.LoopVectorization = Tuning.SLPVectorization = Options.Level > 1;
  // Unrolling loops of unknown length costs more compile time than any other
  // step, for the least gain.
  Tuning.LoopUnrolling = Options.Level > 2;
  PassBuilder Builder(&Machine, Tuning, std::nullopt, &Callbacks);
  Builder.registerVectorizerStartEPCallback([&](FunctionPassManager &Before,
                                                OptimizationLevel) {
    Before.addPass(ifHasLoops(onLoops(LoopRotatePass())));
    if (Tuning.LoopVectorization)
      Before.addPass(ifHasLoops(WidenSubscripts()));
    Before.addPass(CertifyLoops(/*Explains=*/Tuning.LoopVectorization &&
                                Options.Passes.allows("LoopVectorizePass")));
  });

  LoopAnalysisManager Loops;
  FunctionAnalysisManager Functions;
  CGSCCAnalysisManager CallGraph;
  ModuleAnalysisManager Modules;
  Builder.registerModuleAnalyses(Modules);
  Builder.registerCGSCCAnalyses(CallGraph);
  Builder.registerFunctionAnalyses(Functions);
  Builder.registerLoopAnalyses(Loops);
  Builder.crossRegisterProxies(Loops, Functions, CallGraph, Modules);

  if (Options.PassList) {
    ModulePassManager Listed =
        cantFail(parsePassList(Builder, *Options.PassList));
    if (!Options.MayKeepChecks)
      Listed.addPass(onFunctions(LowerChecks()));
    Listed.run(M, Modules);
    return;
  }

  ModulePassManager Ours;
  if (Options.Level > 0 && IsFromIRGen)
    Ours.addPass(simplifyAndInline(Options.Level));
  else if (Options.Level > 0)
    Ours.addPass(KeepFramesSmall());
  Ours.addPass(Options.Level > 1 && IsFromIRGen
                   ? ownPasses(Options.Level)
                   : inOrder<ModulePassManager>(onFunctions(LowerChecks())));
  Ours.run(M, Modules);
  bool HasCCode = CCode != nullptr;
  if (HasCCode) {
    Modules.clear();
    joinCCode(M, std::move(CCode));
  }
  if (Options.Level == 0)
    return;
  ModulePassManager Theirs =
      IsFromIRGen
          ? standardPasses(Builder, Options.Level, HasCCode)
          : inOrder<ModulePassManager>(
                Builder.buildPerModuleDefaultPipeline(levelOf(Options.Level)),
                KeepZerosOut());
  Theirs.run(M, Modules);
}

static bool isTooDeepForAnyPass(Function &F) {
  if (F.size() <= limits::DeepestForAnyPass ||
      BlockOrder(F).total().Depth <= limits::DeepestForAnyPass)
    return false;
  remark("budget", endOf(F), F,
         "the function that ends here has loops so deep that the program is "
         "compiled as at -O0");
  return true;
}

void decaf::optimize(Module &M, TargetMachine &Machine, OptOptions Options,
                     std::unique_ptr<Module> CCode) {
  std::optional<RemarkCollector> Remarks;
  // Where stress mode overrules it, the vectorizer makes remarks unasked.
  if (Options.Remarks || isStressed())
    Remarks.emplace(M);
  if (Options.Level > 0 && any_of(M, isTooDeepForAnyPass)) {
    Options.Level = 0;
    Machine.setOptLevel(CodeGenOptLevel::None);
  }
  NamedMDNode *Mark = M.getNamedMetadata(UnoptimizedMark);
  bool IsFromIRGen = Mark != nullptr;
  if (IsFromIRGen)
    Mark->eraseFromParent();
  // Setting up the pass managers would slow the quickest compiles.
  if (Options.Level == 0 && !Options.Changes && !Options.PassList) {
    for (Function &F : M)
      lowerChecks(F);
    if (CCode)
      joinCCode(M, std::move(CCode));
  } else {
    runPipeline(M, Machine, Options, IsFromIRGen, std::move(CCode));
    // LLVM's own assertions are off in the packages that most people have.
    if (verifyModule(M, &errs()))
      report_fatal_error("decaf-llvm's optimizer made invalid IR");
  }
  if (Options.Remarks)
    *Options.Remarks = Remarks->finish();
}
