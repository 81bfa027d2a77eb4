// Builds the model of a nest from its IR.

#include "Analysis/Addresses.h"
#include "Analysis/BranchFacts.h"
#include "Analysis/InductionVariables.h"
#include "Analysis/LinearForms.h"
#include "Analysis/LoopShape.h"
#include "Precondition.h"

#include "decaf/IRGen/Checks.h"
#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;
using namespace decaf;

static constexpr int One = Linear::One;

bool Access::uses(int Counter) const {
  return any_of(Subscripts, [&](const Linear &S) { return S[Counter] != 0; });
}

const NestLoop *Nest::loopCountedBy(const Value *V) const {
  auto Found =
      find_if(Loops, [&](const NestLoop &L) { return L.Counter == V; });
  return Found == Loops.end() ? nullptr : &*Found;
}

bool Nest::isIndex(Value *V, unsigned Depth) const {
  constexpr unsigned Deepest = 7;
  V = throughExits(V);
  if (Root.isLoopInvariant(V) || loopCountedBy(V))
    return true;
  auto *I = cast<Instruction>(V);
  return Depth < Deepest && !isa<PHINode>(I) && !I->mayReadFromMemory() &&
         isSafeToSpeculativelyExecute(I) &&
         all_of(
             I->operand_values(),
             [&](Value *Operand) { return isIndex(Operand, Depth + 1); });
}

namespace {

class Modeller {
public:
  Modeller(Nest &N, LoopInfo &Loops, const DominatorTree &Dominators)
      : N(N), Loops(Loops), Dominators(Dominators), Forms(N) {}

  bool run();

private:
  using Guards = SmallVector<Linear, 1>;

  bool addLoop(Loop &L, SmallVector<unsigned> Position);
  bool findBounds(Loop &L);
  bool fill(Statement &S);
  bool add(Instruction &I, Statement &S);
  bool addMemory(Instruction &I, Statement &S);
  bool addSubscript(Value *Index, uint64_t Length, const Guards &When,
                    Statement &S, SmallVectorImpl<Linear> &Subscripts,
                    std::optional<int> &Stride);
  Guards guardsOf(BasicBlock *Block, const Statement &S);
  bool take(Value *V, Statement &S, unsigned Depth = 0);
  Access cellOf(Instruction &I, bool Writes, Value *Passed);
  bool passOn(BasicBlock &From, Statement &S);

  Nest &N;
  LoopInfo &Loops;
  const DominatorTree &Dominators;
  LinearForms Forms;
  DenseMap<const BasicBlock *, Statement *> Owners;
};

} // namespace

/// Adds L to Forms.Around, if it counts by one between linear bounds.
bool Modeller::findBounds(Loop &L) {
  BasicBlock *Header = L.getHeader();
  auto *Branch = dyn_cast<BranchInst>(Header->getTerminator());
  if (!L.isLoopSimplifyForm() || L.getExitingBlock() != Header ||
      Header == L.getLoopLatch() || !Branch ||
      Forms.Around.size() == DeepestNest)
    return false;
  bool Stays = L.contains(Branch->getSuccessor(0));
  int Level = static_cast<int>(Forms.Around.size());
  for (PHINode &Phi : Header->phis()) {
    std::optional<InductionVariable> Variable =
        InductionVariable::match(Phi, L);
    std::optional<Linear> Start = Forms.exact(firstValueOf(Phi, L));
    if (!Variable || !Variable->hasUnitStep() || !Start)
      continue;
    int64_t Sign = *Variable->constantStep();
    // The test is first read as if the counter stayed at its start.
    Linear Since = Linear().plus(Level, 1).plus(*Start, -Sign);
    NestLoop &Counted = N.Loops.emplace_back(
        NestLoop{&L, &Phi, Sign, Since, Linear().plus(Since, -1)});
    Forms.Around.push_back(&Counted);
    auto ReadTest = [&]() -> std::optional<Linear> {
      std::optional<Fact> Test = factStatedBy({Branch->getCondition(), Stays});
      if (!Test)
        return std::nullopt;
      if (Test->Predicate != CmpInst::ICMP_NE)
        return Forms.margin(*Test);
      std::optional<Linear> X = Forms.exact(Test->Left),
                            Y = Forms.exact(Test->Right);
      if (!X || !Y)
        return std::nullopt;
      Linear Gap = X->plus(*Y, -1);
      return Linear().plus(Gap, Gap[Level] > 0 ? -1 : 1).plus(One, -1);
    };
    if (std::optional<Linear> Until = ReadTest();
        Until && (*Until)[Level] == -1) {
      Counted.UntilEnd = *Until;
      // A loop that ends on '!=' must start short of its limit. The last
      // statement is the one just before it.
      if (cast<ICmpInst>(Branch->getCondition())->isEquality())
        N.Statements.back().Assumptions.push_back(
            {{}, Until->plus(Since).plus(One, 1)});
      return ReadTest() && all_of(*Header, [&](Instruction &I) {
               return isa<PHINode>(I) || I.isTerminator() || N.isIndex(&I);
             });
    }
    Forms.Around.pop_back();
    N.Loops.pop_back();
  }
  return false;
}

