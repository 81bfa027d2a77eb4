// Everything that goes through LLVM: IR, graphs, pages, assembly, objects,
// executables and the JIT.

#include "Actions.h"
#include "Deadline.h"

#include "decaf/AST/Decl.h"
#include "decaf/Backend/GraphWriter.h"
#include "decaf/Backend/JIT.h"
#include "decaf/Backend/PageWriter.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Backend/Target.h"
#include "decaf/Basic/Text.h"
#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"
#include "llvm/Pass.h"
#include "llvm/Support/CommandLine.h"

using namespace decaf;

static std::string render(const Invocation &Call, llvm::Module &M,
                          const Target &Machine) {
  PhaseTimer Timer(Call, "generating code");
  Action Kind = Call.Does;
  if (Kind == Action::Assembly || Kind == Action::HTML)
    return Machine.emitAssembly(M);
  if (Kind >= Action::Object)
    return Machine.emitObject(M);
  std::string Bytes;
  llvm::raw_string_ostream OS(Bytes);
  if (Kind == Action::Bitcode)
    llvm::WriteBitcodeToFile(M, OS);
  else if (Kind == Action::CFG)
    writeControlFlowGraphs(M, OS);
  else
    M.print(OS, nullptr);
  return Bytes;
}

static llvm::cl::opt<double> ChosenDeadline(
    "decaf-deadline", llvm::cl::Hidden,
    llvm::cl::desc("The seconds after which optimization is given up"));

static double secondsToOptimize(const llvm::Module &M) {
  if (ChosenDeadline > 0)
    return ChosenDeadline;
  constexpr double Slowdown = LLVM_ADDRESS_SANITIZER_BUILD ? 10 : 1;
  return Slowdown *
         (limits::BackstopSeconds +
          limits::BackstopSecondsPerInstruction * M.getInstructionCount());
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

Outcome decaf::compileModule(const Invocation &Call, const Origin &From,
                             llvm::Module &M) {
  Expected<Target> Machine = Target::forHost(
      Call.CPU.empty() && Call.Does == Action::JIT ? "native" : Call.CPU,
      Call.Opt.Level);
  if (!Machine)
    return Machine.takeError();
  Machine->adopt(M, /*KeepsChoices=*/Call.CPU.empty());
  bool IsPage = Call.Does == Action::HTML;
  Listing Before = IsPage ? listIR(M) : Listing();

  LinkJob Job = linkJobFor(Call, From);
  std::unique_ptr<llvm::Module> CCode;
  if (Call.Does >= Action::Executable && Call.Opt.Level > 1 &&
      !Call.Opt.PassList)
    CCode = takeCCode(Job, M.getContext());

  OptOptions Opt = Call.Opt;
  // These wait, since a copy that takes over at the deadline would repeat them.
  std::vector<Remark> Remarks;
  Opt.Remarks = Call.Remarks || IsPage ? &Remarks : nullptr;
  Opt.Changes = Call.PrintChanged ? &Call.Err : nullptr;
  Opt.MayKeepChecks = Call.Does <= Action::CFG;
  if (Call.PrintChanged)
    if (Error E = checkDiffWorks())
      return E;
  if (!Opt.Watched.empty())
    if (Error E = findFunction(M, Opt.Watched).moveInto(Opt.Watched))
      return E;
  llvm::TimePassesIsEnabled |= Call.TimeReport;

  Deadline Limit;
  // Watching or testing the passes is slow, and must not change what they do.
  bool IsWatched =
      Call.PrintChanged || Call.TimeReport || Opt.PassList || isStressed();
  if (Call.Does != Action::IRGen && Opt.Level > 0 && !IsWatched &&
      Limit.start(secondsToOptimize(M))) {
    Opt.Level = 0;
    Machine->stopOptimizing();
    Call.Err << printable(From.File)
             << ": warning: optimizing took too long, so the program is "
                "compiled as at -O0 [budget]\n";
  }
  if (Call.Does != Action::IRGen) {
    PhaseTimer Timer(Call, "optimizing");
    optimize(M, Machine->machine(), Opt, std::move(CCode));
  }
  Listing After = IsPage ? listIR(M) : Listing();
  if (Call.SelfContained)
    if (Error E = embedRuntime(M))
      return E;

  bool InProcess = Call.Does == Action::JIT && !needsLinker(Call, From);
  bool Links = Call.Does >= Action::Executable && !InProcess;
  if (Links)
    pinCallouts(M, From.Callouts);
  std::optional<ZeroedMemory> Arrays;
  if (InProcess)
    if (Error E = moveArraysOut(M).moveInto(Arrays))
      return E;
  std::string Bytes = render(Call, M, *Machine);
  Limit.stop();
  if (Call.Remarks)
    for (const Remark &R : Remarks)
      Call.Err << R.File << ':' << R.Line << ':' << R.Column
               << ": remark: " << R.Text << '\n';
  Call.showTimes();
  Call.Err.flush();

  if (InProcess)
    return runInProcess(Bytes);
  if (Links)
    return linkAndDeliver(Call, From, Job, Bytes, RuntimeArchive,
                          From.File.str());
  if (IsPage)
    Bytes = renderPage({From.Sources, Remarks, Opt.Level, std::move(Before),
                        std::move(After), listAssembly(Bytes)});
  return Call.write(Bytes, From.Sources);
}

Outcome decaf::compileNatively(const Invocation &Call, Compilation &Source) {
  llvm::LLVMContext Context;
  // Names take time, and only people read them.
  Context.setDiscardValueNames(Call.Does >= Action::Object &&
                               !Call.PrintChanged);
  IRGenOptions Options = Call.IR;
  if (Call.Does == Action::HTML)
    Options.Debug = DebugLevel::LineTables;
  // Nobody knows what assembly, an object or bitcode will be linked with.
  Options.TrustsCLibrary =
      Call.LinkInputs.empty() &&
      !llvm::is_contained({Action::Bitcode, Action::Assembly, Action::Object},
                          Call.Does);
  std::unique_ptr<llvm::Module> M = [&] {
    PhaseTimer Timer(Call, "generating IR");
    return Source.generateIR(Context, Options);
  }();
  return compileModule(Call, originOf(Source), *M);
}
