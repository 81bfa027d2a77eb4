// The range of every integer in the program: of its variables, its arguments
// and results, and the contents of each array whose address goes nowhere else.
// All start empty and grow until nothing changes. LLVM's own analyses know
// nothing of what an array holds, and give up on a value that goes round a
// loop.

#ifndef DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H
#define DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H

#include "llvm/ADT/MapVector.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

#include <set>

namespace decaf {

class ProgramRanges {
public:
  /// Fails if the ranges do not settle soon enough.
  static std::optional<ProgramRanges> find(llvm::Module &M);

  /// The values that an integer operand can have, given the tests on the way to
  /// it.
  llvm::ConstantRange of(const llvm::Use &Operand) const;
  /// What a variable's elements can hold, if its every use is a load or a
  /// store.
  std::optional<llvm::ConstantRange>
  contentsOf(const llvm::Value *Variable) const;
  /// The variable that a load reads, if its contents are known.
  const llvm::Value *variableOf(const llvm::Instruction &Access) const {
    return Variables.lookup(&Access);
  }

private:
  /// 'operand Predicate Limit' holds at a use.
  struct Fact {
    llvm::CmpInst::Predicate Predicate;
    const llvm::Value *Limit;
  };
  struct Cell {
    llvm::ConstantRange Range;
    unsigned Changes = 0;
  };
  /// An integer is its own key. So are a variable and a function, for its
  /// result.
  using Cells = llvm::DenseMap<const llvm::Value *, Cell>;

  void findFacts(llvm::Function &F);
  void addFacts(llvm::Value *Condition, bool Holds,
                llvm::function_ref<bool(const llvm::Use &)> Applies,
                unsigned Depth = 0);
  void track(llvm::Value &Variable, llvm::Type *Ty,
             const llvm::Constant *First);
  llvm::ConstantRange rangeOf(const llvm::Value *V) const;
  llvm::ConstantRange evaluate(const llvm::Instruction &I) const;
  bool visit(const llvm::Instruction &I);
  bool grow(const llvm::Value *Key, llvm::ConstantRange By, bool Widens);

  Cells Ranges;
  llvm::DenseMap<const llvm::Use *, llvm::SmallVector<Fact, 2>> Facts;
  llvm::DenseMap<const llvm::Instruction *, const llvm::Value *> Variables;
  /// Where a range that keeps growing jumps to.
  std::set<int64_t> Landmarks;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H
