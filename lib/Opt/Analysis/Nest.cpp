// Builds the polyhedral model of a loop nest from its IR: the iteration domain,
// the schedule and the accesses of each statement. Nest.h gives references.
//
// For example, with 'int a[100][100], b[100]', the pass print<nests> shows this
// model, here abridged. In it c0 is i, c1 is j, and the parameter p0 is n. Each
// statement has its domain in braces, and after 'at' its schedule, a vector
// whose lexicographic order is the order of execution.
//
//   for (i = 0; i < n; i++) {
//     s = 0;                    S2  { [c0] : 0 <= c0 < p0 }
//                                   at [1, c0, 1], writes s[c0]
//     for (j = 0; j < n; j++)
//       s = s + a[j][i];        S3  { [c0, c1] : 0 <= c0, c1 < p0 }
//                                   at [1, c0, 2, c1, 0], writes s[c0],
//                                   reads a[c1][c0] and s[c0]
//     b[i] = s;                 S5  { [c0] : 0 <= c0 < p0 }
//   }                               at [1, c0, 3], writes b[c0], reads s[c0]
//
//   the model fails for p0 >= 101
//
// The last line says when an assumption is false: here, when a subscript would
// be out of range.
//
// The inner loops cut each loop's body into stretches of blocks, and each
// stretch is a statement. It ends by jumping to a loop's header, and is
// followed by a second statement with no blocks. Between them, the two write
// that header's phis: S3 is a stretch that writes the sum it has computed, and
// S2 is a second statement that writes the constant 0. The statements that are
// missing above have no accesses.
//
// The scalar s is a phi in the IR. Here it is an array with an element for each
// i, which is scalar expansion. With a single element, every iteration of the
// outer loop would depend on the one before.
//
// Any order that keeps the dependences between accesses can stand in for the
// original, because the builder ensures the following:
//
//   - Domains are exact. Each loop steps by one between linear bounds, leaves
//     only by its header, and is entered in every iteration of the loop around
//     it. Any other branch is inside a statement.
//   - Statements communicate only through accesses. Any other operand from
//     outside a statement is an invariant of the nest, an induction variable of
//     an enclosing loop, or an index expression. That is a small calculation on
//     those, linear or not, which cannot trap and so can be repeated anywhere.
//   - Accesses may be overstated but are never missed. An access's guards are
//     the conditions of the branches that lead to it in its statement. Leaving
//     out one that is not a linear inequality only adds dependences, and makes
//     the assumptions stricter.
//   - Two accesses touch the same memory only if they have the same array and
//     equal subscripts. Arrays are distinct variables, all accesses to one
//     agree on its shape, and each subscript is assumed to be in range.
//   - Nothing else can be observed. There are no calls with effects, and each
//     run-time check (Checks.h) has become an assumption that it passes.
//
// The assumptions are not proved here. The new code that NestCodeGen.cpp makes
// from the model runs only if a run-time test shows that they hold, and
// otherwise the original nest does. Whatever does not fit these rules makes the
// builder return false, and the unfinished model is thrown away.

#include "Analysis/Nest.h"
#include "Analysis/Addresses.h"
#include "Analysis/BranchFacts.h"
#include "Analysis/InductionVariables.h"
#include "Precondition.h"

#include "decaf/IRGen/Checks.h"
#include "decaf/Opt/Limits.h"
#include "llvm/Analysis/LoopIterator.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;
using namespace decaf;

// Queries on the model.

bool Access::variesIn(unsigned Level) const {
  return any_of(Subscripts,
                [&](const LinearForm &S) { return S.slope(Level) != 0; });
}

SmallVector<unsigned> Statement::levels() const {
  return to_vector_of<unsigned>(seq(depth()));
}

SmallVector<AffineConstraint> Statement::bounds() const {
  SmallVector<AffineConstraint> Bounds;
  for (const NestLoop *L : Loops)
    Bounds.append({L->LowerBound, L->UpperBound});
  return Bounds;
}

bool Statement::hasEffect() const {
  return any_of(Accesses, std::mem_fn(&Access::IsWrite));
}

const NestLoop *Nest::loopWithInductionVariable(const Value *V) const {
  auto Found = find_if(Loops, [&](const NestLoop &L) { return L.Phi == V; });
  return Found == Loops.end() ? nullptr : &*Found;
}

