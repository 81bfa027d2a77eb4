// The optimizer's entry point. It sets up LLVM's pass managers, and runs either
// the pipeline of Pipeline.cpp or the list that --passes gives.

#include "decaf/Opt/Pipeline.h"

#include "Analysis/Workload.h"
#include "DiffPrinter.h"
#include "PassList.h"
#include "Passes.h"
#include "Phases.h"
#include "Program/LargeFunctions.h"
#include "Remarks.h"
#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Passes/StandardInstrumentations.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/StringSaver.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;
using namespace decaf;

static cl::opt<bool> ChecksAccesses(
    "decaf-check-accesses", cl::Hidden,
    cl::desc("Stop the program if optimized code strays outside an array"));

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

namespace {

/// The callbacks that LLVM makes around each pass: to skip it, to time it, to
/// verify its result, or to print what it has changed.
class Instrumentation {
public:
  Instrumentation(LLVMContext &Context, const OptOptions &Options);

  PassInstrumentationCallbacks Callbacks;

private:
  BumpPtrAllocator ClassNames;
  /// These skip a function that is not to be optimized, and serve -mllvm and
  /// -ftime-report.
  StandardInstrumentations Standard;
  std::optional<DiffPrinter> Printer;
};

/// The caches of analysis results, one for each unit of IR. They refer to each
/// other, so they must be destroyed in the reverse of this order.
struct AnalysisManagers {
  explicit AnalysisManagers(PassBuilder &Builder) {
    Builder.registerModuleAnalyses(Modules);
    Builder.registerCGSCCAnalyses(CallGraph);
    Builder.registerFunctionAnalyses(Functions);
    Builder.registerLoopAnalyses(Loops);
    Builder.crossRegisterProxies(Loops, Functions, CallGraph, Modules);
  }

  LoopAnalysisManager Loops;
  FunctionAnalysisManager Functions;
  CGSCCAnalysisManager CallGraph;
  ModuleAnalysisManager Modules;
};

} // namespace

Instrumentation::Instrumentation(LLVMContext &Context,
                                 const OptOptions &Options)
    : Standard(Context, /*DebugLogging=*/false, /*VerifyEach=*/isStressed()) {
  Callbacks.registerShouldRunOptionalPassCallback(
      [&Options](StringRef Class, const Any &) {
        return Options.PassList ||
               (Options.Passes.allows(Class) && !isKnownUnsound(Class));
      });
  // LLVM's options, such as -print-after, then know our passes by name.
  for (const NamedPass &Pass : namedPasses())
    for (StringRef Class : split(Pass.Classes, ' '))
      Callbacks.addClassToPassName(
          StringSaver(ClassNames).save("decaf::" + Class), Pass.Name);
  Standard.registerCallbacks(Callbacks);
  if (Options.Changes)
    Printer.emplace(Callbacks, Options.Watched, *Options.Changes);
}

static void runPassList(Module &M, PassBuilder &Builder,
                        ModuleAnalysisManager &Analyses,
                        const OptOptions &Options) {
  ModulePassManager Passes =
      cantFail(parsePassList(Builder, *Options.PassList));
  if (!Options.MayKeepChecks)
    Passes.addPass(createModuleToFunctionPassAdaptor(LowerChecks()));
  Passes.run(M, Analyses);
}

static void runPasses(Module &M, TargetMachine &Machine,
                      const OptOptions &Options, bool IsFromIRGen,
                      std::unique_ptr<Module> CCode) {
  Instrumentation Instruments(M.getContext(), Options);
  avoidCopyableElements();
  PassBuilder Builder(&Machine, tuningFor(Options.Level), std::nullopt,
                      &Instruments.Callbacks);
  guardVectorizer(Builder, Options.Level,
                  Options.Passes.allows("LoopVectorizePass"));
  AnalysisManagers Analyses(Builder);
  if (Options.PassList) {
    runPassList(M, Builder, Analyses.Modules, Options);
    return;
  }

  Pipeline Passes = buildPipeline(Builder, {.Level = Options.Level,
                                            .IsFromIRGen = IsFromIRGen,
                                            .HasCCode = CCode != nullptr,
                                            .ChecksAccesses = ChecksAccesses});
  Passes.BeforeCCode.run(M, Analyses.Modules);
  if (CCode) {
    Analyses.Modules.clear();
    joinCCode(M, std::move(CCode));
  }
  Passes.AfterCCode.run(M, Analyses.Modules);
}

/// Whether F's loops are too deep even for a pass that skips F. If so, a remark
/// says that.
static bool isTooDeepForAnyPass(Function &F) {
  if (F.size() <= limits::DeepestForAnyPass ||
      BlockOrder(F).total().Depth <= limits::DeepestForAnyPass)
    return false;
  remark("budget", endOf(F), F,
         "the function that ends here has loops so deep that the program is "
         "compiled as at -O0");
  return true;
}

/// Removes the mark that says that M is as IRGen wrote it, which is about to
/// become untrue. Returns whether M had the mark.
static bool takeUnoptimizedMark(Module &M) {
  NamedMDNode *Mark = M.getNamedMetadata(UnoptimizedMark);
  if (!Mark)
    return false;
  Mark->eraseFromParent();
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
  bool IsFromIRGen = takeUnoptimizedMark(M);
  // Setting up the pass managers would slow the quickest compiles.
  if (Options.Level == 0 && !Options.Changes && !Options.PassList) {
    for (Function &F : M)
      lowerChecks(F);
    if (CCode)
      joinCCode(M, std::move(CCode));
  } else {
    runPasses(M, Machine, Options, IsFromIRGen, std::move(CCode));
    // LLVM's own assertions are off in the packages that most people have.
    if (verifyModule(M, &errs()))
      report_fatal_error("decaf-llvm's optimizer made invalid IR");
  }
  if (Options.Remarks)
    *Options.Remarks = Remarks->finish();
}
