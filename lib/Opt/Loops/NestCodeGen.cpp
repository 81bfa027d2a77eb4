// Puts a scheduled nest beside the old one: the test that chooses between them,
// the storage for values that pass between statements, and the packed operands.

#include "Analysis/IslMagnitudes.h"
#include "Loops/NestWriter.h"

#include "decaf/Opt/Stress.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

#include <isl/aff.h>
#include <isl/ast_build.h>
#include <isl/union_map.h>

using namespace llvm;
using namespace decaf;

namespace {

using IslBuild = Counted<isl_ast_build, isl_ast_build_copy, isl_ast_build_free>;

/// The lowest and highest value of a subscript. Both are null where one element
/// can serve all its values.
using Extent = std::pair<IslExpr, IslExpr>;

class Generator {
public:
  Generator(Nest &N, ArrayRef<Piece> Pieces, Polyhedra &Space)
      : N(N), Pieces(Pieces), Space(Space) {}

  /// Asks isl for all that is needed, before any IR changes.
  bool prepare();
  void emit();

private:
  void pack(Statement &S, Access &A);
  void measure(const NestArray &Array, const IslBuild &Build);
  bool mayOverflow() const;
  Value *allocate(const NestArray &Array, NestWriter &Writer, IRBuilder<> &B);

  Nest &N;
  std::vector<Piece> Pieces;
  Polyhedra &Space;
  IslExpr Refused;
  IslNode Loops;
  MapVector<const NestArray *, SmallVector<Extent, 2>> Extents;
};

} // namespace

/// Makes A read from a transposed copy, which a new first statement writes.
void Generator::pack(Statement &S, Access &A) {
  NestArray &Copy =
      N.Arrays.emplace_back(NestArray{nullptr, A.Array->Element, {}});
  Linear Row = Linear().plus(0, 1), Column = Linear().plus(1, 1);
  // Any loops and any value of the right type do to name the parts of it.
  Statement &Packer =
      N.Statements.emplace_back(Statement{{S.Loops[0], S.Loops[1]}, {}});
  Packer.Accesses = {{A.Array, {Row, Column}, false, A.Value, true},
                     {&Copy, {Column, Row}, true, A.Value, true}};
  Pieces.push_back({&Packer,
                    isl_map_range(Space.elements(S, A).give()),
                    {"-1", std::to_string(Pieces.size()), "c0", "c1"}});
  A.Array = &Copy;
  std::swap(A.Subscripts[0], A.Subscripts[1]);
}

void Generator::measure(const NestArray &Array, const IslBuild &Build) {
  std::optional<Set> Written;
  std::optional<Time> Shared;
  for (const Piece &P : Pieces) {
    for (const Access &A : P.Code->Accesses) {
      if (A.Array != &Array)
        continue;
      Shared = Shared.value_or(P.When);
      Shared->erase(std::ranges::mismatch(*Shared, P.When).in1, Shared->end());
      if (!A.Writes)
        continue;
      // A kernel's rounds are only the first of those that it jams together.
      Set Rounds = Array.IsWritten ? Space.rounds(*P.Code) : P.Rounds;
      Set Own =
          isl_set_apply(Rounds.give(), Space.subscriptsOf(*P.Code, A).give());
      Written = isl_set_coalesce((Written ? *Written | Own : Own).give());
    }
  }
  SmallVector<Extent, 2> &Result = Extents[&Array];
  if (!Written || isEmpty(*Written))
    return;
  for (int Level = 0; Level < isl_set_dim(Written->keep(), isl_dim_set);
       ++Level) {
    // A value lives within one round of each loop around it. If that loop still
    // surrounds all its uses, each round can use the same element.
    if (Array.IsWritten && is_contained(*Shared, counterName(Level)))
      Result.emplace_back();
    else
      Result.emplace_back(
          isl_ast_build_expr_from_pw_aff(
              Build.keep(), isl_set_dim_min(Written->give(), Level)),
          isl_ast_build_expr_from_pw_aff(
              Build.keep(), isl_set_dim_max(Written->give(), Level)));
  }
}

