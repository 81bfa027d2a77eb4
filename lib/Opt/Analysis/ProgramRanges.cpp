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

/// A ConstantRange may wrap around, so a union or an intersection can have two
/// smallest answers. This picks the one that is an interval of signed numbers.
static constexpr auto Signed = ConstantRange::Signed;

static unsigned widthOf(const Value *V) {
  return V->getType()->getIntegerBitWidth();
}

/// Whether F's code is in the module, and no other module can name it.
static bool isInternal(const Function *F) { return F && F->hasLocalLinkage(); }

/// Whether Node's equation is an operation, and not a join of its Flows.
static bool isOperation(const Value *Node) {
  return isa<Instruction>(Node) && !isa<AllocaInst>(Node);
}

/// In SSA form, operations can form a cycle only through a phi. So every cycle
/// of the graph passes through such a node.
static bool isWideningPoint(const Value *Node) {
  return isa<PHINode>(Node) || !isOperation(Node);
}

// Building the graph.

namespace {
/// All that the program does with a variable.
struct VariableUses {
  SmallVector<const Instruction *> LoadsAndStores;
  /// Whether a memset fills it with zeros.
  bool IsCleared = false;
};
} // namespace

/// Escape analysis: follows the addresses that are derived from Variable. Fails
/// if one is used for anything but to access an Element or to clear memory.
static std::optional<VariableUses> findUses(const Value &Variable,
                                            Type *Element) {
  VariableUses Uses;
  SmallVector<const Value *> Addresses = {&Variable};
  while (!Addresses.empty()) {
    const Value *Address = Addresses.pop_back_val();
    for (const User *U : Address->users()) {
      const auto *Fill = dyn_cast<MemSetInst>(U);
      if (isa<GEPOperator>(U))
        Addresses.push_back(U);
      else if (getLoadStorePointerOperand(U) == Address &&
               getLoadStoreType(U) == Element)
        Uses.LoadsAndStores.push_back(cast<Instruction>(U));
      else if (Fill && match(Fill->getValue(), m_Zero()))
        Uses.IsCleared = true;
      else if (!isa<LifetimeIntrinsic>(U))
        return std::nullopt;
    }
  }
  return Uses;
}

/// What a variable can hold apart from what is stored in it. Initializer is
/// null for a local. Fails for a kind of initializer that is not understood.
static std::optional<ConstantRange>
initialRange(const Constant *Initializer, unsigned Width, bool IsCleared) {
  ConstantRange Zero(APInt::getZero(Width));
  if (!Initializer || Initializer->isNullValue())
    return Zero;
  if (const auto *Number = dyn_cast<ConstantInt>(Initializer))
    return IsCleared ? Zero.unionWith(Number->getValue(), Signed)
                     : ConstantRange(Number->getValue());
  const auto *List = dyn_cast<ConstantDataArray>(Initializer);
  if (!List)
    return std::nullopt;
  ConstantRange Range = Zero;
  for (unsigned Index = 0; Index < List->getNumElements(); ++Index)
    Range = Range.unionWith(List->getElementAsAPInt(Index), Signed);
  return Range;
}

void ProgramRanges::addNode(const Value &Node, const ConstantRange &Start) {
  Nodes.push_back(&Node);
  States.try_emplace(&Node, Start);
}

/// Makes a node of Variable, if it holds integers and all its uses are known.
void ProgramRanges::addVariable(const Value &Variable, Type *Ty,
                                const Constant *Initializer) {
  while (Ty->isArrayTy())
    Ty = Ty->getArrayElementType();
  if (!Ty->isIntegerTy())
    return;
  std::optional<VariableUses> Uses = findUses(Variable, Ty);
  if (!Uses)
    return;
  std::optional<ConstantRange> Start =
      initialRange(Initializer, Ty->getIntegerBitWidth(), Uses->IsCleared);
  if (!Start)
    return;
  addNode(Variable, *Start);
  for (const Instruction *Access : Uses->LoadsAndStores)
    Variables[Access] = &Variable;
}

