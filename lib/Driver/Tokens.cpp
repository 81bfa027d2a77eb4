// --emit=tokens and -target scan.

#include "Actions.h"

#include "decaf/Basic/Text.h"
#include "decaf/Lex/Token.h"

using namespace decaf;

/// The MIT course's name for a kind of token whose text varies.
static StringRef courseCategory(Tok Kind) {
  switch (Kind) {
  case Tok::Identifier:
    return "IDENTIFIER ";
  case Tok::IntLiteral:
    return "INTLITERAL ";
  case Tok::LongLiteral:
    return "LONGLITERAL ";
  case Tok::FloatLiteral:
    return "FLOATLITERAL ";
  case Tok::CharLiteral:
    return "CHARLITERAL ";
  case Tok::StringLiteral:
    return "STRINGLITERAL ";
  case Tok::KwTrue:
  case Tok::KwFalse:
    return "BOOLEANLITERAL ";
  default:
    return "";
  }
}

Outcome decaf::printTokens(const Invocation &Call, Compilation &Source) {
  DiagnosticEngine &Diags = Source.diagnostics();
  bool ErrorsInPlace = Call.Does == Action::Scan;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  size_t Shown = 0;
  for (bool AtEnd = false; !AtEnd;) {
    Token T = Source.nextToken();
    for (; ErrorsInPlace && Shown < Diags.all().size(); ++Shown) {
      const Diagnostic &D = Diags.all()[Shown];
      Position At = Diags.sources().position(D.Range.Start);
      OS << printable(At.File) << " line " << At.Line << ':' << At.Column
         << ": " << D.Message << '\n';
    }
    AtEnd = T.is(Tok::End) || (T.IsMalformed && Call.HandoutErrors);
    if (AtEnd || T.IsMalformed)
      continue;
    if (Call.HandoutErrors)
      OS << handoutName(T) << '\n';
    else
      OS << Diags.sources().position(T.loc()).Line << ' '
         << courseCategory(T.Kind) << printable(T.Text) << '\n';
  }

  // A listing with errors in place is the course's result, not a failure.
  if (ErrorsInPlace || !Diags.hasErrors() || Call.Output == "-")
    if (Outcome Written = Call.write(Text, Source.diagnostics().sources());
        !Written)
      return Written;
  Call.Out.flush();
  if (ErrorsInPlace)
    return Diags.hasErrors() ? ProgramError : Success;
  return Call.show(Source);
}
