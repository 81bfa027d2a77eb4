// Memory for a running program.

#ifndef DECAF_BASIC_ZEROEDMEMORY_H
#define DECAF_BASIC_ZEROEDMEMORY_H

#include "decaf/Basic/LLVM.h"

#include <memory>

namespace decaf {

/// Starts as zeros, and costs only the pages that are touched.
class ZeroedMemory {
public:
  static Expected<ZeroedMemory> allocate(uint64_t Size);

  char *data() const { return Bytes.get(); }

private:
  struct Unmap {
    uint64_t Size;
    void operator()(char *Bytes) const;
  };

  ZeroedMemory(char *Bytes, uint64_t Size) : Bytes(Bytes, Unmap{Size}) {}

  std::unique_ptr<char, Unmap> Bytes;
};

} // namespace decaf

#endif // DECAF_BASIC_ZEROEDMEMORY_H
