// The numbers in this file's comments are reports in llvm/llvm-project. Each
// stands beside the rule that keeps its kind of loop from the vectorizer.

#include "Analysis/Vectorizable.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LoopShape.h"
#include "Analysis/Recurrences.h"
#include "Precondition.h"

#include "decaf/Basic/LLVMVersions.h"
#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/AliasAnalysis.h"
#include "llvm/Analysis/ScalarEvolutionExpressions.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Analysis/VectorUtils.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace decaf;

namespace {

/// A load or a store.
struct MemoryAccess {
  bool isStore() const { return isa<StoreInst>(I); }
  bool hasUnitStride() const { return Stride == Width || Stride == -Width; }

  Instruction *I;
  const SCEV *Address;
  /// Both are in bytes. There is no stride unless it is a constant.
  int64_t Width;
  std::optional<int64_t> Stride;
};

class Certifier {
public:
  Certifier(Loop &L, Function &F, FunctionAnalysisManager &AM)
      : L(L), Loops(AM.getResult<LoopAnalysis>(F)),
        SE(AM.getResult<ScalarEvolutionAnalysis>(F)),
        Aliases(AM.getResult<AAManager>(F)),
        Dominators(AM.getResult<DominatorTreeAnalysis>(F)) {}

  Refusal run();

private:
  Refusal checkControlFlow() const;
  Refusal checkInstruction(Instruction &I) const;
  Refusal checkScalars() const;
  Refusal checkMemory() const;
  Refusal checkAddress(const MemoryAccess &A) const;
  Refusal checkPair(const MemoryAccess &Store, const MemoryAccess &Other) const;
  MemoryAccess describe(Instruction &I) const;
  bool isUsedInEveryIteration(Instruction &Access) const;

  Loop &L;
  const LoopInfo &Loops;
  ScalarEvolution &SE;
  AAResults &Aliases;
  const DominatorTree &Dominators;
};

} // namespace

Refusal Certifier::checkControlFlow() const {
  if (!L.isInnermost() || !isReducible(L, Loops))
    return "it has a loop inside";
  if (!L.isLoopSimplifyForm() || !onlyExit(L))
    return "it can end early, by a jump or by a check that is kept";
  // Unlike the vectorizer's own query, this one assumes nothing about wrapping.
  if (isa<SCEVCouldNotCompute>(SE.getBackedgeTakenCount(&L)))
    return "its trip count is not known when it starts";
  return std::nullopt;
}

Refusal Certifier::checkInstruction(Instruction &I) const {
  if (const auto *Call = dyn_cast<CallBase>(&I);
      Call && !isTriviallyVectorizable(Call->getIntrinsicID()))
    return "it makes a call";
  if (isa<LoadInst, StoreInst>(I)) {
    Type *Ty = getLoadStoreType(&I);
    bool IsPlain = !I.isVolatile() && !I.isAtomic() &&
                   (Ty->isIntOrPtrTy() || Ty->isFloatingPointTy());
    return IsPlain ? Refusal() : "it has an operation without a vector form";
  }
  // Vector code runs both arms of a branch, in every lane.
  if (!isa<PHINode, BranchInst, SwitchInst>(I) &&
      !isSafeToSpeculativelyExecute(&I))
    return I.isIntDivRem() ? Refusal("it divides by a value that may be zero")
                           : "it has an operation without a vector form";
  return std::nullopt;
}

/// Whether V follows from these induction variables alone, by a little
/// arithmetic. A loop that has been split hands on its exit test, for example.
static bool isDerivedFrom(const SmallPtrSetImpl<const Value *> &Inductions,
                          const Value *V, const Loop &L, unsigned Depth = 0) {
  constexpr unsigned Deepest = 5;
  if (L.isLoopInvariant(V) || Inductions.contains(V))
    return true;
  return Depth < Deepest &&
         isa<BinaryOperator, CastInst, ICmpInst, SelectInst, GetElementPtrInst>(
             V) &&
         all_of(
             cast<User>(V)->operand_values(),
             [&](const Value *Operand) {
               return isDerivedFrom(Inductions, Operand, L, Depth + 1);
             });
}

Refusal Certifier::checkScalars() const {
  checkPrecondition(L.isLCSSAForm(Dominators), "loops in LCSSA form");
  SmallPtrSet<const Value *, 8> Inductions, Totals;
  for (PHINode &Phi : L.getHeader()->phis()) {
    Value *Next = Phi.getIncomingValueForBlock(L.getLoopLatch());
    // ScalarEvolution alone is not enough. It also takes a variable that is not
    // stepped in the last iteration for an induction variable (#205799).
    if ((InductionVariable::match(Phi, L) ||
         isPointerInductionVariable(Phi, L)) &&
        isa<SCEVAddRecExpr>(SE.getSCEV(&Phi))) {
      Inductions.insert(&Phi);
    } else if (isIntegerReduction(Phi, L) &&
               isa<SCEVUnknown>(SE.getSCEV(&Phi))) {
      Totals.insert(Next);
    } else if (!isFirstOrderRecurrence(Phi, L) ||
               (SE.isSCEVable(Phi.getType()) &&
                !isa<SCEVUnknown>(SE.getSCEV(&Phi)))) {
      return Phi.getType()->isFloatingPointTy()
                 ? Refusal("that would change the order of float operations")
                 : "each iteration needs a value from the one before";
    }
  }
  for (PHINode &Result : L.getExitBlock()->phis()) {
    Value *Last = Result.getIncomingValue(0);
    if (!Totals.contains(Last) && !isDerivedFrom(Inductions, Last, L))
      return "a value from its last iteration is used after it";
  }
  return std::nullopt;
}

