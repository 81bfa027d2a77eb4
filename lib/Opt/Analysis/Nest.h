// The polyhedral model of a loop nest, which Polly calls a static control part.
// Each statement has an iteration domain, the integer points that satisfy the
// bounds of its loops; a schedule, which says when each of those iterations
// runs; and accesses, whose subscripts are linear forms. A scalar that passes
// between statements is modelled as an array too (scalar expansion), so every
// dependence is between two accesses. Nest.cpp has an example.
//
// See Feautrier, "Dataflow Analysis of Array and Scalar References" (1991), and
// Grosser, Groesslinger and Lengauer, "Polly: Performing Polyhedral
// Optimizations on a Low-Level Intermediate Representation" (2012).

#ifndef DECAF_LIB_OPT_ANALYSIS_NEST_H
#define DECAF_LIB_OPT_ANALYSIS_NEST_H

#include "Analysis/LinearForms.h"
#include "Analysis/LoopShape.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"

#include <deque>

namespace decaf {

/// An integer that is unknown at compile time, but fixed while the nest runs.
struct Parameter {
  /// The model holds only while each Value is within this of zero.
  static constexpr int64_t Largest = 1 << 26;

  bool operator==(const Parameter &) const = default;

  /// An invariant of the nest.
  llvm::Value *Value;
  /// If this is set, the parameter is not Value but ArrayLength / Value: the
  /// number of whole rows of Value elements in a flat array of that length.
  std::optional<uint64_t> ArrayLength = {};
};

/// A loop whose induction variable steps by one between linear bounds.
struct NestLoop {
  llvm::Loop *L;
  /// The induction variable.
  llvm::PHINode *Phi;
  /// 1 or -1. The model's induction variable is the IR's times Step, so that it
  /// always rises.
  int64_t Step;
  /// The loop runs while both hold. The model's induction variable has the
  /// coefficient 1 in the first, and -1 in the second.
  AffineConstraint LowerBound, UpperBound;
};

struct NestArray {
  enum class Kind : uint8_t {
    /// A global or local variable of the program.
    Variable,
    /// A scalar, with an element for each iteration of the loops around it.
    ExpandedScalar,
    /// A transposed copy of a variable, which code generation adds.
    PackedCopy
  };

  /// Whether the program lacks this array, so that new code must allocate it.
  bool isTemporary() const { return What != Kind::Variable; }

  Kind What;
  llvm::Type *Element;
  /// Whether the original nest writes it.
  bool IsWritten = false;
  /// For a variable: its address, and for each subscript the number of elements
  /// between one value of that subscript and the next.
  llvm::Value *Base = nullptr;
  llvm::SmallVector<LinearForm, 2> Strides = {};
};

/// A statement's read or write of one element in each of its iterations.
struct Access {
  /// Whether the two name the same element in every iteration.
  bool isSameElement(const Access &Other) const {
    return Array == Other.Array && Subscripts == Other.Subscripts;
  }
  /// Whether a subscript has the induction variable of the loop at Level.
  bool variesIn(unsigned Level) const;

  NestArray *Array;
  llvm::SmallVector<LinearForm, 2> Subscripts = {};
  bool IsWrite = false;
  /// An implicit access has no load or store in the IR. If it reads, it does so
  /// as its statement starts, and if it writes, as its statement ends.
  bool IsImplicit = false;
  /// The load or store; or, for an implicit access, the value read or written.
  llvm::Value *Value = nullptr;
  /// The access happens only where all of these hold. It need not happen there,
  /// since a condition that is not linear is left out.
  llvm::SmallVector<AffineConstraint, 1> Guards = {};
};

/// Something that the model takes for granted, and a run-time test must show:
/// Required holds in each iteration of the statement in which all Guards do.
struct Assumption {
  llvm::SmallVector<AffineConstraint, 1> Guards;
  AffineConstraint Required;
};

/// The unit of scheduling: a stretch of a loop's body that has no loop in it,
/// though it may have branches. One iteration of it is a statement instance.
struct Statement {
  /// How many of the nest's loops are around it.
  unsigned depth() const { return Loops.size(); }
  /// The levels of those loops: 0, 1, and so on.
  llvm::SmallVector<unsigned> levels() const;
  /// The bounds of those loops, which define its iteration domain.
  llvm::SmallVector<AffineConstraint> bounds() const;
  /// Whether it writes anything. If not, new code can leave it out.
  bool hasEffect() const;

  /// The loops around it, the outermost first.
  llvm::SmallVector<const NestLoop *> Loops = {};
  /// Its place in the text, as depth() + 1 numbers. The first orders it in the
  /// nest as a whole, and each further one within the body of one of Loops.
  llvm::SmallVector<unsigned> Position = {};
  /// In an order in which branches go forward. Control leaves from the last. A
  /// statement that only copies values has none.
  llvm::SmallVector<llvm::BasicBlock *> Blocks = {};
  std::vector<Access> Accesses = {};
  std::vector<Assumption> Assumptions = {};
  /// Roughly how many operations it has, apart from loads, stores and index
  /// expressions.
  unsigned Operations = 0;
  /// Whether each of those operations can be done on vectors.
  bool HasVectorForm = true;
};

struct Nest {
  /// Whether Root is small, makes no calls, has its loops in normal form, and
  /// comes from the source rather than from one of our passes.
  static bool isCandidate(const llvm::Loop &Root);
  /// The model of Root and the loops inside it, which must be in LCSSA form.
  /// Null if Root is no candidate, or does anything that the model cannot hold.
  static std::unique_ptr<Nest> model(llvm::Loop &Root, llvm::LoopInfo &Loops,
                                     const llvm::DominatorTree &Dominators);

  explicit Nest(llvm::Loop &Root) : Root(Root) {}

  /// The loop whose induction variable is V, or null.
  const NestLoop *loopWithInductionVariable(const llvm::Value *V) const;
  /// Whether V is a small calculation on induction variables and invariants,
  /// which any statement may safely repeat. Depth counts levels of recursion.
  bool isIndexExpression(llvm::Value *V, unsigned Depth = 0) const;
  /// The term for P, which is added to Parameters if it is new.
  Term termFor(const Parameter &P);

  llvm::Loop &Root;
  // These are deques so that pointers to their elements stay valid.
  std::deque<NestLoop> Loops;
  std::deque<NestArray> Arrays;
  /// In the order of the text. The first is empty, and stands before Root.
  std::deque<Statement> Statements;
  std::vector<Parameter> Parameters;
  /// The array for each value that passes between statements or iterations.
  llvm::MapVector<llvm::Value *, NestArray *> ExpandedScalars;
  /// Invariants that the nest checks for zero. The model assumes that none is.
  llvm::SmallSetVector<llvm::Value *, 2> Divisors;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_NEST_H
