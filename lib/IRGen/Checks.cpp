#include "decaf/IRGen/Checks.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace decaf;
using namespace llvm;

static constexpr StringRef CheckPrefix = "decaf.check.";
static constexpr StringRef KindNames[] = {"bounds", "divisor", "result"};

static StringRef nameOf(CheckKind Kind) {
  return KindNames[static_cast<size_t>(Kind)];
}

FunctionCallee decaf::declareRuntime(Module &M, StringRef Name,
                                     FunctionType *Signature) {
  if (Function *Known = M.getFunction(Name))
    return {Signature, Known};
  Function *F = Function::Create(Signature, Function::ExternalLinkage, Name, M);
  F->setDoesNotThrow();
  F->addFnAttr(Attribute::NoCallback);
  F->setNoSync();
  if (!M.getModuleFlag(SharesArraysFlag))
    F->setOnlyAccessesInaccessibleMemOrArgMem();
  return F;
}

/// A failure runs the exit handlers, and nothing of the program's after them.
/// The site is a constant, so reading it is no effect.
static MemoryEffects effectsOfCheck(const Module &M) {
  return MemoryEffects::inaccessibleMemOnly() |
         (M.getModuleFlag(SharesArraysFlag) ? MemoryEffects::readOnly()
                                            : MemoryEffects::none());
}

/// The type of a function that takes some ints and then a site.
static FunctionType *siteSignature(LLVMContext &Context, unsigned Ints) {
  SmallVector<Type *, 3> Parameters(Ints, Type::getInt32Ty(Context));
  Parameters.push_back(PointerType::getUnqual(Context));
  return FunctionType::get(Type::getVoidTy(Context), Parameters, false);
}

FunctionCallee decaf::declareCheck(Module &M, CheckKind Kind) {
  FunctionCallee Check = declareRuntime(
      M, (CheckPrefix + nameOf(Kind)).str(),
      siteSignature(M.getContext(), Kind == CheckKind::Bounds ? 2 : 1));
  auto *F = cast<Function>(Check.getCallee());
  F->setMemoryEffects(effectsOfCheck(M));
  // Two checks merged into one would hide from our passes which is which.
  F->addFnAttr(Attribute::NoMerge);
  return Check;
}

std::string decaf::failureName(CheckKind Kind) {
  return ("decaf_fail_" + nameOf(Kind)).str();
}

FunctionCallee decaf::declareFailure(Module &M, CheckKind Kind) {
  FunctionCallee Fail = declareRuntime(
      M, failureName(Kind),
      siteSignature(M.getContext(), Kind == CheckKind::Bounds ? 2 : 0));
  auto *F = cast<Function>(Fail.getCallee());
  F->setMemoryEffects(effectsOfCheck(M));
  F->setDoesNotReturn();
  F->addFnAttr(Attribute::Cold);
  return Fail;
}

bool CheckInst::classof(const Value *V) {
  const auto *Call = dyn_cast<CallInst>(V);
  return Call && Call->getCalledOperand()->getName().starts_with(CheckPrefix);
}

CheckKind CheckInst::kind() const {
  StringRef Name = getCalledOperand()->getName().drop_front(CheckPrefix.size());
  return static_cast<CheckKind>(llvm::find(KindNames, Name) - KindNames);
}

static StringRef readString(const Constant *Pointer) {
  const auto *Text = dyn_cast<GlobalVariable>(Pointer);
  const auto *Bytes =
      Text ? dyn_cast<ConstantDataArray>(Text->getInitializer()) : nullptr;
  return Bytes ? Bytes->getAsString().drop_back() : "";
}

std::optional<SiteInfo> decaf::readSite(const Value &Site) {
  const auto *Global = dyn_cast<GlobalVariable>(&Site);
  const auto *Fields = Global && Global->hasInitializer()
                           ? dyn_cast<ConstantStruct>(Global->getInitializer())
                           : nullptr;
  if (!Fields)
    return std::nullopt;
  auto ReadInt = [&](unsigned I) -> unsigned {
    return cast<ConstantInt>(Fields->getOperand(I))->getZExtValue();
  };
  return SiteInfo{readString(Fields->getOperand(0)), ReadInt(1), ReadInt(2),
                  readString(Fields->getOperand(4))};
}
