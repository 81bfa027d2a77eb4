// Tells LLVM that callouts cannot touch the program's variables, except through
// their own arguments. That holds if the whole program never gives an array to
// a function that might keep the pointer for later.

#include "Passes.h"

#include "decaf/Basic/CLibrary.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// IRGen declares callouts, and nothing else, as variadic.
static bool isCallout(const Function &F) {
  return F.isDeclaration() && F.isVarArg();
}

static bool mayKeepAnArray(const Function &Callout) {
  const CFunction *Known = findCFunction(Callout.getName());
  if (Known && Known->Does != CFunction::ReturnsPointer &&
      !isSupportFunction(Known->Name))
    return false;
  return any_of(Callout.users(), [](const User *Call) {
    return any_of(cast<CallInst>(Call)->args(), [](const Value *Argument) {
      const auto *Global =
          dyn_cast<GlobalVariable>(getUnderlyingObject(Argument));
      return Global && !Global->isConstant();
    });
  });
}

PreservedAnalyses DescribeCallouts::run(Module &M, ModuleAnalysisManager &) {
  auto Callouts = make_filter_range(M, isCallout);
  if (any_of(Callouts, mayKeepAnArray))
    return PreservedAnalyses::all();
  for (Function &Callout : Callouts) {
    MemoryEffects Effects = MemoryEffects::inaccessibleOrArgMemOnly();
    // These read the place of the call from a variable of the runtime's.
    if (isSupportFunction(Callout.getName()))
      Effects |= MemoryEffects::readOnly();
    Callout.setMemoryEffects(Effects);
  }
  return PreservedAnalyses::none();
}
