// Writes a file atomically, so that a failure leaves its old contents intact.

#ifndef DECAF_BASIC_FILES_H
#define DECAF_BASIC_FILES_H

#include "decaf/Basic/LLVM.h"

namespace decaf {

/// Path is never half written. A link stays a link, and a device or a pipe is
/// written to, not replaced. Mode is for a new file, before the umask.
Error writeFile(StringRef Path, StringRef Bytes, unsigned Mode);

} // namespace decaf

#endif // DECAF_BASIC_FILES_H
