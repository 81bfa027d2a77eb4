// Invalidation of inferred function attributes. Our passes add reads, writes
// and calls, so what LLVM has inferred about a function before them may be
// untrue. This drops it, and the pipeline then infers it again.
//
//   define i32 @f() memory(none) willreturn    =>    define i32 @f()
//
// Preconditions: none.

#include "Passes.h"

#include "llvm/Analysis/GlobalsModRef.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

PreservedAnalyses ForgetEffects::run(Module &M, ModuleAnalysisManager &) {
  for (Function &F : M)
    if (!F.isDeclaration())
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoFree, Attribute::WillReturn,
            Attribute::MustProgress})
        F.removeFnAttr(Kind);
  // The mod/ref analysis of globals outlives any change unless it is named.
  PreservedAnalyses Nothing = PreservedAnalyses::none();
  Nothing.abandon<GlobalsAA>();
  return Nothing;
}