bool Modeller::addLoop(Loop &L, SmallVector<unsigned> Position) {
  if (!findBounds(L))
    return false;

  Position.push_back(0);
  SmallVector<BasicBlock *> Blocks;
  auto EndStatement = [&] {
    Statement &S = N.Statements.emplace_back(
        Statement{Forms.Around, Position, std::exchange(Blocks, {})});
    Position.back() += 2;
    return fill(S) && passOn(*S.Blocks.back(), S);
  };
  LoopBlocksRPO Order(&L);
  Order.perform(&Loops);
  for (BasicBlock *Block : drop_begin(Order)) {
    Loop *Inner = Loops.getLoopFor(Block);
    if (Inner == &L) {
      Blocks.push_back(Block);
    } else if (Inner->getParentLoop() == &L && Inner->getHeader() == Block) {
      if (!Dominators.dominates(Block, L.getLoopLatch()) || Blocks.empty() ||
          !EndStatement() || !addLoop(*Inner, Position))
        return false;
      ++Position.back();
    }
  }
  bool Succeeded = !Blocks.empty() && EndStatement();
  Forms.Around.pop_back();
  return Succeeded;
}

/// The element that holds I while the loops around it are in one round. A phi
/// that carries a value round a loop has one element for all of that loop.
Access Modeller::cellOf(Instruction &I, bool Writes, Value *Passed) {
  NestArray *&Array = N.Cells[&I];
  if (!Array)
    Array = &N.Arrays.emplace_back(NestArray{nullptr, I.getType(), {}, true});
  Access Cell = {Array, {}, Writes, Passed, /*PassesValue=*/true};
  unsigned Rank = Loops.getLoopDepth(I.getParent()) - N.Root.getLoopDepth() +
                  !Loops.isLoopHeader(I.getParent());
  for (unsigned Level = 0; Level < Rank; ++Level)
    Cell.Subscripts.push_back(Linear().plus(Level, 1));
  return Cell;
}

/// Makes V available to S.
bool Modeller::take(Value *V, Statement &S, unsigned Depth) {
  V = throughExits(V);
  if (N.Root.isLoopInvariant(V))
    return true;
  if (const NestLoop *Counted = N.loopCountedBy(V))
    return is_contained(S.Loops, Counted);
  auto &I = *cast<Instruction>(V);
  Statement *Owner = Owners.lookup(I.getParent());
  if (Owner == &S)
    return true;
  if (N.isIndex(V, Depth))
    return all_of(I.operand_values(),
                  [&](Value *Operand) { return take(Operand, S, Depth + 1); });
  if (I.getType()->isPointerTy() || I.getType()->isAggregateType())
    return false;
  if (Owner && !N.Cells.contains(&I))
    Owner->Accesses.push_back(cellOf(I, /*Writes=*/true, &I));
  if (none_of(S.Accesses, [&](const Access &A) {
        return A.PassesValue && !A.Writes && A.Value == V;
      }))
    S.Accesses.push_back(cellOf(I, /*Writes=*/false, &I));
  return true;
}