bool Nest::isIndexExpression(Value *V, unsigned Depth) const {
  constexpr unsigned Deepest = 7;
  V = throughExits(V);
  if (Root.isLoopInvariant(V) || loopWithInductionVariable(V))
    return true;
  auto *I = cast<Instruction>(V);
  if (Depth >= Deepest || isa<PHINode>(I) || I->mayReadFromMemory() ||
      !isSafeToSpeculativelyExecute(I))
    return false;
  return all_of(I->operand_values(), [&](Value *Operand) {
    return isIndexExpression(Operand, Depth + 1);
  });
}

Term Nest::termFor(const Parameter &P) {
  if (!is_contained(Parameters, P))
    Parameters.push_back(P);
  return Term::parameter(find(Parameters, P) - Parameters.begin());
}

namespace {

using Constraints = SmallVector<AffineConstraint, 1>;

/// Walks the nest once, in the order of its text. Each function that returns a
/// bool returns whether the model can represent what it was given. A loop is
/// entered, in Forms, while the walk is inside it.
class ModelBuilder {
public:
  ModelBuilder(Nest &N, LoopInfo &Loops, const DominatorTree &Dominators)
      : N(N), Loops(Loops), Dominators(Dominators), Forms(N) {}

  bool run();

private:
  bool addLoop(Loop &L, SmallVector<unsigned> Position);
  bool enterLoop(Loop &L);
  bool enterLoopWith(Loop &L, PHINode &Phi, const Fact &Test);
  std::optional<AffineConstraint> upperBoundFrom(const Fact &Test);

  bool addStatements(ArrayRef<BasicBlock *> Blocks,
                     SmallVector<unsigned> &Position);
  bool addInstruction(Instruction &I, Statement &S);
  void countOperation(Instruction &I, Statement &S) const;

  bool addCheck(CheckInst &Check, Statement &S);
  bool addLoadOrStore(Instruction &I, Statement &S);
  bool readSubscripts(const DecomposedAddress &Address, Type *VariableType,
                      Statement &S, Access &A, NestArray &Shape);
  std::optional<DelinearizedSubscript> assumeInRange(Value *Index,
                                                     uint64_t Length,
                                                     const Constraints &Guards,
                                                     Statement &S);
  Constraints guardsOf(Instruction &I, const Statement &S);

  bool addOperand(Value *V, Statement &S, unsigned Depth = 0);
  bool addPhiWrites(Statement &S, Statement &Copies);
  Access scalarAccess(Instruction &Scalar, bool IsWrite, Value *Moved);
  void dropExpandedInductionVariables();

  Nest &N;
  LoopInfo &Loops;
  const DominatorTree &Dominators;
  LinearFormReader Forms;
  /// The statement that each block is part of. Headers are part of none.
  DenseMap<const BasicBlock *, Statement *> Owners;
};

} // namespace

// Loops, and so iteration domains.

/// Test as a constraint 'Form >= 0', if its sides are linear and cannot wrap.
/// Test is the condition under which the innermost entered loop continues.
std::optional<AffineConstraint> ModelBuilder::upperBoundFrom(const Fact &Test) {
  if (Test.Predicate != CmpInst::ICMP_NE)
    return Forms.constraintFor(Test);
  // 'i != n' is read as 'i < n', or as 'i > n' if i falls. enterLoopWith adds
  // the assumption that makes this right.
  std::optional<LinearForm> Left = Forms.exactForm(Test.Left);
  std::optional<LinearForm> Right = Forms.exactForm(Test.Right);
  if (!Left || !Right)
    return std::nullopt;
  unsigned Level = Forms.enclosingLoops().size() - 1;
  LinearForm Gap = *Right - *Left;
  return (Gap.slope(Level) < 0 ? Gap : -Gap) - 1;
}