/// Records the integers that I stores, returns or passes as arguments.
void ProgramRanges::addFlows(const Instruction &I) {
  auto AddFlow = [&](const Use &From, const Value *To) {
    if (From->getType()->isIntegerTy())
      Flows[To].push_back(&From);
  };
  if (isa<StoreInst>(I) && variableOf(I))
    AddFlow(I.getOperandUse(0), variableOf(I));
  else if (isa<ReturnInst>(I) && I.getNumOperands() > 0)
    AddFlow(I.getOperandUse(0), I.getFunction());
  else if (const auto *Call = dyn_cast<CallInst>(&I);
           Call && isInternal(Call->getCalledFunction()))
    for (const Argument &Parameter : Call->getCalledFunction()->args())
      AddFlow(Call->getArgOperandUse(Parameter.getArgNo()), &Parameter);
}

/// Attaches Known to each use of Subject to which it Applies.
void ProgramRanges::constrain(const Value &Subject, Constraint Known,
                              function_ref<bool(const Use &)> Applies) {
  if (isa<Constant>(Subject) || Subject.hasNUsesOrMore(limits::MostUsesRefined))
    return;
  for (const Use &U : Subject.uses())
    if (Applies(U))
      Constraints[&U].push_back(Known);
}

/// A comparison constrains each of its sides by the other.
void ProgramRanges::addConstraints(const Facts &Known,
                                   function_ref<bool(const Use &)> Applies) {
  for (const Fact &Stated : Known)
    for (const Fact &F : {Stated, Stated.swapped()})
      constrain(*F.Left, {F.Predicate, F.Right}, Applies);
}

/// A branch constrains the uses that one of its edges dominates, a select its
/// two choices, and a bounds check the uses that it dominates.
void ProgramRanges::findConstraints(Function &F) {
  DominatorTree Dominators(F);
  for (Instruction &I : instructions(F)) {
    if (isa<BranchInst>(I)) {
      for (BasicBlock *Next : successors(&I))
        addConstraints(factsOnEdge(*I.getParent(), *Next), [&](const Use &U) {
          return Dominators.dominates(BasicBlockEdge(I.getParent(), Next), U);
        });
    } else if (auto *Select = dyn_cast<SelectInst>(&I)) {
      constexpr unsigned IfTrue = 1, IfFalse = 2;
      for (unsigned Choice : {IfTrue, IfFalse})
        addConstraints(
            factsImpliedBy({Select->getCondition(), Choice == IfTrue}),
            [&](const Use &U) { return &U == &I.getOperandUse(Choice); });
    } else if (auto *Check = dyn_cast<CheckInst>(&I);
               Check && Check->kind() == CheckKind::Bounds) {
      constrain(*Check->tested(), {CmpInst::ICMP_ULT, Check->length()},
                [&](const Use &U) {
                  return Dominators.dominates(Check, U) &&
                         Dominators.isReachableFromEntry(U);
                });
    }
  }
}

void ProgramRanges::addFunction(Function &F) {
  // Nothing is known of what a caller that cannot be seen passes.
  bool HasUnseenCallers = !isInternal(&F) || F.hasAddressTaken();
  for (const Argument &Parameter : F.args())
    if (Parameter.getType()->isIntegerTy())
      addNode(Parameter, ConstantRange(widthOf(&Parameter),
                                       /*isFullSet=*/HasUnseenCallers));
  findConstraints(F);
  for (BasicBlock *Block : ReversePostOrderTraversal<Function *>(&F)) {
    for (Instruction &I : *Block) {
      if (auto *Local = dyn_cast<AllocaInst>(&I))
        addVariable(I, Local->getAllocatedType(), /*Initializer=*/nullptr);
      else if (I.getType()->isIntegerTy())
        addNode(I, ConstantRange::getEmpty(widthOf(&I)));
      addFlows(I);
    }
  }
  if (auto *Result = dyn_cast<IntegerType>(F.getReturnType()))
    addNode(F, ConstantRange::getEmpty(Result->getBitWidth()));
}

// The equations.

std::optional<ConstantRange>
ProgramRanges::contentsOf(const Value *Node) const {
  auto Found = States.find(Node);
  if (Found == States.end())
    return std::nullopt;
  return Found->second.Range;
}

