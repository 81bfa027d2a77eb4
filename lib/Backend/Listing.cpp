#include "decaf/Backend/Listing.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/AssemblyAnnotationWriter.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FormattedStream.h"

using namespace decaf;

namespace {

/// Notes which instruction is printed on which line.
struct PlaceRecorder : llvm::AssemblyAnnotationWriter {
  void emitInstructionAnnot(const llvm::Instruction *I,
                            llvm::formatted_raw_ostream &OS) override {
    Places[OS.getLine()] = I->getDebugLoc().get();
  }

  llvm::DenseMap<size_t, const llvm::DILocation *> Places;
};

} // namespace

Listing decaf::listIR(const llvm::Module &M) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  PlaceRecorder Recorder;
  M.print(OS, &Recorder);

  Listing Result;
  for (StringRef Line : llvm::split(Text, '\n')) {
    if (Line.starts_with("!"))
      break;
    ListedLine &Entry = Result.emplace_back(ListedLine{Line.str()});
    if (Line.starts_with("define ") && Line.contains(" !dbg "))
      Entry.Text = Line.split(" !dbg ").first.str() + " {";
    else if (Line.starts_with("  "))
      Entry.Text = Line.split(", !").first;
    if (const llvm::DILocation *Place =
            Recorder.Places.lookup(Result.size() - 1)) {
      Entry.File = Place->getFilename();
      Entry.Line = Place->getLine();
    }
  }
  return Result;
}

Listing decaf::listAssembly(StringRef Assembly) {
  Listing Result;
  ListedLine Current;
  bool IsDebugSection = false;
  for (StringRef Line : llvm::split(Assembly, '\n')) {
    auto [Word, Rest] = llvm::getToken(Line);
    if (llvm::is_contained({".section", ".text", ".data", ".bss"}, Word))
      IsDebugSection = Rest.ltrim().starts_with(".debug");
    if (Word == ".loc") {
      // The comment is FILE:LINE:COLUMN, and may go on to the callers' places.
      StringRef Place = Rest.split("# ").second.split(" @[").first;
      auto [File, Number] = Place.rsplit(':').first.rsplit(':');
      Current.File = File;
      // Code that has no source line has no column either.
      if (!llvm::to_integer(Number, Current.Line))
        Current.Line = 0;
    } else if (Word == ".size") {
      Current = {};
    }
    if (IsDebugSection || Word == ".loc" || Word == ".file" ||
        Word.starts_with(".cfi_") || Word.starts_with(".Ltmp") ||
        Word.starts_with(".Lfunc_begin"))
      continue;
    bool IsInstruction =
        Line.starts_with("\t") && !Word.empty() && llvm::isAlpha(Word.front());
    Result.push_back(IsInstruction ? Current : ListedLine());
    Result.back().Text = Line;
  }
  return Result;
}
