// The whole program is compiled at once, by the code generator that builds
// executables, so ORC only has to link one object into memory.

#define DECAF_USES_JIT
#include "decaf/Backend/JIT.h"

#include "decaf/Backend/Process.h"
#include "decaf/Basic/LLVMVersions.h"
#include "llvm/ExecutionEngine/Orc/ObjectLinkingLayer.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace decaf;
namespace orc = llvm::orc;

namespace {

/// Answers the linker's questions about symbols outside the program.
class LibrarySymbols : public orc::DefinitionGenerator {
public:
  Error tryToGenerate(orc::LookupState &, orc::LookupKind, orc::JITDylib &Into,
                      orc::JITDylibLookupFlags,
                      const orc::SymbolLookupSet &Wanted) override {
    orc::SymbolMap Found;
    for (const auto &[Name, Flags] : Wanted)
      if (void *Address = findInProcess(*Name))
        Found[Name] = {orc::ExecutorAddr::fromPtr(Address),
                       llvm::JITSymbolFlags::Exported};
    if (Found.empty())
      return Error::success();
    return Into.define(orc::absoluteSymbols(std::move(Found)));
  }
};

} // namespace

Expected<ZeroedMemory> decaf::moveArraysOut(llvm::Module &M) {
  constexpr uint64_t CacheLine = 64;
  const llvm::DataLayout &Layout = M.getDataLayout();
  SmallVector<std::pair<llvm::GlobalVariable *, uint64_t>> Offsets;
  uint64_t End = 0;
  for (llvm::GlobalVariable &Global : M.globals()) {
    llvm::Type *Ty = Global.getValueType();
    if (!Ty->isArrayTy() || !Global.hasLocalLinkage() ||
        Global.getAlign().valueOrOne() > CacheLine ||
        !Global.getInitializer()->isNullValue())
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

Error decaf::runInProcess(StringRef Object) {
  // The work stays on this thread: a second one would slow the program's stdio.
  auto Process = orc::SelfExecutorProcessControl::Create(
      nullptr, std::make_unique<orc::InPlaceTaskDispatcher>());
  if (!Process)
    return Process.takeError();
  orc::ExecutionSession Session(std::move(*Process));
  orc::ObjectLinkingLayer Layer(Session);
  auto End = onScopeExit([&] { llvm::consumeError(Session.endSession()); });

  orc::JITDylib &Program = Session.createBareJITDylib("program");
  Program.addGenerator(std::make_unique<LibrarySymbols>());
  if (Error E =
          Layer.add(Program, llvm::MemoryBuffer::getMemBufferCopy(Object)))
    return E;
  Expected<orc::ExecutorSymbolDef> Main = Session.lookup({&Program}, "main");
  if (!Main)
    return Main.takeError();
  std::exit(Main->getAddress().toPtr<int()>()());
}
