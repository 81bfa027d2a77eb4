// Between our source locations, which count bytes, and the protocol's, which
// count UTF-16.

#ifndef DECAF_TOOLS_DECAF_LSP_POSITIONS_H
#define DECAF_TOOLS_DECAF_LSP_POSITIONS_H

#include "decaf/Basic/SourceManager.h"
#include "llvm/Support/LSP/Protocol.h"

namespace decaf {

/// A position past the end of its line or of the text means that end.
size_t offsetOf(StringRef Text, llvm::lsp::Position Where);
llvm::lsp::Range rangeIn(const SourceManager &Sources, SourceRange Range);

} // namespace decaf

#endif // DECAF_TOOLS_DECAF_LSP_POSITIONS_H