/// Sets the phis of the loop header that follows From, the last block of S.
/// Those that need nothing of S get a statement of their own, so that a global
/// loop index does not tie S to its order.
bool Modeller::passOn(BasicBlock &From, Statement &S) {
  BasicBlock *Header = From.getSingleSuccessor();
  if (!Header)
    return false;
  Statement &Copies = N.Statements.emplace_back(Statement{S.Loops, S.Position});
  ++Copies.Position.back();
  for (PHINode &Phi : Header->phis()) {
    Value *Next = throughExits(Phi.getIncomingValueForBlock(&From));
    auto *I = dyn_cast<Instruction>(Next);
    Statement &Into = I && !N.isIndex(I) &&
                              (Owners.lookup(I->getParent()) == &S ||
                               I->getParent() == Header)
                          ? S
                          : Copies;
    if (Phi.getType()->isPointerTy() || !take(Next, Into))
      return false;
    Into.Accesses.push_back(cellOf(Phi, /*Writes=*/true, Next));
  }
  return true;
}

Modeller::Guards Modeller::guardsOf(BasicBlock *Block, const Statement &S) {
  Guards Result;
  for (const Fact &Known : factsBetween(*S.Blocks.front(), *Block, Dominators))
    if (std::optional<Linear> Margin = Forms.margin(Known))
      Result.push_back(*Margin);
  return Result;
}

/// Assumes that Index is below Length, and gives it as one subscript or two.
bool Modeller::addSubscript(Value *Index, uint64_t Length, const Guards &When,
                            Statement &S, SmallVectorImpl<Linear> &Subscripts,
                            std::optional<int> &Stride) {
  std::optional<LinearForms::Subscript> Form = Forms.subscript(Index);
  if (!Form)
    return false;
  auto Add = [&](const Linear &Subscript, const Linear &End) {
    S.Assumptions.push_back({When, Subscript});
    S.Assumptions.push_back({When, End.plus(Subscript, -1).plus(One, -1)});
    Subscripts.push_back(Subscript);
  };
  Stride = Form->Stride;
  if (Stride)
    Add(Form->Row,
        Linear().plus(
            Forms.termFor({N.Parameters[*Stride - DeepestNest].Value, Length}),
            1));
  Add(Form->Column, Stride ? Linear().plus(*Stride, 1)
                           : Linear().plus(One, static_cast<int64_t>(Length)));
  return true;
}

bool Modeller::addMemory(Instruction &I, Statement &S) {
  const DataLayout &Layout = I.getDataLayout();
  std::optional<DecomposedAddress> Address =
      DecomposedAddress::of(getLoadStorePointerOperand(&I), Layout,
                            DecomposedAddress::AtLoopExits::LookThrough);
  if (!Address)
    return false;
  // The variable subscripts, by their strides.
  SmallDenseMap<uint64_t, Value *> Indices;
  for (auto [Index, Stride] : Address->Terms)
    if (!Indices.try_emplace(Stride, Index).second)
      return false;
  Value *Base = Address->Base;
  int64_t Offset = Address->Offset.getSExtValue();
  if (!isa<GlobalVariable, AllocaInst>(Base) || Offset < 0)
    return false;
  Type *Ty = isa<AllocaInst>(Base) ? cast<AllocaInst>(Base)->getAllocatedType()
                                   : cast<GlobalVariable>(Base)->getValueType();

  Access A = {nullptr,
              {},
              isa<StoreInst>(I),
              &I,
              /*PassesValue=*/false,
              guardsOf(I.getParent(), S)};
  NestArray Shape = {Base, getLoadStoreType(&I), {}};
  int64_t Width = Layout.getTypeAllocSize(Shape.Element);
  for (; Ty->isArrayTy(); Ty = Ty->getArrayElementType()) {
    int64_t Size = Layout.getTypeAllocSize(Ty->getArrayElementType());
    Value *Index = Indices.lookup(Size);
    Indices.erase(Size);
    std::optional<int> Stride;
    if ((Index && Offset >= Size) ||
        !addSubscript(Index ? Index
                            : ConstantInt::get(Type::getInt64Ty(I.getContext()),
                                               Offset / Size),
                      Ty->getArrayNumElements(), A.Guards, S, A.Subscripts,
                      Stride))
      return false;
    Offset %= Size;
    if (Stride)
      Shape.Strides.push_back(Linear().plus(*Stride, Size / Width));
    Shape.Strides.push_back(Linear().plus(One, Size / Width));
  }
  auto Known = find_if(
      N.Arrays, [&](const NestArray &Other) { return Other.Base == Base; });
  A.Array = Known == N.Arrays.end() ? &N.Arrays.emplace_back(Shape) : &*Known;
  A.Array->IsWritten |= A.Writes;
  S.Accesses.push_back(A);
  return Ty == Shape.Element && Indices.empty() && Offset == 0 &&
         A.Array->Strides == Shape.Strides;
}

