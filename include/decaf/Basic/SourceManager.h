// Owns the text of source files, and turns locations into lines and columns.

#ifndef DECAF_BASIC_SOURCEMANAGER_H
#define DECAF_BASIC_SOURCEMANAGER_H

#include "decaf/Basic/LLVM.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/SourceMgr.h"

#include <optional>
#include <string>

namespace decaf {

class DiagnosticEngine;

/// Lines and columns count from 1, and columns count bytes.
struct Position {
  StringRef File;
  unsigned Line = 0;
  unsigned Column = 0;
};

/// The bytes of a file, or of standard input for "-". Stops reading just past
/// the size limit.
Expected<std::string> readSourceBytes(StringRef Path);

/// One name for all the paths that lead to a file.
std::string canonicalPath(StringRef Path);

class SourceManager {
public:
  /// Decodes a file's bytes and returns its text, which is followed by a zero
  /// byte and lives as long as the manager. A file that is too large or is
  /// not text is reported, and counts as empty.
  StringRef add(StringRef Name, std::string Bytes, DiagnosticEngine &Diags,
                SourceLoc IncludedAt = {});

  /// The bytes of a file that is to be included.
  Expected<std::string> read(StringRef Path) const;
  /// Makes read() give Bytes in place of what the file holds.
  void substitute(StringRef Path, std::string Bytes);
  /// The text that the #include at Loc has brought in, if it has.
  std::optional<StringRef> textIncludedAt(SourceLoc Loc) const;
  /// The whole of the file that holds Loc.
  StringRef textAround(SourceLoc Loc) const;

  Position position(SourceLoc Loc) const;
  /// The line that holds Loc, without its line end.
  StringRef lineAt(SourceLoc Loc) const;
  /// The #include that brought in Loc's file; invalid for the main file.
  SourceLoc includedAt(SourceLoc Loc) const;
  /// Whether A is read before B, with included files in their place.
  bool isBefore(SourceLoc A, SourceLoc B) const;
  StringRef mainText() const {
    return Files.getMemoryBuffer(Files.getMainFileID())->getBuffer();
  }
  /// The main file first.
  SmallVector<StringRef> fileNames() const;
  /// Number counts from 0, in the order of fileNames().
  StringRef textOfFile(size_t Number) const {
    return Files.getMemoryBuffer(Number + 1)->getBuffer();
  }

private:
  llvm::SourceMgr Files;
  llvm::StringMap<std::string> Substitutes;
  uint64_t TotalSize = 0;
};

inline SourceRange rangeOf(StringRef Text) {
  return {SourceLoc::getFromPointer(Text.begin()),
          SourceLoc::getFromPointer(Text.end())};
}

inline StringRef textOf(SourceRange Range) {
  return {
      Range.Start.getPointer(),
      static_cast<size_t>(Range.End.getPointer() - Range.Start.getPointer())};
}

/// The empty range at Loc, where text could be inserted.
inline SourceRange pointAt(SourceLoc Loc) { return {Loc, Loc}; }

} // namespace decaf

#endif // DECAF_BASIC_SOURCEMANAGER_H
