#include "Optimization.h"

#include "decaf/Basic/Text.h"
#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/IR/Module.h"
#include "llvm/Pass.h"
#include "llvm/Support/CommandLine.h"

using namespace decaf;

static llvm::cl::opt<double> ChosenDeadline(
    "decaf-deadline", llvm::cl::Hidden,
    llvm::cl::desc("The seconds after which optimization is given up"));

/// Whether the user's C files are optimized together with the program.
static bool joinsCCode(const Invocation &Call) {
  return Call.Does >= Action::Executable && Call.Opt.Level > 1 &&
         !Call.Opt.PassList;
}

/// The name in M of the function that the program calls Name.
static Expected<std::string> findFunction(const llvm::Module &M,
                                          StringRef Name) {
  SmallVector<StringRef> Known;
  for (const std::string &Symbol : {Name.str() + ".decaf", Name.str()})
    if (const llvm::Function *F = M.getFunction(Symbol);
        F && !F->isDeclaration())
      return Symbol;
  for (const llvm::Function &F : M)
    if (!F.isDeclaration())
      Known.push_back(F.getName().split('.').first);
  return llvm::createStringError("there is no function " + quoted(Name) +
                                 " for --print-changed" +
                                 didYouMean(Name, Known));
}

/// Completes the options of the command line. If remarks are wanted, the
/// optimizer will put them in Remarks.
static Expected<OptOptions> settleOptions(const Invocation &Call,
                                          const llvm::Module &M,
                                          std::vector<Remark> &Remarks) {
  OptOptions Options = Call.Opt;
  Options.MayKeepChecks = Call.Does <= Action::CFG;
  if (Call.Remarks || Call.Does == Action::HTML)
    Options.Remarks = &Remarks;
  if (Call.PrintChanged) {
    if (Error E = checkDiffWorks())
      return E;
    Options.Changes = &Call.Err;
  }
  if (!Options.Watched.empty())
    if (Error E = findFunction(M, Options.Watched).moveInto(Options.Watched))
      return E;
  return Options;
}

static bool needsDeadline(const Invocation &Call) {
  // Watching or testing the passes is slow, and must not change what they do.
  bool IsWatched =
      Call.PrintChanged || Call.TimeReport || Call.Opt.PassList || isStressed();
  return Call.Opt.Level > 0 && !IsWatched;
}

static double secondsToOptimize(const llvm::Module &M) {
  if (ChosenDeadline > 0)
    return ChosenDeadline;
  constexpr double Slowdown = LLVM_ADDRESS_SANITIZER_BUILD ? 10 : 1;
  return Slowdown *
         (limits::BackstopSeconds +
          limits::BackstopSecondsPerInstruction * M.getInstructionCount());
}

Expected<OptReport> decaf::optimizeModule(const Invocation &Call,
                                          const Origin &From, llvm::Module &M,
                                          Target &Machine, LinkJob &Job,
                                          Deadline &Limit) {
  std::unique_ptr<llvm::Module> CCode;
  if (joinsCCode(Call))
    CCode = takeCCode(Job, M.getContext());
  OptReport Report;
  Expected<OptOptions> Options = settleOptions(Call, M, Report.Remarks);
  if (!Options)
    return Options.takeError();
  llvm::TimePassesIsEnabled |= Call.TimeReport;
  if (Call.Does == Action::IRGen)
    return Report;

  // Like fork(), start() may return twice: the second time in a copy of the
  // process, which still has M as it is now.
  if (needsDeadline(Call) && Limit.start(secondsToOptimize(M))) {
    Options->Level = 0;
    Machine.stopOptimizing();
    Call.Err << printable(From.File)
             << ": warning: optimizing took too long, so the program is "
                "compiled as at -O0 [budget]\n";
  }
  Report.Level = Options->Level;
  PhaseTimer Timer(Call, "optimizing");
  optimize(M, Machine.machine(), *Options, std::move(CCode));
  return Report;
}
