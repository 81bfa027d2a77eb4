// Diagnostics for graders and editors: one JSON object a line.

#include "decaf/Basic/DiagnosticPrinter.h"

#include "llvm/Support/JSON.h"

using namespace decaf;
namespace json = llvm::json;

static json::Value text(StringRef Text) {
  return json::isUTF8(Text) ? Text.str() : json::fixUTF8(Text);
}

static void writeRange(json::OStream &J, const SourceManager &Sources,
                       SourceRange Range) {
  if (!Range.isValid())
    return;
  Position Start = Sources.position(Range.Start);
  Position End = Sources.position(Range.End);
  J.attribute("file", text(Start.File));
  J.attribute("line", Start.Line);
  J.attribute("column", Start.Column);
  J.attribute("end_line", End.Line);
  J.attribute("end_column", End.Column);
}

static void writeHelp(json::OStream &J, const SourceManager &Sources,
                      const Diagnostic::Help &Help) {
  J.attribute("message", text(Help.Message));
  J.attributeArray("edits", [&] {
    for (const Edit &E : Help.Fix)
      J.object([&] {
        writeRange(J, Sources, E.Range);
        J.attribute("text", text(E.Text));
      });
  });
  if (Help.IsCertain)
    J.attribute("certain", true);
}

static void writeDiagnostic(json::OStream &J, const SourceManager &Sources,
                            const Diagnostic &D, StringRef Severity) {
  const DiagInfo &Info = infoOf(D.Kind);
  J.attribute("severity", Severity);
  J.attribute("code", Info.Code);
  if (!Info.Flag.empty())
    J.attribute("option", ("-W" + Info.Flag).str());
  J.attribute("message", text(D.Message));
  writeRange(J, Sources, D.Range);
  J.attributeArray("notes", [&] {
    for (const Diagnostic::Note &Note : D.Notes)
      J.object([&] {
        J.attribute("message", text(Note.Message));
        writeRange(J, Sources, Note.Range);
      });
  });
  J.attributeArray("help", [&] {
    for (const Diagnostic::Help &Help : D.Helps)
      J.object([&] { writeHelp(J, Sources, Help); });
  });
}

void decaf::printDiagnosticsAsJSON(const DiagnosticEngine &Diags,
                                   raw_ostream &OS) {
  for (const Diagnostic *D : Diags.sorted()) {
    json::OStream J(OS);
    J.object([&] {
      writeDiagnostic(J, Diags.sources(), *D, D->IsError ? "error" : "warning");
    });
    OS << '\n';
  }
}

void decaf::printFixAsJSON(const SourceManager &Sources, const Diagnostic &D,
                           raw_ostream &OS) {
  json::OStream J(OS);
  J.object([&] { writeDiagnostic(J, Sources, D, "fixed"); });
  OS << '\n';
}

void decaf::printFailureAsJSON(StringRef Message, raw_ostream &OS) {
  json::OStream J(OS);
  J.object([&] {
    J.attribute("severity", "fatal");
    J.attribute("message", text(Message));
  });
  OS << '\n';
}
