// Decodes a .tpl file, once, and refuses what the machine could not run.

#include "../Listing.h"
#include "Instruction.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace decaf;
using namespace decaf::tpl;

ArrayRef<OpcodeInfo> tpl::allOpcodes() {
  static constexpr OpcodeInfo Table[] = {
      {"ADDI", "aar"}, {"SUBI", "aar"},  {"MULTI", "aar"},    {"DIVI", "aar"},
      {"AND", "aar"},  {"OR", "aar"},    {"XOR", "aar"},      {"EQ", "aar"},
      {"NE", "aar"},   {"GT", "aar"},    {"GE", "aar"},       {"LT", "aar"},
      {"LE", "aar"},   {"UMINUS", "ar"}, {"NOT", "ar"},       {"STORE", "ar"},
      {"READI", "r"},  {"WRITEI", "a"},  {"STACKALLOC", "a"}, {"LABEL", "l"},
      {"JMP", "l"},    {"JMP0", "al"},   {"JMP1", "al"}};
  return Table;
}

namespace {

class Loader {
public:
  explicit Loader(DiagnosticEngine &Diags) : Diags(Diags) {}

  void decode(const ListingLine &Line);
  void resolveLabels();

  LoadedProgram Program;

private:
  std::optional<Operand> parseOperand(StringRef Word);
  void defineLabel(StringRef Name);

  DiagnosticEngine &Diags;
  llvm::DenseMap<int64_t, int32_t> RegisterIndices;
  /// Each label's spelling at its definition, and its position.
  llvm::StringMap<std::pair<StringRef, unsigned>> Labels;
  /// Each jump's position, and its label.
  std::vector<std::pair<size_t, StringRef>> Jumps;
};

} // namespace

// operand: integer | '$' integer | 'R' integer ('(' integer ')')?
std::optional<Operand> Loader::parseOperand(StringRef Word) {
  Operand Result;
  if (Word.consume_front("$")) {
    Result.Is = Operand::Word;
  } else if (Word.consume_front_insensitive("r")) {
    Result.Is = Word.consume_back(")") ? Operand::Indexed : Operand::Register;
    if (Result.Is == Operand::Indexed) {
      std::optional<int32_t> Offset = parseInt32(Word.split('(').second);
      if (!Offset)
        return std::nullopt;
      Result.Offset = *Offset;
      Word = Word.split('(').first;
    }
  }
  std::optional<int32_t> Number = parseInt32(Word);
  if (!Number || (Result.Is >= Operand::Register && *Number < 0))
    return std::nullopt;
  Result.Number = *Number;
  if (Result.Is >= Operand::Register) {
    auto [Entry, IsNew] =
        RegisterIndices.try_emplace(*Number, Program.Registers.size());
    if (IsNew)
      Program.Registers.push_back(*Number);
    Result.Number = Entry->second;
  }
  return Result;
}

void Loader::defineLabel(StringRef Name) {
  auto [Entry, IsNew] =
      Labels.try_emplace(Name, Name, Program.Instructions.size());
  if (!IsNew)
    Diags.report(Diag::DuplicateLabel, rangeOf(Name), quoted(Name))
        .note(rangeOf(Entry->second.first), "the first definition is here");
}

void Loader::decode(const ListingLine &Line) {
  const OpcodeInfo *Info =
      llvm::find_if(allOpcodes(), [&](const OpcodeInfo &O) {
        return O.Name.equals_insensitive(Line.Words[0]);
      });
  if (Info == allOpcodes().end())
    return reportUnknownOpcode(
        Line.Words[0],
        llvm::map_to_vector(allOpcodes(), std::mem_fn(&OpcodeInfo::Name)),
        Diags);
  if (!checkOperandCount(Line, Info->Operands.size(), Diags))
    return;

  Instruction I = {static_cast<Opcode>(Info - allOpcodes().begin())};
  // A label is a place, not something to execute.
  if (I.Op == Opcode::Label)
    return defineLabel(Line.Words[1]);
  for (auto [Index, Role, Word] :
       llvm::enumerate(Info->Operands, llvm::drop_begin(Line.Words))) {
    if (Role == 'l') {
      Jumps.emplace_back(Program.Instructions.size(), Word);
      continue;
    }
    std::optional<Operand> Parsed = parseOperand(Word);
    StringRef Problem;
    if (!Parsed)
      Problem = "expected a 32-bit integer, '$N', 'RN' or 'RN(K)'";
    else if (Role == 'r' && Parsed->Is == Operand::Literal)
      Problem = "the result, which comes last, needs a register or a word";
    else
      (Role == 'r' ? I.Result : I.Arguments[Index]) = *Parsed;
    if (!Problem.empty())
      Diags.report(Diag::MalformedOperand, rangeOf(Word), quoted(Word),
                   Problem);
  }
  Program.Instructions.push_back(I);
  Program.Lines.emplace_back(Line.Number, Line.Text);
}

void Loader::resolveLabels() {
  for (auto [Position, Name] : Jumps) {
    if (auto Found = Labels.find(Name); Found != Labels.end())
      Program.Instructions[Position].Label = Found->second.second;
    else
      Diags.report(Diag::UnknownLabel, rangeOf(Name), quoted(Name));
  }
}

std::unique_ptr<Machine> decaf::loadTPL(StringRef Text,
                                        DiagnosticEngine &Diags) {
  Loader L(Diags);
  L.Program.File = Diags.sources().position(rangeOf(Text).Start).File;
  readListing(Text, ",", Diags, [&](ListingLine &Line) { L.decode(Line); });
  L.resolveLabels();
  return Diags.hasErrors() ? nullptr : createMachine(std::move(L.Program));
}
