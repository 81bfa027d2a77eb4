// Writes the output, unless that would overwrite one of the user's sources.

#include "Actions.h"

#include "decaf/Basic/DialectRules.h"
#include "decaf/Basic/Files.h"
#include "decaf/Basic/Text.h"
#include "llvm/Support/FileSystem.h"

using namespace decaf;
namespace fs = llvm::sys::fs;

static bool isNamedLikeSource(StringRef Path) {
  return dialectForExtension(Path) || Path.ends_with(".c") ||
         Path.ends_with(".h");
}

/// 'decaf-llvm a.dcf -o b.dcf' is far more often a mistake than intended.
static bool holdsSource(StringRef Path) {
  llvm::SmallString<128> Real;
  return fs::is_regular_file(Path) && !fs::real_path(Path, Real) &&
         (isNamedLikeSource(Path) || isNamedLikeSource(Real));
}

Outcome Invocation::write(StringRef Bytes, const SourceManager &Sources) const {
  if (Output == "-") {
    Out << Bytes;
    return Success;
  }
  SmallVector<StringRef> Inputs = Sources.fileNames();
  llvm::append_range(Inputs, LinkInputs);
  for (StringRef Path : Inputs)
    if (fs::is_regular_file(Path) && fs::equivalent(Path, Output))
      return llvm::createStringError("the output " + quoted(Output) +
                                     " would overwrite an input");
  if (holdsSource(Output))
    return llvm::createStringError("the output " + quoted(Output) +
                                   " would overwrite a source file; choose "
                                   "another name, or remove that file first");
  if (Error E =
          writeFile(Output, Bytes, Does == Action::Executable ? 0777 : 0666))
    return E;
  return Success;
}
