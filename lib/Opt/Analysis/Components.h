// The strongly connected components of a graph of values, in topological order.
// A component is a largest set of values that all depend on each other.
//
//   n = read()                   {n}
//   i = phi(0, next)       =>    {i, next}
//   next = i + n                 {x}
//   x = next * 2
//
// LLVM's scc_iterator finds them in linear time, by the algorithm of Tarjan,
// "Depth-First Search and Linear Graph Algorithms" (1972).

#ifndef DECAF_LIB_OPT_ANALYSIS_COMPONENTS_H
#define DECAF_LIB_OPT_ANALYSIS_COMPONENTS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/IR/Value.h"

namespace decaf {

/// Visits each component after those that hold its inputs, with its members in
/// the order that they have in Nodes. Inputs that are not in Nodes are ignored.
void forEachComponent(
    llvm::ArrayRef<const llvm::Value *> Nodes,
    llvm::function_ref<
        llvm::SmallVector<const llvm::Value *>(const llvm::Value *)>
        InputsOf,
    llvm::function_ref<void(llvm::ArrayRef<const llvm::Value *>)> Visit);

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_COMPONENTS_H
