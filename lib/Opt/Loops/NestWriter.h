// Emits the rounds of a nest's statements, inside the loops that isl has made.

#ifndef DECAF_LIB_OPT_LOOPS_NESTWRITER_H
#define DECAF_LIB_OPT_LOOPS_NESTWRITER_H

#include "Loops/IslLoops.h"
#include "Loops/NestSchedule.h"

namespace decaf {

/// Where an array's elements are: at Base + the sum of (subscript - Low) *
/// Stride.
struct Storage {
  llvm::Value *Base = nullptr;
  llvm::SmallVector<llvm::Value *, 2> Lows, Strides;
};

class NestWriter : public IslLoops {
public:
  /// Leaf number i is Pieces[i]. Parameters has a value for each of the nest's.
  NestWriter(const Nest &N, llvm::ArrayRef<Piece> Pieces,
             llvm::ArrayRef<llvm::Value *> Parameters, llvm::IRBuilder<> &B);

  llvm::Value *evaluate(const Linear &Form,
                        llvm::ArrayRef<llvm::Value *> Counters = {});
  /// A stack slot that will become a register.
  llvm::AllocaInst *newSlot(llvm::Type *Ty);

  llvm::DenseMap<const NestArray *, Storage> Arrays;
  llvm::SmallVector<llvm::AllocaInst *> Slots;

private:
  /// How far a jammed round is from the first, for each counter.
  using Offsets = llvm::SmallVector<int64_t>;
  /// An element that a kernel keeps in a slot, by its subscripts in the first
  /// round.
  struct Held {
    Access Place;
    llvm::AllocaInst *Slot;
  };

  void emitLeaf(const IslNode &Leaf) override;
  void emitLoop(const IslNode &Loop, unsigned Depth) override;
  void emitRound(const Statement &S, llvm::ArrayRef<llvm::Value *> First,
                 const Offsets &By);
  llvm::Value *addressOf(const Access &A,
                         llvm::ArrayRef<llvm::Value *> Counters);
  bool isSafelyParallel(const Piece &P);
  void hold(const Piece &P, bool Varying, llvm::ArrayRef<llvm::Value *> First);
  void release(size_t Kept, llvm::ArrayRef<llvm::Value *> First);

  const Nest &N;
  llvm::ArrayRef<Piece> Pieces;
  llvm::ArrayRef<llvm::Value *> Parameters;
  std::vector<Held> InSlots;
  /// Marks the accesses of a loop whose rounds are independent.
  llvm::MDNode *Independent = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_LOOPS_NESTWRITER_H
