// Reads a .ll or .bc file, which its user may have edited.

#ifndef DECAF_BACKEND_IRREADER_H
#define DECAF_BACKEND_IRREADER_H

#include "decaf/Basic/Diagnostic.h"

#include <memory>

namespace llvm {
class LLVMContext;
class Module;
} // namespace llvm

namespace decaf {

/// Adds the file to Sources, which must be empty. Returns a module that is safe
/// to compile, or reports what is wrong and returns null.
std::unique_ptr<llvm::Module> readIR(StringRef Name, std::string Bytes,
                                     llvm::LLVMContext &Context,
                                     SourceManager &Sources,
                                     DiagnosticEngine &Diags);

/// Where the text of a module declares or defines a function or a variable;
/// failing that, its start.
SourceRange placeOfSymbol(StringRef Text, StringRef Name);

} // namespace decaf

#endif // DECAF_BACKEND_IRREADER_H
