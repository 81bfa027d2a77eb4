#include "Program/LargeFunctions.h"
#include "Analysis/LoopShape.h"
#include "Precondition.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

void StaticLocals::enter(const Function &F) {
  IsRecursive = callsItself(F);
  // Only main's address is taken, for the runtime.
  IsMain = F.hasAddressTaken();
  Allowed.clear();
}

bool StaticLocals::allows(const AllocaInst &Local) {
  if (IsRecursive || !Local.isStaticAlloca())
    return false;
  if (Allowed.contains(&Local))
    return true;
  uint64_t Size = Local.getAllocationSize(Local.getDataLayout())
                      .value_or(TypeSize::getZero());
  // The frame of main is always there, so its locals take no more as globals.
  if (IsMain)
    Size = 0;
  if (Taken + Size > limits::MostStaticBytes)
    return false;
  Taken += Size;
  Allowed.insert(&Local);
  return true;
}

void StaticLocals::convert(AllocaInst &Local) {
  checkPrecondition(Allowed.erase(&Local), "a local that may be static");
  // What has been inferred of the function may say that it writes no global.
  Local.getFunction()->removeFnAttr(Attribute::Memory);
  Type *Ty = Local.getAllocatedType();
  if (Local.isArrayAllocation())
    Ty = ArrayType::get(
        Ty, cast<ConstantInt>(Local.getArraySize())->getZExtValue());
  auto *Global = new GlobalVariable(
      *Local.getModule(), Ty, /*isConstant=*/false,
      GlobalValue::InternalLinkage, Constant::getNullValue(Ty),
      Local.getFunction()->getName() + "." + Local.getName());
  Global->setAlignment(Local.getAlign());
  eraseLifetimeMarkers(Local);
  Local.replaceAllUsesWith(Global);
  Local.eraseFromParent();
}

void decaf::eraseLifetimeMarkers(AllocaInst &Local) {
  for (User *U : make_early_inc_range(Local.users()))
    if (auto *Marker = dyn_cast<LifetimeIntrinsic>(U))
      Marker->eraseFromParent();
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
