// Our passes. Each has a file of its own, which starts by explaining it.

#ifndef DECAF_LIB_OPT_PASSES_H
#define DECAF_LIB_OPT_PASSES_H

#include "llvm/IR/PassManager.h"

namespace decaf {

#define DECLARE_PASS(Name, Unit)                                               \
  struct Name : llvm::PassInfoMixin<Name> {                                    \
    static llvm::PreservedAnalyses run(llvm::Unit &,                           \
                                       llvm::Unit##AnalysisManager &);         \
  }

DECLARE_PASS(LimitInlining, Module);
DECLARE_PASS(LimitVariables, Module);
DECLARE_PASS(Outline, Module);
DECLARE_PASS(ConstantGlobals, Module);
DECLARE_PASS(DirectPrintf, Module);
DECLARE_PASS(KeepFramesSmall, Module);
DECLARE_PASS(ForgetEffects, Module);
DECLARE_PASS(KeepZerosOut, Module);
DECLARE_PASS(KeepDataNear, Module);
DECLARE_PASS(HugePages, Module);
DECLARE_PASS(CheckAccesses, Module);

// These run while checks are still intrinsics.
DECLARE_PASS(RemoveChecks, Function);
DECLARE_PASS(PromoteGlobals, Function);
DECLARE_PASS(PrepareNests, Function);
DECLARE_PASS(OptimizeNests, Module);
DECLARE_PASS(UseRanges, Module);
DECLARE_PASS(InvariantDivision, Function);
DECLARE_PASS(RunInLanes, Function);
DECLARE_PASS(MakeSelects, Function);
DECLARE_PASS(HoistElements, Function);
DECLARE_PASS(VersionLoops, Function);

// These run on the loops that are left without checks.
DECLARE_PASS(AdviseSweeps, Function);
DECLARE_PASS(SplitLoops, Function);
DECLARE_PASS(ParallelRuns, Function);
DECLARE_PASS(WidenSubscripts, Function);

// These print an analysis on standard error, for --passes.
DECLARE_PASS(PrintRanges, Module);
DECLARE_PASS(PrintIntervals, Function);
DECLARE_PASS(PrintNests, Function);
DECLARE_PASS(PrintDependences, Function);
DECLARE_PASS(PrintVectorizable, Function);

#undef DECLARE_PASS

struct UnfoldRecursion : llvm::PassInfoMixin<UnfoldRecursion> {
  explicit UnfoldRecursion(unsigned MostInstructions)
      : MostInstructions(MostInstructions) {}
  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &AM) const;

  /// How large a function may grow.
  unsigned MostInstructions;
};

struct CertifyLoops : llvm::PassInfoMixin<CertifyLoops> {
  explicit CertifyLoops(bool Explains = true) : Explains(Explains) {}
  static bool isRequired() { return true; }
  llvm::PreservedAnalyses run(llvm::Function &F,
                              llvm::FunctionAnalysisManager &AM) const;

  /// Whether a refusal gets a remark, which is idle if nothing is vectorized.
  bool Explains;
};

struct LowerChecks : llvm::PassInfoMixin<LowerChecks> {
  static bool isRequired() { return true; }
  static llvm::PreservedAnalyses run(llvm::Function &F,
                                     llvm::FunctionAnalysisManager &);
};

/// Marks the variables that joinCCode has brought in.
constexpr llvm::StringLiteral CVariableAttribute = "decaf-c";
/// M must have no check intrinsics left.
void joinCCode(llvm::Module &M, std::unique_ptr<llvm::Module> Code);

/// What LowerChecks does, without a pass manager.
bool lowerChecks(llvm::Function &F);

inline llvm::PreservedAnalyses preservedIf(bool Unchanged) {
  return Unchanged ? llvm::PreservedAnalyses::all()
                   : llvm::PreservedAnalyses::none();
}

} // namespace decaf

#endif // DECAF_LIB_OPT_PASSES_H
