// Interprocedural value-range analysis, by abstract interpretation over the
// lattice of intervals. It finds the range of every integer in the program: of
// SSA values, of parameters and results, and of the contents of each variable
// or array whose address does not escape. LLVM's own analyses know nothing of
// what an array holds.
//
//   int a[100];              a holds [0, 9]
//   for i = 0, 100 {         i is in [0, 127] at the test
//     a[i] = i % 10;         and in [0, 99] here
//   }
//
// The equations. The analysis is sparse: it keeps one interval for each node of
// a graph, and not one for each point of the program. A node is
//
//   an instruction   its operation, on the intervals of its operands
//   a variable       the join of its initial value and all that is stored in it
//   a parameter      the join of the arguments of all calls
//   a function       the join of all that it returns
//
// where the join of intervals is the smallest one that holds them all. So all
// elements of an array share one interval at all times (the analysis of memory
// is flow-insensitive), and so do all calls of a function
// (context-insensitive). At each use, an operand's interval is intersected with
// the constraints that the dominating branches and checks put on it. The
// example has the equations
//
//   i = join([0, 0], next)      next = (i, given that i < 100) + 1
//
// The solution. The strongly connected components of the graph are solved one
// by one, inputs first. The intervals of a component start empty, or with a
// variable's initial value, and sweeps over its nodes enlarge them until
// nothing changes: a fixed point. To get there quickly, an interval that has
// grown more often than the widening delay is widened: each end that moves
// jumps on to the next of a few widening thresholds.
//
//   sweep    i                           next
//   1        [0, 0]                      [1, 1]
//   2        [0, 1]                      [1, 2]
//   3        [0, 2], widened: [0, 127]   [1, 100]
//   4        no change                   no change
//
// No narrowing phase follows, which would shrink i to [0, 100]. Intervals only
// grow. The constraints win back most of that loss at the uses.
//
// Why it is sound. At the fixed point, each node's interval contains what its
// equation gives. Each operation on intervals covers every result of the real
// one, wrapping included, and what is not modelled has the full range. So by
// induction on the steps of a run, each value that is computed, stored, passed
// or returned lies in its node's interval. Widening only enlarges intervals,
// and so cannot break that.
//
// Why it terminates. Every cycle of the graph passes through a phi, a variable,
// a parameter or a function, and those are the widening points. After its
// delay, such a node can grow only about once for each threshold. Besides,
// after limits::MostSweeps sweeps they are all given the full range, which cuts
// every cycle. So the time is linear in the size of the graph, and a component
// that will not settle harms only its own users.
//
// Abstract interpretation and widening are from Cousot and Cousot, "Abstract
// Interpretation: A Unified Lattice Model for Static Analysis of Programs by
// Construction or Approximation of Fixpoints" (1977). For thresholds and delay,
// see Blanchet and others, "A Static Analyzer for Large Safety-Critical
// Software" (2003). Rodrigues, Campos and Pereira, "A Fast and Low-Overhead
// Technique to Secure Programs Against Integer Overflows" (2013), solve a
// sparse range analysis by components.
//
// Preconditions: a local variable is zero until it is written, and each access
// is to a whole element inside its own array.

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
  /// Analyzes M. The answers hold for M as it is now.
  explicit ProgramRanges(llvm::Module &M);

  /// The values that an integer operand can have, given the tests on the way to
  /// it. Empty only if its user never runs with it.
  llvm::ConstantRange of(const llvm::Use &Operand) const;
  /// The interval of a node: what a variable's elements can hold, what a
  /// function can return, or what a parameter or an instruction can be. Nothing
  /// for any other value, such as a variable whose address escapes.
  std::optional<llvm::ConstantRange> contentsOf(const llvm::Value *Node) const;
  /// The variable that a load or a store touches, if its contents are known.
  const llvm::Value *variableOf(const llvm::Instruction &Access) const {
    return Variables.lookup(&Access);
  }

private:
  /// 'operand Predicate Limit' holds at a use.
  struct Constraint {
    llvm::CmpInst::Predicate Predicate;
    const llvm::Value *Limit;
  };
  /// What is known of a node so far.
  struct State {
    llvm::ConstantRange Range;
    /// For a widening point in a cycle, how often Range has grown.
    unsigned Changes = 0;
  };
  using Component = llvm::ArrayRef<const llvm::Value *>;
  using Thresholds = std::set<int64_t>;

  // Building the graph.
  void addNode(const llvm::Value &Node, const llvm::ConstantRange &Start);
  void addVariable(const llvm::Value &Variable, llvm::Type *Ty,
                   const llvm::Constant *Initializer);
  void addFunction(llvm::Function &F);
  void addFlows(const llvm::Instruction &I);
  void findConstraints(llvm::Function &F);
  void addConstraints(const Facts &Known,
                      llvm::function_ref<bool(const llvm::Use &)> Applies);
  void constrain(const llvm::Value &Subject, Constraint Known,
                 llvm::function_ref<bool(const llvm::Use &)> Applies);

  // The equations.
  llvm::ConstantRange rangeOf(const llvm::Value *V) const;
  llvm::ConstantRange evaluate(const llvm::Instruction &I) const;
  llvm::SmallVector<const llvm::Value *>
  inputsOf(const llvm::Value *Node) const;

  // Solving them.
  Thresholds thresholdsFor(Component Members) const;
  bool update(const llvm::Value *Node, const Thresholds &Steps);
  void solve(Component Members);

  /// In the order of the program, so that a sweep follows the flow of values.
  std::vector<const llvm::Value *> Nodes;
  llvm::DenseMap<const llvm::Value *, State> States;
  llvm::DenseMap<const llvm::Use *, llvm::SmallVector<Constraint, 2>>
      Constraints;
  /// For each load and store of a variable that is a node, that variable.
  llvm::DenseMap<const llvm::Instruction *, const llvm::Value *> Variables;
  /// What is stored in each variable, passed as each parameter, and returned by
  /// each function.
  llvm::DenseMap<const llvm::Value *, llvm::SmallVector<const llvm::Use *, 2>>
      Flows;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_PROGRAMRANGES_H
