// A loop nest as statements whose rounds are the integer points of polyhedra,
// and whose subscripts are linear in the loops' counters. Every value that
// passes from one statement to another is modelled as an element of an array.

#ifndef DECAF_LIB_OPT_ANALYSIS_NEST_H
#define DECAF_LIB_OPT_ANALYSIS_NEST_H

#include "Analysis/LoopShape.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Analysis/LoopInfo.h"

#include <deque>
#include <map>

namespace decaf {

constexpr int DeepestNest = 6;

/// A sum of multiples of terms. A term below DeepestNest is the counter of the
/// loop at that depth, and any higher one is a parameter of the nest.
struct Linear {
  static constexpr int One = -1;

  int64_t operator[](int Term) const {
    auto Found = Factors.find(Term);
    return Found == Factors.end() ? 0 : Found->second;
  }
  Linear plus(int Term, int64_t Factor) const;
  Linear plus(const Linear &Other, int64_t Times = 1) const;
  bool isConstant() const { return Factors.upper_bound(One) == Factors.end(); }
  bool operator==(const Linear &) const = default;

  /// None is zero.
  std::map<int, int64_t> Factors;
};

/// A value that the nest does not change; or, with a Length, how many rows of
/// that many elements fit in an array of this length.
struct Parameter {
  /// The model holds only while each Value is within this of zero.
  static constexpr int64_t Largest = 1 << 26;

  llvm::Value *Value;
  uint64_t Length = 0;
  bool operator==(const Parameter &) const = default;
};

struct NestLoop {
  llvm::Loop *L;
  llvm::PHINode *Counter;
  /// The model's counter always rises by one. If the loop's falls, this is -1.
  int64_t Sign;
  /// The loop runs while neither is negative.
  Linear SinceStart, UntilEnd;
};

struct NestArray {
  /// Null for one that only the model has, whose storage is made to measure.
  llvm::Value *Base = nullptr;
  llvm::Type *Element = nullptr;
  /// In elements, for each subscript.
  llvm::SmallVector<Linear, 2> Strides;
  bool IsWritten = false;
};

struct Access {
  bool isSamePlace(const Access &Other) const {
    return Array == Other.Array && Subscripts == Other.Subscripts;
  }
  bool uses(int Counter) const;

  NestArray *Array;
  llvm::SmallVector<Linear, 2> Subscripts;
  bool Writes;
  /// The load or the store. Or else the value that the statement takes from the
  /// array as it starts, or leaves there as it ends.
  llvm::Value *Value;
  bool PassesValue;
  /// It happens only where none of these is negative.
  llvm::SmallVector<Linear, 1> Guards = {};
};

/// The model is right only if Margin is not negative wherever no guard is.
struct Assumption {
  llvm::SmallVector<Linear, 1> Guards;
  Linear Margin;
};

/// The code between the edges of two loops, with any branches.
struct Statement {
  int depth() const { return static_cast<int>(Loops.size()); }

  llvm::SmallVector<const NestLoop *> Loops;
  /// Its rank in each of those loops' bodies, or that of the loop it is in.
  llvm::SmallVector<unsigned> Position;
  /// In an order in which branches go forward. Control leaves from the last.
  llvm::SmallVector<llvm::BasicBlock *> Blocks = {};
  std::vector<Access> Accesses = {};
  std::vector<Assumption> Assumptions = {};
  /// How many operations it has, apart from those on counters.
  unsigned Work = 0;
  bool HasVectorForm = true;
};

struct Nest {
  /// Whether Root is small, makes no calls, and has its loops in normal form.
  static bool isCandidate(const llvm::Loop &Root);
  /// Null if Root is no candidate, or does anything that the model cannot hold.
  /// It must be in LCSSA form.
  static std::unique_ptr<Nest> model(llvm::Loop &Root, llvm::LoopInfo &Loops,
                                     const llvm::DominatorTree &Dominators);

  /// Whether V is arithmetic on counters and invariants, which any statement
  /// can work out for itself.
  bool isIndex(llvm::Value *V, unsigned Depth = 0) const;
  const NestLoop *loopCountedBy(const llvm::Value *V) const;

  explicit Nest(llvm::Loop &Root) : Root(Root) {}

  llvm::Loop &Root;
  std::deque<NestLoop> Loops;
  std::deque<NestArray> Arrays;
  std::deque<Statement> Statements;
  std::vector<Parameter> Parameters;
  /// The array for each value that passes between statements.
  llvm::MapVector<llvm::Value *, NestArray *> Cells;
  /// The nest's checks pass only if none of these is zero.
  llvm::SmallSetVector<llvm::Value *, 2> Divisors;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_NEST_H
