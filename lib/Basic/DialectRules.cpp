#include "decaf/Basic/DialectRules.h"

#include "llvm/Support/Path.h"

#include <limits>

using namespace decaf;

/// What the editions of MIT Decaf since 2019 have in common.
static constexpr DialectRules laterMIT(Dialect Id, StringRef Flag,
                                       StringRef Title,
                                       void (*Differences)(DialectRules &)) {
  DialectRules Rules = {.Id = Id,
                        .Flag = Flag,
                        .Title = Title,
                        .Extensions = {},
                        .FunctionWord = "method",
                        .BoolWord = "bool",
                        .HowToPrint = "'printf(...)', after 'import printf;'",
                        .Escapes = "\"'\\tn",
                        .EscapedQuotes = "\"'",
                        .BlockComments = true,
                        .MaxRank = 1,
                        .LocalArrays = true,
                        .DeclarationsFirst = true,
                        .Imports = true,
                        .MainIsVoid = true};
  Differences(Rules);
  return Rules;
}

// In the order of the Dialect enumeration.
static constexpr DialectRules Table[] = {
    {.Id = Dialect::MIT,
     .Flag = "mit",
     .Title = "MIT Decaf",
     .Extensions = {".dcf", ".decaf"},
     .FunctionWord = "method",
     .HowToPrint = "'callout(\"printf\", ...)'",
     .Escapes = "\"'\\tn",
     .EscapedQuotes = "\"'",
     .MaxRank = 1,
     .DeclarationsFirst = true,
     .Callouts = true},
    {.Id = Dialect::Sharif,
     .Flag = "sharif",
     .Title = "Sharif Decaf",
     .Extensions = {".L"},
     .FunctionWord = "method",
     .HowToPrint = "'writeint', 'writefloat' and 'writechar'",
     .Escapes = "'\\tn",
     .BlockComments = true,
     .Includes = true,
     .MaxRank = std::numeric_limits<unsigned>::max(),
     .LocalArrays = true,
     .CharType = true,
     .FloatType = true,
     .ArrayAssignment = true,
     .MainIsVoid = true},
    {.Id = Dialect::MiniC,
     .Flag = "minic",
     .Title = "MiniC",
     .Extensions = {".mc", ".sc"},
     .BoolWord = "bool",
     .HowToPrint = "'cout(...)'",
     .Escapes = "\"'\\tnr0",
     .AnyByteInLiterals = true,
     .LeadingUnderscore = false,
     .MaxRank = 2,
     .LocalArrays = true,
     .CharType = true,
     .IntegerConversions = true,
     .CharArraysAreStrings = true,
     .ResultIsOptional = true},
    {.Id = Dialect::SPL,
     .Flag = "spl",
     .Title = "SPL",
     .Extensions = {".spl"},
     .HowToPrint = "'print(...)'",
     .DeclarationsFirst = true,
     .MainIsVoid = true,
     .BoolEquality = false,
     .WritesBoolAsInt = true,
     .InterpreterDefersErrors = true},
    laterMIT(Dialect::MIT2019, "mit2019", "MIT Decaf 2019",
             [](DialectRules &R) {
               R.WideInt = true;
               R.ForUpdate = LoopUpdate::Compound;
             }),
    laterMIT(Dialect::MIT2024, "mit2024", "MIT Decaf 2024",
             [](DialectRules &R) {
               R.WideInt = R.Initializers = true;
               R.ForUpdate = LoopUpdate::AssignmentOrCall;
             }),
    laterMIT(Dialect::MIT2025, "mit2025", "MIT Decaf 2025",
             [](DialectRules &R) {
               R.Escapes = "\"'\\tnrf";
               R.LongType = R.WideBoolElements = true;
               R.NoResultStatus = 255;
             }),
};

ArrayRef<DialectRules> decaf::allDialects() { return Table; }

const DialectRules &decaf::rulesOf(Dialect D) {
  return Table[static_cast<size_t>(D)];
}

std::optional<Dialect> decaf::dialectForExtension(StringRef Path) {
  StringRef Extension = llvm::sys::path::extension(Path);
  for (const DialectRules &Rules : Table)
    for (StringRef Known : Rules.Extensions)
      if (!Known.empty() && Known.equals_insensitive(Extension))
        return Rules.Id;
  return std::nullopt;
}
