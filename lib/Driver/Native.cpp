// Everything that goes through LLVM: IR, graphs, assembly, objects, executables
// and the JIT.

#include "Actions.h"
#include "Deadline.h"

#include "decaf/AST/Decl.h"
#include "decaf/Backend/GraphWriter.h"
#include "decaf/Backend/JIT.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Backend/Target.h"
#include "decaf/Basic/Text.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/CommandLine.h"

using namespace decaf;

static std::string render(Action Kind, llvm::Module &M, const Target &Machine) {
  if (Kind == Action::Assembly)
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

/// The promise is twenty times the time of -O0, and four seconds. -O0 takes
/// about four times as long as the front end has.
static double secondsToOptimize() {
  if (ChosenDeadline > 0)
    return ChosenDeadline;
  constexpr double Slowdown = LLVM_ADDRESS_SANITIZER_BUILD ? 10 : 1;
  return Slowdown * 3 + 60 * Deadline::secondsSoFar();
}

Outcome decaf::compileNatively(const Invocation &Call, Compilation &Source) {
  const Program &P = Source.program();
  Expected<Target> Machine = Target::forHost(
      Call.CPU.empty() && Call.Does == Action::JIT ? "native" : Call.CPU,
      Call.Opt.Level);
  if (!Machine)
    return Machine.takeError();
  llvm::LLVMContext Context;
  // Names take time, and only people read them.
  Context.setDiscardValueNames(Call.Does >= Action::Object);
  IRGenOptions Options = Call.IR;
  // Nobody knows what assembly, an object or bitcode will be linked with.
  Options.TrustsCLibrary =
      Call.LinkInputs.empty() &&
      !llvm::is_contained({Action::Bitcode, Action::Assembly, Action::Object},
                          Call.Does);
  std::unique_ptr<llvm::Module> M = Source.generateIR(Context, Options);
  Machine->adopt(*M);

  LinkJob Job = linkJobFor(Call, P);
  std::unique_ptr<llvm::Module> CCode;
  if (Call.Does >= Action::Executable && Call.Opt.Level > 1)
    CCode = takeCCode(Job, Context);

  OptOptions Opt = Call.Opt;
  Deadline Limit;
  if (Call.Does != Action::IRGen && Opt.Level > 0 &&
      Limit.start(secondsToOptimize())) {
    Opt.Level = 0;
    Machine->stopOptimizing();
    if (Call.Remarks)
      Call.Err << printable(P.File)
               << ": remark: optimizing took too long, so the program is "
                  "compiled as at -O0 [budget]\n";
  }
  // The copy that takes over would repeat the remarks.
  std::string Remarks;
  llvm::raw_string_ostream RemarkStream(Remarks);
  Opt.Remarks = Call.Remarks ? &RemarkStream : nullptr;
  if (Call.Does != Action::IRGen)
    optimize(*M, Machine->machine(), Opt, std::move(CCode));
  if (Call.SelfContained)
    if (Error E = embedRuntime(*M))
      return E;

  bool InProcess = Call.Does == Action::JIT && !needsLinker(Call, P);
  bool Links = Call.Does >= Action::Executable && !InProcess;
  if (Links)
    pinCallouts(*M, P.calloutNames());
  std::optional<ZeroedMemory> Arrays;
  if (InProcess)
    if (Error E = moveArraysOut(*M).moveInto(Arrays))
      return E;
  std::string Bytes = render(Call.Does, *M, *Machine);
  Limit.stop();
  Call.Err << Remarks;
  Call.Err.flush();

  if (InProcess)
    return runInProcess(Bytes);
  if (Links)
    return linkAndDeliver(Call, Source, Job, Bytes, RuntimeArchive,
                          P.File.str());
  return Call.write(Bytes, Source);
}
