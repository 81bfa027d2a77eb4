// The range of every integer in the program: of its variables, its arguments
// and results, and the contents of each array whose address goes nowhere else.
// LLVM's own analyses know nothing of what an array holds, and give up on a
// value that goes round a loop.
//
// This is a sparse interval analysis. The values form a graph by what each is
// computed from, and its strongly connected components are solved one by one,
// inputs first. The ranges in a component start empty and grow until nothing
// changes, by widening with thresholds. So the time is linear in the size of
// the program, and a component that will not settle harms only its own users.

#ifndef DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H
#define DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H

#include "Analysis/BranchFacts.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"

#include <set>

namespace decaf {

class ProgramRanges {
public:
  explicit ProgramRanges(llvm::Module &M);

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
  struct Constraint {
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
  using Component = llvm::ArrayRef<const llvm::Value *>;
  /// Where a range that keeps growing jumps to.
  using Thresholds = std::set<int64_t>;

  void findFacts(llvm::Function &F);
  void addConstraints(const Facts &Known,
                      llvm::function_ref<bool(const llvm::Use &)> Applies);
  void track(llvm::Value &Variable, llvm::Type *Ty,
             const llvm::Constant *First);
  llvm::ConstantRange rangeOf(const llvm::Value *V) const;
  llvm::ConstantRange evaluate(const llvm::Instruction &I) const;
  void addFlows(const llvm::Instruction &I);
  llvm::SmallVector<const llvm::Value *> inputsOf(const llvm::Value *Key) const;
  Thresholds thresholdsFor(Component Keys) const;
  bool update(const llvm::Value *Key, const Thresholds &Steps);
  void solve(Component Keys);

  Cells Ranges;
  llvm::DenseMap<const llvm::Use *, llvm::SmallVector<Constraint, 2>>
      Constraints;
  llvm::DenseMap<const llvm::Instruction *, const llvm::Value *> Variables;
  /// What is stored in each variable, passed as each parameter, and returned by
  /// each function.
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<const llvm::Use *, 2>>
      Flows;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H
