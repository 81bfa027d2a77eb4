// Control-flow graphs for Graphviz.

#ifndef DECAF_BACKEND_GRAPHWRITER_H
#define DECAF_BACKEND_GRAPHWRITER_H

#include "decaf/Basic/LLVM.h"

namespace llvm {
class Module;
} // namespace llvm

namespace decaf {

/// Writes one graph with a box around each of the program's functions.
void writeControlFlowGraphs(const llvm::Module &M, raw_ostream &OS);

} // namespace decaf

#endif // DECAF_BACKEND_GRAPHWRITER_H
