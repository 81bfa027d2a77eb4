// Decodes a .Lm file, once, and refuses what the machine could not run.

#include "../Listing.h"
#include "Instruction.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include <bit>

using namespace decaf;
using namespace decaf::lm;

namespace {

/// One way to use an opcode.
struct Form {
  StringRef Name;
  /// A letter for each operand's type. A capital marks the destination.
  StringRef Types;
  Opcode Op;
};

} // namespace

using enum Opcode;
// clang-format off
static constexpr Form Forms[] = {
    {"+", "Iii", AddInt},       {"+", "Fff", AddFloat},
    {"-", "Iii", SubtractInt},  {"-", "Fff", SubtractFloat},
    {"*", "Iii", MultiplyInt},  {"*", "Fff", MultiplyFloat},
    {"/", "Iii", DivideInt},    {"/", "Fff", DivideFloat},
    {"%", "Iii", RemainderInt}, {"%", "Fff", RemainderFloat},
    {"&&", "Bbb", And},         {"||", "Bbb", Or},        {"!", "Bb", Not},
    {"<", "Bii", LessInt},      {"<", "Bff", LessFloat},  {"<", "Bcc", LessChar},
    {">", "Bii", GreaterInt},   {">", "Bff", GreaterFloat},
    {">", "Bcc", GreaterChar},
    {"<=", "Bii", LessEqualInt},    {"<=", "Bff", LessEqualFloat},
    {"<=", "Bcc", LessEqualChar},
    {">=", "Bii", GreaterEqualInt}, {">=", "Bff", GreaterEqualFloat},
    {">=", "Bcc", GreaterEqualChar},
    {"==", "Bii", EqualInt},     {"==", "Bff", EqualFloat},
    {"==", "Bcc", EqualChar},    {"==", "Bbb", EqualBool},
    {"!=", "Bii", NotEqualInt},  {"!=", "Bff", NotEqualFloat},
    {"!=", "Bcc", NotEqualChar}, {"!=", "Bbb", NotEqualBool},
    {":=", "Ii", MoveWord},      {":=", "Ff", MoveWord},
    {":=", "Bb", MoveByte},      {":=", "Cc", MoveByte},
    {"jt", "bi", JumpIfTrue},    {"jmp", "i", Jump},
    {"wi", "i", WriteInt},       {"wf", "f", WriteFloat},
    {"wb", "b", WriteBool},      {"wc", "c", WriteChar},
    {"ri", "I", ReadInt},        {"rf", "F", ReadFloat},
    {"rb", "B", ReadBool},       {"rc", "C", ReadChar},
    {":=pc", "I", GetPC},        {":=sp", "I", GetSP},
    {"sp:=", "i", SetSP},        {"ret", "ii", Return},
};
// clang-format on

/// The bytes of an immediate, as they would lie in memory.
static Expected<int32_t> parseImmediate(char Type, StringRef Text) {
  std::optional<int32_t> Number = parseInt32(Text);
  switch (Type) {
  case 'i':
    if (Number)
      return *Number;
    return llvm::createStringError("expected a 32-bit integer");
  case 'c':
    if (Number && llvm::isUInt<8>(*Number))
      return *Number;
    return llvm::createStringError("expected a character code from 0 to 255");
  case 'b':
    // The course's machine reads anything but "true" as false, "1" included.
    if (Text.equals_insensitive("true"))
      return 1;
    if (Text.equals_insensitive("false") || Text == "0")
      return 0;
    return llvm::createStringError("expected 'true' or 'false'");
  default:
    if (float Value = 0; !Text.empty() && llvm::to_float(Text, Value))
      return std::bit_cast<int32_t>(Value);
    return llvm::createStringError("expected a float");
  }
}

