// Everything that goes through LLVM: IR, graphs, assembly, objects, executables
// and the JIT.

#include "Actions.h"

#include "decaf/AST/Decl.h"
#include "decaf/Backend/GraphWriter.h"
#include "decaf/Backend/JIT.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Basic/Limits.h"
#include "llvm/Bitcode/BitcodeWriter.h"
#include "llvm/IR/Module.h"

using namespace decaf;

static Outcome buildExecutable(const Invocation &Call, Compilation &Source,
                               llvm::Module &M, const Target &Machine) {
  LinkJob Job = linkJobFor(Call, Source.program());
  pinCallouts(M, Job.Callouts);
  Expected<std::string> Bytes = linkExecutable(Machine.emitObject(M), Job);
  if (!Bytes)
    return explainLinkFailure(Bytes.takeError(), Call, Source);
  return Call.write(*Bytes, Source);
}

static Outcome runByJIT(const Invocation &Call, Compilation &Source,
                        llvm::Module &M, const Target &Machine) {
  auto Libraries = LoadedLibraries::load(linkJobFor(Call, Source.program()));
  if (!Libraries)
    return explainLinkFailure(Libraries.takeError(), Call, Source);
  Call.Err.flush();
  return runInProcess(M, Machine, *Libraries);
}

static std::string render(Action Kind, llvm::Module &M, const Target &Machine) {
  if (Kind == Action::Assembly)
    return Machine.emitAssembly(M);
  if (Kind == Action::Object)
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

Outcome decaf::compileNatively(const Invocation &Call, Compilation &Source) {
  OptOptions Opt = Call.Opt;
  if (Source.program().DeepestLoop > limits::OptimizedLoopDepth)
    Opt.Level = 0;
  Expected<Target> Machine = Target::forHost(Call.CPU, Opt.Level);
  if (!Machine)
    return Machine.takeError();
  llvm::LLVMContext Context;
  // Names take time, and only people read them.
  Context.setDiscardValueNames(Call.Does >= Action::Object);
  std::unique_ptr<llvm::Module> M = Source.generateIR(Context, Call.IR);
  Machine->adopt(*M);
  if (Call.Does != Action::IRGen)
    optimize(*M, Machine->machine(), Opt);
  if (Call.SelfContained)
    if (Error E = embedRuntime(*M))
      return E;

  if (Call.Does == Action::Executable)
    return buildExecutable(Call, Source, *M, *Machine);
  if (Call.Does == Action::JIT)
    return runByJIT(Call, Source, *M, *Machine);
  return Call.write(render(Call.Does, *M, *Machine), Source);
}
