// Text as people save it, and as it is safe to show.

#ifndef DECAF_BASIC_TEXT_H
#define DECAF_BASIC_TEXT_H

#include "decaf/Basic/LLVM.h"

#include <optional>
#include <string>

namespace decaf {

/// Turns a file's bytes into UTF-8 with '\n' line ends, without a byte-order
/// mark or a final Ctrl-Z. Fails, with the reason, if they are not text.
Expected<std::string> decodeText(std::string Bytes);

/// Puts Text in place of the bytes from Start to End of a decoded text.
struct Splice {
  size_t Start, End;
  std::string Text;
};

/// Changes a file's bytes as Splices change their decoded text, and keeps the
/// encoding and the line ends. Splices are in order, and do not overlap.
std::string spliceEncoded(StringRef Bytes, StringRef Decoded,
                          ArrayRef<Splice> Splices);

/// One character of UTF-8, or one byte that is not valid UTF-8.
struct Character {
  StringRef Bytes;
  std::optional<char32_t> CodePoint;
};

/// The character that the non-empty Text starts with.
Character firstCharacter(StringRef Text);

/// Names a character for a message: "'@'", "U+00E9 'é'" or "byte 0xFF".
std::string describe(Character C);

/// A character that word processors put in place of an ASCII one.
struct Lookalike {
  StringRef Name;
  /// Empty for a character that is invisible and should just go.
  StringRef Replacement;
};

std::optional<Lookalike> findLookalike(Character C);

/// Text with control characters and invalid bytes spelled as escapes.
std::string printable(StringRef Text);

/// Text in single quotes, cut short if it is very long.
std::string quoted(StringRef Text);

/// "1 argument", "2 arguments".
std::string counted(uint64_t Count, StringRef Noun);

/// The edit distance (Levenshtein distance) between two words, ignoring case,
/// except that two swapped letters count as one edit. A result above Limit
/// means only that the distance is greater than Limit.
unsigned typoDistance(StringRef Typo, StringRef Word, unsigned Limit);

/// The candidate that Typo most likely stands for; empty if none is close. Of
/// equally close ones, the first wins.
StringRef nearestWord(StringRef Typo, ArrayRef<StringRef> Candidates);

/// "; did you mean 'x'?", to end a message with. Empty if no word is close.
std::string didYouMean(StringRef Typo, ArrayRef<StringRef> Candidates);

} // namespace decaf

#endif // DECAF_BASIC_TEXT_H
