// Puts a rescheduled nest beside the original, which is loop versioning:
//
//   if (each parameter is small
//       and every assumption of the model holds, so that no check can fail
//       and each kernel's inner loop is long enough
//       and each temporary array fits in its storage) {
//     pack operands;
//     the new loops, without checks;
//   } else {
//     the original nest;
//   }
//
// isl derives the conditions on the parameters from the model, as in Doerfert,
// Grosser and Hack, "Optimistic Loop Optimization" (2017). It also generates
// the loops, which NestWriter fills.
//
// The temporary arrays are the expanded scalars and the packed operands. Each
// gets the bounding box of the elements that are written. An expanded scalar
// loses the dimensions that the new schedule turns out not to need, which is
// array contraction, and with none left it is a register again.

#include "Loops/NestCodeGen.h"
#include "Analysis/IslMagnitudes.h"
#include "Loops/NestWriter.h"

#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

#include <isl/aff.h>
#include <isl/ast_build.h>
#include <isl/union_map.h>

using namespace llvm;
using namespace decaf;

/// A temporary array has room for as many elements as the nest's largest
/// variable has, but within these limits.
static constexpr uint64_t LeastCapacity = 1 << 14, MostCapacity = 1 << 22;

namespace {

using IslBuild = IslPtr<isl_ast_build, isl_ast_build_copy, isl_ast_build_free>;

/// The lowest and highest value of one subscript of a temporary array.
struct Extent {
  /// Whether one element serves all values of the subscript.
  bool isContracted() const { return !Low.keep(); }

  IslExpr Low = {}, High = {};
};

/// All that code generation needs from isl. It is complete before any IR
/// changes, since isl may run out of its quota at any point.
struct Blueprint {
  std::vector<Piece> Pieces;
  /// The condition on the parameters under which the original nest must run.
  IslExpr NeedsOriginal = {};
  IslNode Loops = {};
  /// For each temporary array.
  DenseMap<const NestArray *, SmallVector<Extent, 2>> Extents;
};

class Planner {
public:
  Planner(Nest &N, ArrayRef<Piece> Pieces, Polyhedra &Isl) : N(N), Isl(Isl) {
    Plan.Pieces = Pieces;
  }

  /// There is no result if isl fails, or if the new code could never run or
  /// might overflow.
  std::optional<Blueprint> run();

private:
  Set whereLongEnough(const Piece &Kernel);
  void packOperands(const Piece &Kernel);
  void pack(const Statement &S, Access &A);
  Schedule sharedPrefix(const NestArray &Array) const;
  std::optional<Set> writtenElements(const NestArray &Array);
  SmallVector<Extent, 2> extentsOf(const NestArray &Array,
                                   const IslBuild &Build);
  IslNode generateLoops(const Set &Parameters, const IslBuild &Build);
  bool mayOverflow() const;

  Nest &N;
  Polyhedra &Isl;
  Blueprint Plan;
};

} // namespace

// Packing.

/// Makes S's access A read from a transposed copy of its matrix, and adds a
/// statement that fills the copy before all the others run.
void Planner::pack(const Statement &S, Access &A) {
  NestArray &Copy = N.Arrays.emplace_back(
      NestArray{NestArray::Kind::PackedCopy, A.Array->Element});
  LinearForm Row = LinearForm::inductionVariable(0);
  LinearForm Column = LinearForm::inductionVariable(1);
  // The new statement is 'Copy[Column][Row] = Matrix[Row][Column]'. It borrows
  // two loops and a value from S, which serve only as names.
  Statement &Packer =
      N.Statements.emplace_back(Statement{.Loops = {S.Loops[0], S.Loops[1]}});
  Packer.Accesses = {
      {A.Array, {Row, Column}, /*IsWrite=*/false, /*IsImplicit=*/true, A.Value},
      {&Copy, {Column, Row}, /*IsWrite=*/true, /*IsImplicit=*/true, A.Value}};

  // The scheduler's positions start at 0, and each packer gets its own loops.
  constexpr int BeforeAll = -1;
  Schedule Order = {std::to_string(BeforeAll),
                    std::to_string(Plan.Pieces.size()),
                    inductionVariableName(0), inductionVariableName(1)};
  Set ElementsRead = isl_map_range(Isl.accessRelation(S, A).give());
  Plan.Pieces.push_back({&Packer, ElementsRead, Order});

  A.Array = &Copy;
  std::swap(A.Subscripts[0], A.Subscripts[1]);
}

