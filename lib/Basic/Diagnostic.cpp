#include "decaf/Basic/Diagnostic.h"

#include "decaf/Basic/Limits.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

static constexpr DiagInfo Table[] = {
#define ERROR(Name, Code, Format) {Code, "", true, Format},
#define WARNING(Name, Code, Flag, On, Format) {Code, Flag, On, Format},
#include "decaf/Basic/Diagnostics.def"
};

ArrayRef<DiagInfo> decaf::allDiagnostics() { return Table; }

const DiagInfo &decaf::infoOf(Diag Kind) {
  return Table[static_cast<size_t>(Kind)];
}

Diagnostic &Diagnostic::note(SourceRange Where, const Twine &Text) {
  Notes.push_back({Where, Text.str()});
  return *this;
}

Diagnostic &Diagnostic::help(const Twine &Text, std::vector<Edit> Fix) {
  return fix(Text, std::move(Fix), /*IsCertain=*/false);
}

Diagnostic &Diagnostic::fix(const Twine &Text, std::vector<Edit> Fix,
                            bool IsCertain) {
  Helps.push_back({Text.str(), std::move(Fix), IsCertain});
  return *this;
}

Diagnostic detail::makeDiagnostic(Diag Kind, SourceRange Range,
                                  ArrayRef<std::string> Arguments) {
  Diagnostic D;
  D.Kind = Kind;
  D.Range = Range;
  StringRef Format = infoOf(Kind).Format;
  for (size_t I = 0; I < Format.size(); ++I) {
    if (Format[I] == '%')
      D.Message += Arguments[Format[++I] - '0'];
    else
      D.Message += Format[I];
  }
  return D;
}

DiagnosticEngine::DiagnosticEngine(const SourceManager &Sources)
    : Sources(Sources) {
  for (const DiagInfo &Info : Table)
    Warnings.push_back({Info.OnByDefault, std::nullopt});
}

bool DiagnosticEngine::applyWarningOption(StringRef Option) {
  bool On = !Option.consume_front("no-");
  if (Option == "error") {
    WarningsAreErrors = On;
    return true;
  }
  bool SetsError = Option.consume_front("error=");
  bool Known = false;
  for (auto [Info, State] : llvm::zip(Table, Warnings)) {
    bool Matches = Option == Info.Flag || Option == "all" || Option == "extra";
    if (Info.Flag.empty() || !Matches)
      continue;
    Known = true;
    if (SetsError)
      State.IsError = On;
    if (On || !SetsError)
      State.Enabled = On;
  }
  return Known;
}

void DiagnosticEngine::clear() {
  Reported.clear();
  ErrorCount = WarningCount = 0;
  HasFatalWarning = GaveUp = ReachedErrorLimit = false;
}

Diagnostic &DiagnosticEngine::discard() { return Discarded = Diagnostic(); }

Diagnostic &DiagnosticEngine::report(Diagnostic D) {
  if (GaveUp)
    return discard();
  if (infoOf(D.Kind).Flag.empty()) {
    if (ErrorCount == limits::Diagnostics) {
      GaveUp = ReachedErrorLimit = true;
      return discard();
    }
    ++ErrorCount;
    GaveUp = IsTrial;
    return Reported.emplace_back(std::move(D));
  }

  const WarningState &State = Warnings[static_cast<size_t>(D.Kind)];
  if (IgnoreWarnings || !State.Enabled)
    return discard();
  D.IsError = State.IsError.value_or(WarningsAreErrors);
  bool IsFirstFatal = D.IsError && !std::exchange(HasFatalWarning, true);
  if (++WarningCount > limits::Diagnostics && !IsFirstFatal)
    return discard();
  return Reported.emplace_back(std::move(D));
}

Diagnostic &DiagnosticEngine::firstError() {
  return *llvm::find_if(Reported,
                        [](const Diagnostic &D) { return D.IsError; });
}

Diagnostic &DiagnosticEngine::keepFirstErrorOnly() {
  std::vector<const Diagnostic *> All = sorted();
  Diagnostic First = **llvm::find_if(
      All, [](const Diagnostic *D) { return infoOf(D->Kind).Flag.empty(); });
  Reported = {std::move(First)};
  GaveUp = true;
  ReachedErrorLimit = false;
  return Reported.front();
}

std::vector<const Diagnostic *> DiagnosticEngine::sorted() const {
  auto IsBefore = [&](const Diagnostic *A, const Diagnostic *B) {
    return Sources.isBefore(A->Range.Start, B->Range.Start);
  };
  std::vector<const Diagnostic *> Result;
  for (const Diagnostic &D : Reported)
    Result.insert(llvm::upper_bound(Result, &D, IsBefore), &D);
  return Result;
}

Diagnostic &decaf::reportStrayCharacter(DiagnosticEngine &Diags,
                                        StringRef Text) {
  Character C = firstCharacter(Text);
  SourceRange Range = rangeOf(C.Bytes);
  std::optional<Lookalike> Like = findLookalike(C);
  if (!Like)
    return Diags.report(Diag::UnexpectedCharacter, Range, describe(C));

  StringRef Plain = Like->Replacement;
  std::string Meant = Plain.empty()  ? "nothing"
                      : Plain == " " ? "a plain space"
                      : Plain == "'" ? "\"'\""
                                     : quoted(Plain);
  return Diags
      .report(Diag::LookalikeCharacter, Range, Like->Name, describe(C), Meant)
      .fix(Plain.empty() ? "remove it" : "replace it with " + Meant,
           {{Range, Plain.str()}});
}
