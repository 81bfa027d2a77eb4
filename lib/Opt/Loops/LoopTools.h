// The changes to loops that several passes make.

#ifndef DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H
#define DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H

#include "Analysis/LoopShape.h"
#include "NormalForm.h"
#include "llvm/IR/Dominators.h"
#include "llvm/Transforms/Utils/ValueMapper.h"

namespace decaf {

/// Calls Rewrite on each chosen loop, inner ones first, with all loops in
/// normal form. When it returns true, every analysis is computed anew.
llvm::PreservedAnalyses
rewriteLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM,
             llvm::function_ref<bool(const llvm::Loop &)> IsChosen,
             llvm::function_ref<bool(llvm::Loop &)> Rewrite);
llvm::PreservedAnalyses
rewriteInnermostLoops(llvm::Function &F, llvm::FunctionAnalysisManager &AM,
                      llvm::function_ref<bool(llvm::Loop &)> Rewrite);

/// Adds a canonical induction variable: an i64 that counts the iterations from
/// 0. Latch need not have its terminator yet.
llvm::PHINode *addIterationNumber(llvm::BasicBlock *Header,
                                  llvm::BasicBlock *Entry,
                                  llvm::BasicBlock *Latch,
                                  const llvm::Twine &Name);

/// Cuts L's iterations into consecutive parts. A part ends when Stay, a value
/// at the end of the latch, is false, and a new outer loop then resumes L.
///
///   do { Body } while (More);    =>    do { Start:
///                                        do { Body } while (More && Stay);
///                                      } while (More);
///
/// Returns Start, whose phis give L's own phis their first values. Leaves every
/// analysis out of date.
llvm::BasicBlock *splitIntoParts(llvm::Loop &L, llvm::Value *Stay);

/// Loop versioning: makes L run if Test holds, and a copy of it otherwise.
/// Returns the copy, to whose values Copies maps L's. Keeps the loops and the
/// dominators up to date.
llvm::Loop &versionLoop(llvm::Loop &L, llvm::Value *Test,
                        const llvm::Twine &Suffix, llvm::LoopInfo &Loops,
                        llvm::DominatorTree &Dominators,
                        llvm::ValueToValueMapTy &Copies);

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_LOOPTOOLS_H
