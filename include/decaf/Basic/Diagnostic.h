// Collects errors and warnings. DiagnosticPrinter.h shows them.

#ifndef DECAF_BASIC_DIAGNOSTIC_H
#define DECAF_BASIC_DIAGNOSTIC_H

#include "decaf/Basic/LLVM.h"
#include "decaf/Basic/SourceManager.h"

#include <deque>
#include <optional>
#include <string>
#include <vector>

namespace decaf {

enum class Diag : uint8_t {
#define ERROR(Name, ...) Name,
#define WARNING(Name, ...) Name,
#include "decaf/Basic/Diagnostics.def"
};

/// One row of Diagnostics.def.
struct DiagInfo {
  StringRef Code;
  /// The NAME of -WNAME; empty for an error.
  StringRef Flag;
  bool OnByDefault;
  StringRef Format;
};

ArrayRef<DiagInfo> allDiagnostics();
const DiagInfo &infoOf(Diag Kind);

/// A change to the source. An empty range inserts, and an empty text removes.
struct Edit {
  SourceRange Range;
  std::string Text;
};

struct Diagnostic {
  struct Note {
    SourceRange Range;
    std::string Message;
  };
  struct Help {
    std::string Message;
    std::vector<Edit> Fix;
    /// Nothing else can be meant, so --fix may make the edits unasked.
    bool IsCertain = false;
  };

  Diag Kind{};
  bool IsError = true;
  SourceRange Range;
  std::string Message;
  std::vector<Note> Notes;
  std::vector<Help> Helps;

  /// Points at a related place. With an invalid range, just adds a remark.
  Diagnostic &note(SourceRange Where, const Twine &Text);
  /// Says what to do, with the edits that would do it.
  Diagnostic &help(const Twine &Text, std::vector<Edit> Fix = {});
  /// The same, for edits that are certain.
  Diagnostic &fix(const Twine &Text, std::vector<Edit> Fix,
                  bool IsCertain = true);
};

/// Fills in the message of a diagnostic.
template <typename... Args>
Diagnostic makeDiagnostic(Diag Kind, SourceRange Range,
                          const Args &...Arguments);

class DiagnosticEngine {
public:
  explicit DiagnosticEngine(const SourceManager &Sources);

  /// Applies the text after "-W": NAME, no-NAME, all, error, error=NAME and
  /// so on. Returns false if it names no warning.
  bool applyWarningOption(StringRef Option);
  void ignoreAllWarnings() { IgnoreWarnings = true; }

  /// Arguments are strings or integers. The result takes notes and help.
  template <typename... Args>
  Diagnostic &report(Diag Kind, SourceRange Range, const Args &...Arguments) {
    return report(makeDiagnostic(Kind, Range, Arguments...));
  }
  Diagnostic &report(Diagnostic D);
  /// Takes notes and help for a diagnostic that is not to be shown.
  Diagnostic &discard();

  /// Forgets what has been reported, for a fresh start.
  void clear();
  /// Drops all later diagnostics, which would be cascading errors.
  void giveUp() { GaveUp = true; }
  /// For a trial parse, which only asks whether there is any error.
  void giveUpAtFirstError() { IsTrial = true; }
  /// Drops all but the first error in the source, and gives up.
  Diagnostic &keepFirstErrorOnly();
  bool hasGivenUp() const { return GaveUp; }
  bool reachedErrorLimit() const { return ReachedErrorLimit; }

  /// Whether the program is illegal. A warning under -Werror does not count.
  bool hasErrors() const { return ErrorCount > 0; }
  unsigned errorCount() const { return ErrorCount; }
  /// Whether the compilation fails, be it only for -Werror.
  bool hasFailed() const { return hasErrors() || HasFatalWarning; }

  /// In the order in which they were reported.
  const std::deque<Diagnostic> &all() const { return Reported; }
  /// In the order of the source.
  std::vector<const Diagnostic *> sorted() const;
  /// The first that was reported. There must be one.
  Diagnostic &firstError();
  const SourceManager &sources() const { return Sources; }

private:
  struct WarningState {
    bool Enabled = false;
    std::optional<bool> IsError;
  };

  const SourceManager &Sources;
  std::deque<Diagnostic> Reported;
  Diagnostic Discarded;
  std::vector<WarningState> Warnings;
  unsigned ErrorCount = 0, WarningCount = 0;
  bool IgnoreWarnings = false, WarningsAreErrors = false;
  bool HasFatalWarning = false, GaveUp = false, ReachedErrorLimit = false;
  bool IsTrial = false;
};

namespace detail {
Diagnostic makeDiagnostic(Diag Kind, SourceRange Range,
                          ArrayRef<std::string> Arguments);
} // namespace detail

template <typename... Args>
Diagnostic makeDiagnostic(Diag Kind, SourceRange Range,
                          const Args &...Arguments) {
  return detail::makeDiagnostic(Kind, Range, {Twine(Arguments).str()...});
}

/// Reports a character that cannot stand where it does. If it only looks like
/// an ASCII one, the error names both.
Diagnostic &reportStrayCharacter(DiagnosticEngine &Diags, StringRef Text);

} // namespace decaf

#endif // DECAF_BASIC_DIAGNOSTIC_H
