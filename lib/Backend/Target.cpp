#include "decaf/Backend/Target.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Basic/Text.h"
#include "decaf/Opt/Limits.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/SubtargetFeature.h"
#include "llvm/TargetParser/X86TargetParser.h"

using namespace decaf;

Target::Target(llvm::TargetMachine *Machine) : Machine(Machine) {}
Target::Target(Target &&) noexcept = default;
Target::~Target() = default;

/// LLVM itself would warn and go on, or stop at a 32-bit processor.
static Error checkCPU(const llvm::Target &Backend, const llvm::Triple &Host,
                      StringRef CPU) {
  std::unique_ptr<llvm::MCSubtargetInfo> Info(
      Backend.createMCSubtargetInfo(tripleSince<22>(Host), "", ""));
  SmallVector<StringRef> Known;
  if (Host.isX86())
    llvm::X86::fillValidCPUArchList(Known, /*Only64Bit=*/true);
  else
    for (const auto &Processor : Info->getAllProcessorDescriptions())
      Known.push_back(Processor.Key);
  if (llvm::is_contained(Known, CPU))
    return Error::success();
  Known.push_back("native");
  return llvm::createStringError("unknown processor " + quoted(CPU) +
                                 " in -march=" + didYouMean(CPU, Known));
}

Expected<Target> Target::forHost(StringRef CPU, unsigned OptLevel) {
  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  llvm::Triple Host(llvm::sys::getProcessTriple());
  std::string Problem;
  const llvm::Target *Backend =
      llvm::TargetRegistry::lookupTarget(tripleSince<21>(Host), Problem);
  if (!Backend)
    return llvm::createStringError(Problem);

  llvm::SubtargetFeatures Features;
  if (CPU == "native") {
    CPU = llvm::sys::getHostCPUName();
    for (const auto &[Name, IsPresent] : llvm::sys::getHostCPUFeatures())
      Features.AddFeature(Name, IsPresent);
  } else if (CPU.empty()) {
    CPU = Host.isX86() ? "x86-64" : "generic";
  } else if (Error E = checkCPU(*Backend, Host, CPU)) {
    return E;
  }

  llvm::TargetOptions Options;
  Options.UseInitArray = true;
  // Otherwise a failed check's return address may lie past its function's end,
  // which confuses gdb.
  Options.TrapUnreachable = true;
  Options.MCOptions.AsmVerbose = true;
  // Assembly is for the GNU assembler too.
  Options.MCOptions.MCUseDwarfDirectory =
      llvm::MCTargetOptions::DisableDwarfDirectory;
  return Target(Backend->createTargetMachine(
      tripleSince<21>(Host), CPU, Features.getString(), Options,
      llvm::Reloc::PIC_, std::nullopt,
      static_cast<llvm::CodeGenOptLevel>(OptLevel)));
}

void Target::adopt(llvm::Module &M, bool KeepsChoices) const {
  M.setTargetTriple(tripleSince<21>(Machine->getTargetTriple()));
  M.setDataLayout(Machine->createDataLayout());
  StringRef CPU = Machine->getTargetCPU();
  StringRef Features = Machine->getTargetFeatureString();
  for (llvm::Function &F : M) {
    StringRef Own = F.getFnAttribute("target-cpu").getValueAsString();
    if (F.isDeclaration() ||
        (KeepsChoices && !llvm::is_contained({"", "x86-64", "generic"}, Own)))
      continue;
    F.removeFnAttr("tune-cpu");
    F.removeFnAttr("target-features");
    F.addFnAttr("target-cpu", CPU);
    if (CPU == "x86-64")
      F.addFnAttr("tune-cpu", "generic");
    if (!Features.empty())
      F.addFnAttr("target-features", Features);
  }
}

void Target::stopOptimizing() {
  Machine->setOptLevel(llvm::CodeGenOptLevel::None);
}

/// The quick instruction selector, which -O0 and any unoptimized function
/// get, drops a call that writes no memory even if it may never return. A
/// runaway recursion must still overflow the stack.
static void keepCallsThatMayNotReturn(llvm::Module &M) {
  for (llvm::Function &F : M)
    if (!F.isIntrinsic() && !F.willReturn() && F.onlyReadsMemory())
      F.removeFnAttr(llvm::Attribute::Memory);
}

static std::string emit(llvm::TargetMachine &Machine, llvm::Module &M,
                        llvm::CodeGenFileType Kind) {
  if (llvm::any_of(M, [](const llvm::Function &F) {
        return F.getInstructionCount() > limits::LargestForRegisterAllocator;
      }))
    Machine.setOptLevel(llvm::CodeGenOptLevel::None);

  keepCallsThatMayNotReturn(M);
  llvm::SmallString<0> Bytes;
  llvm::raw_svector_ostream OS(Bytes);
  {
    llvm::legacy::PassManager Passes;
    Machine.addPassesToEmitFile(Passes, OS, nullptr, Kind);
    Passes.run(M);
  }
  return Bytes.str().str();
}

std::string Target::emitObject(llvm::Module &M) const {
  return emit(*Machine, M, llvm::CodeGenFileType::ObjectFile);
}

std::string Target::emitAssembly(llvm::Module &M) const {
  return emit(*Machine, M, llvm::CodeGenFileType::AssemblyFile);
}
