#include "ModuleEmitter.h"
#include "FunctionEmitter.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Basic/Text.h"
#include "decaf/IRGen/IRGen.h"
#include "decaf_runtime.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/TargetParser/Host.h"

using namespace decaf;
using llvm::GlobalValue;

std::unique_ptr<llvm::Module> decaf::generateIR(const Program &P,
                                                const SourceManager &Sources,
                                                llvm::LLVMContext &Context,
                                                const IRGenOptions &Options) {
  // The name goes into a comment as it is, where a line end would escape.
  auto M = std::make_unique<llvm::Module>(printable(P.File), Context);
  M->setTargetTriple(
      tripleSince<21>(llvm::Triple(llvm::sys::getProcessTriple())));
  M->setPICLevel(llvm::PICLevel::BigPIC);
  M->setPIELevel(llvm::PIELevel::Large);
  M->getOrInsertNamedMetadata(UnoptimizedMark);
  ModuleEmitter(P, Sources, *M, Options).emitProgram();
  return M;
}

ModuleEmitter::ModuleEmitter(const Program &P, const SourceManager &Sources,
                             llvm::Module &M, const IRGenOptions &Options)
    : M(M), TheProgram(P), Sources(Sources), Options(Options),
      Context(M.getContext()) {
  llvm::Type *Pointer = llvm::PointerType::getUnqual(Context);
  llvm::Type *Int = llvm::Type::getInt32Ty(Context);
  SiteType = llvm::StructType::create(
      {Pointer, Int, Int, Pointer, Pointer, Int}, "site");
  if (Options.Debug != DebugLevel::None)
    Debug = std::make_unique<DebugInfo>(M, P.File, Sources, Options.Debug);
  for (const Callout *C : P.Callouts)
    CalloutNames.insert(C->Symbol->Value);
  if (llvm::any_of(P.Callouts, [&](auto *C) { return mayKeepAnArray(*C); }))
    M.addModuleFlag(llvm::Module::Max, SharesArraysFlag, 1);
  if (!Options.TrustsCLibrary && !P.Callouts.empty())
    M.addModuleFlag(llvm::Module::Max, OwnCCodeFlag, 1);
}

const CFunction *ModuleEmitter::libraryFunction(const Callout &C) const {
  StringRef Name = C.Symbol->Value;
  return Options.TrustsCLibrary && !isSupportFunction(Name)
             ? findCFunction(Name)
             : nullptr;
}

bool ModuleEmitter::mayKeepAnArray(const Callout &C) const {
  const CFunction *Known = libraryFunction(C);
  if (Known && Known->Does != CFunction::ReturnsPointer &&
      Known->Does != CFunction::ReturnsTwice)
    return false;
  return llvm::any_of(C.Arguments, [](const Expr *Argument) {
    return Argument->Ty->isArray();
  });
}

void ModuleEmitter::emitProgram() {
  emitGlobals();
  for (const FunctionDecl *F : TheProgram.Functions)
    Functions[F] = declareFunction(*F);
  for (const FunctionDecl *F : TheProgram.Functions)
    FunctionEmitter(*this, *F).emit();
  emitEntryPoint();
  if (Debug)
    Debug->finish();
}

llvm::Type *ModuleEmitter::valueType(const Type *Ty) const {
  switch (Ty->kind()) {
  case Type::Void:
    return llvm::Type::getVoidTy(Context);
  case Type::Bool:
    return llvm::Type::getInt1Ty(Context);
  case Type::Char:
  case Type::Int:
  case Type::UInt:
  case Type::Long:
    return llvm::Type::getIntNTy(Context, 8 * Ty->size());
  case Type::Float:
    return llvm::Type::getFloatTy(Context);
  default:
    llvm_unreachable("only a scalar is a value");
  }
}

llvm::Type *ModuleEmitter::memoryType(const Type *Ty) const {
  if (Ty->isArray())
    return llvm::ArrayType::get(memoryType(Ty->element()), Ty->length());
  return Ty->is(Type::Bool) ? llvm::Type::getIntNTy(Context, 8 * Ty->size())
                            : valueType(Ty);
}

llvm::Constant *ModuleEmitter::initialValue(const VarDecl &Var) const {
  llvm::Type *Ty = memoryType(Var.Ty);
  if (Var.Initializer.empty())
    return llvm::Constant::getNullValue(Ty);
  auto *Array = dyn_cast<llvm::ArrayType>(Ty);
  SmallVector<llvm::Constant *> Values;
  for (const Expr *Literal : Var.Initializer)
    Values.push_back(
        llvm::ConstantInt::getSigned(Array ? Array->getElementType() : Ty,
                                     cast<IntLiteral>(Literal)->Value));
  return Array ? llvm::ConstantArray::get(Array, Values) : Values.front();
}

/// A declaration keeps its own name, unless the module may need that name for
/// something of C's: a callout, the runtime, or a call that LLVM makes up.
std::string ModuleEmitter::symbolFor(const Decl &D) const {
  static const llvm::TargetLibraryInfoImpl Library{
      llvm::Triple(M.getTargetTriple())};
  StringRef Name = D.Id.Text;
  llvm::LibFunc Ignored{};
  bool IsTaken = Name == "main" || Name == "stdout" ||
                 Name.starts_with("decaf_") || Name.starts_with("_") ||
                 CalloutNames.contains(Name) ||
                 Library.getLibFunc(Name, Ignored);
  return (Name + (IsTaken ? ".decaf" : "")).str();
}

