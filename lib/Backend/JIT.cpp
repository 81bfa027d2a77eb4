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

/// Gives the arrays memory of their own, which costs only what the program
/// touches; the JIT's allocator would write zeros over all of it. It also puts
/// data below code, where an address such as 'a - 2000000000' is out of reach.
static Expected<ZeroedMemory> moveArraysOut(llvm::Module &M) {
  constexpr uint64_t CacheLine = 64;
  const llvm::DataLayout &Layout = M.getDataLayout();
  SmallVector<std::pair<llvm::GlobalVariable *, uint64_t>> Offsets;
  uint64_t End = 0;
  for (llvm::GlobalVariable &Global : M.globals()) {
    llvm::Type *Ty = Global.getValueType();
    if (!Ty->isArrayTy() || !Global.getInitializer()->isNullValue())
      continue;
    Offsets.emplace_back(&Global, End);
    End += llvm::alignTo(Layout.getTypeAllocSize(Ty), CacheLine);
  }
  Expected<ZeroedMemory> Memory = ZeroedMemory::allocate(End);
  if (!Memory)
    return Memory;
  for (auto [Array, Offset] : Offsets) {
    Array->replaceAllUsesWith(llvm::ConstantExpr::getIntToPtr(
        llvm::ConstantInt::get(
            Layout.getIntPtrType(M.getContext()),
            reinterpret_cast<uintptr_t>(Memory->data() + Offset)),
        Array->getType()));
    Array->eraseFromParent();
  }
  return Memory;
}

Expected<int> decaf::runInProcess(llvm::Module &M, const Target &Machine,
                                  const LoadedLibraries &Libraries) {
  Expected<ZeroedMemory> Arrays = moveArraysOut(M);
  if (!Arrays)
    return Arrays.takeError();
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