void Planner::packOperands(const Piece &Kernel) {
  Statement &S = *find_if(
      N.Statements, [&](const Statement &Own) { return &Own == Kernel.Stmt; });
  for (Access &A : S.Accesses)
    if (canPack(S, A, Kernel.Kernel->Inner))
      pack(S, A);
}

// The extents of temporary arrays.

/// The dimensions with which the schedules of all the pieces that touch Array
/// begin. The loops among them surround all its accesses.
Schedule Planner::sharedPrefix(const NestArray &Array) const {
  std::optional<Schedule> Shared;
  for (const Piece &P : Plan.Pieces) {
    if (none_of(P.Stmt->Accesses,
                [&](const Access &A) { return A.Array == &Array; }))
      continue;
    if (!Shared)
      Shared = P.Order;
    Shared->erase(std::ranges::mismatch(*Shared, P.Order).in1, Shared->end());
  }
  return Shared.value_or(Schedule());
}

/// There is no result if no piece writes Array.
std::optional<Set> Planner::writtenElements(const NestArray &Array) {
  std::optional<Set> Written;
  for (const Piece &P : Plan.Pieces) {
    for (const Access &A : P.Stmt->Accesses) {
      if (A.Array != &Array || !A.IsWrite)
        continue;
      // The domain of a kernel lacks most of its jammed instances, so that of
      // the whole statement is taken. A packer has no domain but its piece's.
      Set Instances = Array.What == NestArray::Kind::PackedCopy
                          ? P.Domain
                          : Isl.domain(*P.Stmt);
      Set Elements =
          isl_set_apply(Instances.give(), Isl.subscriptsOf(*P.Stmt, A).give());
      Written = coalesced(Written ? *Written | Elements : Elements);
    }
  }
  return Written;
}

SmallVector<Extent, 2> Planner::extentsOf(const NestArray &Array,
                                          const IslBuild &Build) {
  std::optional<Set> Written = writtenElements(Array);
  if (!Written || isEmpty(*Written))
    return {};
  Schedule Shared = sharedPrefix(Array);
  SmallVector<Extent, 2> Extents;
  for (int Level = 0; Level < isl_set_dim(Written->keep(), isl_dim_set);
       ++Level) {
    Extent &E = Extents.emplace_back();
    // An element of an expanded scalar lives within one iteration of the loop
    // that its subscript stands for. If that loop still surrounds all accesses,
    // its iterations can take turns with one element.
    if (Array.What == NestArray::Kind::ExpandedScalar &&
        is_contained(Shared, inductionVariableName(Level)))
      continue;
    E.Low = isl_ast_build_expr_from_pw_aff(
        Build.keep(), isl_set_dim_min(Written->give(), Level));
    E.High = isl_ast_build_expr_from_pw_aff(
        Build.keep(), isl_set_dim_max(Written->give(), Level));
  }
  return Extents;
}

// The test and the loops.

/// The parameters for which some run of the kernel's inner loop reaches the
/// minimum trip count: it has two instances that are so far apart.
Set Planner::whereLongEnough(const Piece &Kernel) {
  const Statement &S = *Kernel.Stmt;
  SmallVector<AffineConstraint> BothInDomain = S.bounds();
  for (const AffineConstraint &Bound : S.bounds())
    BothInDomain.push_back(
        Bound.shifted(Kernel.Kernel->Inner, minimumTripCount() - 1));
  return parametersOf(Isl.where(S, BothInDomain));
}

IslNode Planner::generateLoops(const Set &Parameters, const IslBuild &Build) {
  // isl wants all schedules to have the same number of dimensions.
  size_t Dimensions = 0;
  for (const Piece &P : Plan.Pieces)
    Dimensions = std::max(Dimensions, P.Order.size());
  isl_union_map *All =
      isl_union_map_empty(isl_set_get_space(Parameters.keep()));
  for (auto [Number, P] : enumerate(Plan.Pieces)) {
    Schedule Padded = P.Order;
    Padded.resize(Dimensions, "0");
    isl_map *Own = Isl.mapTo(*P.Stmt, Padded).give();
    Own = isl_map_intersect_domain(Own, isl_set_coalesce(P.Domain.give()));
    Own = isl_map_set_tuple_name(Own, isl_dim_in,
                                 IslLoops::leafName(Number).c_str());
    All = isl_union_map_add_map(All, Own);
  }
  return isl_ast_build_node_from_schedule_map(Build.keep(), All);
}

