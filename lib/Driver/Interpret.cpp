// --interpret. A program with C code of its own is interpreted from inside an
// executable that holds that code (InterpreterLibrary.cpp).

#include "Actions.h"

#include "decaf/Backend/Process.h"
#include "decaf/Backend/RuntimeFiles.h"
#include "decaf/Backend/Target.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Interp/Interpreter.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace decaf;

// int main(int count, char **words) {
//   return decaf_interpret(count, words, text, size of the text, callouts);
// }
static std::string hostObject(Compilation &Source, const Target &Machine) {
  llvm::LLVMContext Context;
  llvm::Module M("host", Context);
  llvm::IRBuilder<> B(Context);
  llvm::Type *Int = B.getInt32Ty(), *Pointer = B.getPtrTy();
  auto *Main = cast<llvm::Function>(
      M.getOrInsertFunction("main", Int, Int, Pointer).getCallee());
  B.SetInsertPoint(llvm::BasicBlock::Create(Context, "", Main));
  Machine.adopt(M);
  StringRef Text = Source.diagnostics().sources().mainText();
  B.CreateRet(
      B.CreateCall(M.getOrInsertFunction("decaf_interpret", Int, Int, Pointer,
                                         Pointer, Int, Pointer),
                   {Main->getArg(0), Main->getArg(1),
                    B.CreateGlobalString(Text), B.getInt32(Text.size()),
                    pinCallouts(M, Source.program().calloutNames())}));
  return Machine.emitObject(M);
}

Outcome decaf::runInterpreter(const Invocation &Call, Compilation &Source) {
  const Program &P = Source.program();
  Origin From = originOf(Source);
  if (!needsLinker(Call, From)) {
    Call.Err.flush();
    return interpret(P, Source.diagnostics().sources(), findInProcess,
                     Call.Strict ? std::optional(promisesOf(Source.dialect()))
                                 : std::nullopt);
  }
  Expected<Target> Machine = Target::forHost("", 0);
  if (!Machine)
    return Machine.takeError();
  std::vector<std::string> Arguments = {P.File.str(),
                                        rulesOf(Source.dialect()).Flag.str(),
                                        Call.Strict ? "strict" : "plain"};
  llvm::append_range(Arguments, Call.Frontend.IncludeFolders);
  return linkAndDeliver(Call, From, linkJobFor(Call, From),
                        hostObject(Source, *Machine), InterpreterLibrary,
                        Arguments);
}
