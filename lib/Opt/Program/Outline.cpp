// Function outlining, the inverse of inlining. It cuts a function that is slow
// to optimize into parts that are not, and makes a function of each. A loop
// nest stays whole unless it is too large or too deep itself, so it gets the
// same code as in a small function.
//
//   void main() {                     int a[100];
//     int a[100];                     void main.part(n)   { nests 1 to 10 }
//     n = read();              =>     void main.part.1(n) { nests 11 to 20 }
//     nests 1 to 20                   void main() { n = read(); both calls }
//   }
//
// A part is a single-entry region: consecutive blocks that are entered only at
// the first. LLVM's CodeExtractor makes the function, with a parameter for each
// value that is live into or out of the part. A local array that a part uses
// becomes a global where it can, since our passes must see an array to know its
// size. A recursive call stays where it is, since other passes take a function
// to be recursive only if it calls itself.
//
// This file decides which regions may be outlined, and Analysis/OutlineCost.h
// which are worth it. Zhao and Amaral, "Function Outlining and Partial
// Inlining" (2005), describe the transformation, though they use it on cold
// code.
//
// Preconditions: the module is the whole program, with no other recursion than
// that, and each local array is allocated in its function's entry block.

#include "Analysis/OutlineCost.h"
#include "Analysis/Workload.h"
#include "Passes.h"
#include "Program/LargeFunctions.h"
#include "Remarks.h"

#include "decaf/Opt/Limits.h"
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
  Partitioner(Function &F, const OutlineCost &Cost,
              function_ref<bool(AllocaInst &)> MayShare);

  /// The parts are valid for as long as this object is.
  SmallVector<Part> run() const;

private:
  /// The longest legal part that starts at this position, fits, and is worth a
  /// call. Empty if there is none.
  Part longestPartAt(unsigned First) const;

  BlockOrder Order;
  const OutlineCost &Cost;
  /// The blocks that no part may hold.
  SmallPtrSet<const BasicBlock *, 8> MustStay;
};

} // namespace

/// The local variable that Operand points into, if any.
static AllocaInst *localOf(Value *Operand) {
  return Operand->getType()->isPointerTy()
             ? dyn_cast<AllocaInst>(getUnderlyingObject(Operand))
             : nullptr;
}

Partitioner::Partitioner(Function &F, const OutlineCost &Cost,
                         function_ref<bool(AllocaInst &)> MayShare)
    : Order(F), Cost(Cost) {
  // A recursive call stays in F, and so does a use of a local that only F may
  // reach.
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
  // The part must reach this far, to hold each block that jumps back into it.
  unsigned LastNeeded = First;
  unsigned Length = 0;
  for (unsigned Last = First; Last < Order.Blocks.size(); ++Last) {
    const BasicBlock *Block = Order.Blocks[Last];
    Order.count(Last, Load, LoopEnds);
    if (MustStay.contains(Block) || !Cost.fits(Load))
      break;
    bool IsEnteredFromAbove = false;
    for (const BasicBlock *Predecessor : predecessors(Block)) {
      unsigned Position = Order.Positions.at(Predecessor);
      IsEnteredFromAbove |= Position < First;
      LastNeeded = std::max(LastNeeded, Position);
    }
    if (IsEnteredFromAbove && Last != First)
      break;
    if (LastNeeded <= Last && Cost.isWorthACall(Load))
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
  BlockOrder Order(F);
  for (BasicBlock *Block : Order.Blocks) {
    auto *Jump = dyn_cast<BranchInst>(Block->getFirstNonPHIIt());
    if (!Jump || Jump->isConditional() || !Block->hasNPredecessorsOrMore(2))
      continue;
    auto IsSmallJoin = [&](const BasicBlock *Join) {
      return !Order.isLoopHeader(Join) &&
             !Join->hasNPredecessorsOrMore(limits::MostMergedEdges);
    };
    if (IsSmallJoin(Block) && IsSmallJoin(Jump->getSuccessor(0)))
      TryToSimplifyUncondBranchFromEmptyBlock(Block);
  }
}

/// Gives the allocations a block of their own, and splits the other blocks so
/// that none has more than about Longest instructions.
static void splitBlocks(Function &F, uint64_t Longest) {
  BasicBlock &Entry = F.getEntryBlock();
  auto LastLocal = find_if(reverse(Entry), IsaPred<AllocaInst>);
  Instruction *AfterLocals =
      LastLocal == Entry.rend() ? &Entry.front() : LastLocal->getNextNode();
  SmallVector<Instruction *> Starts = {AfterLocals};
  for (BasicBlock &Block : F) {
    BasicBlock::iterator Begin = &Block == &Entry ? AfterLocals->getIterator()
                                                  : Block.getFirstNonPHIIt();
    uint64_t Length = 0;
    for (Instruction &I : make_range(Begin, Block.end())) {
      ++Length;
      if (Length % Longest == 0 && &I != AfterLocals)
        Starts.push_back(&I);
    }
  }
  // Splitting moves the rest of the block. From the back, that rest is short.
  for (Instruction *Start : reverse(Starts))
    Start->getParent()->splitBasicBlock(Start, "part");
}

/// Makes globals of the locals that Parts use, where that is allowed. The
/// others will be passed by pointer.
static void shareLocals(ArrayRef<Part> Parts, StaticLocals &Statics) {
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
}

/// Partitions F once, and outlines the parts. Returns whether there were any.
static bool outlineParts(Function &F, const OutlineCost &Cost,
                         StaticLocals &Statics, Sharing Arrays) {
  Statics.enter(F);
  Partitioner Chooser(F, Cost, [&](const AllocaInst &Local) {
    return Statics.allows(Local) || Arrays == Sharing::AsGlobalOrByPointer;
  });
  SmallVector<Part> Parts = Chooser.run();
  shareLocals(Parts, Statics);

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
static bool outline(Function &F, const OutlineCost &Cost,
                    StaticLocals &Statics) {
  Workload Load = BlockOrder(F).total();
  if (Cost.fits(Load))
    return false;
  DebugLoc End = endOf(F);
  removeUnreachableBlocks(F);
  mergeJoins(F);
  mergeReturns(F);
  splitBlocks(F, Cost.longestBlock());

  // What is left, with its calls of the parts, may still be too large.
  unsigned Partitions = 0;
  for (Sharing Arrays : {Sharing::AsGlobal, Sharing::AsGlobalOrByPointer}) {
    while (Partitions < limits::MostOutliningPasses &&
           Cost.needsOutlining(Load, Arrays)) {
      if (!outlineParts(F, Cost, Statics, Arrays))
        break;
      Load = BlockOrder(F).total();
      ++Partitions;
    }
  }
  if (Partitions > 0)
    remark("outline", End, F,
           "the function that ends here is outlined, and optimized in parts");
  if (Load.Instructions > limits::LargestOptimized ||
      Load.Depth > limits::DeepestLoop)
    leaveAlone(F);
  return true;
}

PreservedAnalyses Outline::run(Module &M, ModuleAnalysisManager &) {
  OutlineCost Cost;
  // Outlining adds functions to M, which need no outlining themselves.
  SmallVector<Function *> Functions;
  for (Function &F : M)
    if (!F.isDeclaration() && !F.hasOptNone())
      Functions.push_back(&F);
  bool Changed = false;
  StaticLocals Statics;
  for (Function *F : Functions)
    Changed |= outline(*F, Cost, Statics);
  return preservedIf(!Changed);
}
