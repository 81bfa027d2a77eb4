#include "Assembler.h"

#include "decaf/Basic/Text.h"
#include "llvm/Support/Format.h"

#include <bit>
#include <charconv>
#include <map>

using namespace decaf;
using namespace decaf::lm;

char lm::letterOf(Type::Kind Ty) { return Type::get(Ty)->spelling().front(); }

std::string lm::operand(StringRef Mode, Type::Kind Ty, int64_t Number) {
  return (Mode + "_" + Twine(letterOf(Ty)) + "_" + Twine(Number)).str();
}

std::string lm::immediate(ir::Value Constant) {
  if (Constant.Ty == Type::Bool)
    return Constant.Bits ? "im_b_true" : "im_b_false";
  if (Constant.Ty != Type::Float)
    return operand("im", Constant.Ty, Constant.Bits);
  // Digits and a point, the one form that the course's machine is known to
  // take.
  char Buffer[64];
  std::string Digits(Buffer, std::to_chars(Buffer, std::end(Buffer),
                                           std::bit_cast<float>(Constant.Bits),
                                           std::chars_format::fixed)
                                 .ptr);
  return "im_f_" + Digits + (StringRef(Digits).contains('.') ? "" : ".0");
}

Assembler::Label Assembler::newLabel() {
  Positions.push_back(0);
  return Positions.size() - 1;
}

void Assembler::emit(const Twine &Text, const DecafSite *Origin) {
  Lines.push_back({Text.str(), std::nullopt});
  if (Origin)
    Origins[Lines.size()] = Origin;
}

void Assembler::emitTo(const Twine &Text, Label Target) {
  Lines.push_back({Text.str(), Target});
}

Assembler::Label Assembler::failure(const ir::Failure &F, StringRef Index) {
  // The two ends of a bounds check share their stub.
  if (Stubs.empty() || Stubs.back().Fails.Site != F.Site ||
      Stubs.back().Fails.Length != F.Length || Stubs.back().Index != Index)
    Stubs.push_back({newLabel(), F, Index.str()});
  return Stubs.back().Start;
}

// In a message template, these stand for the cells that a stub fills in.
// printable() keeps them out of the rest of the text.
static constexpr char IndexMark = '\1', LineMark = '\2', ColumnMark = '\3';

/// The line that the runtime would print for F.
static std::string messageTemplate(const ir::Failure &F, StringRef File) {
  if (!F.Site)
    return printable(File) + ": runtime error: " DECAF_STACK_MESSAGE "\n";
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  OS << printable(F.Site->File) << ':' << LineMark << ':' << ColumnMark
     << ": runtime error: ";
  if (F.Status == DECAF_OUT_OF_BOUNDS)
    OS << llvm::format(DECAF_BOUNDS_MESSAGE, std::string(1, IndexMark).c_str(),
                       F.Site->Subject, F.Length, F.Length == 1 ? "" : "s");
  else if (F.Status == DECAF_NO_RESULT)
    OS << llvm::format(DECAF_RESULT_MESSAGE, F.Site->Subject);
  else
    OS << DECAF_DIVISION_MESSAGE;
  OS << " in '" << F.Site->Function << "'\n";
  return Text;
}

void Assembler::emitReport(StringRef Template, int Status) {
  for (unsigned char C : Template.bytes()) {
    if (C == IndexMark)
      emit("wi " + operand("gd", Type::Int, cell::Index));
    else if (C == LineMark)
      emit("wi " + operand("gd", Type::Int, cell::Line));
    else if (C == ColumnMark)
      emit("wi " + operand("gd", Type::Int, cell::Column));
    else
      emit("wc " + operand("im", Type::Char, C));
  }
  emit("jmp " + operand("im", Type::Int, Status - 256));
}

// A message takes a line for each character, so checks that differ only in
// their numbers share one, and each has a short stub that sets the numbers.
MachineCode Assembler::finish(StringRef File, Label Halt) {
  auto Set = [&](int32_t Cell, const std::string &Value) {
    emit(":= " + operand("gd", Type::Int, Cell) + " " + Value);
  };
  std::map<std::pair<std::string, int>, Label> Reports;
  for (const Stub &S : Stubs) {
    place(S.Start);
    if (S.Fails.Status == DECAF_OUT_OF_BOUNDS)
      Set(cell::Index, S.Index);
    if (const DecafSite *Site = S.Fails.Site) {
      Set(cell::Line, operand("im", Type::Int, Site->Line));
      Set(cell::Column, operand("im", Type::Int, Site->Column));
    }
    auto [Report, IsNew] =
        Reports.try_emplace({messageTemplate(S.Fails, File), S.Fails.Status});
    if (IsNew)
      Report->second = newLabel();
    emitTo("jmp", Report->second);
  }
  for (const auto &[Message, Start] : Reports) {
    place(Start);
    emitReport(Message.first, Message.second);
  }
  place(Halt);

  MachineCode Code = {"", std::move(Origins)};
  llvm::raw_string_ostream OS(Code.Text);
  for (const Line &L : Lines) {
    OS << L.Text;
    if (L.Target)
      OS << " im_i_" << Positions[*L.Target];
    OS << '\n';
  }
  return Code;
}
