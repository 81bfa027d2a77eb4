// Callouts, and the statements that the runtime carries out.

#include "FunctionEmitter.h"

using namespace decaf;
using llvm::Value;

llvm::CallInst *FunctionEmitter::callRuntime(const Twine &Name,
                                             llvm::Type *Result,
                                             ArrayRef<Value *> Arguments) {
  SmallVector<llvm::Type *> Parameters;
  for (const Value *Argument : Arguments)
    Parameters.push_back(Argument->getType());
  return B.CreateCall(
      declareRuntime(Module.M, Name.str(),
                     llvm::FunctionType::get(Result, Parameters, false)),
      Arguments);
}

// Every callout is 'int f(...)' or 'long f(...)', so one name can take
// different arguments in different places. On Linux that passes integers and
// pointers just as a function with a prototype expects them.
Value *FunctionEmitter::emitCallout(const Callout &C) {
  SmallVector<Value *> Arguments;
  for (const Expr *Argument : C.Arguments)
    Arguments.push_back(Argument->Ty->isScalar() ? emitValue(*Argument)
                                                 : emitAddress(*Argument));
  locate(C.Range.Start);
  StringRef Symbol = C.Symbol->Value;
  llvm::FunctionCallee Callee = declareRuntime(
      Module.M, Symbol, llvm::FunctionType::get(Module.valueType(C.Ty), true));
  // Anything but the C library may be or call the support library.
  if (!Module.libraryFunction(C)) {
    B.CreateStore(site(C.Range.Start), Module.M.getOrInsertGlobal(
                                           "decaf_callout_site", B.getPtrTy()));
    auto *F = cast<llvm::Function>(Callee.getCallee());
    F->setMemoryEffects(F->getMemoryEffects() |
                        llvm::MemoryEffects::readOnly());
  }
  llvm::CallInst *Result = B.CreateCall(Callee, Arguments, Symbol + ".result");
  // The user may link in a function of this name that is not the library's.
  Result->addFnAttr(llvm::Attribute::NoBuiltin);
  return Result;
}

Value *FunctionEmitter::capacityOf(const Expr &Text) {
  const auto *Literal = dyn_cast<StringLiteral>(&Text);
  return B.getInt32(Literal ? Literal->Value.size() : Text.Ty->length());
}

/// The runtime passes booleans and chars as ints.
static llvm::Type *runtimeType(llvm::IRBuilder<> &B, const Type *Ty) {
  return Ty->is(Type::Float) ? B.getFloatTy() : B.getInt32Ty();
}

void FunctionEmitter::emitRead(const Read &S) {
  Value *From = B.getInt32(static_cast<uint32_t>(S.Through));
  Value *Site = site(S.Range.Start);
  for (const Expr *Target : S.Operands) {
    const Type *Ty = Target->Ty;
    Value *Address = emitAddress(*Target);
    if (Ty->isArray()) {
      callRuntime("decaf_read_text", B.getVoidTy(),
                  {From, Address, capacityOf(*Target), Site});
      continue;
    }
    Value *Input = callRuntime("decaf_read_" + Ty->spelling(),
                               runtimeType(B, Ty), {From, Site});
    Input->setName("input");
    B.CreateStore(B.CreateTruncOrBitCast(Input, Module.memoryType(Ty), "byte"),
                  Address);
  }
}

void FunctionEmitter::emitWrite(const Write &S) {
  Value *To = B.getInt32(static_cast<uint32_t>(S.Through));
  Value *Site = site(S.Range.Start);
  for (const Expr *Item : S.Operands) {
    const Type *Ty = Item->Ty;
    if (Ty->isScalar())
      callRuntime(
          "decaf_write_" + Ty->spelling(), B.getVoidTy(),
          {To,
           B.CreateZExtOrBitCast(emitValue(*Item), runtimeType(B, Ty), "conv"),
           Site});
    else
      callRuntime("decaf_write_text", B.getVoidTy(),
                  {To, emitAddress(*Item), capacityOf(*Item), Site});
  }
}

void FunctionEmitter::emitFileStmt(const FileStmt &S) {
  constexpr const char *Functions[] = {"decaf_open_input", "decaf_open_output",
                                       "decaf_close"};
  callRuntime(Functions[S.Does], B.getVoidTy(),
              {emitAddress(*S.Path), capacityOf(*S.Path), site(S.Range.Start)});
}
