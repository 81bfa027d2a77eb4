// Keeps arrays of zeros in the .bss section, which takes no room in a file.
// LLVM makes a constant of an array that nothing writes, and the executable
// would then hold every zero of it.
//
//   @a = constant [1000 x i32] zeroinitializer
//
// becomes
//
//   @a = global [1000 x i32] zeroinitializer
//
// Preconditions: none.

#include "Passes.h"

#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

PreservedAnalyses KeepZerosOut::run(Module &M, ModuleAnalysisManager &) {
  constexpr uint64_t SmallBytes = 64;
  for (GlobalVariable &Global : M.globals())
    if (Global.hasInitializer() && Global.getInitializer()->isNullValue() &&
        M.getDataLayout().getTypeAllocSize(Global.getValueType()) > SmallBytes)
      Global.setConstant(false);
  return PreservedAnalyses::all();
}
