// The whole program is compiled at once, by the code generator that builds
// executables, so ORC only has to link one object into memory.

#include "decaf/Backend/JIT.h"

#include "decaf/Basic/ZeroedMemory.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/ExecutionEngine/Orc/AbsoluteSymbols.h"
#include "llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h"
#include "llvm/ExecutionEngine/Orc/SelfExecutorProcessControl.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace decaf;
namespace orc = llvm::orc;

namespace {

/// Answers the linker's questions about symbols outside the program.
class LibrarySymbols : public orc::DefinitionGenerator {
public:
  explicit LibrarySymbols(const LoadedLibraries &Libraries)
      : Libraries(Libraries) {}

  Error tryToGenerate(orc::LookupState &, orc::LookupKind, orc::JITDylib &Into,
                      orc::JITDylibLookupFlags,
                      const orc::SymbolLookupSet &Wanted) override {
    orc::SymbolMap Found;
    for (const auto &[Name, Flags] : Wanted)
      if (void *Address = Libraries.find(*Name))
        Found[Name] = {orc::ExecutorAddr::fromPtr(Address),
                       llvm::JITSymbolFlags::Exported};
    if (Found.empty())
      return Error::success();
    return Into.define(orc::absoluteSymbols(std::move(Found)));
  }

private:
  const LoadedLibraries &Libraries;
};

} // namespace

/// The JIT's allocator would write zeros over every byte of a large array, so
/// each gets memory of its own, which costs only what the program touches.
static Error moveLargeArrays(llvm::Module &M, std::vector<ZeroedMemory> &Into) {
  constexpr uint64_t Large = 64 << 10;
  const llvm::DataLayout &Layout = M.getDataLayout();
  for (llvm::GlobalVariable &Array : llvm::make_early_inc_range(M.globals())) {
    uint64_t Size = Layout.getTypeAllocSize(Array.getValueType());
    if (Size < Large || !Array.getInitializer()->isNullValue())
      continue;
    llvm::Align Alignment = Array.getAlign().valueOrOne();
    Expected<ZeroedMemory> Memory =
        ZeroedMemory::allocate(Size + Alignment.value());
    if (!Memory)
      return Memory.takeError();
    Array.replaceAllUsesWith(llvm::ConstantExpr::getIntToPtr(
        llvm::ConstantInt::get(Layout.getIntPtrType(M.getContext()),
                               llvm::alignAddr(Memory->data(), Alignment)),
        Array.getType()));
    Array.eraseFromParent();
    Into.push_back(std::move(*Memory));
  }
  return Error::success();
}

Expected<int> decaf::runInProcess(llvm::Module &M, const Target &Machine,
                                  const LoadedLibraries &Libraries) {
  std::vector<ZeroedMemory> Arrays;
  if (Error E = moveLargeArrays(M, Arrays))
    return E;
  auto Object = llvm::MemoryBuffer::getMemBufferCopy(Machine.emitObject(M));

  // The work stays on this thread: a second one would slow the program's stdio.
  auto Process = orc::SelfExecutorProcessControl::Create(
      nullptr, std::make_unique<orc::InPlaceTaskDispatcher>());
  if (!Process)
    return Process.takeError();
  orc::ExecutionSession Session(std::move(*Process));
  orc::ObjectLinkingLayer Layer(Session);
  llvm::scope_exit End([&] { llvm::consumeError(Session.endSession()); });

  orc::JITDylib &Program = Session.createBareJITDylib("program");
  Program.addGenerator(std::make_unique<LibrarySymbols>(Libraries));
  if (Error E = Layer.add(Program, std::move(Object)))
    return E;
  Expected<orc::ExecutorSymbolDef> Main = Session.lookup({&Program}, "main");
  if (!Main)
    return Main.takeError();
  return Main->toPtr<int()>()();
}
