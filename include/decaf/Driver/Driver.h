// The command line.

#ifndef DECAF_DRIVER_DRIVER_H
#define DECAF_DRIVER_DRIVER_H

#include "decaf/Basic/LLVM.h"

namespace decaf {

/// Does what Arguments, without the program's name, ask for, and returns the
/// exit status. A program that it runs uses the process's own streams.
int runDriver(ArrayRef<const char *> Arguments, raw_ostream &Out,
              raw_ostream &Err);

} // namespace decaf

#endif // DECAF_DRIVER_DRIVER_H
