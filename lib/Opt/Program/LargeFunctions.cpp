#include "Program/LargeFunctions.h"
#include "Precondition.h"
#include "Remarks.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

void decaf::makeStatic(AllocaInst &Local) {
  checkPrecondition(Local.isStaticAlloca(), "a local of constant size");
  Type *Ty = Local.getAllocatedType();
  if (Local.isArrayAllocation())
    Ty = ArrayType::get(
        Ty, cast<ConstantInt>(Local.getArraySize())->getZExtValue());
  auto *Global = new GlobalVariable(
      *Local.getModule(), Ty, /*isConstant=*/false,
      GlobalValue::InternalLinkage, Constant::getNullValue(Ty),
      Local.getFunction()->getName() + "." + Local.getName());
  Global->setAlignment(Local.getAlign());
  for (User *U : make_early_inc_range(Local.users()))
    if (auto *Marker = dyn_cast<LifetimeIntrinsic>(U))
      Marker->eraseFromParent();
  Local.replaceAllUsesWith(Global);
  Local.eraseFromParent();
}

DebugLoc decaf::endOf(const Function &F) {
  DebugLoc Last;
  for (const Instruction &I : instructions(F))
    if (const DebugLoc &At = I.getDebugLoc();
        At && !At.getInlinedAt() && (!Last || At.getLine() > Last.getLine()))
      Last = At;
  return Last;
}

void decaf::leaveAlone(Function &F) {
  F.addFnAttr(Attribute::OptimizeNone);
  F.addFnAttr(Attribute::NoInline);
  remark("budget", endOf(F), F,
         "the function that ends here is too large to optimize, and cannot be "
         "cut into parts");
}
