// Keeps the construction of SSA form linear in a very large function.
//
// Each variable that is live between two outlined parts becomes a parameter. So
// a function keeps only so many with a long live range, those that it uses
// most. The others become globals, which Globals.cpp still holds in registers
// throughout a loop.
//
// SROA then places phis by dominance frontiers, and may walk the whole function
// for each variable. Where that is too slow, this promotes the variables first,
// by a search backward from each use, which sees only the live range.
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

/// The variables whose first and last use lie more than Longest instructions
/// apart, the most used first.
static SmallVector<AllocaInst *> longLived(Function &F, uint64_t Longest) {
  MapVector<AllocaInst *, std::pair<uint64_t, uint64_t>> Spans;
  for (auto [Position, I] : enumerate(instructions(F)))
    for (Value *Operand : I.operand_values())
      if (auto *Local = dyn_cast<AllocaInst>(Operand))
        Spans.try_emplace(Local, Position, 0).first->second.second = Position;
  std::multimap<unsigned, AllocaInst *, std::greater<>> ByUses;
  for (auto [Local, Span] : Spans)
    if (Local->isStaticAlloca() && Span.second - Span.first > Longest)
      ByUses.emplace(Local->getNumUses(), Local);
  return to_vector(make_second_range(ByUses));
}

/// Returns whether F changed.
static bool limitLongLived(Function &F, StaticLocals &Statics,
                           bool IsStressed) {
  bool IsRecursive = callsItself(F), IsTight = IsStressed && !IsRecursive;
  size_t Most = IsTight ? 2 : limits::MostLongLived;
  SmallVector<AllocaInst *> Variables =
      longLived(F, IsTight ? 50 : limits::LongLiveRange);
  if (Variables.size() <= Most)
    return false;
  if (IsRecursive)
    leaveAlone(F);
  Statics.enter(F);
  for (AllocaInst *Local : drop_begin(Variables, Most))
    if (Statics.allows(*Local))
      Statics.convert(*Local);
  return true;
}

/// Promotes Local if it is a scalar that several blocks use. SROA has a quick
/// way for the others.
static void promoteOnDemand(AllocaInst &Local) {
  SmallVector<Instruction *> Accesses;
  for (User *U : Local.users())
    Accesses.push_back(cast<Instruction>(U));
  if (!isAllocaPromotable(&Local) ||
      !all_of(Accesses,
              [&](Instruction *I) {
                return isa<LoadInst, StoreInst>(I) &&
                       getLoadStoreType(I) == Local.getAllocatedType();
              }) ||
      all_of(Accesses, [&](const Instruction *I) {
        return I->getParent() == Accesses.front()->getParent();
      }))
    return;
  SSAUpdater Values;
  LoadAndStorePromoter(Accesses, Values, Local.getName()).run(Accesses);
  Local.eraseFromParent();
}

PreservedAnalyses LimitVariables::run(Module &M, ModuleAnalysisManager &) {
  bool Changed = false;
  StaticLocals Statics;
  bool IsStressed = unlessStressed(false, {false, false, false, false, true});
  for (Function &F : M) {
    if (F.isDeclaration() || F.hasOptNone())
      continue;
    Changed |= limitLongLived(F, Statics, IsStressed);
    BasicBlock &Entry = F.getEntryBlock();
    uint64_t Work = count_if(Entry, IsaPred<AllocaInst>) * F.size();
    if (F.hasOptNone() ||
        (Work <= limits::MostVariablesTimesBlocks && !IsStressed))
      continue;
    for (Instruction *I : to_vector(
             make_pointer_range(make_filter_range(Entry, IsaPred<AllocaInst>))))
      promoteOnDemand(cast<AllocaInst>(*I));
    Changed = true;
  }
  return preservedIf(!Changed);
}
