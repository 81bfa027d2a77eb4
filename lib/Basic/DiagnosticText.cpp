// Diagnostics for people: a heading, the source line, notes and help.

#include "decaf/Basic/DiagnosticPrinter.h"

#include "decaf/Basic/Limits.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/raw_ostream.h"

using namespace decaf;
using Color = raw_ostream::Colors;

/// Source text as it appears on the screen.
static std::string display(StringRef Text) {
  std::string Result;
  for (char C : Text)
    Result += C == '\t' ? std::string(4, ' ') : std::string(1, C);
  return printable(Result);
}

static size_t widthOf(StringRef Displayed) {
  int Width = llvm::sys::unicode::columnWidthUTF8(Displayed);
  return Width < 0 ? Displayed.size() : Width;
}

namespace {

/// A source line cut in three around a range. Very long parts are elided.
struct Excerpt {
  std::string Before, Inside, After;

  Excerpt(StringRef Line, size_t Start, size_t End) {
    constexpr size_t Longest = 100;
    StringRef Head = Line.take_front(Start);
    StringRef Middle = Line.slice(Start, End);
    StringRef Tail = Line.substr(End);
    Before =
        (Head.size() > Longest ? "..." : "") + display(Head.take_back(Longest));
    Inside = display(Middle.take_front(Longest));
    if (Middle.size() > Longest)
      After = "...";
    else
      After = display(Tail.take_front(Longest)) +
              (Tail.size() > Longest ? "..." : "");
  }
};

class TextPrinter {
public:
  TextPrinter(const SourceManager &Sources, raw_ostream &OS)
      : Sources(Sources), OS(OS) {}

  void print(const Diagnostic &D) {
    Color Tint = D.IsError ? Color::RED : Color::MAGENTA;
    const DiagInfo &Info = infoOf(D.Kind);
    printHeading(D.Range.Start, D.IsError ? "error" : "warning", Tint);
    paint(D.Message, Color::SAVEDCOLOR);
    OS << " [" << Info.Code << "]";
    if (!Info.Flag.empty())
      OS << " [-W" << Info.Flag << "]";
    OS << '\n';
    printSnippet(D.Range, Tint);

    for (SourceLoc Loc = Sources.includedAt(D.Range.Start); Loc.isValid();
         Loc = Sources.includedAt(Loc))
      printRemark("note", "included from " + placeOf(Loc));
    for (const Diagnostic::Note &Note : D.Notes)
      if (!Note.Range.isValid())
        printRemark("note", Note.Message);
    for (const Diagnostic::Help &Help : D.Helps)
      printRemark("help", Help.Message);
    for (const Diagnostic::Note &Note : D.Notes) {
      if (!Note.Range.isValid())
        continue;
      printHeading(Note.Range.Start, "note", Color::CYAN);
      OS << Note.Message << '\n';
      printSnippet(Note.Range, Color::CYAN);
    }
  }

private:
  void paint(StringRef Text, Color Tint) {
    OS.changeColor(Tint, /*Bold=*/true) << Text;
    OS.resetColor();
  }

  std::string placeOf(SourceLoc Loc) const {
    Position At = Sources.position(Loc);
    return (printable(At.File) + ":" + Twine(At.Line) + ":" + Twine(At.Column))
        .str();
  }

  void printHeading(SourceLoc Loc, StringRef Level, Color Tint) {
    paint(placeOf(Loc) + ": ", Color::SAVEDCOLOR);
    paint((Level + ": ").str(), Tint);
  }

  void printSnippet(SourceRange Range, Color Tint) {
    StringRef Line = Sources.lineAt(Range.Start);
    Position At = Sources.position(Range.Start);
    std::string Number = std::to_string(At.Line);
    Gutter = std::max<size_t>(5, Number.size());
    if (Line.empty())
      return;

    size_t Start = At.Column - 1;
    bool EndsOnLine = Range.End.getPointer() >= Range.Start.getPointer() &&
                      Range.End.getPointer() <= Line.end();
    Excerpt Text(Line, Start,
                 EndsOnLine ? Start + textOf(Range).size() : Line.size());
    paint(std::string(Gutter - Number.size(), ' ') + Number + " | ",
          Color::BLUE);
    OS << Text.Before << Text.Inside << Text.After << '\n';
    paint(std::string(Gutter, ' ') + " | ", Color::BLUE);
    OS.indent(widthOf(Text.Before));
    size_t Width = std::max<size_t>(1, widthOf(Text.Inside));
    paint("^" + std::string(Width - 1, '~'), Tint);
    OS << '\n';
  }

  void printRemark(StringRef Level, StringRef Message) {
    paint(std::string(Gutter, ' ') + " = ", Color::BLUE);
    paint(Level, Color::SAVEDCOLOR);
    OS << ": " << Message << '\n';
  }

  const SourceManager &Sources;
  raw_ostream &OS;
  size_t Gutter = 0;
};

} // namespace

void decaf::printDiagnostics(const DiagnosticEngine &Diags, raw_ostream &OS) {
  TextPrinter Printer(Diags.sources(), OS);
  for (const Diagnostic *D : Diags.sorted())
    Printer.print(*D);
  if (Diags.reachedErrorLimit())
    OS << "note: stopped after " << limits::Diagnostics << " errors\n";
}

void decaf::printFix(const SourceManager &Sources, const Diagnostic &D,
                     const Diagnostic::Help &Made, raw_ostream &OS) {
  Position At = Sources.position(D.Range.Start);
  OS << printable(At.File) << ':' << At.Line << ':' << At.Column << ": fixed: ";
  llvm::ListSeparator Comma;
  for (const Edit &E : Made.Fix) {
    StringRef Old = textOf(E.Range).trim(" \t\n"),
              New = StringRef(E.Text).trim(" \t\n");
    OS << Comma
       << (Old.empty()   ? "added " + quoted(New)
           : New.empty() ? "removed " + quoted(Old)
                         : "changed " + quoted(Old) + " to " + quoted(New));
  }
  OS << " [" << infoOf(D.Kind).Code << "]\n";
}
