// IR and assembly as lines for a reader, each with the source line behind it.

#ifndef DECAF_BACKEND_LISTING_H
#define DECAF_BACKEND_LISTING_H

#include "decaf/Basic/LLVM.h"

#include <string>
#include <vector>

namespace llvm {
class Module;
} // namespace llvm

namespace decaf {

struct ListedLine {
  std::string Text;
  /// In its printable form.
  std::string File = "";
  /// Zero if no line of the source is behind it.
  unsigned Line = 0;
};

using Listing = std::vector<ListedLine>;

/// Both take the source lines from the debug information, which they do not
/// print.
Listing listIR(const llvm::Module &M);
Listing listAssembly(StringRef Assembly);

} // namespace decaf

#endif // DECAF_BACKEND_LISTING_H