bool Modeller::add(Instruction &I, Statement &S) {
  if (auto *Check = dyn_cast<CheckInst>(&I)) {
    SmallVector<Linear> Ignored;
    std::optional<int> Stride;
    if (Check->kind() == CheckKind::Bounds)
      return addSubscript(Check->tested(),
                          cast<ConstantInt>(Check->length())->getZExtValue(),
                          guardsOf(I.getParent(), S), S, Ignored, Stride);
    N.Divisors.insert(Check->tested());
    return N.Root.isLoopInvariant(Check->tested());
  }
  if (isa<LoadInst, StoreInst>(I))
    return addMemory(I, S) && (isa<LoadInst>(I) || take(I.getOperand(0), S));
  // Addresses are made anew from the subscripts.
  if (throughExits(&I) != &I || isa<GetElementPtrInst>(I))
    return true;
  if (I.mayHaveSideEffects() || I.mayReadFromMemory() ||
      any_of(I.operand_values(),
             [](Value *V) { return isa<GetElementPtrInst>(throughExits(V)); }))
    return false;
  bool Divides = I.isIntDivRem();
  S.Work += I.isTerminator() ? I.getNumSuccessors() - 1
            : Divides || I.getOpcode() == Instruction::FDiv ? 4
                                                            : !N.isIndex(&I);
  S.HasVectorForm &= !isa<CallInst>(I) || isa<IntrinsicInst>(I);
  S.HasVectorForm &= !Divides || (I.getType()->isIntegerTy(32) &&
                                  N.Root.isLoopInvariant(I.getOperand(1)));
  return all_of(I.operand_values(), [&](Value *V) { return take(V, S); });
}

bool Modeller::fill(Statement &S) {
  for (BasicBlock *Block : S.Blocks)
    Owners[Block] = &S;
  return all_of(S.Blocks, [&](BasicBlock *Block) {
    return all_of(*Block, [&](Instruction &I) { return add(I, S); });
  });
}

bool Modeller::run() {
  N.Statements.push_back({{}, {0}});
  if (!addLoop(N.Root, {1}))
    return false;
  // Until its loop was read, a counter passed for any other phi.
  for (const NestLoop &L : N.Loops) {
    NestArray *Cell = N.Cells.lookup(L.Counter);
    for (Statement &S : N.Statements)
      erase_if(S.Accesses, [&](const Access &A) { return A.Array == Cell; });
    N.Cells.erase(L.Counter);
  }
  return all_of(N.Root.getExitBlock()->phis(), [&](PHINode &Result) {
    Value *V = Result.getIncomingValue(0);
    return N.Root.isLoopInvariant(V) || N.Cells.contains(V);
  });
}

bool Nest::isCandidate(const Loop &Root) {
  return isFromSource(Root) && !makesCalls(Root) &&
         instructionCount(Root) <= limits::LargestRescheduled &&
         all_of(Root.getLoopsInPreorder(),
                std::mem_fn(&Loop::isLoopSimplifyForm));
}

std::unique_ptr<Nest> Nest::model(Loop &Root, LoopInfo &Loops,
                                  const DominatorTree &Dominators) {
  if (!isCandidate(Root) || !isReducible(Root, Loops))
    return nullptr;
  checkPrecondition(Root.isLCSSAForm(Dominators), "loops in LCSSA form");
  auto N = std::make_unique<Nest>(Root);
  return Modeller(*N, Loops, Dominators).run() ? std::move(N) : nullptr;
}
