#include "decaf/Backend/Process.h"

#include "decaf/Basic/CLibrary.h"

#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <sys/mman.h>
#include <unistd.h>

using namespace decaf;

void *decaf::findInProcess(StringRef Name) {
  // This process holds other libraries too, which an executable would lack.
  static void *const CLibrary = dlopen(LIBC_SO, RTLD_NOW);
  bool IsOurs = Name.starts_with("decaf_") || isSupportFunction(Name);
  return dlsym(IsOurs ? RTLD_DEFAULT : CLibrary, Name.str().c_str());
}

// A file in memory leaves nothing to remove, and runs where /tmp is 'noexec'.
Error decaf::replaceProcess(StringRef Executable,
                            ArrayRef<std::string> Arguments) {
  std::vector<char *> Words;
  for (const std::string &Argument : Arguments)
    Words.push_back(const_cast<char *>(Argument.c_str()));
  Words.push_back(nullptr);

  int File = memfd_create("program", MFD_CLOEXEC);
  for (ssize_t Written = File; Written >= 0 && !Executable.empty();) {
    Written = write(File, Executable.data(), Executable.size());
    Executable = Executable.substr(std::max<ssize_t>(Written, 0));
  }
  if (Executable.empty())
    fexecve(File, Words.data(), environ);
  return llvm::createStringError("cannot start the program: " +
                                 llvm::errnoAsErrorCode().message());
}
