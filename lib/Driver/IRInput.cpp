// A .ll or .bc file in place of a program.

#include "Actions.h"

#include "decaf/Backend/IRReader.h"
#include "decaf/Basic/Text.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/BuryPointer.h"

using namespace decaf;

/// Whether V is to be treated as a callout: a symbol that M needs from C.
static bool isCallout(const llvm::GlobalValue &V) {
  bool IsIntrinsic = V.getName().starts_with("llvm.") ||
                     V.getName().starts_with("decaf.check.");
  return V.isDeclaration() && !V.use_empty() && !IsIntrinsic &&
         !V.hasExternalWeakLinkage() && !V.isThreadLocal();
}

static bool definesMain(const llvm::Module &M) {
  const llvm::Function *Main = M.getFunction("main");
  return Main && !Main->isDeclarationForLinker() && !Main->hasLocalLinkage();
}

static Origin originOfIR(const llvm::Module &M, const SourceManager &Sources) {
  Origin From = {Sources, Sources.fileNames().front()};
  for (const llvm::GlobalValue &V : M.global_values())
    if (isCallout(V))
      From.Callouts.push_back(V.getName().str());
  From.ReportUndefined = [&](StringRef Name, DiagnosticEngine &Diags) {
    Diags
        .report(Diag::UndefinedCallout, placeOfSymbol(Sources.mainText(), Name),
                M.getNamedGlobal(Name) ? "variable" : "function", quoted(Name))
        .help("name the .c, .o or .a file or the -l library that defines it");
  };
  return From;
}

Outcome decaf::useIRFile(const Invocation &Call) {
  Expected<std::string> Bytes = readSourceBytes(Call.Input);
  if (!Bytes)
    return Bytes.takeError();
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
  if (Call.Does >= Action::Executable && !definesMain(*M))
    Diags.report(Diag::InvalidIR, placeOfSymbol(Sources.mainText(), "main"),
                 "a program must define '@main', without 'internal'");
  if (Call.Does == Action::Check || Diags.hasErrors())
    return Call.show(Diags);
  return compileModule(Call, originOfIR(*M, Sources), *M);
}