void ModuleEmitter::emitGlobals() {
  // Code reaches ordinary data by 32-bit offsets, so only so much of it fits.
  constexpr uint64_t NearBytes = uint64_t{1} << 30;
  uint64_t Total = 0;
  for (const VarDecl *Var : TheProgram.Globals) {
    llvm::Type *Ty = memoryType(Var->Ty);
    auto *Global = new llvm::GlobalVariable(
        M, Ty, /*isConstant=*/false, GlobalValue::InternalLinkage,
        initialValue(*Var), symbolFor(*Var));
    if (Var->Ty->isArray() && Total + Var->Ty->size() > NearBytes)
      Global->setCodeModel(llvm::CodeModel::Large);
    else
      Total += Var->Ty->size();
    if (Debug)
      Debug->describeGlobal(*Var, *Global);
    Globals.push_back(Global);
  }
}

llvm::Function *ModuleEmitter::declareFunction(const FunctionDecl &F) {
  llvm::Type *Result = valueType(F.Result);
  if (F.MayOmitResult)
    Result = llvm::StructType::get(Result, llvm::Type::getInt1Ty(Context));
  SmallVector<llvm::Type *> Parameters;
  for (const VarDecl *Parameter : F.Parameters)
    Parameters.push_back(valueType(Parameter->Ty));

  llvm::Function *Code =
      llvm::Function::Create(llvm::FunctionType::get(Result, Parameters, false),
                             GlobalValue::InternalLinkage, symbolFor(F), M);
  Code->setDoesNotThrow();
  // A large frame must touch the guard page rather than step over it.
  Code->addFnAttr("probe-stack", "inline-asm");
  // Runaway recursion must overflow the stack, not become an endless loop.
  Code->addFnAttr("disable-tail-calls", "true");
  // If it were inlined, the caller would need its large frame even on paths
  // that never make the call.
  constexpr uint64_t LargeFrame = 16 << 10;
  if (F.frameSize() > LargeFrame)
    Code->addFnAttr(llvm::Attribute::NoInline);
  return Code;
}

// int main() { return decaf_run(the program's main, file name, course mode); }
void ModuleEmitter::emitEntryPoint() {
  llvm::IRBuilder<> B(Context);
  llvm::Function *Entry =
      llvm::Function::Create(llvm::FunctionType::get(B.getInt32Ty(), false),
                             GlobalValue::ExternalLinkage, "main", M);
  Entry->setDoesNotThrow();
  B.SetInsertPoint(llvm::BasicBlock::Create(Context, "entry", Entry));
  if (Debug) {
    Debug->beginEntryPoint(*TheProgram.Main, *Entry);
    B.SetCurrentDebugLocation(Debug->locationOf(TheProgram.Main->Id.loc()));
  }
  if (TheProgram.NoResultStatus != DECAF_NO_RESULT)
    B.CreateStore(
        B.getInt32(TheProgram.NoResultStatus),
        M.getOrInsertGlobal("decaf_no_result_status", B.getInt32Ty()));
  llvm::FunctionCallee Run = M.getOrInsertFunction(
      "decaf_run", B.getInt32Ty(), B.getPtrTy(), B.getPtrTy(), B.getInt32Ty());
  B.CreateRet(
      B.CreateCall(Run,
                   {function(*TheProgram.Main), string(TheProgram.File, "file"),
                    B.getInt32(Options.CourseErrors)},
                   "status"));
}

llvm::Constant *ModuleEmitter::addConstant(llvm::Constant *Value,
                                           const Twine &Name,
                                           llvm::Align Alignment) {
  // The dot keeps it apart from every name of the program's or of C's.
  auto *Global =
      new llvm::GlobalVariable(M, Value->getType(), /*isConstant=*/true,
                               GlobalValue::PrivateLinkage, Value, "." + Name);
  Global->setUnnamedAddr(GlobalValue::UnnamedAddr::Global);
  Global->setAlignment(Alignment);
  return Global;
}

llvm::Constant *ModuleEmitter::string(StringRef Text, const Twine &Name) {
  llvm::Constant *&Known = Strings[Text];
  if (!Known)
    Known = addConstant(llvm::ConstantDataArray::getString(Context, Text), Name,
                        llvm::Align(1));
  return Known;
}

llvm::Constant *ModuleEmitter::site(SourceLoc Loc, const FunctionDecl &In,
                                    StringRef Subject, bool IndexIsUnsigned) {
  auto Int = [&](unsigned Value) {
    return llvm::ConstantInt::get(llvm::Type::getInt32Ty(Context), Value);
  };
  auto Name = [&](StringRef Text) {
    return Text.empty() ? llvm::Constant::getNullValue(
                              llvm::PointerType::getUnqual(Context))
                        : string(Text, "name." + Text);
  };
  Position At = Sources.position(Loc);
  llvm::Constant *Fields = llvm::ConstantStruct::get(
      SiteType, {string(At.File, "file"), Int(At.Line), Int(At.Column),
                 Name(In.Id.Text), Name(Subject), Int(IndexIsUnsigned)});
  llvm::Constant *&Known = Sites[Fields];
  if (!Known)
    Known =
        addConstant(Fields, "site." + Twine(At.Line) + "." + Twine(At.Column),
                    llvm::Align(8));
  return Known;
}
