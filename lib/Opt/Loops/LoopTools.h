// What our loop passes share.

#ifndef DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H
#define DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H

#include "decaf/IRGen/Checks.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

namespace decaf {

/// Gives every loop a preheader, one latch and exit blocks of its own, and
/// passes its results through phis in those. Returns whether F changed.
bool normalizeLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM);

/// Calls Rewrite on each chosen loop, inner ones first, with all loops in
/// normal form. When it returns true, every analysis is computed anew.
llvm::PreservedAnalyses
rewriteLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM,
             llvm::function_ref<bool(const llvm::Loop &)> IsChosen,
             llvm::function_ref<bool(llvm::Loop &)> Rewrite);
llvm::PreservedAnalyses
rewriteInnermostLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM,
                      llvm::function_ref<bool(llvm::Loop &)> Rewrite);

unsigned instructionCount(const llvm::Loop &L);

llvm::SmallVector<CheckInst *> checksIn(const llvm::Loop &L);

/// Whether every cycle inside L is a natural loop. Jump threading can make one
/// that is not.
bool isReducible(llvm::Loop &L, const llvm::LoopInfo &Loops);

/// Whether L calls anything but LLVM's intrinsics and our checks.
bool makesCalls(const llvm::Loop &L);

/// A callee is declared before its callers, so there is no other recursion.
bool callsItself(const llvm::Function &F);

/// Marks the copy of a nest that runs when its test has failed, or a nest that
/// has been scheduled. Our passes do not copy it again. LLVM's treat it as any
/// other, since a right program may spend all its time there.
void markAsFallback(llvm::Loop &Nest);
bool isFallback(const llvm::Loop &L);

/// The branch at the end of L's latch, if that is L's only way out.
llvm::BranchInst *onlyExit(const llvm::Loop &L);

/// Whether L is small, and plain enough that it might come to be vectorized.
bool isWorthReshaping(const llvm::Loop &L);

/// Adds an i64 that counts a loop's rounds from 0. Latch may be unfinished.
llvm::PHINode *addRoundCounter(llvm::BasicBlock *Header,
                               llvm::BasicBlock *Entry, llvm::BasicBlock *Latch,
                               const llvm::Twine &Name);

/// Makes L go round again only while Stay holds too, inside a new outer loop
/// that resumes it if that was why it stopped. Returns the block that starts
/// each part. L's own phis get their first values from phis in that block.
/// Leaves every analysis out of date.
llvm::BasicBlock *splitIntoParts(llvm::Loop &L, llvm::Value *Stay);

/// Makes L run if Test holds, and a copy of it otherwise. Returns the copy, to
/// whose values Copies maps L's. Keeps the loops and the dominators up to date.
llvm::Loop &versionLoop(llvm::Loop &L, llvm::Value *Test,
                        const llvm::Twine &Suffix, llvm::LoopInfo &Loops,
                        llvm::DominatorTree &Dominators,
                        llvm::ValueToValueMapTy &Copies);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H