/// Enters L, if Phi steps by one from a linear start and Test bounds it.
bool ModelBuilder::enterLoopWith(Loop &L, PHINode &Phi, const Fact &Test) {
  std::optional<InductionVariable> Variable = InductionVariable::match(Phi, L);
  std::optional<LinearForm> Start = Forms.exactForm(firstValueOf(Phi, L));
  if (!Variable || !Variable->hasUnitStep() || !Start)
    return false;
  unsigned Level = Forms.enclosingLoops().size();
  int64_t Step = *Variable->constantStep();
  AffineConstraint Lower = LinearForm::inductionVariable(Level) - *Start * Step;

  // Showing that the test does not wrap needs the variable's range, which comes
  // from the test. So the upper bound -Lower first holds the variable at its
  // start, and enterLoop then reads the test again with the bound found here.
  NestLoop &Entered =
      N.Loops.emplace_back(NestLoop{&L, &Phi, Step, Lower, -Lower});
  Forms.enterLoop(Entered);
  std::optional<AffineConstraint> Upper = upperBoundFrom(Test);
  if (!Upper || Upper->slope(Level) != -1) {
    Forms.leaveLoop();
    N.Loops.pop_back();
    return false;
  }
  Entered.UpperBound = *Upper;

  // '!=' acts as '<' only if the loop does not start beyond its limit. The last
  // statement so far runs just before the loop, and so carries that assumption.
  // The variable cancels in the sum of the bounds, which is last - first.
  if (Test.Predicate == CmpInst::ICMP_NE) {
    LinearForm TripCount = Lower + *Upper + 1;
    N.Statements.back().Assumptions.push_back({{}, TripCount});
  }
  return true;
}

/// Adds L to the model's loops and enters it, if it has an induction variable
/// with linear bounds.
bool ModelBuilder::enterLoop(Loop &L) {
  BasicBlock *Header = L.getHeader();
  auto *Branch = dyn_cast<BranchInst>(Header->getTerminator());
  if (!L.isLoopSimplifyForm() || L.getExitingBlock() != Header ||
      Header == L.getLoopLatch() || !Branch ||
      Forms.enclosingLoops().size() == limits::DeepestRescheduled)
    return false;
  bool GoesOnIfTrue = L.contains(Branch->getSuccessor(0));
  std::optional<Fact> Test =
      factStatedBy({Branch->getCondition(), GoesOnIfTrue});
  if (!Test)
    return false;

  for (PHINode &Phi : Header->phis()) {
    if (!enterLoopWith(L, Phi, *Test))
      continue;
    // The test must not wrap anywhere from the start to one past the bound.
    // Then, by induction on the iterations, the loop ends at that bound.
    if (!upperBoundFrom(*Test))
      return false;
    // The header is in no statement, so whatever it computes must be something
    // that its users can compute again.
    return all_of(*Header, [&](Instruction &I) {
      return isa<PHINode>(I) || I.isTerminator() || N.isIndexExpression(&I);
    });
  }
  return false;
}

/// Adds L and all that is inside it. Position is L's place in the text: the
/// constants that begin the schedule of each statement in it.
bool ModelBuilder::addLoop(Loop &L, SmallVector<unsigned> Position) {
  if (!enterLoop(L))
    return false;
  Position.push_back(0);
  LoopBlocksRPO Order(&L);
  Order.perform(&Loops);
  // The blocks since the header, or since the last inner loop.
  SmallVector<BasicBlock *> Stretch;
  for (BasicBlock *Block : drop_begin(Order)) {
    Loop *Inner = Loops.getLoopFor(Block);
    if (Inner == &L) {
      Stretch.push_back(Block);
      continue;
    }
    if (Inner->getParentLoop() != &L || Inner->getHeader() != Block)
      continue;
    // An inner loop under a condition would not have an exact domain.
    if (!Dominators.dominates(Block, L.getLoopLatch()))
      return false;
    if (!addStatements(Stretch, Position) || !addLoop(*Inner, Position))
      return false;
    Stretch.clear();
    ++Position.back();
  }
  if (!addStatements(Stretch, Position))
    return false;
  Forms.leaveLoop();
  return true;
}

// Statements.

/// Adds the statement for Blocks, and the one after it that sets phis. Moves
/// Position past both.
bool ModelBuilder::addStatements(ArrayRef<BasicBlock *> Blocks,
                                 SmallVector<unsigned> &Position) {
  if (Blocks.empty())
    return false;
  auto NewStatement = [&]() -> Statement & {
    N.Statements.push_back({Forms.enclosingLoops(), Position});
    ++Position.back();
    return N.Statements.back();
  };
  Statement &S = NewStatement();
  S.Blocks.append(Blocks.begin(), Blocks.end());
  for (BasicBlock *Block : Blocks)
    Owners[Block] = &S;
  for (BasicBlock *Block : Blocks)
    for (Instruction &I : *Block)
      if (!addInstruction(I, S))
        return false;
  return addPhiWrites(S, NewStatement());
}

