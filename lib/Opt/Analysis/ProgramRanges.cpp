#include "Analysis/ProgramRanges.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/IRGen/Checks.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static constexpr auto Signed = ConstantRange::Signed;
/// Looking at more uses of one value for each test would take quadratic time.
static constexpr unsigned MostUses = 64;

static unsigned widthOf(const Value *V) {
  return V->getType()->getIntegerBitWidth();
}

void ProgramRanges::addFacts(Value *Condition, bool Holds,
                             function_ref<bool(const Use &)> Applies,
                             unsigned Depth) {
  constexpr unsigned Deepest = 3;
  Value *X = nullptr, *Y = nullptr;
  if (Depth < Deepest &&
      (Holds ? match(Condition, m_LogicalAnd(m_Value(X), m_Value(Y)))
             : match(Condition, m_LogicalOr(m_Value(X), m_Value(Y))))) {
    addFacts(X, Holds, Applies, Depth + 1);
    return addFacts(Y, Holds, Applies, Depth + 1);
  }
  auto *Compare = dyn_cast<ICmpInst>(Condition);
  if (!Compare || !Compare->getOperand(0)->getType()->isIntegerTy())
    return;
  X = Compare->getOperand(0);
  Y = Compare->getOperand(1);
  CmpInst::Predicate True =
      Holds ? Compare->getPredicate() : Compare->getInversePredicate();
  for (auto [Subject, Known] :
       {std::pair(X, Fact{True, Y}),
        {Y, Fact{CmpInst::getSwappedPredicate(True), X}}})
    if (!isa<Constant>(Subject) && !Subject->hasNUsesOrMore(MostUses))
      for (const Use &U : Subject->uses())
        if (Applies(U))
          Facts[&U].push_back(Known);
}

void ProgramRanges::findFacts(Function &F) {
  DominatorTree Dominators(F);
  for (Instruction &I : instructions(F)) {
    auto *Branch = dyn_cast<BranchInst>(&I);
    auto *Check = dyn_cast<CheckInst>(&I);
    if (Branch && Branch->isConditional() &&
        Branch->getSuccessor(0) != Branch->getSuccessor(1))
      for (unsigned Arm : {0, 1})
        addFacts(Branch->getCondition(), Arm == 0, [&](const Use &U) {
          return Dominators.dominates(
              BasicBlockEdge(I.getParent(), Branch->getSuccessor(Arm)), U);
        });
    else if (isa<SelectInst>(I))
      for (unsigned Arm : {1, 2})
        addFacts(I.getOperand(0), Arm == 1,
                 [&](const Use &U) { return &U == &I.getOperandUse(Arm); });
    else if (Check && Check->kind() == CheckKind::Bounds &&
             !isa<Constant>(Check->tested()) &&
             !Check->tested()->hasNUsesOrMore(MostUses))
      for (const Use &U : Check->tested()->uses())
        if (Dominators.dominates(Check, U) &&
            Dominators.isReachableFromEntry(U))
          Facts[&U].push_back({CmpInst::ICMP_ULT, Check->length()});

    // What is kept modulo a constant stays below it.
    constexpr size_t MostLandmarks = 48;
    if (const APInt *Modulus = nullptr;
        match(&I, m_IRem(m_Value(), m_APInt(Modulus))) &&
        Landmarks.size() < MostLandmarks && Modulus->ugt(256) &&
        Modulus->isNonNegative())
      Landmarks.insert(Modulus->getSExtValue() - 1);
  }
}

void ProgramRanges::track(Value &Variable, Type *Ty, const Constant *First) {
  while (Ty->isArrayTy())
    Ty = Ty->getArrayElementType();
  if (!Ty->isIntegerTy())
    return;
  SmallVector<const Instruction *> Accesses;
  SmallVector<const Value *> Addresses = {&Variable};
  bool IsCleared = false;
  while (!Addresses.empty()) {
    const Value *Address = Addresses.pop_back_val();
    for (const User *U : Address->users()) {
      const auto *Fill = dyn_cast<MemSetInst>(U);
      if (isa<GEPOperator>(U))
        Addresses.push_back(U);
      else if (getLoadStorePointerOperand(U) == Address &&
               getLoadStoreType(U) == Ty)
        Accesses.push_back(cast<Instruction>(U));
      else if (Fill && match(Fill->getValue(), m_Zero()))
        IsCleared = true;
      else if (!isa<LifetimeIntrinsic>(U))
        return;
    }
  }
  ConstantRange Start(APInt::getZero(Ty->getIntegerBitWidth()));
  if (const auto *Number = dyn_cast_if_present<ConstantInt>(First))
    Start = IsCleared ? Start.unionWith(Number->getValue(), Signed)
                      : Number->getValue();
  else if (const auto *List = dyn_cast_if_present<ConstantDataArray>(First))
    for (unsigned Index = 0; Index < List->getNumElements(); ++Index)
      Start = Start.unionWith(List->getElementAsAPInt(Index), Signed);
  else if (First && !First->isNullValue())
    return;
  Ranges.try_emplace(&Variable, Start);
  for (const Instruction *Access : Accesses)
    Variables[Access] = &Variable;
}

std::optional<ConstantRange>
ProgramRanges::contentsOf(const Value *Variable) const {
  auto Found = Ranges.find(Variable);
  return Found == Ranges.end() ? std::nullopt
                               : std::optional(Found->second.Range);
}

/// Whether every call of F can be seen, and F's code too.
static bool isClosed(const Function *F) { return F && F->hasLocalLinkage(); }

ConstantRange ProgramRanges::rangeOf(const Value *V) const {
  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return Number->getValue();
  if (auto Found = Ranges.find(V); Found != Ranges.end())
    return Found->second.Range;
  return ConstantRange(widthOf(V), /*isFullSet=*/isa<Constant>(V));
}

