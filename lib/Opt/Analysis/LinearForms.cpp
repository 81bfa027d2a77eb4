// Finds the linear form of an integer by symbolic evaluation of the additions,
// subtractions and multiplications that compute it, and recovers the rows and
// columns of a flat array by delinearization. For the latter see Grosser,
// Ramanujam, Pouchet, Sadayappan and Pop, "Optimistic Delinearization of
// Parametrically Sized Arrays" (2015).
//
// A linear form is an affine expression in the induction variables of a loop
// nest and its parameters, which are integers that are invariant in the whole
// nest. The nest's polyhedral model (Nest.h) is made of such forms.
//
// For example, in 'for (i = 0; i < n; i++) for (j = 0; j < n; j++)', the
// induction variables are c0 and c1, and the invariant n is the parameter p0:
//
//   exactForm       2 * i + n - 1        2 c0 + p0 - 1
//   exactForm       i * n + j            none: it is not linear
//   constraintFor   j > 2                c1 - 3 >= 0
//   delinearize     (i + 1) * n + j      row c0 + 1, column c1
//   delinearize     i * n + n - 1 - j    row c0, column p0 - 1 - c1
//
// The integer set library, isl, cannot represent a product such as c0 * p0, but
// a row and a column are linear. So values are read as polynomials of degree at
// most two, which exactForm requires to be linear and delinearize splits.
//
// Why the forms are right. Forms are over the unbounded integers, while the IR
// wraps around. The invariant of read() is that the polynomial is congruent to
// the value, modulo 2^32 or 2^64 as its type says. Addition, subtraction,
// multiplication and truncation all keep that, whether they wrap or not. And a
// polynomial that is congruent to a value, and fits its type, is equal to it as
// a signed integer. So intermediate results may wrap, and only these must fit:
//
//   - What is compared, is sign-extended or starts a loop must fit in 32 bits,
//     whatever its type. That is shown here, from the loops' bounds and from
//     the limit Parameter::Largest on each parameter's absolute value. A
//     run-time test before the nest enforces that limit (NestCodeGen.cpp).
//   - A subscript must be within its array, and so fits. The caller adds that
//     to the model's assumptions, which the same test enforces. For a row and a
//     column it assumes that each is in range, so that different pairs of them
//     are different elements.

#include "Analysis/LinearForms.h"
#include "Analysis/Nest.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

/// Larger coefficients are refused, so that this file's 64-bit arithmetic on
/// them cannot overflow.
static constexpr int64_t LargestCoefficient = 1 << 26;
/// How many operations deep read() looks.
static constexpr unsigned DeepestExpression = 8;
/// Before this depth, read() looks inside an invariant that adds or subtracts a
/// constant. From it on, every invariant but a constant becomes a parameter.
static constexpr unsigned OpaqueInvariantDepth = DeepestExpression / 2;

// Arithmetic on linear forms.

void LinearForm::add(Term T, int64_t Coefficient) {
  int64_t &Sum = Coefficients[T];
  Sum += Coefficient;
  if (Sum == 0)
    Coefficients.erase(T);
}

int64_t LinearForm::coefficient(Term T) const {
  auto Found = Coefficients.find(T);
  return Found == Coefficients.end() ? 0 : Found->second;
}

bool LinearForm::isConstant() const {
  return all_of(make_first_range(Coefficients), std::mem_fn(&Term::isOne));
}

LinearForm LinearForm::without(Term T) const {
  LinearForm Rest = *this;
  Rest.Coefficients.erase(T);
  return Rest;
}

LinearForm LinearForm::operator+(const LinearForm &Other) const {
  LinearForm Sum = *this;
  for (auto [T, Coefficient] : Other.Coefficients)
    Sum.add(T, Coefficient);
  return Sum;
}

LinearForm LinearForm::operator*(int64_t Factor) const {
  LinearForm Product;
  for (auto [T, Coefficient] : Coefficients)
    Product.add(T, Coefficient * Factor);
  return Product;
}

// Arithmetic on polynomials.

/// A polynomial of degree at most two. Each monomial is a product of two terms,
/// the lesser first, in the order 1, induction variables, parameters. So the
/// polynomial 3 + c0 + c0 * p0 is 3 (1, 1) + (1, c0) + (c0, p0).
class LinearFormReader::Quadratic {
public:
  using Monomial = std::pair<Term, Term>;

  Quadratic() = default;
  /// The polynomial Coefficient * T.
  Quadratic(Term T, int64_t Coefficient) { add({Term::one(), T}, Coefficient); }

  /// The monomials whose coefficients are not zero.
  const std::map<Monomial, int64_t> &monomials() const { return Coefficients; }

