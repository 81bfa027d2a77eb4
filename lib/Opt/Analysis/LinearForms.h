// Linear forms, the affine expressions of the polyhedral model: a constant plus
// multiples of a nest's induction variables and parameters. This is the type,
// and the analysis that finds the form of an integer in the IR. LinearForms.cpp
// has an example, and says why the forms are right although the IR can wrap.

#ifndef DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H
#define DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H

#include "Analysis/BranchFacts.h"
#include "llvm/ADT/SmallVector.h"

#include <compare>
#include <map>
#include <optional>

namespace decaf {

struct Nest;
struct NestLoop;

/// What a coefficient multiplies: the number 1, an induction variable, or a
/// parameter. Terms are ordered by kind, and then by index.
struct Term {
  enum class Kind : uint8_t { One, InductionVariable, Parameter };

  static constexpr Term one() { return {Kind::One, 0}; }
  /// A loop's level is the number of the nest's loops around it.
  static constexpr Term inductionVariable(unsigned Level) {
    return {Kind::InductionVariable, Level};
  }
  /// Index is a position in Nest::Parameters.
  static constexpr Term parameter(unsigned Index) {
    return {Kind::Parameter, Index};
  }

  bool isOne() const { return What == Kind::One; }
  bool isInductionVariable() const { return What == Kind::InductionVariable; }
  bool isParameter() const { return What == Kind::Parameter; }
  auto operator<=>(const Term &) const = default;

  Kind What;
  unsigned Index;
};

/// A sum of multiples of terms, over the unbounded integers.
class LinearForm {
public:
  /// The form 0.
  LinearForm() = default;
  /// The form Coefficient * T.
  explicit LinearForm(Term T, int64_t Coefficient = 1) { add(T, Coefficient); }
  static LinearForm constant(int64_t Number) {
    return LinearForm(Term::one(), Number);
  }
  static LinearForm inductionVariable(unsigned Level) {
    return LinearForm(Term::inductionVariable(Level));
  }

  /// The terms whose coefficients are not zero, in order.
  const std::map<Term, int64_t> &terms() const { return Coefficients; }
  int64_t coefficient(Term T) const;
  int64_t constantPart() const { return coefficient(Term::one()); }
  /// How much the form grows in one iteration of the loop at Level.
  int64_t slope(unsigned Level) const {
    return coefficient(Term::inductionVariable(Level));
  }
  bool isConstant() const;

  /// This form with T left out.
  LinearForm without(Term T) const;
  /// The value that this form has Distance iterations of the loop at Level
  /// later, or earlier if Distance is negative.
  LinearForm shifted(unsigned Level, int64_t Distance) const {
    return *this + slope(Level) * Distance;
  }

  LinearForm operator+(const LinearForm &Other) const;
  LinearForm operator*(int64_t Factor) const;
  LinearForm operator-() const { return *this * -1; }
  LinearForm operator-(const LinearForm &Other) const { return *this + -Other; }
  LinearForm operator+(int64_t N) const { return *this + constant(N); }
  LinearForm operator-(int64_t N) const { return *this + constant(-N); }
  bool operator==(const LinearForm &) const = default;

private:
  void add(Term T, int64_t Coefficient);

  std::map<Term, int64_t> Coefficients;
};

/// The inequality 'Form >= 0', which is given by its form alone.
using AffineConstraint = LinearForm;

/// A subscript as 'Row * RowLength + Column'. If there is no RowLength, the
/// subscript is linear as it stands, and Column is all of it.
struct DelinearizedSubscript {
  LinearForm Row, Column;
  /// A parameter.
  std::optional<Term> RowLength;
};

/// Finds the linear forms of a nest's integers, at one place in the nest. Each
/// query adds the invariants that it meets to the nest's parameters, even if it
/// then fails.
class LinearFormReader {
public:
  explicit LinearFormReader(Nest &N) : N(N) {}

  /// Moves the place into the body of L, which is directly inside the loops
  /// that have been entered. L's bounds may be revised between queries.
  void enterLoop(const NestLoop &L) { Enclosing.push_back(&L); }
  void leaveLoop() { Enclosing.pop_back(); }
  /// The loops around the place, the outermost first.
  const llvm::SmallVector<const NestLoop *> &enclosingLoops() const {
    return Enclosing;
  }

  /// The form that equals V as a signed integer, if V is linear and cannot have
  /// wrapped.
  std::optional<LinearForm> exactForm(llvm::Value *V);

  /// The constraint that holds exactly where Known does, if that is a signed
  /// inequality whose sides have exact forms.
  std::optional<AffineConstraint> constraintFor(const Fact &Known);

  /// Splits a subscript such as 'i * n + j' into a row and a column. The result
  /// equals V only where it is within the array, which the caller must ensure.
  std::optional<DelinearizedSubscript> delinearize(llvm::Value *V);

private:
  class Quadratic;

  std::optional<Quadratic> read(llvm::Value *V, unsigned Depth);
  std::optional<Quadratic> readArithmetic(llvm::Value *V, unsigned Depth);
  std::optional<LinearForm> asExact(const Quadratic &Polynomial) const;
  int64_t magnitude(const LinearForm &Form) const;
  int64_t magnitude(Term T) const;

  Nest &N;
  llvm::SmallVector<const NestLoop *> Enclosing;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_LINEARFORMS_H
