// The table that Options.td describes.

#ifndef DECAF_LIB_DRIVER_OPTIONTABLE_H
#define DECAF_LIB_DRIVER_OPTIONTABLE_H

#include "llvm/Option/OptTable.h"

namespace decaf {

enum OptionId : uint8_t {
  OPT_INVALID,
#define OPTION(...) LLVM_MAKE_OPT_ID(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

const llvm::opt::OptTable &optionTable();

} // namespace decaf

#endif // DECAF_LIB_DRIVER_OPTIONTABLE_H
