#include "decaf/Opt/Pipeline.h"

#include "Passes.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"

using namespace llvm;
using namespace decaf;

void decaf::optimize(Module &M, TargetMachine &Machine,
                     const OptOptions &Options) {
  for (Function &F : M)
    lowerChecks(F);
  if (Options.Level == 0)
    return;

  PassInstrumentationCallbacks Callbacks;
  Callbacks.registerShouldRunOptionalPassCallback(
      [&](StringRef Class, const Any &) {
        return Options.Passes.allows(Class);
      });
  PipelineTuningOptions Tuning;
  Tuning.LoopVectorization = Tuning.SLPVectorization = Options.Level > 1;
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
  const OptimizationLevel Levels[] = {
      OptimizationLevel::O1, OptimizationLevel::O2, OptimizationLevel::O3};
  Builder.buildPerModuleDefaultPipeline(Levels[Options.Level - 1])
      .run(M, Modules);
}
