// What the compiler knows about the C functions that programs often call.

#ifndef DECAF_BASIC_CLIBRARY_H
#define DECAF_BASIC_CLIBRARY_H

#include "decaf/Basic/LLVM.h"

namespace decaf {

struct CFunction {
  enum Trait : uint8_t {
    Plain,
    Prints,
    Scans,
    ReturnsPointer,
    ReturnsTwice,
    Exits
  };

  StringRef Name;
  Trait Does = Plain;
  /// For one that prints or scans, which argument is the format.
  unsigned FormatIndex = 0;
};

/// Null for a function that is not known. The course's support library is.
const CFunction *findCFunction(StringRef Name);
/// The known function that Typo most likely stands for; empty if none is close.
StringRef nearestCFunction(StringRef Typo);
bool isSupportFunction(StringRef Name);

enum class CResult : uint8_t { Int, Unsigned, Wide };
/// How much of a 64-bit register holds the result of Name. Only functions of
/// the C library and of the support library are known to fill less than all of
/// it.
CResult resultOfCFunction(StringRef Name);

} // namespace decaf

#endif // DECAF_BASIC_CLIBRARY_H