bool ModelBuilder::addInstruction(Instruction &I, Statement &S) {
  if (auto *Check = dyn_cast<CheckInst>(&I))
    return addCheck(*Check, S);
  if (isa<LoadInst>(I))
    return addLoadOrStore(I, S);
  if (auto *Store = dyn_cast<StoreInst>(&I))
    return addLoadOrStore(I, S) && addOperand(Store->getValueOperand(), S);
  // New code needs neither LCSSA phis, which it looks through, nor the original
  // addresses, since it makes its own from subscripts. So only loads and stores
  // may use such an address.
  if (throughExits(&I) != &I || isa<GetElementPtrInst>(I))
    return true;
  bool UsesAddress = any_of(I.operand_values(), [](Value *V) {
    return isa<GetElementPtrInst>(throughExits(V));
  });
  if (UsesAddress || I.mayHaveSideEffects() || I.mayReadFromMemory())
    return false;
  countOperation(I, S);
  return all_of(I.operand_values(), [&](Value *V) { return addOperand(V, S); });
}

/// Records what the cost model needs to know about I.
void ModelBuilder::countOperation(Instruction &I, Statement &S) const {
  constexpr unsigned OperationsPerDivision = 4;
  if (I.isTerminator())
    S.Operations += I.getNumSuccessors() - 1;
  else if (I.isIntDivRem() || I.getOpcode() == Instruction::FDiv)
    S.Operations += OperationsPerDivision;
  else if (!N.isIndexExpression(&I))
    ++S.Operations;

  // The pass `divide` gives a vector form to 32-bit division by an invariant.
  if (I.isIntDivRem() && !(I.getType()->isIntegerTy(32) &&
                           N.Root.isLoopInvariant(I.getOperand(1))))
    S.HasVectorForm = false;
}

// Accesses to the program's arrays.

/// The linear conditions, within S, under which I runs.
Constraints ModelBuilder::guardsOf(Instruction &I, const Statement &S) {
  Constraints Guards;
  for (const Fact &Known :
       factsBetween(*S.Blocks.front(), *I.getParent(), Dominators))
    if (std::optional<AffineConstraint> Guard = Forms.constraintFor(Known))
      Guards.push_back(*Guard);
  return Guards;
}

/// Reads Index as a subscript, and has S assume that it is from 0 to Length - 1
/// wherever Guards hold. A delinearized subscript is in that range if its
/// column is within a row, and its row is one that fits wholly in the array.
std::optional<DelinearizedSubscript>
ModelBuilder::assumeInRange(Value *Index, uint64_t Length,
                            const Constraints &Guards, Statement &S) {
  std::optional<DelinearizedSubscript> Subscript = Forms.delinearize(Index);
  if (!Subscript)
    return std::nullopt;
  auto AssumeBelow = [&](const LinearForm &Form, const LinearForm &End) {
    S.Assumptions.push_back({Guards, Form});
    S.Assumptions.push_back({Guards, End - Form - 1});
  };
  if (std::optional<Term> RowLength = Subscript->RowLength) {
    // Length / RowLength is not linear, so it is a parameter of its own.
    Term Rows = N.termFor({N.Parameters[RowLength->Index].Value, Length});
    AssumeBelow(Subscript->Row, LinearForm(Rows));
    AssumeBelow(Subscript->Column, LinearForm(*RowLength));
  } else {
    AssumeBelow(Subscript->Column, LinearForm::constant(Length));
  }
  return Subscript;
}

/// Turns Check into an assumption that it passes. Any check but one of bounds
/// passes if its operand is not zero. That can be tested before the nest only
/// if the operand is invariant.
bool ModelBuilder::addCheck(CheckInst &Check, Statement &S) {
  if (Check.kind() == CheckKind::Bounds) {
    uint64_t Length = cast<ConstantInt>(Check.length())->getZExtValue();
    return assumeInRange(Check.tested(), Length, guardsOf(Check, S), S)
        .has_value();
  }
  N.Divisors.insert(Check.tested());
  return N.Root.isLoopInvariant(Check.tested());
}

