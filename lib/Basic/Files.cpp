#include "decaf/Basic/Files.h"

#include "decaf/Basic/Text.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Signals.h"

using namespace decaf;
namespace sys = llvm::sys;
namespace fs = sys::fs;

static std::error_code writeAndClose(llvm::raw_fd_ostream &OS,
                                     StringRef Bytes) {
  OS << Bytes;
  OS.close();
  std::error_code Result = OS.error();
  OS.clear_error();
  return Result;
}

// Not fs::TempFile, which would replace each '%' in the folder's name.
static std::error_code writeBesideAndRename(StringRef Path, StringRef Bytes,
                                            unsigned Mode) {
  std::string Temporary = (Path.take_front(Path.rfind('/') + 1) + ".decaf-" +
                           Twine(sys::Process::getProcessId()) + "-" +
                           Twine(sys::Process::GetRandomNumber()))
                              .str();
  int File = -1;
  if (std::error_code Failure = fs::openFileForWrite(
          Temporary, File, fs::CD_CreateNew, fs::OF_None, Mode))
    return Failure;
  sys::RemoveFileOnSignal(Temporary);
  llvm::raw_fd_ostream OS(File, /*shouldClose=*/true);
  std::error_code Failure = writeAndClose(OS, Bytes);
  if (!Failure)
    Failure = fs::rename(Temporary, Path);
  if (Failure)
    (void)fs::remove(Temporary);
  sys::DontRemoveFileOnSignal(Temporary);
  return Failure;
}

static std::error_code write(StringRef Path, StringRef Bytes, unsigned Mode) {
  llvm::SmallString<128> Real;
  if (!fs::exists(Path))
    return writeBesideAndRename(Path, Bytes, Mode);
  if (fs::is_regular_file(Path) && !fs::real_path(Path, Real))
    return writeBesideAndRename(Real, Bytes, Mode);
  std::error_code Failure;
  llvm::raw_fd_ostream OS(Path, Failure);
  return Failure ? Failure : writeAndClose(OS, Bytes);
}

Error decaf::writeFile(StringRef Path, StringRef Bytes, unsigned Mode) {
  if (std::error_code Failure = write(Path, Bytes, Mode))
    return llvm::createStringError("cannot write " + quoted(Path) + ": " +
                                   Failure.message());
  return Error::success();
}
