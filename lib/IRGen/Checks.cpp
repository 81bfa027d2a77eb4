#include "decaf/IRGen/Checks.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace decaf;
using namespace llvm;

static constexpr StringRef CheckPrefix = "decaf.check.";
static constexpr StringRef KindNames[] = {"bounds", "divisor", "result"};

static constexpr StringRef FailurePrefix = "decaf_fail_";

static std::string nameOf(StringRef Prefix, CheckKind Kind, bool IsWide) {
  return (Prefix + KindNames[static_cast<size_t>(Kind)] + (IsWide ? "64" : ""))
      .str();
}

static std::optional<CheckKind> kindNamed(StringRef Name, StringRef Prefix) {
  Name.consume_back("64");
  const StringRef *Found = llvm::find(KindNames, Name.substr(Prefix.size()));
  if (!Name.starts_with(Prefix) || Found == std::end(KindNames))
    return std::nullopt;
  return static_cast<CheckKind>(Found - KindNames);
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
static FunctionType *siteSignature(Type *Int, unsigned Ints) {
  LLVMContext &Context = Int->getContext();
  SmallVector<Type *, 3> Parameters(Ints, Int);
  Parameters.push_back(PointerType::getUnqual(Context));
  return FunctionType::get(Type::getVoidTy(Context), Parameters, false);
}

FunctionCallee decaf::declareCheck(Module &M, CheckKind Kind, Type *Tested) {
  FunctionCallee Check =
      declareRuntime(M, nameOf(CheckPrefix, Kind, Tested->isIntegerTy(64)),
                     siteSignature(Tested, Kind == CheckKind::Bounds ? 2 : 1));
  auto *F = cast<Function>(Check.getCallee());
  F->setMemoryEffects(effectsOfCheck(M));
  // Two checks merged into one would hide from our passes which is which.
  F->addFnAttr(Attribute::NoMerge);
  return Check;
}

std::optional<CheckKind> decaf::failureReportedBy(const Function &F) {
  return kindNamed(F.getName(), FailurePrefix);
}

FunctionCallee decaf::declareFailure(Module &M, CheckKind Kind, Type *Tested) {
  FunctionCallee Fail = declareRuntime(
      M,
      nameOf(FailurePrefix, Kind,
             Kind == CheckKind::Bounds && Tested->isIntegerTy(64)),
      siteSignature(Tested, Kind == CheckKind::Bounds ? 2 : 0));
  auto *F = cast<Function>(Fail.getCallee());
  F->setMemoryEffects(effectsOfCheck(M));
  F->setDoesNotReturn();
  F->addFnAttr(Attribute::Cold);
  return Fail;
}

std::string decaf::whyNoCheck(const Function &F) {
  if (!F.getName().starts_with(CheckPrefix))
    return "";
  std::optional<CheckKind> Kind = kindNamed(F.getName(), CheckPrefix);
  if (!Kind || !F.isDeclaration())
    return "a name that starts with 'decaf.check.' must declare a check";
  FunctionType *Right = siteSignature(
      Type::getIntNTy(F.getContext(), F.getName().ends_with("64") ? 64 : 32),
      Kind == CheckKind::Bounds ? 2 : 1);
  std::string Why;
  if (F.getFunctionType() != Right)
    raw_string_ostream(Why) << "this check has the type " << *Right;
  else if (!all_of(F.uses(), [](const Use &U) {
             return isa<CallInst>(U.getUser()) &&
                    cast<CallInst>(U.getUser())->isCallee(&U);
           }))
    Why = "a check can only be called";
  return Why;
}

std::string CheckInst::whyMalformed() const {
  if (!getCalledFunction())
    return "the call does not fit the check's declaration";
  if (kind() != CheckKind::Bounds)
    return "";
  const auto *Length = dyn_cast<ConstantInt>(length());
  return Length && Length->getValue().isStrictlyPositive()
             ? ""
             : "the length in a bounds check must be a constant above zero";
}

bool CheckInst::classof(const Value *V) {
  const auto *Call = dyn_cast<CallInst>(V);
  return Call && Call->getCalledOperand()->getName().starts_with(CheckPrefix);
}

CheckKind CheckInst::kind() const {
  return *kindNamed(getCalledOperand()->getName(), CheckPrefix);
}

ConstantRange CheckInst::allowed() const {
  APInt Zero(tested()->getType()->getIntegerBitWidth(), 0);
  if (kind() == CheckKind::Bounds)
    return {Zero, cast<ConstantInt>(length())->getValue()};
  return ConstantRange(Zero).inverse();
}

static StringRef readString(const Constant *Pointer) {
  const auto *Text = dyn_cast<GlobalVariable>(Pointer);
  const auto *Bytes = Text && Text->hasInitializer()
                          ? dyn_cast<ConstantDataArray>(Text->getInitializer())
                          : nullptr;
  return Bytes && Bytes->isCString() ? Bytes->getAsString().drop_back() : "";
}

std::optional<SiteInfo> decaf::readSite(const Value &Site) {
  const auto *Global = dyn_cast<GlobalVariable>(&Site);
  const auto *Fields = Global && Global->hasInitializer()
                           ? dyn_cast<ConstantStruct>(Global->getInitializer())
                           : nullptr;
  if (!Fields || Fields->getNumOperands() < 5)
    return std::nullopt;
  auto ReadInt = [&](unsigned I) -> unsigned {
    const auto *Number = dyn_cast<ConstantInt>(Fields->getOperand(I));
    return Number ? Number->getLimitedValue() : 0;
  };
  return SiteInfo{readString(Fields->getOperand(0)), ReadInt(1), ReadInt(2),
                  readString(Fields->getOperand(4))};
}
