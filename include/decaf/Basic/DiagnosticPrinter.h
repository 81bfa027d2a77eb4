// Shows diagnostics to people and to programs.

#ifndef DECAF_BASIC_DIAGNOSTICPRINTER_H
#define DECAF_BASIC_DIAGNOSTICPRINTER_H

#include "decaf/Basic/Diagnostic.h"

namespace decaf {

/// Prints each diagnostic with its source line, in colour if OS has colours
/// enabled.
void printDiagnostics(const DiagnosticEngine &Diags, raw_ostream &OS);

/// Prints one JSON object a line, as docs/diagnostics.md describes.
void printDiagnosticsAsJSON(const DiagnosticEngine &Diags, raw_ostream &OS);

/// Both report that --fix has repaired D, as text or as JSON.
void printFix(const SourceManager &Sources, const Diagnostic &D,
              const Diagnostic::Help &Made, raw_ostream &OS);
void printFixAsJSON(const SourceManager &Sources, const Diagnostic &D,
                    raw_ostream &OS);

/// Prints a failure that has no place in a program, in the same JSON form.
void printFailureAsJSON(StringRef Message, raw_ostream &OS);

} // namespace decaf

#endif // DECAF_BASIC_DIAGNOSTICPRINTER_H
