#include "decaf/Backend/IRReader.h"

#include "decaf/Basic/Text.h"
#include "decaf/IRGen/Checks.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/AsmParser/LLParser.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/CrashRecoveryContext.h"
#include "llvm/TargetParser/Host.h"
#include "llvm/TargetParser/Triple.h"

using namespace decaf;

SourceRange decaf::placeOfSymbol(StringRef Text, StringRef Name) {
  std::string Wanted = "@" + Name.str();
  for (StringRef Line : llvm::split(Text, '\n')) {
    Line = Line.ltrim();
    if (Line.starts_with("define ") || Line.starts_with("declare "))
      Line = Line.substr(Line.find('@'));
    if (StringRef Word = Line.substr(0, Line.find_first_of("( ="));
        Word == Wanted)
      return rangeOf(Word);
  }
  return rangeOf(Text.take_front(0));
}

/// What tells an instruction from others, however it is written: its name, or
/// else its text up to the parts that may be left out.
static StringRef keyOf(StringRef Instruction) {
  for (StringRef Optional : {";", ", !", ", align ", " #"})
    Instruction = Instruction.split(Optional).first;
  Instruction = Instruction.trim();
  return Instruction.starts_with("%") ? Instruction.split('=').first.rtrim()
                                      : Instruction;
}

/// LLVM keeps no places, so the instruction is looked for in the text.
static SourceRange placeOfInstruction(StringRef Text, const llvm::Function &F,
                                      StringRef Printed) {
  SourceRange Head = placeOfSymbol(Text, F.getName());
  StringRef Body = Text.substr(Head.End.getPointer() - Text.begin());
  for (StringRef Line : llvm::split(Body.split("\n}").first, '\n'))
    if (!keyOf(Line).empty() && keyOf(Line) == keyOf(Printed))
      return rangeOf(Line.trim());
  return Head;
}

static void reportInvalid(SourceRange Place, StringRef Reason,
                          DiagnosticEngine &Diags) {
  std::string Message = printable(Reason.split('\n').first.rtrim(".!"));
  if (Message.size() > 1 && llvm::isLower(Message[1]))
    Message[0] = llvm::toLower(Message[0]);
  Diags.report(Diag::InvalidIR, Place, Message);
}

/// The verifier gives a reason, and then prints the instructions to blame.
static bool verify(llvm::Module &M, StringRef Text, DiagnosticEngine &Diags) {
  std::string Report;
  llvm::raw_string_ostream OS(Report);
  bool HasBrokenDebugInfo = false;
  if (!llvm::verifyModule(M, &OS, &HasBrokenDebugInfo)) {
    // Editing easily breaks debug information, which the program can do
    // without.
    if (HasBrokenDebugInfo)
      llvm::StripDebugInfo(M);
    return true;
  }
  llvm::StripDebugInfo(M);
  for (const llvm::Function &F : M) {
    std::string Own;
    llvm::raw_string_ostream OwnStream(Own);
    if (!llvm::verifyFunction(F, &OwnStream))
      continue;
    StringRef Blamed;
    for (StringRef Line : llvm::drop_begin(llvm::split(Own, '\n'))) {
      if (Line.starts_with("  "))
        Blamed = Line;
      else if (!Blamed.empty())
        break;
    }
    reportInvalid(placeOfInstruction(Text, F, Blamed), Own, Diags);
    return false;
  }
  reportInvalid(rangeOf(Text.take_front(0)), Report, Diags);
  return false;
}