  /// This polynomial plus Factor times Other.
  Quadratic plus(const Quadratic &Other, int64_t Factor) const {
    Quadratic Sum = *this;
    for (auto [M, Coefficient] : Other.Coefficients)
      Sum.add(M, Factor * Coefficient);
    return Sum;
  }

  /// There is no result if the degree would be more than two.
  std::optional<Quadratic> times(const Quadratic &Other) const {
    Quadratic Product;
    for (auto [X, OfX] : Coefficients) {
      for (auto [Y, OfY] : Other.Coefficients) {
        // The degree is at most two only if two of the four factors are the
        // number 1, which sorts first.
        std::array Factors = {X.first, X.second, Y.first, Y.second};
        llvm::sort(Factors);
        if (!Factors[1].isOne())
          return std::nullopt;
        Product.add({Factors[2], Factors[3]}, OfX * OfY);
      }
    }
    return Product;
  }

  bool hasLargeCoefficient() const {
    return any_of(make_second_range(Coefficients), [](int64_t Coefficient) {
      return std::abs(Coefficient) > LargestCoefficient;
    });
  }

private:
  void add(Monomial M, int64_t Coefficient) {
    int64_t &Sum = Coefficients[M];
    Sum += Coefficient;
    if (Sum == 0)
      Coefficients.erase(M);
  }

  std::map<Monomial, int64_t> Coefficients;
};

// Symbolic evaluation.

static bool addsOrSubtractsConstant(Value *V) {
  return match(V, m_Add(m_Value(), m_ConstantInt())) ||
         match(V, m_Sub(m_Value(), m_ConstantInt()));
}

/// A polynomial that is congruent to V, looking through LCSSA phis. Depth
/// counts the levels of recursion.
std::optional<LinearFormReader::Quadratic>
LinearFormReader::read(Value *V, unsigned Depth) {
  V = throughExits(V);
  if (Depth > DeepestExpression ||
      (!V->getType()->isIntegerTy(32) && !V->getType()->isIntegerTy(64)))
    return std::nullopt;

  if (auto *Number = dyn_cast<ConstantInt>(V)) {
    if (Number->getValue().abs().ugt(LargestCoefficient))
      return std::nullopt;
    return Quadratic(Term::one(), Number->getSExtValue());
  }
  // The model's induction variable always rises, so the IR's is that times the
  // step, which is 1 or -1.
  for (auto [Level, L] : enumerate(Enclosing))
    if (L->Phi == V)
      return Quadratic(Term::inductionVariable(Level), L->Step);
  // As a parameter of its own, 'n - 1' would lose its relation to n.
  bool LooksInside = Depth < OpaqueInvariantDepth && addsOrSubtractsConstant(V);
  if (N.Root.isLoopInvariant(V) && !LooksInside)
    return Quadratic(N.termFor({V}), 1);

  Value *Operand = nullptr;
  if (match(V, m_Trunc(m_Value(Operand))))
    return read(Operand, Depth + 1);
  if (match(V, m_SExtLike(m_Value(Operand)))) {
    // The operand's polynomial is congruent only modulo 2^32. If it fits in 32
    // bits, it equals the operand, and so the extension too.
    std::optional<Quadratic> Narrow = read(Operand, Depth + 1);
    if (!Narrow || !asExact(*Narrow))
      return std::nullopt;
    return Narrow;
  }
  return readArithmetic(V, Depth);
}

/// The part of read() for a sum, a difference or a product.
std::optional<LinearFormReader::Quadratic>
LinearFormReader::readArithmetic(Value *V, unsigned Depth) {
  unsigned Opcode = Operator::getOpcode(V);
  if (Opcode != Instruction::Add && Opcode != Instruction::Sub &&
      Opcode != Instruction::Mul)
    return std::nullopt;
  auto ReadOperand = [&](unsigned Index) {
    Value *Operand = throughExits(cast<User>(V)->getOperand(Index));
    // In 'i * (n + 1)' the length of a row is all of 'n + 1', so that must
    // become one parameter. Passing OpaqueInvariantDepth makes it one.
    bool MayBeRowLength =
        Opcode == Instruction::Mul && N.Root.isLoopInvariant(Operand);
    return read(Operand, MayBeRowLength ? OpaqueInvariantDepth : Depth + 1);
  };
  std::optional<Quadratic> Left = ReadOperand(0);
  if (!Left)
    return std::nullopt;
  std::optional<Quadratic> Right = ReadOperand(1);
  if (!Right)
    return std::nullopt;

  std::optional<Quadratic> Result;
  if (Opcode == Instruction::Mul)
    Result = Left->times(*Right);
  else
    Result = Left->plus(*Right, Opcode == Instruction::Add ? 1 : -1);
  if (!Result || Result->hasLargeCoefficient())
    return std::nullopt;
  return Result;
}

