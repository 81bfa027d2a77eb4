// Everything that goes through LLVM: IR, graphs, pages, assembly, objects,
// executables and the JIT. compileModule has the steps in their order.

#include "Actions.h"
#include "Optimization.h"

#include "decaf/AST/Decl.h"
#include "decaf/Backend/GraphWriter.h"
#include "decaf/Backend/JIT.h"
#include "decaf/Backend/PageWriter.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"

using namespace decaf;

namespace {

/// Where the generated code goes.
enum class Destination : uint8_t {
  /// To the output, as it is or as a part of a page.
  Output,
  /// Into an executable, which is then written or run.
  Linker,
  /// Into this process, which runs it.
  ThisProcess,
};

} // namespace

static Destination destinationOf(const Invocation &Call, const Origin &From) {
  if (Call.Does < Action::Executable)
    return Destination::Output;
  if (Call.Does == Action::JIT && !needsLinker(Call, From))
    return Destination::ThisProcess;
  return Destination::Linker;
}

/// Chooses the processor to compile for, and tells M about it.
static Expected<Target> chooseTarget(const Invocation &Call, llvm::Module &M) {
  StringRef CPU = Call.CPU;
  // Code that is run at once need not suit any other machine.
  if (CPU.empty() && Call.Does == Action::JIT)
    CPU = "native";
  Expected<Target> Machine = Target::forHost(CPU, Call.Opt.Level);
  if (Machine)
    Machine->adopt(M, /*KeepsChoices=*/Call.CPU.empty());
  return Machine;
}

/// The IR as it is now, if --emit=html will show it.
static Listing listForPage(const Invocation &Call, llvm::Module &M) {
  return Call.Does == Action::HTML ? listIR(M) : Listing();
}

/// Makes the last changes to M that its destination needs. For this process,
/// Arrays takes the memory of the program's arrays, which must outlive the run.
static Error prepareFor(Destination To, const Invocation &Call,
                        const Origin &From, llvm::Module &M,
                        std::optional<ZeroedMemory> &Arrays) {
  if (Call.SelfContained)
    if (Error E = embedRuntime(M))
      return E;
  if (To == Destination::ThisProcess)
    return moveArraysOut(M).moveInto(Arrays);
  if (To == Destination::Linker)
    pinCallouts(M, From.Callouts);
  return Error::success();
}

/// M in the form that the action needs: IR, graphs, assembly or an object file.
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

/// Prints what --remarks and -ftime-report ask for, before the program can run.
static void showReports(const Invocation &Call, ArrayRef<Remark> Remarks) {
  if (Call.Remarks)
    for (const Remark &R : Remarks)
      Call.Err << R.File << ':' << R.Line << ':' << R.Column
               << ": remark: " << R.Text << '\n';
  Call.showTimes();
  Call.Err.flush();
}

static Outcome deliver(Destination To, const Invocation &Call,
                       const Origin &From, const LinkJob &Job,
                       StringRef Bytes) {
  if (To == Destination::ThisProcess)
    return runInProcess(Bytes);
  if (To == Destination::Linker)
    return linkAndDeliver(Call, From, Job, Bytes, RuntimeArchive,
                          From.File.str());
  return Call.write(Bytes, From.Sources);
}

Outcome decaf::compileModule(const Invocation &Call, const Origin &From,
                             llvm::Module &M) {
  Expected<Target> Machine = chooseTarget(Call, M);
  if (!Machine)
    return Machine.takeError();

  Listing Before = listForPage(Call, M);
  LinkJob Job = linkJobFor(Call, From);
  Deadline Limit;
  Expected<OptReport> Report =
      optimizeModule(Call, From, M, *Machine, Job, Limit);
  if (!Report)
    return Report.takeError();
  Listing After = listForPage(Call, M);

  Destination To = destinationOf(Call, From);
  std::optional<ZeroedMemory> Arrays;
  if (Error E = prepareFor(To, Call, From, M, Arrays))
    return E;
  std::string Bytes = render(Call, M, *Machine);
  Limit.stop();

  showReports(Call, Report->Remarks);
  if (Call.Does == Action::HTML)
    Bytes =
        renderPage({From.Sources, Report->Remarks, Report->Level,
                    std::move(Before), std::move(After), listAssembly(Bytes)});
  return deliver(To, Call, From, Job, Bytes);
}

static IRGenOptions irGenOptionsFor(const Invocation &Call) {
  IRGenOptions Options = Call.IR;
  if (Call.Does == Action::HTML)
    Options.Debug = DebugLevel::LineTables;
  // Nobody knows what assembly, an object or bitcode will be linked with.
  Options.TrustsCLibrary =
      Call.LinkInputs.empty() &&
      !llvm::is_contained({Action::Bitcode, Action::Assembly, Action::Object},
                          Call.Does);
  return Options;
}

Outcome decaf::compileNatively(const Invocation &Call, Compilation &Source) {
  llvm::LLVMContext Context;
  // Names take time, and only people read them.
  Context.setDiscardValueNames(Call.Does >= Action::Object &&
                               !Call.PrintChanged);
  std::unique_ptr<llvm::Module> M = [&] {
    PhaseTimer Timer(Call, "generating IR");
    return Source.generateIR(Context, irGenOptionsFor(Call));
  }();
  return compileModule(Call, originOf(Source), *M);
}
