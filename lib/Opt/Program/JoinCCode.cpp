// Links the user's C code into the program, so that small callouts can be
// inlined.

#include "Passes.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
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

/// LLVM would apply what it knows of the callee's parameters to the arguments,
/// and miss that an integer among them is a pointer. Such a call must be left
/// to the calling convention, as if the callee were in another object file.
static void hideCalleeIfMismatched(CallInst &Call) {
  Value *Target = Call.getCalledOperand();
  auto *Callee = dyn_cast<Function>(Target->stripPointerCastsAndAliases());
  if (!Callee || Callee->isDeclaration() ||
      Callee->getFunctionType() == Call.getFunctionType())
    return;
  auto *Address = new GlobalVariable(
      *Call.getModule(), Target->getType(), /*isConstant=*/false,
      GlobalValue::PrivateLinkage, cast<Constant>(Target), "callee.address");
  Call.setCalledOperand(IRBuilder<>(&Call).CreateLoad(Target->getType(),
                                                      Address,
                                                      /*isVolatile=*/true));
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

  // The code generator turns some intrinsics into calls of the C library, and
  // those must not find a local symbol of the same name. Assembly in the C code
  // may name a symbol that is marked as used.
  SmallVector<GlobalValue *> Pinned;
  collectUsedGlobalVariables(M, Pinned, /*CompilerUsed=*/false);
  collectUsedGlobalVariables(M, Pinned, /*CompilerUsed=*/true);
  for (GlobalValue &Symbol : M.global_values())
    if (Symbol.hasLocalLinkage() && Symbol.hasName() &&
        !Symbol.getName().contains('.') && !is_contained(Pinned, &Symbol))
      Symbol.setName(Symbol.getName() + ".local");

  for (Function &F : M) {
    SmallVector<CallInst *> Mismatched;
    for (Use &U : F.uses())
      if (auto *Call = dyn_cast<CallInst>(U.getUser());
          Call && Call->isCallee(&U) && !Call->getCalledFunction())
        Mismatched.push_back(Call);
    if (!F.isDeclaration())
      for (CallInst *Call : Mismatched)
        matchPrototype(*Call, F);
  }
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallInst>(&I))
        hideCalleeIfMismatched(*Call);
}