// Showing that a value has not wrapped.

/// A bound on the absolute value of T.
int64_t LinearFormReader::magnitude(Term T) const {
  if (T.isOne())
    return 1;
  if (T.isParameter())
    return Parameter::Largest;
  // The bounds are 'T - first >= 0' and 'last - T >= 0', so without T they are
  // -first and last. When the loop's test fails, T is last + 1, or first if the
  // body never ran. The recursion ends since first and last have only outer
  // loops' variables.
  const NestLoop &L = *Enclosing[T.Index];
  return 1 + std::max(magnitude(L.LowerBound.without(T)),
                      magnitude(L.UpperBound.without(T)));
}

/// A bound on the absolute value of Form, or 2^32 if that is less. Saturating
/// there keeps this calculation itself from overflowing.
int64_t LinearFormReader::magnitude(const LinearForm &Form) const {
  constexpr int64_t TooLarge = int64_t{1} << 32;
  int64_t Sum = 0;
  for (auto [T, Coefficient] : Form.terms())
    Sum = std::min(Sum + std::abs(Coefficient) * magnitude(T), TooLarge);
  return Sum;
}

/// Polynomial as a linear form, if it is one and always fits in 32 bits.
std::optional<LinearForm>
LinearFormReader::asExact(const Quadratic &Polynomial) const {
  LinearForm Form;
  for (auto [Monomial, Coefficient] : Polynomial.monomials()) {
    if (!Monomial.first.isOne())
      return std::nullopt;
    Form = Form + LinearForm(Monomial.second, Coefficient);
  }
  if (magnitude(Form) >= INT32_MAX)
    return std::nullopt;
  return Form;
}

// The queries.

std::optional<LinearForm> LinearFormReader::exactForm(Value *V) {
  std::optional<Quadratic> Polynomial = read(V, /*Depth=*/0);
  if (!Polynomial)
    return std::nullopt;
  return asExact(*Polynomial);
}

std::optional<AffineConstraint>
LinearFormReader::constraintFor(const Fact &Known) {
  CmpInst::Predicate Predicate = Known.preferSigned();
  if (!CmpInst::isSigned(Predicate))
    return std::nullopt;
  std::optional<LinearForm> Left = exactForm(Known.Left);
  std::optional<LinearForm> Right = exactForm(Known.Right);
  if (!Left || !Right)
    return std::nullopt;
  bool LeftIsGreater = ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate);
  LinearForm Difference = LeftIsGreater ? *Left - *Right : *Right - *Left;
  // For integers, x > 0 is x - 1 >= 0.
  return CmpInst::isStrictPredicate(Predicate) ? Difference - 1 : Difference;
}

/// Whether Form has a negative coefficient for an induction variable of Loops,
/// taken as the IR has it rather than as the model's, which always rises.
static bool subtractsInductionVariable(const LinearForm &Form,
                                       ArrayRef<const NestLoop *> Loops) {
  for (auto [Level, L] : enumerate(Loops))
    if (Form.slope(Level) * L->Step < 0)
      return true;
  return false;
}

std::optional<DelinearizedSubscript> LinearFormReader::delinearize(Value *V) {
  std::optional<Quadratic> Polynomial = read(V, /*Depth=*/0);
  if (!Polynomial)
    return std::nullopt;

  // The linear part is the column. Every other monomial must have the same
  // parameter as its greater factor, and what multiplies that is the row.
  DelinearizedSubscript Result;
  for (auto [Monomial, Coefficient] : Polynomial->monomials()) {
    auto [Lesser, Greater] = Monomial;
    if (Lesser.isOne()) {
      Result.Column = Result.Column + LinearForm(Greater, Coefficient);
      continue;
    }
    if (!Greater.isParameter() ||
        (Result.RowLength && *Result.RowLength != Greater))
      return std::nullopt;
    Result.RowLength = Greater;
    Result.Row = Result.Row + LinearForm(Lesser, Coefficient);
  }
  if (!Result.RowLength)
    return Result;

  // A constant multiple of the row length could belong to the row or to the
  // column. It goes to the row, but a column that counts backwards keeps one
  // row length to count from:
  //
  //   i * n + n + j        row i + 1, column j
  //   i * n + n - 1 - j    row i, column n - 1 - j
  //
  // The sum is the same either way, so a wrong guess only puts the column out
  // of range, and fails the run-time test.
  int64_t WholeRows = Result.Column.coefficient(*Result.RowLength);
  if (subtractsInductionVariable(Result.Column, Enclosing))
    --WholeRows;
  Result.Row = Result.Row + WholeRows;
  Result.Column = Result.Column - LinearForm(*Result.RowLength, WholeRows);
  return Result;
}