/// The interval of an integer value, without the constraints of any one use.
ConstantRange ProgramRanges::rangeOf(const Value *V) const {
  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return Number->getValue();
  // Such as 'undef', or an address as a number.
  if (isa<Constant>(V))
    return ConstantRange::getFull(widthOf(V));
  // Only an instruction in an unreachable block has no node.
  return contentsOf(V).value_or(ConstantRange::getEmpty(widthOf(V)));
}

ConstantRange ProgramRanges::of(const Use &Operand) const {
  ConstantRange Range = rangeOf(Operand);
  if (auto Found = Constraints.find(&Operand); Found != Constraints.end())
    for (const Constraint &C : Found->second)
      Range = Range.intersectWith(
          ConstantRange::makeAllowedICmpRegion(C.Predicate, rangeOf(C.Limit)),
          Signed);
  return Range;
}

/// The transfer function: what I can be, given the intervals so far. It ignores
/// flags such as 'nsw', and lets the arithmetic wrap.
ConstantRange ProgramRanges::evaluate(const Instruction &I) const {
  auto Operand = [&](unsigned Index) { return of(I.getOperandUse(Index)); };
  ConstantRange Empty = ConstantRange::getEmpty(widthOf(&I));
  if (const auto *Phi = dyn_cast<PHINode>(&I)) {
    ConstantRange Join = Empty;
    for (const Use &Incoming : Phi->incoming_values())
      Join = Join.unionWith(of(Incoming), Signed);
    return Join;
  }
  if (isa<SelectInst>(I))
    return Operand(1).unionWith(Operand(2), Signed);
  if (const auto *Arithmetic = dyn_cast<BinaryOperator>(&I))
    return Operand(0).binaryOp(Arithmetic->getOpcode(), Operand(1));
  if (isa<SExtInst, ZExtInst, TruncInst>(I))
    return Operand(0).castOp(cast<CastInst>(I).getOpcode(), widthOf(&I));
  if (const Value *Variable = variableOf(I))
    return States.at(Variable).Range;
  if (const auto *Call = dyn_cast<CallInst>(&I);
      Call && isInternal(Call->getCalledFunction()))
    return contentsOf(Call->getCalledFunction()).value_or(Empty);
  return ConstantRange::getFull(widthOf(&I));
}

/// The edges of the graph. They include everything whose interval update()
/// reads for Node, or a component could be solved before one of its inputs.
SmallVector<const Value *> ProgramRanges::inputsOf(const Value *Node) const {
  SmallVector<const Value *> Inputs;
  auto Add = [&](const Use &Operand) {
    Inputs.push_back(Operand);
    if (auto Found = Constraints.find(&Operand); Found != Constraints.end())
      for (const Constraint &C : Found->second)
        Inputs.push_back(C.Limit);
  };
  if (!isOperation(Node)) {
    if (auto Found = Flows.find(Node); Found != Flows.end())
      for (const Use *From : Found->second)
        Add(*From);
  } else if (const Value *Variable = variableOf(*cast<Instruction>(Node))) {
    Inputs.push_back(Variable);
  } else if (const auto *Call = dyn_cast<CallInst>(Node)) {
    if (isInternal(Call->getCalledFunction()))
      Inputs.push_back(Call->getCalledFunction());
  } else if (!isa<CmpInst>(Node)) {
    for_each(cast<Instruction>(Node)->operands(), Add);
  }
  return Inputs;
}

// Solving them.

