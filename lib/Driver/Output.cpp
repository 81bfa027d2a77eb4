// Writes the output file, so that no failure can cost the user a file.

#include "Actions.h"

#include "decaf/Basic/Text.h"
#include "llvm/Support/FileSystem.h"

using namespace decaf;
namespace fs = llvm::sys::fs;

static std::error_code writeAll(llvm::raw_fd_ostream &OS, StringRef Bytes) {
  OS << Bytes;
  OS.flush();
  std::error_code Result = OS.error();
  OS.clear_error();
  return Result;
}

/// Writes beside Path and renames, so that Path is never half written.
static std::error_code replaceFile(StringRef Path, StringRef Bytes,
                                   bool IsExecutable) {
  llvm::SmallString<128> Folder(Path.take_front(Path.rfind('/') + 1));
  unsigned Mode = fs::all_read | fs::all_write |
                  (IsExecutable ? fs::all_exe : fs::no_perms);
  // The file removes itself on Ctrl-C.
  Expected<fs::TempFile> Temporary =
      fs::TempFile::create(Folder + ".decaf-%%%%%%%%", Mode);
  if (!Temporary)
    return llvm::errorToErrorCode(Temporary.takeError());
  llvm::raw_fd_ostream OS(Temporary->FD, /*shouldClose=*/false);
  if (std::error_code Failure = writeAll(OS, Bytes)) {
    llvm::consumeError(Temporary->discard());
    return Failure;
  }
  return llvm::errorToErrorCode(Temporary->keep(Path));
}

static std::error_code writeFile(StringRef Path, StringRef Bytes,
                                 bool IsExecutable) {
  // A link stays a link, and a device or a pipe is written to, not replaced.
  llvm::SmallString<128> Real;
  if (!fs::exists(Path))
    return replaceFile(Path, Bytes, IsExecutable);
  if (fs::is_regular_file(Path) && !fs::real_path(Path, Real))
    return replaceFile(Real, Bytes, IsExecutable);
  std::error_code Failure;
  llvm::raw_fd_ostream OS(Path, Failure);
  return Failure ? Failure : writeAll(OS, Bytes);
}

Outcome Invocation::write(StringRef Bytes, Compilation &Source) const {
  if (Output == "-") {
    Out << Bytes;
    return Success;
  }
  SmallVector<StringRef> Inputs = Source.diagnostics().sources().fileNames();
  llvm::append_range(Inputs, LinkInputs);
  for (StringRef Path : Inputs)
    if (fs::is_regular_file(Path) && fs::equivalent(Path, Output))
      return llvm::createStringError("the output " + quoted(Output) +
                                     " would overwrite an input");
  if (std::error_code Failure =
          writeFile(Output, Bytes, Does == Action::Executable))
    return llvm::createStringError("cannot write " + quoted(Output) + ": " +
                                   Failure.message());
  return Success;
}