ConstantRange ProgramRanges::of(const Use &Operand) const {
  ConstantRange Range = rangeOf(Operand);
  if (auto Found = Facts.find(&Operand); Found != Facts.end())
    for (const Fact &F : Found->second)
      Range = Range.intersectWith(
          ConstantRange::makeAllowedICmpRegion(F.Predicate, rangeOf(F.Limit)),
          Signed);
  return Range;
}

ConstantRange ProgramRanges::evaluate(const Instruction &I) const {
  auto Operand = [&](unsigned Index) { return of(I.getOperandUse(Index)); };
  if (isa<PHINode, SelectInst>(I)) {
    ConstantRange Any = ConstantRange::getEmpty(widthOf(&I));
    for (unsigned Index = isa<SelectInst>(I); Index < I.getNumOperands();
         ++Index)
      Any = Any.unionWith(Operand(Index), Signed);
    return Any;
  }
  if (const auto *Arithmetic = dyn_cast<BinaryOperator>(&I))
    return Operand(0).binaryOp(Arithmetic->getOpcode(), Operand(1));
  if (isa<SExtInst, ZExtInst, TruncInst>(I))
    return Operand(0).castOp(cast<CastInst>(I).getOpcode(), widthOf(&I));
  if (const Value *Variable = variableOf(I))
    return Ranges.at(Variable).Range;
  if (const auto *Call = dyn_cast<CallInst>(&I);
      Call && isClosed(Call->getCalledFunction()))
    return contentsOf(Call->getCalledFunction())
        .value_or(ConstantRange::getEmpty(widthOf(&I)));
  return ConstantRange::getFull(widthOf(&I));
}

bool ProgramRanges::grow(const Value *Key, ConstantRange By, bool Widens) {
  Cell &Known =
      Ranges.try_emplace(Key, ConstantRange::getEmpty(By.getBitWidth()))
          .first->second;
  if (Known.Range.contains(By))
    return false;
  By = Known.Range.unionWith(By, Signed);
  // A counter would otherwise take a sweep for each of its values.
  constexpr unsigned Patience = 2;
  unsigned Width = By.getBitWidth();
  if (Widens && ++Known.Changes > Patience) {
    int64_t Low = By.getSignedMin().getSExtValue(),
            High = By.getSignedMax().getSExtValue();
    if (Low < Known.Range.getSignedMin().getSExtValue())
      Low = std::max(*std::prev(Landmarks.upper_bound(Low)), minIntN(Width));
    if (High > Known.Range.getSignedMax().getSExtValue())
      High = std::min(*Landmarks.lower_bound(High), maxIntN(Width));
    By = ConstantRange::getNonEmpty(APInt(Width, Low, /*isSigned=*/true),
                                    APInt(Width, High, /*isSigned=*/true) + 1);
  }
  Known.Range = By;
  return true;
}

bool ProgramRanges::visit(const Instruction &I) {
  auto PassOn = [&](const Use &From, const Value *To) {
    return From->getType()->isIntegerTy() &&
           grow(To, of(From), /*Widens=*/true);
  };
  bool Changed =
      I.getType()->isIntegerTy() && grow(&I, evaluate(I), isa<PHINode>(I));
  if (isa<StoreInst>(I) && variableOf(I))
    Changed |= PassOn(I.getOperandUse(0), variableOf(I));
  else if (isa<ReturnInst>(I) && I.getNumOperands() > 0)
    Changed |= PassOn(I.getOperandUse(0), I.getFunction());
  else if (const auto *Call = dyn_cast<CallInst>(&I);
           Call && isClosed(Call->getCalledFunction()))
    for (const Argument &Parameter : Call->getCalledFunction()->args())
      Changed |=
          PassOn(Call->getArgOperandUse(Parameter.getArgNo()), &Parameter);
  return Changed;
}

std::optional<ProgramRanges> ProgramRanges::find(Module &M) {
  constexpr size_t LargestProgram = 20'000, MostSweeps = 100;
  if (M.getInstructionCount() > LargestProgram ||
      any_of(M, [](const Function &F) { return F.hasOptNone(); }))
    return std::nullopt;
  ProgramRanges Result;
  Result.Landmarks = {
      INT64_MIN, INT32_MIN,     -32768,        -1,        0,        127, 255,
      32767,     (1 << 22) - 1, (1 << 30) - 1, INT32_MAX, INT64_MAX};
  for (GlobalVariable &Global : M.globals())
    if (Global.hasLocalLinkage())
      Result.track(Global, Global.getValueType(), Global.getInitializer());
  std::vector<const Instruction *> Order;
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    // Nothing is known of what a caller that cannot be seen passes.
    if (!isClosed(&F) || F.hasAddressTaken())
      for (const Argument &Parameter : F.args())
        if (Parameter.getType()->isIntegerTy())
          Result.Ranges.try_emplace(
              &Parameter, ConstantRange::getFull(widthOf(&Parameter)));
    Result.findFacts(F);
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
      for (Instruction &I : *Block) {
        if (auto *Local = dyn_cast<AllocaInst>(&I))
          Result.track(I, Local->getAllocatedType(), nullptr);
        if (I.getType()->isIntegerTy() ||
            isa<StoreInst, ReturnInst, CallInst>(I))
          Order.push_back(&I);
      }
    }
  }
  for (size_t Sweep = 0; Sweep < MostSweeps; ++Sweep) {
    bool Changed = false;
    for (const Instruction *I : Order)
      Changed |= Result.visit(*I);
    if (!Changed)
      return Result;
  }
  return std::nullopt;
}
