// --fix: makes the edits that are certain, until none is left.

#include "Actions.h"

#include "decaf/Basic/DiagnosticPrinter.h"
#include "decaf/Basic/Files.h"
#include "decaf/Basic/Text.h"
#include "llvm/Support/FileSystem.h"

using namespace decaf;
namespace fs = llvm::sys::fs;

namespace {

/// Edits copies of the files in memory, and saves them all at the end.
class Fixer {
public:
  explicit Fixer(const Invocation &Call) : Call(Call), Options(Call.Frontend) {}

  Expected<Compilation> check();
  /// Returns whether it has changed anything.
  Expected<bool> makeEdits(const DiagnosticEngine &Diags);
  Error save() const;

  /// What to tell the user, once the files are saved.
  std::string Summary;

private:
  Expected<std::string> bytesOf(StringRef Path) const {
    auto Found = Options.UnsavedFiles.find(Path.str());
    if (Found != Options.UnsavedFiles.end())
      return Found->second;
    return readSourceBytes(Path);
  }

  const Invocation &Call;
  FrontendOptions Options;
};

} // namespace

Expected<Compilation> Fixer::check() {
  Expected<std::string> Bytes = bytesOf(Call.Input);
  if (!Bytes)
    return Bytes.takeError();
  Expected<Compilation> Source =
      Compilation::fromText(Call.Input, std::move(*Bytes), Options);
  if (Source)
    Source->check();
  return Source;
}

/// Edits that touch may depend on each other, so one of them is left for the
/// next iteration.
static bool touch(const Edit &A, const Edit &B) {
  std::less_equal<const char *> NotAfter;
  return NotAfter(A.Range.Start.getPointer(), B.Range.End.getPointer()) &&
         NotAfter(B.Range.Start.getPointer(), A.Range.End.getPointer());
}

Expected<bool> Fixer::makeEdits(const DiagnosticEngine &Diags) {
  const SourceManager &Sources = Diags.sources();
  llvm::raw_string_ostream OS(Summary);
  std::vector<Edit> Edits;
  auto IsFree = [&](const Edit &E) {
    return llvm::none_of(Edits,
                         [&](const Edit &Made) { return touch(E, Made); });
  };
  for (const Diagnostic *D : Diags.sorted()) {
    auto Help =
        llvm::find_if(D->Helps, std::mem_fn(&Diagnostic::Help::IsCertain));
    if (Help == D->Helps.end() || !llvm::all_of(Help->Fix, IsFree))
      continue;
    llvm::append_range(Edits, Help->Fix);
    if (Call.JSON)
      printFixAsJSON(Sources, *D, OS);
    else
      printFix(Sources, *D, *Help, OS);
  }

  std::map<StringRef, std::pair<StringRef, std::vector<Splice>>> ByFile;
  for (const Edit &E : Edits) {
    auto &[Text, Splices] = ByFile[Sources.position(E.Range.Start).File];
    Text = Sources.textAround(E.Range.Start);
    size_t Start = E.Range.Start.getPointer() - Text.begin();
    Splices.push_back({Start, Start + textOf(E.Range).size(), E.Text});
  }
  for (auto &[Path, Changes] : ByFile) {
    auto &[Text, Splices] = Changes;
    Expected<std::string> Bytes = bytesOf(Path);
    if (!Bytes)
      return Bytes.takeError();
    llvm::sort(Splices, [](const Splice &A, const Splice &B) {
      return A.Start < B.Start;
    });
    Options.UnsavedFiles[Path.str()] = spliceEncoded(*Bytes, Text, Splices);
  }
  return !Edits.empty();
}

Error Fixer::save() const {
  // A rename would replace even a file that its owner has protected.
  for (const auto &[Path, Bytes] : Options.UnsavedFiles)
    if (!fs::can_write(Path))
      return llvm::createStringError("cannot fix " + quoted(Path) +
                                     ": it is read-only");
  for (const auto &[Path, Bytes] : Options.UnsavedFiles) {
    llvm::ErrorOr<fs::perms> Mode = fs::getPermissions(Path);
    if (Error E = writeFile(Path, Bytes, Mode ? *Mode : fs::owner_all))
      return E;
    // The umask is for new files only.
    if (Mode)
      (void)fs::setPermissions(Path, *Mode);
  }
  return Error::success();
}

Outcome decaf::fixProgram(const Invocation &Call) {
  if (Call.Input == "-" ||
      (fs::exists(Call.Input) && !fs::is_regular_file(Call.Input)))
    return llvm::createStringError("--fix needs an ordinary file, which " +
                                   quoted(Call.Input) + " is not");
  // One edit may bring the next error to light, and a check shows only so many.
  constexpr unsigned MaxIterations = 50;
  Fixer Work(Call);
  for (unsigned Iteration = 0;; ++Iteration) {
    Expected<Compilation> Source = Work.check();
    if (!Source)
      return Source.takeError();
    Expected<bool> Changed = Iteration < MaxIterations
                                 ? Work.makeEdits(Source->diagnostics())
                                 : false;
    if (!Changed)
      return Changed.takeError();
    if (*Changed)
      continue;
    if (Error E = Work.save())
      return E;
    Call.Err << Work.Summary;
    return Call.show(*Source);
  }
}
