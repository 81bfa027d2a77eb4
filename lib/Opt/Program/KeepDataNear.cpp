// Chooses the code model of each global. In the small code model, code reaches
// data by 32-bit offsets, so there is room for less than 2 GiB of it. IRGen
// gives half of that to the program's globals. Our passes add arrays of their
// own, more in a larger program, and this moves those that do not fit to the
// large code model, which uses 64-bit addresses.
//
//   @a = global 1 GiB          @a = global 1 GiB
//   @b = global 1 GiB    =>    @b = global 1 GiB, code_model "large"
//
// The System V ABI for x86-64 describes the code models.
//
// Preconditions: none. It must follow each pass that adds an array.

#include "Passes.h"

#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

PreservedAnalyses KeepDataNear::run(Module &M, ModuleAnalysisManager &) {
  // The rest is for code, for the runtime and for the user's C.
  constexpr uint64_t NearBytes = uint64_t{3} << 29, Small = 4096;
  uint64_t Total = 0;
  for (GlobalVariable &Global : M.globals()) {
    if (!Global.hasInitializer() || Global.getCodeModel())
      continue;
    uint64_t Size = M.getDataLayout().getTypeAllocSize(Global.getValueType());
    if (Total + Size > NearBytes && Size > Small && Global.hasLocalLinkage())
      Global.setCodeModel(CodeModel::Large);
    else
      Total += Size;
  }
  return PreservedAnalyses::all();
}
