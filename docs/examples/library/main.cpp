// Counts the run-time checks in each function of a program.

#include "decaf/Frontend/Frontend.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

static bool isCheck(const llvm::Instruction &I) {
  const auto *Call = llvm::dyn_cast<llvm::CallInst>(&I);
  return Call &&
         Call->getCalledOperand()->getName().starts_with("decaf.check.");
}

int main(int Count, char **Words) {
  llvm::ExitOnError Check("count-checks: ");
  decaf::Compilation Source =
      Check(decaf::Compilation::fromFile(Count > 1 ? Words[1] : "-"));
  llvm::LLVMContext Context;
  std::unique_ptr<llvm::Module> M = Source.generateIR(Context);
  Source.printDiagnostics(llvm::errs());
  if (!M)
    return 1;
  for (const llvm::Function &F : *M)
    if (F.hasLocalLinkage())
      llvm::outs() << F.getName() << ": "
                   << llvm::count_if(llvm::instructions(F), isCheck)
                   << " checks\n";
}