bool Planner::mayOverflow() const {
  IslMagnitudes Values(N);
  Values.add(Plan.NeedsOriginal);
  Values.add(Plan.Loops);
  for (ArrayRef<Extent> OfArray : make_second_range(Plan.Extents)) {
    for (const Extent &E : OfArray) {
      if (E.isContracted())
        continue;
      Values.add(E.Low);
      Values.add(E.High);
    }
  }
  return Values.mayOverflow();
}

std::optional<Blueprint> Planner::run() {
  Set Profitable = parametersOf(Isl.where(N.Statements.front(), "true"));
  IslBuild BeforeTest = isl_ast_build_from_context(Profitable.give());
  Set Unsafe = Isl.unsafeParameters();
  // Packing adds pieces, so this walks over a copy.
  for (const Piece &P : std::vector(Plan.Pieces)) {
    if (!P.Kernel)
      continue;
    Profitable = Profitable & whereLongEnough(P);
    if (P.Kernel->Packs)
      packOperands(P);
  }
  if (isl_set_is_subset(Profitable.keep(), Unsafe.keep()) != isl_bool_false)
    return std::nullopt;
  Set Unprofitable = isl_set_complement(Profitable.give());
  Plan.NeedsOriginal = isl_ast_build_expr_from_set(
      BeforeTest.keep(), isl_set_coalesce((Unsafe | Unprofitable).give()));

  // isl can simplify the rest by what the test has shown.
  IslBuild AfterTest = isl_ast_build_from_context(
      isl_set_from_basic_set(isl_set_simple_hull(Profitable.give())));
  for (const NestArray &Array : N.Arrays)
    if (Array.isTemporary())
      Plan.Extents[&Array] = extentsOf(Array, AfterTest);
  Plan.Loops = generateLoops(Profitable, AfterTest);

  // Reading the results counts against the quota too, and must not fail.
  isl_ctx_set_max_operations(Isl.context(), 0);
  if (!Plan.Loops.keep() || Isl.hasFailed() || mayOverflow())
    return std::nullopt;
  return Plan;
}

// The IR.

/// Emits the value of each parameter into Values. Returns whether all are
/// within Parameter::Largest of zero.
static Value *emitParameters(const Nest &N, SmallVectorImpl<Value *> &Values,
                             IRBuilder<> &B) {
  Value *AllSmall = B.getTrue();
  for (const Parameter &P : N.Parameters) {
    // The original nest might never have used a value that is poison.
    Value *Wide = B.CreateSExt(B.CreateFreeze(P.Value), B.getInt64Ty());
    Value *IsSmall =
        B.CreateICmpULE(B.CreateAdd(Wide, B.getInt64(Parameter::Largest)),
                        B.getInt64(2 * Parameter::Largest));
    AllSmall = B.CreateAnd(AllSmall, IsSmall);
    // The rest of the test is computed anyway, and must not overflow.
    Value *Result = B.CreateSelect(IsSmall, Wide, B.getInt64(0));
    if (P.ArrayLength) {
      Value *RowLength =
          B.CreateBinaryIntrinsic(Intrinsic::smax, Result, B.getInt64(1));
      Result = B.CreateUDiv(B.getInt64(*P.ArrayLength), RowLength);
    }
    Values.push_back(Result);
  }
  return AllSmall;
}

/// How many elements each temporary array of N has room for.
static uint64_t temporaryCapacity(const Nest &N, const DataLayout &Layout) {
  uint64_t Elements = LeastCapacity;
  for (const NestArray &Array : N.Arrays) {
    if (Array.isTemporary())
      continue;
    auto *Local = dyn_cast<AllocaInst>(Array.Base);
    Type *Ty = Local ? Local->getAllocatedType()
                     : cast<GlobalVariable>(Array.Base)->getValueType();
    Elements = std::max<uint64_t>(Elements,
                                  Layout.getTypeAllocSize(Ty) /
                                      Layout.getTypeAllocSize(Array.Element));
  }
  return std::min(Elements, MostCapacity);
}