/// The widening thresholds: some fixed ones, and those that the component's
/// inputs suggest. They always include the ends of 64 bits.
ProgramRanges::Thresholds
ProgramRanges::thresholdsFor(Component Members) const {
  // The ends of the usual types; and two from which a sum, or a product with a
  // byte, still fits in 32 bits.
  constexpr int64_t Max22Bits = (1 << 22) - 1, Max30Bits = (1 << 30) - 1;
  Thresholds Steps = {INT64_MIN, INT32_MIN, INT16_MIN, -1,
                      0,         INT8_MAX,  UINT8_MAX, INT16_MAX,
                      Max22Bits, Max30Bits, INT32_MAX, INT64_MAX};
  // Up to here, the fixed thresholds are close enough.
  constexpr int64_t Small = 256;
  for (const Value *Node : Members) {
    for (const Value *Input : inputsOf(Node)) {
      bool IsConstant = isa<ConstantInt>(Input);
      std::optional<ConstantRange> Range =
          IsConstant ? rangeOf(Input) : contentsOf(Input);
      if (!Range || Range->isEmptySet() || Range->getSignedMax().sle(Small) ||
          Steps.size() >= limits::MostThresholds)
        continue;
      // A sum that is kept modulo a constant stays below that constant.
      int64_t High = Range->getSignedMax().getSExtValue();
      Steps.insert(IsConstant ? High - 1 : High);
    }
  }
  return Steps;
}

/// The widening operator. Returns New, with each end that has moved past Old's
/// taken on to the next threshold, or to the end of the type.
static ConstantRange widen(const ConstantRange &Old, const ConstantRange &New,
                           const std::set<int64_t> &Thresholds) {
  unsigned Width = New.getBitWidth();
  int64_t Low = New.getSignedMin().getSExtValue();
  int64_t High = New.getSignedMax().getSExtValue();
  if (Low < Old.getSignedMin().getSExtValue())
    Low = std::max(*std::prev(Thresholds.upper_bound(Low)), minIntN(Width));
  if (High > Old.getSignedMax().getSExtValue())
    High = std::min(*Thresholds.lower_bound(High), maxIntN(Width));
  return ConstantRange::getNonEmpty(APInt(Width, Low, /*isSigned=*/true),
                                    APInt(Width, High, /*isSigned=*/true) + 1);
}

/// Joins what Node's equation gives into its interval, and returns whether that
/// has grown. Steps is empty outside a cycle, where nothing is widened.
bool ProgramRanges::update(const Value *Node, const Thresholds &Steps) {
  State &Known = States.find(Node)->second;
  ConstantRange New = Known.Range;
  if (isOperation(Node))
    New = New.unionWith(evaluate(*cast<Instruction>(Node)), Signed);
  else if (auto Found = Flows.find(Node); Found != Flows.end())
    for (const Use *From : Found->second)
      New = New.unionWith(of(*From), Signed);
  if (Known.Range.contains(New))
    return false;

  // An induction variable would otherwise take a sweep for each of its values.
  // The delay keeps a value that changes only once or twice exact.
  constexpr unsigned WideningDelay = 2;
  if (isWideningPoint(Node) && !Steps.empty()) {
    ++Known.Changes;
    if (Known.Changes > WideningDelay)
      New = widen(Known.Range, New, Steps);
  }
  Known.Range = New;
  return true;
}

/// Brings a component to its fixed point. Its inputs must have reached theirs.
void ProgramRanges::solve(Component Members) {
  const Value *First = Members.front();
  bool IsCycle = Members.size() > 1 || is_contained(inputsOf(First), First);
  if (!IsCycle) {
    update(First, /*Steps=*/{});
    return;
  }
  Thresholds Steps = thresholdsFor(Members);
  for (unsigned Sweep = 1;; ++Sweep) {
    bool Changed = false;
    for (const Value *Node : Members)
      Changed |= update(Node, Steps);
    if (!Changed)
      return;
    // With these unknown no cycle is left, and the next sweep settles the rest.
    if (Sweep == limits::MostSweeps) {
      for (const Value *Node : make_filter_range(Members, isWideningPoint)) {
        ConstantRange &Range = States.find(Node)->second.Range;
        Range = ConstantRange::getFull(Range.getBitWidth());
      }
    }
  }
}

ProgramRanges::ProgramRanges(Module &M) {
  for (GlobalVariable &Global : M.globals())
    if (Global.hasLocalLinkage())
      addVariable(Global, Global.getValueType(), Global.getInitializer());
  for (Function &F : M)
    if (!F.isDeclaration())
      addFunction(F);
  forEachComponent(
      Nodes, [&](const Value *Node) { return inputsOf(Node); },
      [&](Component Members) { solve(Members); });
}
