// Reads machine code as lines of words, for both loaders.

#ifndef DECAF_LIB_VM_LISTING_H
#define DECAF_LIB_VM_LISTING_H

#include "decaf/Basic/Diagnostic.h"

namespace decaf {

struct ListingLine {
  /// Counted from 1.
  unsigned Number;
  /// Without a comment, and without white space at the ends.
  StringRef Text;
  /// Never empty.
  SmallVector<StringRef, 4> Words;
};

/// Calls OnLine for each line that has words, which white space or Separators
/// keep apart. Reports a character that is not ASCII, and an empty file.
void readListing(StringRef Text, StringRef Separators, DiagnosticEngine &Diags,
                 llvm::function_ref<void(ListingLine &)> OnLine);

void reportUnknownOpcode(StringRef Word, ArrayRef<StringRef> Known,
                         DiagnosticEngine &Diags);

/// Reports a line whose first word is not followed by Wanted others.
bool checkOperandCount(const ListingLine &Line, size_t Wanted,
                       DiagnosticEngine &Diags);

/// A decimal integer with an optional sign, if it fits in 32 bits.
std::optional<int32_t> parseInt32(StringRef Text);

} // namespace decaf

#endif // DECAF_LIB_VM_LISTING_H
