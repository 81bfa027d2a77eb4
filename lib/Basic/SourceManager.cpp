#include "decaf/Basic/SourceManager.h"

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Basic/Limits.h"
#include "decaf/Basic/Text.h"
#include "llvm/Support/FileSystem.h"

using namespace decaf;
namespace fs = llvm::sys::fs;

static Expected<std::string> readUpToLimit(fs::file_t File) {
  constexpr size_t Chunk = 64 << 10;
  std::string Bytes;
  while (Bytes.size() <= limits::SourceSize) {
    size_t Before = Bytes.size();
    Bytes.resize(Before + Chunk);
    Expected<size_t> Read = fs::readNativeFile(File, {&Bytes[Before], Chunk});
    if (!Read)
      return Read.takeError();
    Bytes.resize(Before + *Read);
    if (*Read == 0)
      break;
  }
  return Bytes;
}

static Expected<std::string> readPath(StringRef Path) {
  if (Path == "-")
    return readUpToLimit(fs::getStdinHandle());
  if (fs::is_directory(Path))
    return llvm::createStringError("it is a folder, not a file");
  Expected<fs::file_t> File = fs::openNativeFileForRead(Path);
  if (!File)
    return File.takeError();
  auto Close = onScopeExit([&] { (void)fs::closeFile(*File); });
  return readUpToLimit(*File);
}

Expected<std::string> decaf::readSourceBytes(StringRef Path) {
  Expected<std::string> Bytes = readPath(Path);
  if (!Bytes)
    return llvm::createStringError("cannot read " + quoted(Path) + ": " +
                                   toString(Bytes.takeError()));
  return Bytes;
}

StringRef SourceManager::add(StringRef Name, std::string Bytes,
                             DiagnosticEngine &Diags, SourceLoc IncludedAt) {
  auto Keep = [&](StringRef Text) {
    unsigned Id = Files.AddNewSourceBuffer(
        llvm::MemoryBuffer::getMemBufferCopy(Text, Name), IncludedAt);
    return Files.getMemoryBuffer(Id)->getBuffer();
  };
  auto Refuse = [&](Diag Kind, const Twine &Detail) {
    StringRef Empty = Keep("");
    Diags.report(Kind, rangeOf(Empty), Detail);
    Diags.giveUp();
    return Empty;
  };
  TotalSize += Bytes.size();
  if (TotalSize > limits::SourceSize)
    return Refuse(Diag::SourceTooLarge, Twine(limits::SourceSize >> 20));
  Expected<std::string> Text = decodeText(std::move(Bytes));
  return Text ? Keep(*Text) : Refuse(Diag::NotText, toString(Text.takeError()));
}

std::string decaf::canonicalPath(StringRef Path) {
  llvm::SmallString<128> Real;
  return (fs::real_path(Path, Real) ? Path : Real.str()).str();
}

Expected<std::string> SourceManager::read(StringRef Path) const {
  auto Found = Substitutes.find(canonicalPath(Path));
  if (Found != Substitutes.end())
    return Found->second;
  return readSourceBytes(Path);
}

void SourceManager::substitute(StringRef Path, std::string Bytes) {
  Substitutes[canonicalPath(Path)] = std::move(Bytes);
}

std::optional<StringRef> SourceManager::textIncludedAt(SourceLoc Loc) const {
  for (unsigned Id = 1; Id <= Files.getNumBuffers(); ++Id)
    if (Files.getParentIncludeLoc(Id) == Loc)
      return Files.getMemoryBuffer(Id)->getBuffer();
  return std::nullopt;
}

StringRef SourceManager::textAround(SourceLoc Loc) const {
  return Files.getMemoryBuffer(Files.FindBufferContainingLoc(Loc))->getBuffer();
}

Position SourceManager::position(SourceLoc Loc) const {
  unsigned Id = Files.FindBufferContainingLoc(Loc);
  const auto &Buffer = Files.getBufferInfo(Id);
  // SourceMgr's own column search is linear in the length of the line.
  unsigned Line = Buffer.getLineNumber(Loc.getPointer());
  const char *LineStart = Buffer.getPointerForLineNumber(Line);
  return {Buffer.Buffer->getBufferIdentifier(), Line,
          static_cast<unsigned>(Loc.getPointer() - LineStart) + 1};
}

StringRef SourceManager::lineAt(SourceLoc Loc) const {
  const char *Start = Loc.getPointer() - (position(Loc).Column - 1);
  return StringRef(Start, textAround(Loc).end() - Start).split('\n').first;
}

SourceLoc SourceManager::includedAt(SourceLoc Loc) const {
  return Files.getParentIncludeLoc(Files.FindBufferContainingLoc(Loc));
}

bool SourceManager::isBefore(SourceLoc A, SourceLoc B) const {
  auto PathTo = [&](SourceLoc Loc) {
    SmallVector<const char *> Path;
    for (; Loc.isValid(); Loc = includedAt(Loc))
      Path.insert(Path.begin(), Loc.getPointer());
    return Path;
  };
  return PathTo(A) < PathTo(B);
}

SmallVector<StringRef> SourceManager::fileNames() const {
  SmallVector<StringRef> Names;
  for (unsigned Id = 1; Id <= Files.getNumBuffers(); ++Id)
    Names.push_back(Files.getMemoryBuffer(Id)->getBufferIdentifier());
  return Names;
}
