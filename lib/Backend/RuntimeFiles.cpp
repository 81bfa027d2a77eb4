#include "decaf/Backend/RuntimeFiles.h"

#include "decaf/Basic/Text.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace decaf;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

Expected<std::string> decaf::findRuntimeFile(StringRef Name) {
  std::string Executable = fs::getMainExecutable("decaf-llvm", nullptr);
  llvm::SmallString<128> Path(path::parent_path(path::parent_path(Executable)));
  path::append(Path, DECAF_RUNTIME_DIR, Name);
  if (!fs::exists(Path))
    return llvm::createStringError("the runtime file " + quoted(Path) +
                                   " is missing; install decaf-llvm again");
  return Path.str().str();
}

Error decaf::embedRuntime(llvm::Module &M) {
  Expected<std::string> Path = findRuntimeFile("decaf-runtime.bc");
  if (!Path)
    return Path.takeError();
  auto Bytes = llvm::MemoryBuffer::getFile(*Path);
  if (!Bytes)
    return llvm::createFileError(*Path, Bytes.getError());
  auto Runtime = llvm::parseBitcodeFile(**Bytes, M.getContext());
  if (!Runtime)
    return llvm::createFileError(*Path, Runtime.takeError());

  // One spelling of the host may differ from another in the vendor.
  (*Runtime)->setTargetTriple(M.getTargetTriple());
  if (llvm::Linker::linkModules(M, std::move(*Runtime),
                                llvm::Linker::LinkOnlyNeeded))
    return llvm::createStringError("cannot link in " + quoted(*Path));
  return Error::success();
}
