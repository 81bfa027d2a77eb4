// Keeps the construction of SSA form linear in a very large function, in two
// steps. An ordinary function needs neither.
//
// First, static allocation of locals. Each variable that is live between two
// outlined parts becomes a parameter. So a function keeps only so many with a
// long live range, those that it uses most. The others become globals, which
// Globals.cpp still holds in registers throughout a loop.
//
//   void f() {                        int f.v257, ..., f.v900;
//     int v1, ..., v900;        =>    void f() {
//     ...                               int v1, ..., v256;
//
// Second, SSA construction on demand. SROA places phis by dominance frontiers,
// as in Cytron and others, "Efficiently Computing Static Single Assignment Form
// and the Control Dependence Graph" (1991), and may walk the whole function for
// each variable. Where that is too slow, this promotes the variables first with
// LLVM's SSAUpdater, which searches backward from each use and so sees only the
// live range.
//
// Both steps are there for compile time, and their limits are in Limits.h.
//
// Preconditions: as for Outline.cpp. It runs before SROA.

#include "Analysis/LoopShape.h"
#include "Passes.h"
#include "Program/LargeFunctions.h"

#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"
#include "llvm/Transforms/Utils/SSAUpdater.h"

#include <map>

using namespace llvm;
using namespace decaf;

namespace {

/// The positions of the first and the last instruction that use a variable,
/// which stand in for its live range.
struct Span {
  uint64_t First, Last;
};

/// How many variables may have a span of more than Length instructions.
struct LongLivedLimit {
  size_t Count;
  uint64_t Length;
};

} // namespace

/// The variables whose span is longer than Length, the most used first.
static SmallVector<AllocaInst *> longLived(Function &F, uint64_t Length) {
  MapVector<AllocaInst *, Span> Spans;
  for (auto [Position, I] : enumerate(instructions(F))) {
    for (Value *Operand : I.operand_values()) {
      if (auto *Local = dyn_cast<AllocaInst>(Operand)) {
        Spans.insert({Local, {Position, Position}});
        Spans[Local].Last = Position;
      }
    }
  }
  std::multimap<unsigned, AllocaInst *, std::greater<>> ByUses;
  for (auto [Local, Uses] : Spans)
    if (Local->isStaticAlloca() && Uses.Last - Uses.First > Length)
      ByUses.emplace(Local->getNumUses(), Local);
  return to_vector(make_second_range(ByUses));
}

/// Makes globals of F's long-lived variables past the limit. Returns whether
/// there were any.
static bool limitLongLived(Function &F, StaticLocals &Statics,
                           bool IsStressed) {
  constexpr LongLivedLimit Usual = {limits::MostLongLived,
                                    limits::LongLiveRange};
  constexpr LongLivedLimit Tight = {2, 50};
  bool IsRecursive = callsItself(F);
  LongLivedLimit Limit = IsStressed && !IsRecursive ? Tight : Usual;
  SmallVector<AllocaInst *> Variables = longLived(F, Limit.Length);
  if (Variables.size() <= Limit.Count)
    return false;
  // Each call of a recursive function needs variables of its own.
  if (IsRecursive)
    leaveAlone(F);
  Statics.enter(F);
  for (AllocaInst *Local : drop_begin(Variables, Limit.Count))
    if (Statics.allows(*Local))
      Statics.convert(*Local);
  return true;
}

/// Promotes Local to SSA values if it is a scalar that several blocks use. SROA
/// has a quick way for the others.
static void promoteOnDemand(AllocaInst &Local) {
  SmallVector<Instruction *> Accesses;
  for (User *U : Local.users())
    Accesses.push_back(cast<Instruction>(U));
  auto IsWholeAccess = [&](Instruction *I) {
    return isa<LoadInst, StoreInst>(I) &&
           getLoadStoreType(I) == Local.getAllocatedType();
  };
  auto IsInFirstBlock = [&](const Instruction *I) {
    return I->getParent() == Accesses.front()->getParent();
  };
  if (!isAllocaPromotable(&Local) || !all_of(Accesses, IsWholeAccess) ||
      all_of(Accesses, IsInFirstBlock))
    return;
  SSAUpdater Values;
  LoadAndStorePromoter(Accesses, Values, Local.getName()).run(Accesses);
  Local.eraseFromParent();
}

static SmallVector<AllocaInst *> localsOf(Function &F) {
  SmallVector<AllocaInst *> Locals;
  for (Instruction &I : F.getEntryBlock())
    if (auto *Local = dyn_cast<AllocaInst>(&I))
      Locals.push_back(Local);
  return Locals;
}

PreservedAnalyses LimitVariables::run(Module &M, ModuleAnalysisManager &) {
  bool Changed = false;
  StaticLocals Statics;
  // One seed in five has small functions treated as very large ones.
  bool IsStressed = unlessStressed(false, {false, false, false, false, true});
  for (Function &F : M) {
    if (F.isDeclaration() || F.hasOptNone())
      continue;
    Changed |= limitLongLived(F, Statics, IsStressed);
    // That may have given up on F.
    if (F.hasOptNone())
      continue;
    SmallVector<AllocaInst *> Locals = localsOf(F);
    if (Locals.size() * F.size() <= limits::MostVariablesTimesBlocks &&
        !IsStressed)
      continue;
    for (AllocaInst *Local : Locals)
      promoteOnDemand(*Local);
    Changed = true;
  }
  return preservedIf(!Changed);
}
