// Outlining: cuts a function that is slow to optimize into parts that are not,
// and makes a function of each. A loop nest stays whole unless it is too large
// or too deep itself, so it gets the same code as in a small function.
//
//   void main() {                     int a[100];
//     int a[100];                     void main.part(n)   { nests 1 to 10 }
//     n = read();              =>     void main.part.1(n) { nests 11 to 20 }
//     nests 1 to 20                   void main() { n = read(); both calls }
//   }
//
// A part is a run of blocks that is entered only at its first. A local array
// that it uses becomes a global where it can, since our passes must see an
// array to know its size. A recursive call stays where it is, since other
// passes take a function to be recursive only if it calls itself.
//
// Preconditions: the module is the whole program, with no other recursion than
// that, and each local array is allocated in its function's entry block.

#include "Analysis/Workload.h"
#include "Loops/LoopTools.h"
#include "Passes.h"
#include "Program/LargeFunctions.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
#include "decaf/Opt/Stress.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/CodeExtractor.h"
#include "llvm/Transforms/Utils/Local.h"

using namespace llvm;
using namespace decaf;

namespace {

using Part = ArrayRef<BasicBlock *>;

/// Chooses the parts of a function greedily, from its start.
class Partitioner {
public:
  /// MayShare says whether a part may use a local of F.
  Partitioner(Function &F, uint64_t MostWork,
              function_ref<bool(AllocaInst &)> MayShare);

  /// The parts are valid for as long as this object is.
  SmallVector<Part> run() const;

private:
  Part longestPartAt(unsigned First) const;

  BlockOrder Order;
  uint64_t MostWork;
  SmallPtrSet<const BasicBlock *, 8> MustStay;
};

} // namespace

/// The local variable that Operand points into, if any.
static AllocaInst *localOf(Value *Operand) {
  return Operand->getType()->isPointerTy()
             ? dyn_cast<AllocaInst>(getUnderlyingObject(Operand))
             : nullptr;
}

Partitioner::Partitioner(Function &F, uint64_t MostWork,
                         function_ref<bool(AllocaInst &)> MayShare)
    : Order(F), MostWork(MostWork) {
  auto Pins = [&](Value *Operand) {
    AllocaInst *Local = localOf(Operand);
    return Operand == &F || (Local && !MayShare(*Local));
  };
  MustStay.insert(&F.getEntryBlock());
  for (Instruction &I : instructions(F))
    if (isa<ReturnInst, AllocaInst>(I) || any_of(I.operand_values(), Pins))
      MustStay.insert(I.getParent());
}

Part Partitioner::longestPartAt(unsigned First) const {
  Workload Load;
  SmallVector<unsigned> LoopEnds;
  // A part must hold each block that jumps back into it.
  unsigned LastNeeded = First, Length = 0;
  for (unsigned Last = First; Last < Order.Blocks.size(); ++Last) {
    const BasicBlock *Block = Order.Blocks[Last];
    Order.count(Last, Load, LoopEnds);
    if (MustStay.contains(Block) || !Load.fits(MostWork))
      break;
    bool IsSecondEntry = any_of(predecessors(Block), [&](const auto *Before) {
      unsigned Position = Order.Positions.at(Before);
      LastNeeded = std::max(LastNeeded, Position);
      return Position < First && Last > First;
    });
    if (IsSecondEntry)
      break;
    // A call in place of a little straight code would save nothing.
    constexpr uint64_t SmallestShare = 32;
    if (LastNeeded <= Last &&
        (Load.Loops > 0 || Load.work() >= MostWork / SmallestShare))
      Length = Last - First + 1;
  }
  return Part(Order.Blocks).slice(First, Length);
}

SmallVector<Part> Partitioner::run() const {
  SmallVector<Part> Parts;
  for (unsigned First = 0; First < Order.Blocks.size();) {
    Part Found = longestPartAt(First);
    if (!Found.empty())
      Parts.push_back(Found);
    First += std::max<size_t>(Found.size(), 1);
  }
  return Parts;
}

/// Leaves one 'ret', in a block at the end, so that a part can jump to it.
static void mergeReturns(Function &F) {
  SmallVector<ReturnInst *> Returns;
  for (BasicBlock &Block : F)
    if (auto *Return = dyn_cast<ReturnInst>(Block.getTerminator()))
      Returns.push_back(Return);
  if (Returns.empty())
    return;
  IRBuilder<> B(BasicBlock::Create(F.getContext(), "return", &F));
  B.SetCurrentDebugLocation(Returns.back()->getDebugLoc());
  BasicBlock *End = B.GetInsertBlock();
  PHINode *Result = nullptr;
  if (!F.getReturnType()->isVoidTy())
    Result = B.CreatePHI(F.getReturnType(), Returns.size(), "result");
  B.Insert(ReturnInst::Create(F.getContext(), Result));
  for (ReturnInst *Return : Returns) {
    if (Result)
      Result->addIncoming(Return->getReturnValue(), Return->getParent());
    IRBuilder<>(Return).CreateBr(End);
    Return->eraseFromParent();
  }
}