bool Generator::prepare() {
  Set Accepted =
      isl_set_params(Space.where(N.Statements.front(), "true").give());
  IslBuild Anywhere = isl_ast_build_from_context(Accepted.give());
  Set Unsafe = Space.unsafeParameters();
  // A short inner loop does not repay the work around it.
  int64_t LongEnough = isStressed() ? 2 : 12;
  for (const Piece &P : std::vector(Pieces)) {
    if (!P.Kernel)
      continue;
    SmallVector<Linear> Bounds = boundsOf(*P.Code);
    for (const Linear &Bound : boundsOf(*P.Code))
      Bounds.push_back(
          Bound.plus(Linear::One, (LongEnough - 1) * Bound[P.Kernel->Inner]));
    Accepted = Accepted & isl_set_params(Space.where(*P.Code, Bounds).give());
    Statement &S = *find_if(
        N.Statements, [&](const Statement &Own) { return &Own == P.Code; });
    for (Access &A : S.Accesses)
      if (P.Kernel->Packs && canPack(S, A, P.Kernel->Inner))
        pack(S, A);
  }
  if (isl_set_is_subset(Accepted.keep(), Unsafe.keep()) != isl_bool_false)
    return false;
  Refused = isl_ast_build_expr_from_set(
      Anywhere.keep(),
      isl_set_coalesce((Unsafe | isl_set_complement(Accepted.give())).give()));

  IslBuild Build = isl_ast_build_from_context(
      isl_set_from_basic_set(isl_set_simple_hull(Accepted.give())));
  for (const NestArray &Array : N.Arrays)
    if (!Array.Base)
      measure(Array, Build);
  size_t Longest = 0;
  for (const Piece &P : Pieces)
    Longest = std::max(Longest, P.When.size());
  isl_union_map *Schedule =
      isl_union_map_empty(isl_set_get_space(Accepted.keep()));
  for (auto [Number, P] : enumerate(Pieces)) {
    Time When = P.When;
    When.resize(Longest, "0");
    isl_map *Own = isl_map_intersect_domain(Space.timeOf(*P.Code, When).give(),
                                            isl_set_coalesce(P.Rounds.give()));
    Schedule = isl_union_map_add_map(
        Schedule, isl_map_set_tuple_name(
                      Own, isl_dim_in, ("S" + std::to_string(Number)).c_str()));
  }
  Loops = isl_ast_build_node_from_schedule_map(Build.keep(), Schedule);
  // Reading the results counts against the quota too.
  isl_ctx_set_max_operations(Space.context(), 0);
  return Loops.keep() && !Space.hasFailed() && !mayOverflow();
}

bool Generator::mayOverflow() const {
  IslMagnitudes Values(N);
  Values.add(Refused);
  Values.add(Loops);
  for (ArrayRef<Extent> OfArray : make_second_range(Extents)) {
    for (const auto &[Low, High] : OfArray) {
      if (!Low.keep())
        continue;
      Values.add(Low);
      Values.add(High);
    }
  }
  return Values.mayOverflow();
}

static uint64_t largestArray(const Nest &N, const DataLayout &Layout) {
  uint64_t Elements = 1 << 14;
  for (const NestArray &Array : N.Arrays) {
    if (!Array.Base)
      continue;
    auto *Local = dyn_cast<AllocaInst>(Array.Base);
    Type *Ty = Local ? Local->getAllocatedType()
                     : cast<GlobalVariable>(Array.Base)->getValueType();
    Elements = std::max<uint64_t>(Elements,
                                  Layout.getTypeAllocSize(Ty) /
                                      Layout.getTypeAllocSize(Array.Element));
  }
  return Elements;
}

