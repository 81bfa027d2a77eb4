// Bit-width reduction of arrays, a part of the ranges pass. A global array that
// holds only small numbers gets narrower elements, so that more of them fit the
// caches and the vectors.
//
//   int digit[100000];                 byte digit[100000];
//   digit[i] = x;  // 0 to 9     =>    digit[i] = truncate(x);
//   y = digit[j];                      y = extend(digit[j]);
//
// Every value that is stored survives truncation and extension, so each load
// gives what it gave before. Stephenson, Babb and Amarasinghe, "Bitwidth
// Analysis with Application to Silicon Compilation" (2000), find widths from
// ranges in the same way.
//
// Whether it pays is another question, which Analysis/NarrowingCost.h answers.

#ifndef DECAF_LIB_OPT_PROGRAM_NARROWARRAYS_H
#define DECAF_LIB_OPT_PROGRAM_NARROWARRAYS_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/GlobalVariable.h"

namespace decaf {

/// Whether narrower elements can hold Contents, which is what ProgramRanges has
/// found for Array, and every use of Array can be rewritten for them.
bool canNarrow(llvm::GlobalVariable &Array,
               const llvm::ConstantRange &Contents);

/// Replaces Array, for which canNarrow must hold, by a narrower one.
void narrow(llvm::GlobalVariable &Array, const llvm::ConstantRange &Contents);

} // namespace decaf

#endif // DECAF_LIB_OPT_PROGRAM_NARROWARRAYS_H
