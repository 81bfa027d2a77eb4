// Emits the statement instances of a rescheduled nest, inside the loops that
// isl has made. An instance is a copy of its statement's blocks, without
// checks, and with addresses made anew from the model's subscripts.
//
// A kernel has one copy for each jammed instance. Elements that those share
// stay in registers, which is scalar replacement; see Callahan, Carr and
// Kennedy, "Improving Register Allocation for Subscripted Variables" (1990).
// With j unrolled by 2, the kernel of 's[i] += x[j] * a[j][i]' is
//
//   x0 = x[j]; x1 = x[j + 1];       // invariant in the inner loop
//   for i {
//     t = s[i];                     // written, and varying in the inner loop
//     t += x0 * a[j][i];
//     t += x1 * a[j + 1][i];
//     s[i] = t;
//   }

#ifndef DECAF_LIB_OPT_LOOPS_NESTWRITER_H
#define DECAF_LIB_OPT_LOOPS_NESTWRITER_H

#include "Loops/IslLoops.h"
#include "Loops/NestSchedule.h"

namespace decaf {

/// Where an array's elements are: at Base, plus (subscript - Low) * Stride
/// elements for each dimension.
struct ArrayStorage {
  /// Both are null for a contracted dimension, whose subscript is ignored.
  struct Dimension {
    llvm::Value *Low = nullptr, *Stride = nullptr;
  };

  llvm::Value *Base = nullptr;
  llvm::SmallVector<Dimension, 2> Dimensions;
};

class NestWriter : public IslLoops {
public:
  /// Leaf number i runs Pieces[i]. Parameters has an i64 for each of N's.
  NestWriter(const Nest &N, llvm::ArrayRef<Piece> Pieces,
             llvm::ArrayRef<llvm::Value *> Parameters, llvm::IRBuilder<> &B);

  /// Emits Form as an i64. Iteration has a value for each induction variable
  /// that Form may use.
  llvm::Value *emitForm(const LinearForm &Form,
                        llvm::ArrayRef<llvm::Value *> Iteration = {});
  /// Adds a stack slot to Slots.
  llvm::AllocaInst *newSlot(llvm::Type *Ty);

  /// The caller must fill this for every array, before any leaf is emitted.
  llvm::DenseMap<const NestArray *, ArrayStorage> Storage;
  /// The caller must promote these to registers at the end.
  llvm::SmallVector<llvm::AllocaInst *> Slots;

private:
  class InstanceWriter;

  /// An element that a kernel keeps in a slot. Its subscripts are in terms of
  /// the first of the jammed instances, and IsWrite says if any of them writes
  /// it.
  struct ReplacedElement {
    Access Element;
    llvm::AllocaInst *Slot;
  };
  /// For how long an element is kept in a slot.
  enum class Lifetime : uint8_t { WholeLoop, OneIteration };

  void emitLeaf(const IslNode &Leaf) override;
  void emitGuardedLoop(const IslNode &Loop, unsigned Dimension) override;
  void emitKernelLoop(const IslNode &Loop, const IslNode &Leaf);
  llvm::Value *emitAddress(const Access &A,
                           llvm::ArrayRef<llvm::Value *> Iteration);
  bool canMarkParallel(const Piece &Kernel);
  void markIfParallel(llvm::Instruction *LoadOrStore) const;

  ReplacedElement *findReplaced(const Access &A);
  void loadIntoSlots(const Piece &Kernel, Lifetime For,
                     llvm::ArrayRef<llvm::Value *> Iteration);
  void storeFromSlots(size_t FirstToStore,
                      llvm::ArrayRef<llvm::Value *> Iteration);

  const Nest &N;
  llvm::ArrayRef<Piece> Pieces;
  llvm::ArrayRef<llvm::Value *> Parameters;
  /// A stack, with the elements that are kept for a whole loop at the bottom.
  std::vector<ReplacedElement> Replaced;
  /// LLVM's access group for the parallel loop that is being emitted, or null.
  llvm::MDNode *AccessGroup = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTWRITER_H
