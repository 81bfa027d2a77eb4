// Page.html is the frame, with the style and the script. Lines that belong
// together have the same number in their 'data-line'.

#include "decaf/Backend/PageWriter.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace decaf;

static constexpr StringRef Frame =
#include "Page.inc"
    ;

/// All that comes from the program goes through here, so it stays text.
static void writeText(StringRef Text, raw_ostream &OS) {
  llvm::interleave(
      llvm::split(Text, '\t'),
      [&](StringRef Part) { llvm::printHTMLEscaped(printable(Part), OS); },
      [&] { OS << '\t'; });
}

namespace {

class PageWriter {
public:
  PageWriter(const Page &P, raw_ostream &OS) : P(P), OS(OS) {}

  void writePanes() {
    for (const Listing *Code : {&P.Before, &P.After, &P.Assembly})
      for (const ListedLine &L : *Code)
        if (L.Line)
          Numbers.try_emplace({L.File, L.Line}, Numbers.size());
    writeSource();
    writeCode("before", "IR before the passes", P.Before);
    writeCode("after", "IR after -O" + std::to_string(P.OptLevel), P.After);
    writeCode("assembly", "Assembly", P.Assembly);
  }

private:
  using Place = std::pair<std::string, unsigned>;

  void openPane(StringRef Id, StringRef Title) {
    OS << "<section id=\"" << Id << "\"><h2>" << Title
       << "</h2><div class=\"lines\" tabindex=\"0\">\n";
  }

  void openLine(const Place &From) {
    OS << "<p";
    if (auto Found = Numbers.find(From); Found != Numbers.end())
      OS << " data-line=\"" << Found->second << '"';
    OS << '>';
  }

  void writeSource() {
    std::multimap<Place, StringRef> Remarks;
    for (const Remark &R : P.Remarks)
      Remarks.emplace(Place(R.File, R.Line), R.Text);
    openPane("source", "Source");
    for (auto [Index, Name] : llvm::enumerate(P.Sources.fileNames())) {
      writeText(Name, OS << "<h3>");
      OS << "</h3>\n";
      Place Here = {printable(Name), 0};
      for (StringRef Line :
           llvm::split(P.Sources.textOfFile(Index).rtrim('\n'), '\n')) {
        ++Here.second;
        openLine(Here);
        writeText(Line, OS << "<i>" << Here.second << "</i>");
        OS << "</p>\n";
        for (const auto &[Where, Text] :
             llvm::make_range(Remarks.equal_range(Here))) {
          bool IsCost = Text.ends_with(" kept") || Text.ends_with("[budget]") ||
                        Text.starts_with("loop not ");
          writeText(Text,
                    OS << (IsCost ? "<aside class=\"cost\">" : "<aside>"));
          OS << "</aside>\n";
        }
      }
    }
    OS << "</div></section>\n";
  }

  void writeCode(StringRef Id, StringRef Title, const Listing &Code) {
    openPane(Id, Title);
    for (const ListedLine &L : Code) {
      openLine({L.File, L.Line});
      writeText(L.Text, OS);
      OS << "</p>\n";
    }
    OS << "</div></section>\n";
  }

  const Page &P;
  raw_ostream &OS;
  std::map<Place, size_t> Numbers;
};

} // namespace

std::string decaf::renderPage(const Page &P) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  auto [Head, Rest] = Frame.split("<!-- name -->");
  auto [Middle, Tail] = Rest.split("<!-- panes -->");
  writeText(P.Sources.fileNames().front(), OS << Head);
  PageWriter(P, OS << Middle).writePanes();
  return Text + Tail.str();
}
