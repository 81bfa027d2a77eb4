// Link-time optimization of the user's C code. It links that code into the
// program's module, so that small callouts can be inlined.
//
//   x = callout("twice", y);            %x = call i32 @twice(i32 %y)
//                                 =>
//   int twice(int n) { ... }            define i32 @twice(i32 %n) { ... }
//
// The program must behave as if the two had been compiled apart. So what its
// declarations have promised about the outside is withdrawn, and each call
// either gets the type of its callee or is hidden from the optimizer.

#include "Passes.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Linker/Linker.h"

using namespace llvm;
using namespace decaf;

/// The bits of a general-purpose register that Ty takes; 0 if it goes in none.
static unsigned registerBits(Type *Ty) {
  if (Ty->isPointerTy())
    return 64;
  return Ty->isIntegerTy() ? Ty->getIntegerBitWidth() : 0;
}

/// Whether a register that holds a From also holds a To, so that converting the
/// one into the other is just what the calling convention would do.
static bool holds(Type *From, Type *To) {
  return registerBits(To) >= 32 && registerBits(From) >= registerBits(To);
}

static Value *convert(IRBuilder<> &B, Value *V, Type *To) {
  if (V->getType() == To)
    return V;
  if (V->getType()->isPointerTy())
    return B.CreatePtrToInt(V, To);
  return To->isPointerTy() ? B.CreateIntToPtr(V, To) : B.CreateTrunc(V, To);
}

/// Whether the arguments and the result of Call can be converted to and from
/// the types that Callee has.
static bool canMatchPrototype(const CallInst &Call, const Function &Callee) {
  if (Callee.isVarArg() || Call.arg_size() < Callee.arg_size() ||
      Callee.getCallingConv() != Call.getCallingConv())
    return false;
  if (!Call.use_empty() && !holds(Callee.getReturnType(), Call.getType()))
    return false;
  return all_of(Callee.args(), [&](const Argument &Parameter) {
    Type *Passed = Call.getArgOperand(Parameter.getArgNo())->getType();
    return !Parameter.hasPointeeInMemoryValueAttr() &&
           holds(Passed, Parameter.getType());
  });
}

/// Replaces Call by one with Callee's own type. A callout has no prototype, and
/// LLVM inlines only a call that matches one.
static void matchPrototype(CallInst &Call, Function &Callee) {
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

/// The C code's variables and exit handlers are about to come within sight, so
/// a call can reach more of the module than the attributes in M have said.
static void withdrawPromises(Module &M) {
  for (Function &F : M) {
    if (!F.isDeclaration()) {
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoRecurse, Attribute::NoSync})
        F.removeFnAttr(Kind);
    } else if (!F.isIntrinsic() && !F.doesNotAccessMemory()) {
      for (Attribute::AttrKind Kind :
           {Attribute::Memory, Attribute::NoCallback, Attribute::NoSync})
        F.removeFnAttr(Kind);
    }
  }
}

/// The code generator turns some intrinsics into calls of the C library, and
/// those must not find a local symbol of the same name.
static void renameLocalSymbols(Module &M) {
  // Assembly in the C code may name a symbol that is marked as used.
  SmallVector<GlobalValue *> Pinned;
  collectUsedGlobalVariables(M, Pinned, /*CompilerUsed=*/false);
  collectUsedGlobalVariables(M, Pinned, /*CompilerUsed=*/true);
  for (GlobalValue &Symbol : M.global_values())
    if (Symbol.hasLocalLinkage() && Symbol.hasName() &&
        !Symbol.getName().contains('.') && !is_contained(Pinned, &Symbol))
      Symbol.setName(Symbol.getName() + ".local");
}

/// The calls of Callee whose type is not its own.
static SmallVector<CallInst *> mismatchedCalls(Function &Callee) {
  SmallVector<CallInst *> Calls;
  for (Use &U : Callee.uses())
    if (auto *Call = dyn_cast<CallInst>(U.getUser());
        Call && Call->isCallee(&U) && !Call->getCalledFunction())
      Calls.push_back(Call);
  return Calls;
}

void decaf::joinCCode(Module &M, std::unique_ptr<Module> Code) {
  withdrawPromises(M);
  for (GlobalVariable &Global : Code->globals())
    Global.addAttribute(CVariableAttribute);
  Code->setTargetTriple(M.getTargetTriple());
  if (Linker::linkModules(M, std::move(Code)))
    report_fatal_error("cannot join the C code to the program");
  renameLocalSymbols(M);

  for (Function &F : M)
    if (!F.isDeclaration())
      for (CallInst *Call : mismatchedCalls(F))
        if (canMatchPrototype(*Call, F))
          matchPrototype(*Call, F);
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallInst>(&I))
        hideCalleeIfMismatched(*Call);
}