/// A long 'else if' ends in a chain of empty blocks, each of which would be an
/// exit of some part. This merges them in groups, since merging them all into
/// one takes quadratic time.
static void mergeJoins(Function &F) {
  constexpr unsigned MostEdges = 256;
  BlockOrder Order(F);
  for (BasicBlock *Block : Order.Blocks) {
    auto *Jump = dyn_cast<BranchInst>(Block->getFirstNonPHIIt());
    if (!Jump || Jump->isConditional() || !Block->hasNPredecessorsOrMore(2))
      continue;
    auto IsSmallJoin = [&](const BasicBlock *Join) {
      return !Order.isLoopHeader(Join) &&
             !Join->hasNPredecessorsOrMore(MostEdges);
    };
    if (IsSmallJoin(Block) && IsSmallJoin(Jump->getSuccessor(0)))
      TryToSimplifyUncondBranchFromEmptyBlock(Block);
  }
}

/// Gives the allocations a block of their own, and splits the blocks that no
/// part would have room for.
static void splitBlocks(Function &F, uint64_t MostWork) {
  BasicBlock &Entry = F.getEntryBlock();
  auto LastLocal = find_if(reverse(Entry), IsaPred<AllocaInst>);
  SmallVector<Instruction *> Starts = {
      LastLocal == Entry.rend() ? &Entry.front() : LastLocal->getNextNode()};
  uint64_t Longest = MostWork / limits::LoopsForScalarPasses / 4;
  for (BasicBlock &Block : F) {
    uint64_t Length = 0;
    for (Instruction &I :
         make_range(&Block == &Entry ? Starts.front()->getIterator()
                                     : Block.getFirstNonPHIIt(),
                    Block.end()))
      if (++Length % Longest == 0 && &I != Starts.front())
        Starts.push_back(&I);
  }
  // Splitting moves the rest of the block. From the back, that rest is short.
  for (Instruction *Start : reverse(Starts))
    Start->getParent()->splitBasicBlock(Start, "part");
}

/// Returns whether any part was found.
static bool outlineParts(Function &F, uint64_t MostWork, StaticLocals &Statics,
                         bool ByPointer) {
  Statics.enter(F);
  Partitioner Chooser(F, MostWork, [&](const AllocaInst &Local) {
    return Statics.allows(Local) || ByPointer;
  });
  SmallVector<Part> Parts = Chooser.run();
  SetVector<AllocaInst *> Shared;
  for (Part Blocks : Parts)
    for (BasicBlock *Block : Blocks)
      for (Instruction &I : *Block)
        for (Value *Operand : I.operand_values())
          if (AllocaInst *Local = localOf(Operand))
            Shared.insert(Local);
  for (AllocaInst *Local : Shared) {
    if (Statics.allows(*Local))
      Statics.convert(*Local);
    else
      eraseLifetimeMarkers(*Local);
  }

  CodeExtractorAnalysisCache Cache(F);
  for (Part Blocks : Parts) {
    CodeExtractor Extractor(Blocks, /*DT=*/nullptr, /*AggregateArgs=*/false,
                            /*BFI=*/nullptr, /*BPI=*/nullptr, /*AC=*/nullptr,
                            /*AllowVarArgs=*/false, /*AllowAlloca=*/false,
                            /*AllocationBlock=*/nullptr, /*Suffix=*/"part");
    if (Function *New = Extractor.extractCodeRegion(Cache))
      New->addFnAttr(Attribute::NoInline);
  }
  return !Parts.empty();
}

/// Returns whether F changed.
static bool outline(Function &F, uint64_t MostWork, StaticLocals &Statics) {
  Workload Load = BlockOrder(F).total();
  if (Load.fits(MostWork))
    return false;
  DebugLoc End = endOf(F);
  removeUnreachableBlocks(F);
  mergeJoins(F);
  mergeReturns(F);
  splitBlocks(F, MostWork);
  unsigned Passes = 0;
  for (bool ByPointer : {false, true}) {
    uint64_t Enough = MostWork * (ByPointer ? limits::ExcessForPointers : 1);
    while (Passes < limits::MostOutliningPasses && !Load.fits(Enough) &&
           outlineParts(F, MostWork, Statics, ByPointer)) {
      Load = BlockOrder(F).total();
      ++Passes;
    }
  }
  if (Passes > 0)
    remark("outline", End, F,
           "the function that ends here is optimized in parts");
  if (Load.Instructions > limits::LargestOptimized ||
      Load.Depth > limits::DeepestLoop)
    leaveAlone(F);
  return true;
}

PreservedAnalyses Outline::run(Module &M, ModuleAnalysisManager &) {
  uint64_t MostWork = unlessStressed(
      limits::MostWork, {limits::MostWork, limits::MostWork, limits::MostWork,
                         limits::MostWork, uint64_t{400}, uint64_t{2000}});
  SmallVector<Function *> Functions;
  for (Function &F : M)
    if (!F.isDeclaration() && !F.hasOptNone())
      Functions.push_back(&F);
  bool Changed = false;
  StaticLocals Statics;
  for (Function *F : Functions)
    Changed |= outline(*F, MostWork, Statics);
  return preservedIf(!Changed);
}