/// Whether every iteration loads or stores at the address of Access.
bool Certifier::isUsedInEveryIteration(Instruction &Access) const {
  Value *Address = getLoadStorePointerOperand(&Access);
  return any_of(Address->users(), [&](const User *U) {
    return getLoadStorePointerOperand(U) == Address &&
           L.contains(cast<Instruction>(U)) &&
           Dominators.dominates(cast<Instruction>(U)->getParent(),
                                L.getLoopLatch());
  });
}

MemoryAccess Certifier::describe(Instruction &I) const {
  MemoryAccess A = {&I, SE.getSCEV(getLoadStorePointerOperand(&I)),
                    static_cast<int64_t>(I.getDataLayout().getTypeAllocSize(
                        getLoadStoreType(&I))),
                    std::nullopt};
  const auto *Affine = dyn_cast<SCEVAddRecExpr>(A.Address);
  if (SE.isLoopInvariant(A.Address, &L))
    A.Stride = 0;
  else if (Affine && Affine->getLoop() == &L)
    if (const auto *Step =
            dyn_cast<SCEVConstant>(Affine->getStepRecurrence(SE));
        Step && Step->getAPInt().isSignedIntN(32))
      A.Stride = Step->getAPInt().getSExtValue();
  return A;
}

Refusal Certifier::checkAddress(const MemoryAccess &A) const {
  // The vectorizer runs all lanes of one store before the next store, which is
  // wrong if two iterations write one element (#187402).
  if (A.isStore() && A.Stride.value_or(0) == 0)
    return "a store has no constant stride, so its address may repeat";
  if (A.Stride)
    return *A.Stride % A.Width == 0 ? Refusal() : "its elements overlap";

  // What is left is a gather, unless LLVM can make it affine by an assumption:
  // that a stride is 1, or that a subscript such as 'i % 64' does not wrap. Its
  // run-time tests of those have been wrong twice (#215690).
  if (isa<SCEVAddRecExpr>(A.Address))
    return "the stride of a subscript is not a constant";
  // LLVM would look behind such a choice, at addresses that are not seen here.
  if (!SE.isLoopInvariant(SE.getPointerBase(A.Address), &L))
    return "it chooses between arrays";
  auto WidensInductionVariable = [&](const SCEV *Part) {
    return isa<SCEVZeroExtendExpr, SCEVSignExtendExpr>(Part) &&
           isa<SCEVAddRecExpr>(Part->operands().front()) &&
           !SE.isLoopInvariant(Part, &L);
  };
  if (SCEVExprContains(A.Address, WidensInductionVariable))
    return "a subscript may wrap around";
  return std::nullopt;
}

Refusal Certifier::checkPair(const MemoryAccess &Store,
                             const MemoryAccess &Other) const {
  constexpr StringLiteral Dependent =
      "one iteration may read or write an element that another writes";
  // LLVM makes no dependence test for a parallel loop. It then groups strided
  // accesses, and may move a load past a store of the same iteration.
  if (L.isAnnotatedParallel())
    return Store.hasUnitStride() && Store.Width == Other.Width &&
                   (Other.hasUnitStride() || Other.Stride == 0)
               ? Refusal()
               : Dependent;
  if (Other.Stride != Store.Stride || Other.Width != Store.Width)
    return Dependent;
  // Such stores can form an interleave group with a member for each lane. LLVM
  // 22 may then do all members as it does the first: from the first one's
  // array, and with its flags.
  if (Other.isStore() && !Store.hasUnitStride() &&
      isPowerOf2_64(std::abs(*Store.Stride / Store.Width)))
    return "it interleaves stores to one array";
  if (const auto *Distance =
          dyn_cast<SCEVConstant>(SE.getMinusSCEV(Store.Address, Other.Address)))
    return Distance->getAPInt().srem(Store.Width) == 0 ? Refusal() : Dependent;
  // LLVM will test the distance before the loop. The address of an access that
  // does not run may be poison, and then so is that test.
  return Store.hasUnitStride() && isUsedInEveryIteration(*Store.I) &&
                 isUsedInEveryIteration(*Other.I)
             ? Refusal()
             : Dependent;
}

Refusal Certifier::checkMemory() const {
  SmallVector<MemoryAccess> Accesses;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (isa<LoadInst, StoreInst>(I))
        Accesses.push_back(describe(I));
  if (Accesses.size() > limits::MostCertifiedAccesses)
    return "it is too long";
  for (const MemoryAccess &A : Accesses)
    if (Refusal Why = checkAddress(A))
      return Why;

  auto ArrayOf = [](const MemoryAccess &A) {
    return MemoryLocation::getBeforeOrAfter(getLoadStorePointerOperand(A.I));
  };
  for (const MemoryAccess &Store : Accesses)
    for (const MemoryAccess &Other : Accesses)
      if (Store.isStore() && &Other != &Store &&
          !Aliases.isNoAlias(ArrayOf(Store), ArrayOf(Other)))
        if (Refusal Why = checkPair(Store, Other))
          return Why;
  return std::nullopt;
}

Refusal Certifier::run() {
  if (Refusal Why = checkControlFlow())
    return Why;
  for (BasicBlock *Block : L.blocks())
    for (Instruction &I : *Block)
      if (Refusal Why = checkInstruction(I))
        return Why;
  if (Refusal Why = checkScalars())
    return Why;
  return checkMemory();
}

Refusal decaf::whyNotVectorizable(Loop &L, FunctionAnalysisManager &AM) {
  return Certifier(L, *L.getHeader()->getParent(), AM).run();
}
