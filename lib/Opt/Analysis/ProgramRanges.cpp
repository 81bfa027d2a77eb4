#include "Analysis/ProgramRanges.h"
#include "Analysis/Components.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/IRGen/Checks.h"
#include "decaf/Opt/Limits.h"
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

void ProgramRanges::addConstraints(const Facts &Known,
                                   function_ref<bool(const Use &)> Applies) {
  for (const Fact &Either : Known)
    for (const Fact &F : {Either, Either.swapped()})
      if (!isa<Constant>(F.Left) && !F.Left->hasNUsesOrMore(MostUses))
        for (const Use &U : F.Left->uses())
          if (Applies(U))
            Constraints[&U].push_back({F.Predicate, F.Right});
}

void ProgramRanges::findFacts(Function &F) {
  DominatorTree Dominators(F);
  for (Instruction &I : instructions(F)) {
    auto *Check = dyn_cast<CheckInst>(&I);
    if (isa<BranchInst>(I))
      for (BasicBlock *Next : successors(&I))
        addConstraints(factsOnEdge(*I.getParent(), *Next), [&](const Use &U) {
          return Dominators.dominates(BasicBlockEdge(I.getParent(), Next), U);
        });
    else if (isa<SelectInst>(I))
      for (unsigned Arm : {1, 2})
        addConstraints(
            factsImpliedBy({I.getOperand(0), Arm == 1}),
            [&](const Use &U) { return &U == &I.getOperandUse(Arm); });
    else if (Check && Check->kind() == CheckKind::Bounds &&
             !isa<Constant>(Check->tested()) &&
             !Check->tested()->hasNUsesOrMore(MostUses))
      for (const Use &U : Check->tested()->uses())
        if (Dominators.dominates(Check, U) &&
            Dominators.isReachableFromEntry(U))
          Constraints[&U].push_back({CmpInst::ICMP_ULT, Check->length()});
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
  if (auto Found = Constraints.find(&Operand); Found != Constraints.end())
    for (const Constraint &F : Found->second)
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

void ProgramRanges::addFlows(const Instruction &I) {
  auto PassOn = [&](const Use &From, const Value *To) {
    if (From->getType()->isIntegerTy())
      Flows[To].push_back(&From);
  };
  if (isa<StoreInst>(I) && variableOf(I))
    PassOn(I.getOperandUse(0), variableOf(I));
  else if (isa<ReturnInst>(I) && I.getNumOperands() > 0)
    PassOn(I.getOperandUse(0), I.getFunction());
  else if (const auto *Call = dyn_cast<CallInst>(&I);
           Call && isClosed(Call->getCalledFunction()))
    for (const Argument &Parameter : Call->getCalledFunction()->args())
      PassOn(Call->getArgOperandUse(Parameter.getArgNo()), &Parameter);
}

/// Whether Key is computed by evaluate(), and not from what flows into it.
static bool isComputed(const Value *Key) {
  return isa<Instruction>(Key) && !isa<AllocaInst>(Key);
}

/// Every cycle passes through such a key, where its ranges are widened.
static bool isMerge(const Value *Key) {
  return isa<PHINode>(Key) || !isComputed(Key);
}

/// Everything whose range update() reads for Key.
SmallVector<const Value *> ProgramRanges::inputsOf(const Value *Key) const {
  SmallVector<const Value *> Inputs;
  auto Add = [&](const Use &Operand) {
    Inputs.push_back(Operand);
    if (auto Found = Constraints.find(&Operand); Found != Constraints.end())
      for (const Constraint &F : Found->second)
        Inputs.push_back(F.Limit);
  };
  if (!isComputed(Key)) {
    if (auto Found = Flows.find(Key); Found != Flows.end())
      for (const Use *From : Found->second)
        Add(*From);
  } else if (const Value *Variable = variableOf(*cast<Instruction>(Key))) {
    Inputs.push_back(Variable);
  } else if (const auto *Call = dyn_cast<CallInst>(Key)) {
    if (isClosed(Call->getCalledFunction()))
      Inputs.push_back(Call->getCalledFunction());
  } else if (!isa<CmpInst>(Key)) {
    for_each(cast<Instruction>(Key)->operands(), Add);
  }
  return Inputs;
}

/// The ends of the usual types, and what the component's inputs suggest: a sum
/// that is kept modulo a constant stays below that.
ProgramRanges::Thresholds ProgramRanges::thresholdsFor(Component Keys) const {
  Thresholds Steps = {
      INT64_MIN, INT32_MIN,     -32768,        -1,        0,        127, 255,
      32767,     (1 << 22) - 1, (1 << 30) - 1, INT32_MAX, INT64_MAX};
  for (const Value *Key : Keys) {
    for (const Value *Input : inputsOf(Key)) {
      std::optional<ConstantRange> Range =
          isa<ConstantInt>(Input) ? rangeOf(Input) : contentsOf(Input);
      if (!Range || Range->isEmptySet() || Range->getSignedMax().sle(256) ||
          Steps.size() >= limits::MostThresholds)
        continue;
      int64_t High = Range->getSignedMax().getSExtValue();
      Steps.insert(isa<ConstantInt>(Input) ? High - 1 : High);
    }
  }
  return Steps;
}

/// Returns whether Key's range has grown. No thresholds mean no widening.
bool ProgramRanges::update(const Value *Key, const Thresholds &Steps) {
  ConstantRange Old = Ranges.at(Key).Range, New = Old;
  if (isComputed(Key))
    New = New.unionWith(evaluate(*cast<Instruction>(Key)), Signed);
  else if (auto Found = Flows.find(Key); Found != Flows.end())
    for (const Use *From : Found->second)
      New = New.unionWith(of(*From), Signed);
  if (Old.contains(New))
    return false;

  // An induction variable would otherwise take a sweep for each of its values.
  constexpr unsigned WideningDelay = 2;
  Cell &Known = Ranges.find(Key)->second;
  if (isMerge(Key) && !Steps.empty() && ++Known.Changes > WideningDelay) {
    unsigned Width = New.getBitWidth();
    int64_t Low = New.getSignedMin().getSExtValue(),
            High = New.getSignedMax().getSExtValue();
    if (Low < Old.getSignedMin().getSExtValue())
      Low = std::max(*std::prev(Steps.upper_bound(Low)), minIntN(Width));
    if (High > Old.getSignedMax().getSExtValue())
      High = std::min(*Steps.lower_bound(High), maxIntN(Width));
    New = ConstantRange::getNonEmpty(APInt(Width, Low, /*isSigned=*/true),
                                     APInt(Width, High, /*isSigned=*/true) + 1);
  }
  Known.Range = New;
  return true;
}

void ProgramRanges::solve(Component Keys) {
  bool IsCycle =
      Keys.size() > 1 || is_contained(inputsOf(Keys.front()), Keys.front());
  Thresholds Steps = IsCycle ? thresholdsFor(Keys) : Thresholds();
  for (unsigned Sweep = 1;; ++Sweep) {
    bool Changed = false;
    for (const Value *Key : Keys)
      Changed |= update(Key, Steps);
    if (!Changed || !IsCycle)
      return;
    // With these unknown no cycle is left, and the next sweep settles the rest.
    if (Sweep == limits::MostSweeps)
      for (const Value *Key : make_filter_range(Keys, isMerge)) {
        ConstantRange &Range = Ranges.find(Key)->second.Range;
        Range = ConstantRange::getFull(Range.getBitWidth());
      }
  }
}

ProgramRanges::ProgramRanges(Module &M) {
  // In the order of the program, so that a sweep follows the flow of values.
  std::vector<const Value *> Keys;
  auto Add = [&](const Value &Key, Type *Ty, bool IsUnknown) {
    if (Ty->isIntegerTy())
      Ranges.try_emplace(&Key,
                         ConstantRange(Ty->getIntegerBitWidth(), IsUnknown));
    if (Ranges.contains(&Key))
      Keys.push_back(&Key);
  };
  for (GlobalVariable &Global : M.globals()) {
    if (Global.hasLocalLinkage())
      track(Global, Global.getValueType(), Global.getInitializer());
    Add(Global, Global.getType(), /*IsUnknown=*/false);
  }
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    // Nothing is known of what a caller that cannot be seen passes.
    for (const Argument &Parameter : F.args())
      Add(Parameter, Parameter.getType(), !isClosed(&F) || F.hasAddressTaken());
    findFacts(F);
    for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
      for (Instruction &I : *Block) {
        if (auto *Local = dyn_cast<AllocaInst>(&I))
          track(I, Local->getAllocatedType(), nullptr);
        Add(I, I.getType(), /*IsUnknown=*/false);
        addFlows(I);
      }
    }
    Add(F, F.getReturnType(), /*IsUnknown=*/false);
  }
  forEachComponent(
      Keys, [&](const Value *Key) { return inputsOf(Key); },
      [&](Component Members) { solve(Members); });
}
