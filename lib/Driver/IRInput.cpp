// A .ll or .bc file in place of a program.

#include "Actions.h"

#include "decaf/Backend/IRReader.h"
#include "decaf/Backend/Process.h"
#include "decaf/Basic/Text.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/BuryPointer.h"

#include <unistd.h>

using namespace decaf;

static Origin originOfIR(const llvm::Module &M, const SourceManager &Sources) {
  Origin From = {Sources, Sources.fileNames().front()};
  for (const llvm::Function &F : M)
    if (F.isDeclaration() && !F.use_empty() && !F.getName().contains('.') &&
        !F.hasExternalWeakLinkage())
      From.Callouts.push_back(F.getName().str());
  From.ReportUndefined = [&](StringRef Name, DiagnosticEngine &Diags) {
    Diags
        .report(Diag::UndefinedCallout,
                placeOfFunction(Sources.mainText(), Name), "function",
                quoted(Name))
        .help("name the .c, .o or .a file or the -l library that defines it");
  };
  // The JIT serves what IRGen writes, and an edit may have asked for more.
  const llvm::Function *Main = M.getFunction("main");
  From.NeedsExecutable =
      (Main && !Main->arg_empty()) || !M.ifunc_empty() ||
      llvm::any_of(M.globals(), [](const llvm::GlobalVariable &V) {
        return V.isThreadLocal() || V.hasAppendingLinkage() ||
               (V.isDeclaration() && !findInProcess(V.getName()));
      });
  return From;
}

/// Valid IR can still ask for what this processor's code generator lacks.
[[noreturn]] static void giveUp(void *Data, const char *Reason, bool) {
  const auto &Call = *static_cast<const Invocation *>(Data);
  Call.showFailure(llvm::createStringError(
      "LLVM cannot compile " + quoted(Call.Input) + ": " +
      printable(StringRef(Reason).split('\n').first)));
  Call.Err.flush();
  _exit(ProgramError);
}

Outcome decaf::useIRFile(const Invocation &Call) {
  Expected<std::string> Bytes = readSourceBytes(Call.Input);
  if (!Bytes)
    return Bytes.takeError();
  llvm::ScopedFatalErrorHandler Handler(giveUp,
                                        const_cast<Invocation *>(&Call));
  SourceManager Sources;
  DiagnosticEngine Diags(Sources);
  auto Context = std::make_unique<llvm::LLVMContext>();
  std::unique_ptr<llvm::Module> M = [&] {
    PhaseTimer Timer(Call, "reading IR");
    return readIR(Call.Input, std::move(*Bytes), *Context, Sources, Diags);
  }();
  if (!M) {
    // A crash of the reader may have left it in no state to be destroyed.
    llvm::BuryPointer(std::move(Context));
    return Call.show(Diags);
  }
  const llvm::Function *Main = M->getFunction("main");
  if (Call.Does >= Action::Executable &&
      (!Main || Main->isDeclarationForLinker() || Main->hasLocalLinkage()))
    Diags.report(Diag::InvalidIR, placeOfFunction(Sources.mainText(), "main"),
                 "a program must define '@main', without 'internal'");
  if (Call.Does == Action::Check || Diags.hasErrors())
    return Call.show(Diags);
  return compileModule(Call, originOfIR(*M, Sources), *M);
}