/// Gives a temporary array storage, in row-major order. Returns whether its
/// extents fit in that. The nest makes no calls, so it cannot be entered again
/// while it runs, and the storage can be a global. Pages of that which are
/// never touched cost nothing.
static Value *allocate(const Nest &N, const NestArray &Array,
                       ArrayRef<Extent> Extents, NestWriter &Writer,
                       IRBuilder<> &B) {
  Module &M = *B.GetInsertBlock()->getModule();
  uint64_t Capacity = temporaryCapacity(N, M.getDataLayout());
  ArrayStorage Place;
  Place.Dimensions.resize(Extents.size());
  Value *Size = B.getInt64(1), *Fits = B.getTrue();
  for (size_t Index : reverse(seq(Extents.size()))) {
    const Extent &E = Extents[Index];
    if (E.isContracted())
      continue;
    Value *Low = Writer.emitNumber(E.Low);
    Value *High = Writer.emitNumber(E.High);
    Place.Dimensions[Index] = {Low, /*Stride=*/Size};
    Size =
        B.CreateMul(Size, B.CreateAdd(B.CreateSub(High, Low), B.getInt64(1)));
    Fits = B.CreateAnd(Fits, B.CreateICmpSLE(Size, B.getInt64(Capacity)));
  }
  if (all_of(Extents, std::mem_fn(&Extent::isContracted))) {
    Place.Base = Writer.newSlot(Array.Element);
  } else {
    Type *Ty = ArrayType::get(Array.Element, Capacity);
    Place.Base = new GlobalVariable(M, Ty, /*isConstant=*/false,
                                    GlobalValue::InternalLinkage,
                                    Constant::getNullValue(Ty), "nest.cells");
  }
  Writer.Storage[&Array] = Place;
  return Fits;
}

/// Tells Writer where one of the program's own arrays is.
static void locate(const NestArray &Array, NestWriter &Writer, IRBuilder<> &B) {
  ArrayStorage Place;
  Place.Base = Array.Base;
  for (const LinearForm &Stride : Array.Strides)
    Place.Dimensions.push_back({B.getInt64(0), Writer.emitForm(Stride)});
  Writer.Storage[&Array] = Place;
}

/// Emits the new loops, and joins them to the values that enter and leave the
/// original nest. Those are phis of its outermost header, which are expanded to
/// a single element.
static void emitNewNest(const Nest &N, const Blueprint &Plan,
                        BasicBlock *OriginalPreheader, NestWriter &Writer,
                        IRBuilder<> &B) {
  BasicBlock *Exit = N.Root.getExitBlock();
  auto AddressOf = [&](Value *Scalar) {
    return Writer.Storage[N.ExpandedScalars.lookup(Scalar)].Base;
  };
  for (PHINode &Phi : N.Root.getHeader()->phis())
    if (N.ExpandedScalars.contains(&Phi))
      B.CreateStore(Phi.getIncomingValueForBlock(OriginalPreheader),
                    AddressOf(&Phi));
  Writer.emit(Plan.Loops);
  for (PHINode &Result : Exit->phis()) {
    Value *V = Result.getIncomingValue(0);
    if (N.ExpandedScalars.contains(V))
      V = B.CreateLoad(V->getType(), AddressOf(V));
    Result.addIncoming(V, B.GetInsertBlock());
  }
  B.CreateBr(Exit);
}

static void emitVersions(const Nest &N, const Blueprint &Plan) {
  BasicBlock *Test = N.Root.getLoopPreheader();
  Function &F = *Test->getParent();
  BasicBlock *Original = SplitBlock(Test, Test->getTerminator());
  Test->getTerminator()->eraseFromParent();
  IRBuilder<> B(Test);
  B.SetCurrentDebugLocation(N.Root.getStartLoc());

  SmallVector<Value *> Parameters;
  Value *Passes = emitParameters(N, Parameters, B);
  auto Require = [&](Value *Condition) {
    Passes = B.CreateAnd(Passes, Condition);
  };
  NestWriter Writer(N, Plan.Pieces, Parameters, B);
  Require(B.CreateNot(Writer.emitCondition(Plan.NeedsOriginal)));
  for (Value *Divisor : N.Divisors)
    Require(B.CreateIsNotNull(B.CreateFreeze(Divisor)));
  for (const NestArray &Array : N.Arrays) {
    if (Array.isTemporary())
      Require(allocate(N, Array, Plan.Extents.at(&Array), Writer, B));
    else
      locate(Array, Writer, B);
  }
  BasicBlock *New =
      BasicBlock::Create(F.getContext(), "nest.entry", &F, Original);
  B.CreateCondBr(Passes, New, Original);

  B.SetInsertPoint(New);
  emitNewNest(N, Plan, Original, Writer, B);
  DominatorTree Dominators(F);
  PromoteMemToReg(Writer.Slots, Dominators);
}

bool decaf::generateNest(Nest &N, ArrayRef<Piece> Pieces, Polyhedra &Isl) {
  std::optional<Blueprint> Plan = Planner(N, Pieces, Isl).run();
  if (!Plan)
    return false;
  emitVersions(N, *Plan);
  return true;
}
