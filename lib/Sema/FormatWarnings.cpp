// Checks callouts of the printf and scanf families against their formats.

#include "Warnings.h"

#include "decaf/Basic/CLibrary.h"
#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;

namespace {

class FormatChecker {
public:
  FormatChecker(const Callout &C, const CFunction &Function,
                const StringLiteral &Format, const DialectRules &Rules,
                DiagnosticEngine &Diags)
      : Function(Function), Format(Format), Rules(Rules), Diags(Diags),
        Arguments(C.Arguments.drop_front(Function.FormatIndex + 1)) {}

  void run() {
    StringRef Rest = Format.Value;
    for (size_t At = 0; (At = Rest.find('%')) != StringRef::npos;) {
      Rest = Rest.drop_front(At);
      size_t Letter = Rest.find_first_not_of("-+ #0123456789.*'hlLqjztm", 1);
      // %m takes no argument when printing, and modifies one when scanning.
      if (!scans() && Rest.take_front(Letter).contains('m'))
        Letter = Rest.find('m');
      if (Letter == StringRef::npos)
        return warn(Format, "the format ends in the middle of a conversion");
      if (!checkConversion(Rest.take_front(Letter + 1)))
        return;
      Rest =
          Rest.substr((Rest[Letter] == '['
                           ? std::min(Rest.find(']', Letter + 2), Rest.size())
                           : Letter) +
                      1);
    }
    if (!Arguments.empty())
      warn(*Arguments.front(), "the format does not use this argument");
  }

private:
  bool scans() const { return Function.Does == CFunction::Scans; }

  void warn(const Expr &At, const Twine &Message) {
    Diags.report(Diag::FormatMismatch, At.Range, Message);
  }

  /// Returns false if the arguments cannot be followed any further.
  bool checkConversion(StringRef Conversion) {
    char Letter = Conversion.back();
    if (Letter == '$')
      return false;
    if (Letter == '%' || Letter == 'm' || (scans() && Conversion.contains('*')))
      return true;
    if (!StringRef(scans() ? "diuxXocsnpfFeEgGaA[" : "diuxXobBcsnpfFeEgGaA")
             .contains(Letter)) {
      warn(Format, "unknown conversion " + quoted(Conversion));
      return false;
    }

    size_t Stars = Conversion.count('*');
    if (Arguments.size() <= Stars) {
      warn(Format, quoted(Conversion) + " has no argument");
      return false;
    }
    for (const Expr *Width : Arguments.take_front(Stars))
      if (!Width->Ty->isSigned())
        warn(*Width, "the '*' of " + quoted(Conversion) + " needs an 'int'");
    const Expr &Argument = *Arguments[Stars];
    Arguments = Arguments.drop_front(Stars + 1);
    if (scans())
      checkScanned(Conversion, Argument);
    else
      checkPrinted(Conversion, Argument);
    return true;
  }

  static bool takes64Bits(StringRef Conversion) {
    return Conversion.back() != 'c' &&
           Conversion.find_first_of("lLqjzt") != StringRef::npos;
  }

  void checkPrinted(StringRef Conversion, const Expr &Argument) {
    char Letter = Conversion.back();
    bool IsInt = Argument.Ty->is(Type::Int),
         IsLong = Argument.Ty->is(Type::Long);
    std::string Quoted = quoted(Conversion);
    if (StringRef("fFeEgGaA").contains(Letter))
      warn(Argument, Quoted + " needs a 'double', which a callout cannot pass");
    else if (StringRef("snp").contains(Letter) && IsInt)
      warn(Argument, Quoted + " needs a string or an array, found 'int'");
    else if (StringRef("snp").contains(Letter))
      return;
    else if (!IsInt && !IsLong)
      warn(Argument, Quoted + " needs an 'int', found " +
                         (Argument.Ty->isArray() ? "an array" : "a string"));
    else if (IsInt && takes64Bits(Conversion))
      warn(Argument, Quoted + " needs 64 bits, but an 'int' has 32");
    // Where 'int' has 64 bits, the course's own programs print it with %d.
    else if (IsLong && !takes64Bits(Conversion) && !Rules.WideInt)
      warn(Argument,
           Quoted + " takes 32 bits, but a 'long' has 64; write '%ld'");
  }

  void checkScanned(StringRef Conversion, const Expr &Argument) {
    if (!Argument.Ty->isArray()) {
      Diags.report(Diag::ScanfScalar, Argument.Range, quoted(Function.Name))
          .help(Rules.Imports
                    ? "pass an array and read its element 0, or import "
                      "'get_int_035'"
                    : "pass a global array and read its element 0, or use "
                      "'callout(\"get_int_035\")'");
      return;
    }
    const Type *Element = Argument.Ty->element();
    if (!StringRef("diuxXo").contains(Conversion.back()) ||
        Conversion.contains("hh"))
      return;
    if (!Element->isSigned())
      warn(Argument, quoted(Conversion) + " needs an array of 'int'");
    else if (Element->is(Type::Long) != takes64Bits(Conversion))
      warn(Argument, quoted(Conversion) +
                         " does not fit these elements, which have " +
                         Twine(8 * Element->size()) + " bits; write " +
                         (Element->is(Type::Long) ? "'%ld'" : "'%d'"));
  }

  const CFunction &Function;
  const StringLiteral &Format;
  const DialectRules &Rules;
  DiagnosticEngine &Diags;
  /// Those that no conversion has taken yet.
  ArrayRef<Expr *> Arguments;
};

} // namespace

void decaf::warnAboutFormat(const Callout &C, const DialectRules &Rules,
                            DiagnosticEngine &Diags) {
  const CFunction *Function = findCFunction(C.Symbol->Value);
  if (!Function || (Function->Does != CFunction::Prints &&
                    Function->Does != CFunction::Scans))
    return;
  const Expr *Format = Function->FormatIndex < C.Arguments.size()
                           ? C.Arguments[Function->FormatIndex]
                           : nullptr;
  if (const auto *Text = dyn_cast_if_present<StringLiteral>(Format))
    FormatChecker(C, *Function, *Text, Rules, Diags).run();
  else if (!Format || (!Format->Ty->isArray() && !Format->Ty->is(Type::Long)))
    Diags.report(Diag::FormatMismatch, Format ? Format->Range : C.Range,
                 quoted(Function->Name) + " needs a format string");
}
