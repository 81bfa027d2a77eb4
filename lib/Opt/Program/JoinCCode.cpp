// Links the user's C code into the program, so that small callouts can be
// inlined.

#include "Passes.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Linker/Linker.h"

using namespace llvm;
using namespace decaf;

/// Whether a register that holds From also holds a To.
static bool holds(Type *From, Type *To) {
  auto Bits = [](Type *Ty) {
    return Ty->isPointerTy()   ? 64
           : Ty->isIntegerTy() ? Ty->getIntegerBitWidth()
                               : 0;
  };
  return Bits(To) >= 32 && Bits(From) >= Bits(To);
}

static Value *convert(IRBuilder<> &B, Value *V, Type *To) {
  if (V->getType() == To)
    return V;
  if (V->getType()->isPointerTy())
    return B.CreatePtrToInt(V, To);
  return To->isPointerTy() ? B.CreateIntToPtr(V, To) : B.CreateTrunc(V, To);
}

/// A callout has no prototype, and LLVM inlines only a call that matches one.
static void matchPrototype(CallInst &Call, Function &Callee) {
  if (Callee.isVarArg() || Call.arg_size() < Callee.arg_size() ||
      Callee.getCallingConv() != Call.getCallingConv() ||
      (!Call.use_empty() && !holds(Callee.getReturnType(), Call.getType())) ||
      any_of(Callee.args(), [&](const Argument &Parameter) {
        return Parameter.hasPointeeInMemoryValueAttr() ||
               !holds(Call.getArgOperand(Parameter.getArgNo())->getType(),
                      Parameter.getType());
      }))
    return;
  IRBuilder<> B(&Call);
  SmallVector<Value *> Arguments;
  for (const Argument &Parameter : Callee.args())
    Arguments.push_back(convert(B, Call.getArgOperand(Parameter.getArgNo()),
                                Parameter.getType()));
  CallInst *Direct = B.CreateCall(&Callee, Arguments);
  Direct->addFnAttr(Attribute::NoBuiltin);
  if (!Call.use_empty())
    Call.replaceAllUsesWith(convert(B, Direct, Call.getType()));
  Call.eraseFromParent();
}

void decaf::joinCCode(Module &M, std::unique_ptr<Module> Code) {
  // The C code's variables and exit handlers are now within sight, so what is
  // outside can reach more of the module than its declarations have said.
  for (Function &F : M) {
    if (F.isDeclaration() && !F.isIntrinsic() && !F.doesNotAccessMemory())
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoCallback, Attribute::NoSync})
        F.removeFnAttr(Kind);
    else if (!F.isDeclaration())
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoRecurse, Attribute::NoSync})
        F.removeFnAttr(Kind);
  }
  for (GlobalVariable &Global : Code->globals())
    Global.addAttribute(CVariableAttribute);
  Code->setTargetTriple(M.getTargetTriple());
  if (Linker::linkModules(M, std::move(Code)))
    report_fatal_error("cannot join the C code to the program");

  for (Function &F : M)
    for (User *U : to_vector(F.users()))
      if (auto *Call = dyn_cast<CallInst>(U); Call && !F.isDeclaration() &&
                                              Call->getCalledOperand() == &F &&
                                              !Call->getCalledFunction())
        matchPrototype(*Call, F);
}
