// How a checked program becomes LLVM IR.

#ifndef DECAF_IRGEN_OPTIONS_H
#define DECAF_IRGEN_OPTIONS_H

#include <cstdint>

namespace decaf {

enum class DebugLevel : uint8_t {
  None,
  /// Source places on instructions, for remarks. None reach the output.
  Locations,
  /// DWARF for a debugger.
  Full,
  /// Source places that reach the assembly, and no more.
  LineTables,
};

struct IRGenOptions {
  DebugLevel Debug = DebugLevel::None;
  /// Run-time errors take the MIT course's form, on standard output.
  bool CourseErrors = false;
  /// The module will be linked with no C code of the user's, so a callout with
  /// the name of a library function is that function.
  bool TrustsCLibrary = false;
};

} // namespace decaf

#endif // DECAF_IRGEN_OPTIONS_H
