// Takes back what LLVM has concluded and we cannot keep.

#include "Passes.h"

#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

// Our passes add reads, writes and calls, so what LLVM inferred about each
// function before them may be untrue. The pipeline infers it again.
PreservedAnalyses ForgetEffects::run(Module &M, ModuleAnalysisManager &) {
  for (Function &F : M)
    if (!F.isDeclaration())
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoFree, Attribute::WillReturn,
            Attribute::MustProgress})
        F.removeFnAttr(Kind);
  // This analysis outlives any change unless it is named.
  PreservedAnalyses Nothing = PreservedAnalyses::none();
  Nothing.abandon<GlobalsAA>();
  return Nothing;
}

// An array that nothing writes has become a constant, and the executable would
// hold every zero of it.
PreservedAnalyses KeepZerosOut::run(Module &M, ModuleAnalysisManager &) {
  constexpr uint64_t Small = 64;
  for (GlobalVariable &Global : M.globals())
    if (Global.hasInitializer() && Global.getInitializer()->isNullValue() &&
        M.getDataLayout().getTypeAllocSize(Global.getValueType()) > Small)
      Global.setConstant(false);
  return PreservedAnalyses::all();
}
