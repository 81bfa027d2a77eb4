// Code generation for the pass `nests`. NestCodeGen.cpp shows what it emits.

#ifndef DECAF_LIB_OPT_LOOPS_NESTCODEGEN_H
#define DECAF_LIB_OPT_LOOPS_NESTCODEGEN_H

#include "Loops/NestSchedule.h"

namespace decaf {

/// Adds code for Pieces, which runs in place of N when a run-time test finds
/// that the model holds and the loops are long. Every analysis of the function
/// is then out of date. Returns false if it has left the IR as it was. Either
/// way, packing may have added arrays and statements to N.
bool generateNest(Nest &N, llvm::ArrayRef<Piece> Pieces, Polyhedra &Isl);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTCODEGEN_H
