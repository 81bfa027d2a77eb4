#include "Listing.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

void decaf::readListing(StringRef Text, StringRef Separators,
                        DiagnosticEngine &Diags,
                        llvm::function_ref<void(ListingLine &)> OnLine) {
  std::string Gaps = " \t\f\v" + Separators.str();
  bool IsEmpty = true;
  unsigned Number = 0;
  for (StringRef Rest = Text; !Rest.empty() && !Diags.hasGivenUp();) {
    StringRef Whole;
    std::tie(Whole, Rest) = Rest.split('\n');
    ListingLine Line = {++Number, Whole.split("//").first.trim(), {}};
    llvm::SplitString(Line.Text, Line.Words, Gaps);
    if (Line.Words.empty())
      continue;
    IsEmpty = false;
    StringRef Stray = Line.Text.drop_while(
        [](char C) { return llvm::isPrint(C) || llvm::isSpace(C); });
    if (Stray.empty())
      OnLine(Line);
    else
      reportStrayCharacter(Diags, Stray);
  }
  if (IsEmpty)
    Diags.report(Diag::EmptyFile, rangeOf(Text.take_front(0)));
}

void decaf::reportUnknownOpcode(StringRef Word, ArrayRef<StringRef> Known,
                                DiagnosticEngine &Diags) {
  Diagnostic &D =
      Diags.report(Diag::UnknownOpcode, rangeOf(Word), quoted(Word));
  if (StringRef Meant = nearestWord(Word, Known); !Meant.empty())
    D.help("did you mean " + quoted(Meant) + "?",
           {{rangeOf(Word), Meant.str()}});
}

bool decaf::checkOperandCount(const ListingLine &Line, size_t Wanted,
                              DiagnosticEngine &Diags) {
  size_t Found = Line.Words.size() - 1;
  if (Found != Wanted)
    Diags.report(Diag::OperandCount, rangeOf(Line.Text), quoted(Line.Words[0]),
                 counted(Wanted, "operand"), Found);
  return Found == Wanted;
}

std::optional<int32_t> decaf::parseInt32(StringRef Text) {
  if (!Text.starts_with("+-"))
    Text.consume_front("+");
  int32_t Value = 0;
  if (Text.getAsInteger(10, Value))
    return std::nullopt;
  return Value;
}