/// Finds the subscripts of A, and the strides of Shape, by matching the parts
/// of Address with the dimensions of its variable's type. Each dimension takes
/// the index that has its stride, or else its share of the constant offset.
bool ModelBuilder::readSubscripts(const DecomposedAddress &Address,
                                  Type *VariableType, Statement &S, Access &A,
                                  NestArray &Shape) {
  const DataLayout &Layout = N.Root.getHeader()->getDataLayout();
  SmallDenseMap<uint64_t, Value *> IndexByStride;
  for (auto [Index, Stride] : Address.Terms)
    if (!IndexByStride.try_emplace(Stride, Index).second)
      return false;
  int64_t Offset = Address.Offset.getSExtValue();
  if (Offset < 0)
    return false;

  // The access must have the type of the variable's elements, and that a fixed
  // size above zero.
  Type *Element = VariableType;
  while (Element->isArrayTy())
    Element = Element->getArrayElementType();
  if (Element != Shape.Element || Element->isScalableTy() ||
      Layout.getTypeAllocSize(Element).isZero())
    return false;

  int64_t ElementBytes = Layout.getTypeAllocSize(Element);
  for (Type *Ty = VariableType; Ty->isArrayTy();
       Ty = Ty->getArrayElementType()) {
    int64_t StrideBytes = Layout.getTypeAllocSize(Ty->getArrayElementType());
    // Only edited IR has a row of no bytes, which cannot be divided by.
    if (StrideBytes == 0)
      return false;
    int64_t ConstantIndex = Offset / StrideBytes;
    Offset %= StrideBytes;
    Value *Index = IndexByStride.lookup(StrideBytes);
    IndexByStride.erase(StrideBytes);
    if (!Index)
      Index =
          ConstantInt::get(Type::getInt64Ty(Ty->getContext()), ConstantIndex);
    else if (ConstantIndex != 0)
      return false;

    std::optional<DelinearizedSubscript> Subscript =
        assumeInRange(Index, Ty->getArrayNumElements(), A.Guards, S);
    if (!Subscript)
      return false;
    int64_t Stride = StrideBytes / ElementBytes;
    if (Subscript->RowLength) {
      A.Subscripts.push_back(Subscript->Row);
      Shape.Strides.push_back(LinearForm(*Subscript->RowLength, Stride));
    }
    A.Subscripts.push_back(Subscript->Column);
    Shape.Strides.push_back(LinearForm::constant(Stride));
  }
  // The access must be to one whole element, with nothing left over.
  return IndexByStride.empty() && Offset == 0;
}

/// The type of a global or local variable, or null for any other address.
static Type *typeOfVariable(const Value *Base) {
  if (const auto *Local = dyn_cast<AllocaInst>(Base))
    return Local->getAllocatedType();
  if (const auto *Global = dyn_cast<GlobalVariable>(Base))
    return Global->getValueType();
  return nullptr;
}

bool ModelBuilder::addLoadOrStore(Instruction &I, Statement &S) {
  if (I.isVolatile() || I.isAtomic())
    return false;
  std::optional<DecomposedAddress> Address =
      DecomposedAddress::of(getLoadStorePointerOperand(&I), I.getDataLayout(),
                            DecomposedAddress::AtLoopExits::LookThrough);
  Type *VariableType = Address ? typeOfVariable(Address->Base) : nullptr;
  if (!VariableType)
    return false;
  Access A = {.Array = nullptr,
              .IsWrite = isa<StoreInst>(I),
              .Value = &I,
              .Guards = guardsOf(I, S)};
  NestArray Shape = {.What = NestArray::Kind::Variable,
                     .Element = getLoadStoreType(&I),
                     .Base = Address->Base};
  if (!readSubscripts(*Address, VariableType, S, A, Shape))
    return false;

  auto Known = find_if(N.Arrays, [&](const NestArray &Other) {
    return Other.Base == Shape.Base;
  });
  A.Array = Known == N.Arrays.end() ? &N.Arrays.emplace_back(Shape) : &*Known;
  A.Array->IsWritten |= A.IsWrite;
  S.Accesses.push_back(A);
  // Subscripts can be compared only if they cut the array into the same rows.
  return A.Array->Strides == Shape.Strides;
}

// Scalar expansion.

/// An access, with no load or store in the IR, that reads or writes the value
/// Moved in the array that Scalar is expanded to. The array has a subscript for
/// each of the nest's loops around Scalar. But a phi in a loop's header has
/// none for that loop, since it passes a value from one iteration to the next.
Access ModelBuilder::scalarAccess(Instruction &Scalar, bool IsWrite,
                                  Value *Moved) {
  NestArray *&Array = N.ExpandedScalars[&Scalar];
  if (!Array)
    Array = &N.Arrays.emplace_back(NestArray{
        NestArray::Kind::ExpandedScalar, Scalar.getType(), /*IsWritten=*/true});
  BasicBlock *Block = Scalar.getParent();
  unsigned Rank = Loops.getLoopDepth(Block) - N.Root.getLoopDepth() + 1;
  if (Loops.isLoopHeader(Block))
    --Rank;
  Access A = {
      .Array = Array, .IsWrite = IsWrite, .IsImplicit = true, .Value = Moved};
  for (unsigned Level = 0; Level < Rank; ++Level)
    A.Subscripts.push_back(LinearForm::inductionVariable(Level));
  return A;
}