/// Gives storage to an array that only the model has. Returns whether it fits.
/// The nest makes no calls, so the storage can be global, and costs what is
/// used.
Value *Generator::allocate(const NestArray &Array, NestWriter &Writer,
                           IRBuilder<> &B) {
  Module &M = *B.GetInsertBlock()->getModule();
  constexpr uint64_t MostElements = 1 << 22;
  uint64_t Capacity =
      std::min(largestArray(N, M.getDataLayout()), MostElements);
  Storage Place;
  Value *Size = nullptr, *Fits = B.getTrue();
  for (const auto &[Low, High] : reverse(Extents[&Array])) {
    Place.Lows.insert(Place.Lows.begin(),
                      Low.keep() ? Writer.number(Low) : nullptr);
    Place.Strides.insert(Place.Strides.begin(), !Low.keep() ? nullptr
                                                : Size      ? Size
                                                            : B.getInt64(1));
    if (!Low.keep())
      continue;
    Value *Length = B.CreateAdd(B.CreateSub(Writer.number(High), Place.Lows[0]),
                                B.getInt64(1));
    Size = B.CreateMul(Place.Strides[0], Length);
    Fits = B.CreateAnd(Fits, B.CreateICmpSLE(Size, B.getInt64(Capacity)));
  }
  Type *Ty = ArrayType::get(Array.Element, Capacity);
  if (Size)
    Place.Base = new GlobalVariable(M, Ty, /*isConstant=*/false,
                                    GlobalValue::InternalLinkage,
                                    Constant::getNullValue(Ty), "nest.cells");
  else
    Place.Base = Writer.newSlot(Array.Element);
  Writer.Arrays[&Array] = Place;
  return Fits;
}

void Generator::emit() {
  BasicBlock *Choice = N.Root.getLoopPreheader(), *Exit = N.Root.getExitBlock();
  Function &F = *Choice->getParent();
  BasicBlock *Old = SplitBlock(Choice, Choice->getTerminator());
  Choice->getTerminator()->eraseFromParent();
  IRBuilder<> B(Choice);
  B.SetCurrentDebugLocation(N.Root.getStartLoc());

  // mayOverflow() has relied on the parameters being within their range.
  Value *Accepted = B.getTrue();
  SmallVector<Value *> Parameters;
  for (const Parameter &P : N.Parameters) {
    Value *Wide = B.CreateSExt(B.CreateFreeze(P.Value), B.getInt64Ty());
    Value *IsSmall =
        B.CreateICmpULE(B.CreateAdd(Wide, B.getInt64(Parameter::Largest)),
                        B.getInt64(2 * Parameter::Largest));
    Accepted = B.CreateAnd(Accepted, IsSmall);
    Wide = B.CreateSelect(IsSmall, Wide, B.getInt64(0));
    Parameters.push_back(
        P.Length ? B.CreateUDiv(B.getInt64(P.Length),
                                B.CreateBinaryIntrinsic(Intrinsic::smax, Wide,
                                                        B.getInt64(1)))
                 : Wide);
  }
  NestWriter Writer(N, Pieces, Parameters, B);
  Accepted = B.CreateAnd(Accepted, B.CreateNot(Writer.truth(Refused)));
  for (Value *Divisor : N.Divisors)
    Accepted =
        B.CreateAnd(Accepted, B.CreateIsNotNull(B.CreateFreeze(Divisor)));
  for (const NestArray &Array : N.Arrays) {
    if (!Array.Base) {
      Accepted = B.CreateAnd(Accepted, allocate(Array, Writer, B));
      continue;
    }
    Storage Place = {
        Array.Base,
        SmallVector<Value *, 2>(Array.Strides.size(), B.getInt64(0)),
        {}};
    for (const Linear &Stride : Array.Strides)
      Place.Strides.push_back(Writer.evaluate(Stride));
    Writer.Arrays[&Array] = Place;
  }
  BasicBlock *New = BasicBlock::Create(F.getContext(), "nest.entry", &F, Old);
  B.CreateCondBr(Accepted, New, Old);

  B.SetInsertPoint(New);
  auto CellOf = [&](Value *V) { return Writer.Arrays[N.Cells.lookup(V)].Base; };
  for (PHINode &Phi : N.Root.getHeader()->phis())
    if (N.Cells.contains(&Phi))
      B.CreateStore(Phi.getIncomingValueForBlock(Old), CellOf(&Phi));
  Writer.emit(Loops);
  for (PHINode &Result : Exit->phis()) {
    Value *V = Result.getIncomingValue(0);
    Result.addIncoming(
        N.Cells.contains(V) ? B.CreateLoad(V->getType(), CellOf(V)) : V,
        B.GetInsertBlock());
  }
  B.CreateBr(Exit);
  DominatorTree Dominators(F);
  PromoteMemToReg(Writer.Slots, Dominators);
}

bool decaf::generateNest(Nest &N, ArrayRef<Piece> Pieces, Polyhedra &Space) {
  Generator G(N, Pieces, Space);
  if (!G.prepare())
    return false;
  G.emit();
  return true;
}
