// --explain prints a section of docs/errors/, which the build embeds.

#include "Actions.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

static constexpr const char *Pages[] = {
#include "Explanations.inc"
};

/// Turns Markdown's fenced code into indented code, for a terminal.
static void printSection(StringRef Section, raw_ostream &OS) {
  bool InCode = false;
  for (StringRef Line : llvm::split(Section.rtrim(), '\n')) {
    if (Line.starts_with("```"))
      InCode = !InCode;
    else
      OS << (InCode && !Line.empty() ? "    " : "") << Line << '\n';
  }
}

Outcome decaf::explain(const Invocation &Call) {
  // A warning answers to its flag too.
  StringRef Flag = Call.Input;
  Flag.consume_front("-W");
  std::string Code = StringRef(Call.Input).upper();
  for (const DiagInfo &Info : allDiagnostics())
    if (!Flag.empty() && Info.Flag == Flag)
      Code = Info.Code;

  for (StringRef Page : Pages) {
    size_t Start = Page.find("\n## " + Code + ":");
    if (Start == StringRef::npos)
      continue;
    StringRef Section = Page.substr(Start + std::strlen("\n## "));
    printSection(Section.split("\n## ").first, Call.Out);
    return Success;
  }
  return llvm::createStringError("no error or warning has the code " +
                                 quoted(Call.Input) +
                                 "; a code looks like E0201 or W0001");
}
