// Brings the LLVM names that every part uses into our namespace.

#ifndef DECAF_BASIC_LLVM_H
#define DECAF_BASIC_LLVM_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/Casting.h"
#include "llvm/Support/Error.h"
#include "llvm/Support/SMLoc.h"

namespace decaf {

using llvm::ArrayRef;
using llvm::cast;
using llvm::dyn_cast;
using llvm::dyn_cast_if_present;
using llvm::Error;
using llvm::Expected;
using llvm::isa;
using llvm::MutableArrayRef;
using llvm::raw_ostream;
using llvm::SmallVector;
using llvm::SmallVectorImpl;
using llvm::StringRef;
using llvm::Twine;

/// A pointer into a source file's text.
using SourceLoc = llvm::SMLoc;
/// Half-open: End is just past the last character.
using SourceRange = llvm::SMRange;

} // namespace decaf

#endif // DECAF_BASIC_LLVM_H