/// Makes V available to S, by expanding it if S cannot compute it. Depth counts
/// the levels of recursion.
bool ModelBuilder::addOperand(Value *V, Statement &S, unsigned Depth) {
  V = throughExits(V);
  if (N.Root.isLoopInvariant(V))
    return true;
  // The model has no value for an induction variable after its loop.
  if (const NestLoop *L = N.loopWithInductionVariable(V))
    return is_contained(S.Loops, L);
  auto &I = *cast<Instruction>(V);
  Statement *Owner = Owners.lookup(I.getParent());
  if (Owner == &S)
    return true;
  if (N.isIndexExpression(V, Depth))
    return all_of(I.operand_values(), [&](Value *Operand) {
      return addOperand(Operand, S, Depth + 1);
    });

  if (I.getType()->isPointerTy() || I.getType()->isAggregateType())
    return false;
  // A header's phi has no owner, and gets its writes from addPhiWrites.
  if (Owner && !N.ExpandedScalars.contains(&I))
    Owner->Accesses.push_back(scalarAccess(I, /*IsWrite=*/true, &I));
  bool IsAlreadyRead = any_of(S.Accesses, [&](const Access &A) {
    return A.IsImplicit && !A.IsWrite && A.Value == V;
  });
  if (!IsAlreadyRead)
    S.Accesses.push_back(scalarAccess(I, /*IsWrite=*/false, &I));
  return true;
}

/// Models each phi of the header that S jumps to as a write, at the end of S or
/// in the statement Copies just after it. Copies takes those that it can, so
/// that their dependences do not constrain the schedule of S.
bool ModelBuilder::addPhiWrites(Statement &S, Statement &Copies) {
  BasicBlock *Last = S.Blocks.back();
  BasicBlock *Header = Last->getSingleSuccessor();
  if (!Header)
    return false;
  // S writes what it has computed, which would otherwise need an array of its
  // own to reach Copies. It must also write a value that comes from one of
  // these phis. Phis are assigned in parallel, and S reads as it starts, before
  // any of them changes.
  auto MustBeWrittenByS = [&](Value *V) {
    auto *I = dyn_cast<Instruction>(V);
    return I && !N.isIndexExpression(I) &&
           (Owners.lookup(I->getParent()) == &S || I->getParent() == Header);
  };
  for (PHINode &Phi : Header->phis()) {
    Value *Incoming = throughExits(Phi.getIncomingValueForBlock(Last));
    Statement &Writer = MustBeWrittenByS(Incoming) ? S : Copies;
    if (Phi.getType()->isPointerTy() || !addOperand(Incoming, Writer))
      return false;
    Writer.Accesses.push_back(scalarAccess(Phi, /*IsWrite=*/true, Incoming));
  }
  return true;
}

/// Removes the accesses to induction variables, since the new loops will have
/// their own. addPhiWrites expands every phi of a header, because it reaches an
/// inner loop before enterLoop has found which is the induction variable.
void ModelBuilder::dropExpandedInductionVariables() {
  for (const NestLoop &L : N.Loops) {
    NestArray *Array = N.ExpandedScalars.lookup(L.Phi);
    for (Statement &S : N.Statements)
      erase_if(S.Accesses, [&](const Access &A) { return A.Array == Array; });
    N.ExpandedScalars.erase(L.Phi);
  }
}

// The whole nest.

bool ModelBuilder::run() {
  // An empty statement before the nest, for assumptions about its outer loop.
  N.Statements.push_back({.Position = {0}});
  if (!addLoop(N.Root, /*Position=*/{1}))
    return false;
  dropExpandedInductionVariables();
  // New code must be able to give each value that is used after the nest. The
  // nest leaves by its header, so an expanded one is a phi of that header,
  // whose array has a single element.
  return all_of(N.Root.getExitBlock()->phis(), [&](PHINode &Result) {
    Value *V = Result.getIncomingValue(0);
    return N.Root.isLoopInvariant(V) || N.ExpandedScalars.contains(V);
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
  if (!ModelBuilder(*N, Loops, Dominators).run())
    return nullptr;
  return N;
}