/// Refuses what LLVM allows and we cannot compile.
static void checkOwnRules(const llvm::Module &M, StringRef Text,
                          DiagnosticEngine &Diags) {
  auto PlaceOf = [&](StringRef Words) {
    size_t At = Text.find(Words);
    return rangeOf(At == StringRef::npos ? Text.take_front(0)
                                         : Text.substr(At, Words.size()));
  };
  const auto &Meant = llvm::Triple(M.getTargetTriple());
  llvm::Triple Host(llvm::sys::getProcessTriple());
  if (!Meant.str().empty() && Meant.getArch() != Host.getArch())
    return reportInvalid(PlaceOf(Meant.str()),
                         "it is for another kind of processor than " +
                             Host.getArchName().str(),
                         Diags);
  constexpr StringRef NoAssembler = "inline assembly is not supported";
  if (!M.getModuleInlineAsm().empty())
    return reportInvalid(PlaceOf("module asm"), NoAssembler, Diags);

  for (const llvm::Function &F : M) {
    std::string Why = whyNoCheck(F);
    if (F.isIntrinsic() && !F.getIntrinsicID() && !F.use_empty())
      Why = "LLVM has no intrinsic " + quoted(F.getName());
    if (!Why.empty())
      return reportInvalid(placeOfSymbol(Text, F.getName()), Why, Diags);
  }
  for (const llvm::Function &F : M) {
    for (const llvm::Instruction &I : llvm::instructions(F)) {
      const auto *Call = dyn_cast<llvm::CallBase>(&I);
      std::string Why = Call && Call->isInlineAsm() ? NoAssembler.str()
                        : isa<CheckInst>(I) ? cast<CheckInst>(I).whyMalformed()
                                            : "";
      if (Why.empty())
        continue;
      std::string Printed;
      llvm::raw_string_ostream(Printed) << I;
      return reportInvalid(placeOfInstruction(Text, F, Printed), Why, Diags);
    }
  }
}

static std::unique_ptr<llvm::Module> parseText(StringRef Name, StringRef Text,
                                               llvm::LLVMContext &Context,
                                               DiagnosticEngine &Diags) {
  llvm::SourceMgr View;
  View.AddNewSourceBuffer(llvm::MemoryBuffer::getMemBuffer(Text, Name), {});
  llvm::SMDiagnostic Problem;
  auto M = std::make_unique<llvm::Module>(printable(Name), Context);
  // Upgrading debug information would verify, and abort.
  if (!llvm::LLParser(Text, View, Problem, M.get(), nullptr, Context)
           .Run(/*UpgradeDebugInfo=*/false))
    return M;
  SourceLoc At = Problem.getLoc();
  reportInvalid(View.FindBufferContainingLoc(At) ? pointAt(At)
                                                 : rangeOf(Text.take_front(0)),
                Problem.getMessage(), Diags);
  return nullptr;
}

/// LLVM's reader trusts its input, and a damaged file can make it crash.
static Expected<std::unique_ptr<llvm::Module>>
parseBitcode(StringRef Name, StringRef Bytes, llvm::LLVMContext &Context) {
  std::optional<Expected<std::unique_ptr<llvm::Module>>> Result;
  llvm::CrashRecoveryContext::Enable();
  llvm::CrashRecoveryContext().RunSafely([&] {
    Result.emplace(llvm::parseBitcodeFile({Bytes, printable(Name)}, Context));
  });
  llvm::CrashRecoveryContext::Disable();
  if (!Result)
    return llvm::createStringError("LLVM's reader failed");
  return std::move(*Result);
}

std::unique_ptr<llvm::Module> decaf::readIR(StringRef Name, std::string Bytes,
                                            llvm::LLVMContext &Context,
                                            SourceManager &Sources,
                                            DiagnosticEngine &Diags) {
  std::unique_ptr<llvm::Module> M;
  if (Bytes.starts_with("BC\xC0\xDE")) {
    StringRef Nothing = Sources.add(Name, "", Diags);
    if (Error E = parseBitcode(Name, Bytes, Context).moveInto(M))
      reportInvalid(rangeOf(Nothing),
                    "the bitcode is damaged, or from a newer LLVM: " +
                        toString(std::move(E)),
                    Diags);
  } else {
    StringRef Text = Sources.add(Name, std::move(Bytes), Diags);
    M = parseText(Name, Text, Context, Diags);
  }
  if (M && verify(*M, Sources.mainText(), Diags))
    checkOwnRules(*M, Sources.mainText(), Diags);
  return Diags.hasErrors() ? nullptr : std::move(M);
}
