// Builds the pipeline of passes, which Pipeline.cpp lays out phase by phase and
// Optimize.cpp runs.

#ifndef DECAF_LIB_OPT_PHASES_H
#define DECAF_LIB_OPT_PHASES_H

#include "llvm/IR/PassManager.h"

namespace llvm {
class PassBuilder;
class PipelineTuningOptions;
} // namespace llvm

namespace decaf {

/// What decides which passes the pipeline holds. Those that -opt drops are
/// still in it, and are skipped when their turn comes.
struct PipelineOptions {
  unsigned Level = 2;
  /// Whether the module is as IRGen wrote it, which most of our passes assume.
  bool IsFromIRGen = true;
  bool HasCCode = false;
  /// Whether to instrument the result, for -mllvm -decaf-check-accesses.
  bool ChecksAccesses = false;
};

/// The pipeline has two halves, and the user's C code joins the module between
/// them.
struct Pipeline {
  llvm::ModulePassManager BeforeCCode, AfterCCode;
};

/// Which of LLVM's optional loop passes run at Level.
llvm::PipelineTuningOptions tuningFor(unsigned Level);

/// Makes Builder put certification before the loop vectorizer, in each of
/// LLVM's standard pipelines that it builds. If ExplainsRefusals is set, a loop
/// that is kept from the vectorizer gets a remark.
void guardVectorizer(llvm::PassBuilder &Builder, unsigned Level,
                     bool ExplainsRefusals);

/// Builder must have been made with tuningFor, and given to guardVectorizer.
Pipeline buildPipeline(llvm::PassBuilder &Builder,
                       const PipelineOptions &Options);

} // namespace decaf

#endif // DECAF_LIB_OPT_PHASES_H