// operand: ('im' | 'gd' | 'gi' | 'ld' | 'li') '_' ('i'|'f'|'b'|'c') '_' value
static Expected<Operand> parseOperand(StringRef Word) {
  auto [ModeText, Rest] = Word.split('_');
  auto [TypeText, ValueText] = Rest.split('_');
  auto How = llvm::StringSwitch<std::optional<Mode>>(ModeText)
                 .Case("im", Mode::Immediate)
                 .Case("gd", Mode::GlobalDirect)
                 .Case("gi", Mode::GlobalIndirect)
                 .Case("ld", Mode::LocalDirect)
                 .Case("li", Mode::LocalIndirect)
                 .Default(std::nullopt);
  if (!How)
    return llvm::createStringError(
        "it must start with 'im_', 'gd_', 'gi_', 'ld_' or 'li_'");
  if (!llvm::is_contained({"i", "f", "b", "c"}, TypeText))
    return llvm::createStringError("its type must be 'i', 'f', 'b' or 'c'");

  char Type = TypeText.front();
  Expected<int32_t> Value =
      parseImmediate(*How == Mode::Immediate ? Type : 'i', ValueText);
  if (!Value)
    return Value.takeError();
  return Operand{*Value, *How, Type};
}

/// The handout's table prints some opcodes with a space in them.
static void joinSpacedOpcode(ListingLine &Line) {
  if (Line.Words.size() < 2)
    return;
  StringRef First = Line.Words[0], Second = Line.Words[1];
  if ((First == ":=" && (Second == "pc" || Second == "sp")) ||
      (First == "sp" && Second == ":=") || (First == "!" && Second == "=")) {
    Line.Words[0] = StringRef(First.begin(), Second.end() - First.begin());
    Line.Words.erase(Line.Words.begin() + 1);
  }
}

/// "(i, i, i)".
static std::string spellTypes(StringRef Types) {
  std::string Text;
  for (char Type : Types)
    Text += (Text.empty() ? "(" : ", ") + std::string(1, llvm::toLower(Type));
  return Text + ")";
}

static Instruction decode(ListingLine &Line, DiagnosticEngine &Diags) {
  joinSpacedOpcode(Line);
  std::string Name = Line.Words[0].str();
  llvm::erase_if(Name, llvm::isSpace);
  auto Candidates = llvm::make_filter_range(
      Forms, [&](const Form &F) { return F.Name == Name; });
  if (Candidates.empty()) {
    reportUnknownOpcode(Line.Words[0],
                        llvm::map_to_vector(Forms, std::mem_fn(&Form::Name)),
                        Diags);
    return {};
  }
  if (!checkOperandCount(Line, Candidates.begin()->Types.size(), Diags))
    return {};

  Instruction Result;
  std::string Types;
  for (auto [Word, Slot] :
       llvm::zip(llvm::drop_begin(Line.Words), Result.Operands)) {
    Expected<Operand> Parsed = parseOperand(Word);
    if (!Parsed) {
      Diags.report(Diag::MalformedOperand, rangeOf(Word), quoted(Word),
                   toString(Parsed.takeError()));
      return {};
    }
    Slot = *Parsed;
    Types += Slot.Type;
  }

  SmallVector<std::string> Wanted;
  for (const Form &F : Candidates) {
    if (!F.Types.equals_insensitive(Types)) {
      Wanted.push_back(spellTypes(F.Types));
      continue;
    }
    Result.Op = F.Op;
    Result.Writes = llvm::isUpper(F.Types.front());
    if (Result.Writes && Result.Operands[0].How == Mode::Immediate)
      Diags.report(Diag::MalformedOperand, rangeOf(Line.Words[1]),
                   quoted(Line.Words[1]), "a destination cannot be immediate");
    return Result;
  }
  Diags.report(Diag::MachineOperandType, rangeOf(Line.Text), quoted(Name),
               "the operand types " + llvm::join(Wanted, " or "),
               spellTypes(Types));
  return {};
}

std::unique_ptr<Machine> decaf::loadLm(StringRef Text,
                                       DiagnosticEngine &Diags) {
  LoadedProgram Program;
  Program.File = Diags.sources().position(rangeOf(Text).Start).File;
  readListing(Text, "", Diags, [&](ListingLine &Line) {
    Program.Code.resize(Line.Number);
    Program.Text.resize(Line.Number);
    Program.Code.back() = decode(Line, Diags);
    Program.Text.back() = Line.Text;
  });
  return Diags.hasErrors() ? nullptr : createMachine(std::move(Program));
}
