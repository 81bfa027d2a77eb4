#include "decaf/Basic/ZeroedMemory.h"

#include <sys/mman.h>

using namespace decaf;

// llvm::sys::Memory would reserve swap space for all of it.
Expected<ZeroedMemory> ZeroedMemory::allocate(uint64_t Size) {
  Size = std::max<uint64_t>(Size, 1);
  void *Bytes = mmap(nullptr, Size, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (Bytes == MAP_FAILED)
    return llvm::createStringError(
        "cannot allocate " + Twine(Size) +
        " bytes for the program: " + llvm::errnoAsErrorCode().message());
  return ZeroedMemory(static_cast<char *>(Bytes), Size);
}

void ZeroedMemory::Unmap::operator()(char *Bytes) const { munmap(Bytes, Size); }
