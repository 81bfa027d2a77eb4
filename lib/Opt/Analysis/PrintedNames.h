// How the passes named print<...> refer to values and loops.

#ifndef DECAF_LIB_OPT_ANALYSIS_PRINTEDNAMES_H
#define DECAF_LIB_OPT_ANALYSIS_PRINTEDNAMES_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Function.h"

#include <string>

namespace decaf {

/// V as it is written in IR: '%i' or '@a'.
inline std::string nameOf(const llvm::Value &V) {
  std::string Name;
  llvm::raw_string_ostream OS(Name);
  V.printAsOperand(OS, /*PrintType=*/false);
  return Name;
}

/// A loop by its header and its function: '%for.cond in @main'.
inline std::string nameOf(const llvm::Loop &L) {
  return nameOf(*L.getHeader()) + " in " + nameOf(*L.getHeader()->getParent());
}

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_PRINTEDNAMES_H
