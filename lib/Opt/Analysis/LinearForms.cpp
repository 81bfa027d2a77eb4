// Finds the linear form of an integer by symbolic evaluation of the additions,
// subtractions and multiplications that compute it, and recovers the rows and
// columns of a flat array by delinearization. For the latter see Grosser,
// Ramanujam, Pouchet, Sadayappan and Pop, "Optimistic Delinearization of
// Parametrically Sized Arrays" (2015).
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
// A product such as c0 * p0 is beyond isl, but a row and a column are linear.
// So values are read as polynomials of degree two, and each query then asks for
// the shape that it needs.
//
// Why the forms are right. Forms are over the unbounded integers, while the IR
// wraps around. The invariant of read() is that the polynomial is congruent to
// the value, modulo 2^32 or 2^64 as its type says. Addition, subtraction,
// multiplication and truncation all keep that, whether they wrap or not. And a
// polynomial that is congruent to a value, and fits its type, is equal to it.
// So only the ends of a calculation have to be shown to fit:
//
//   - What is compared or sign-extended must fit in 32 bits. That is shown
//     here, from the loops' bounds and from Parameter::Largest, which a
//     run-time test enforces.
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

/// Larger coefficients are refused, so that our own products of them cannot
/// overflow.
static constexpr int64_t LargestCoefficient = 1 << 26;
/// How many operations deep read() looks.
static constexpr unsigned DeepestExpression = 8;
/// From this depth on, read() takes any invariant as a parameter, and does not
/// look inside it.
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
/// the lesser first, so 3 + c0 + c0 * p0 is 3 (1, 1) + (1, c0) + (c0, p0).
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
        // The number 1 sorts first, and two of the four must be that.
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

/// A polynomial that is congruent to V. Depth counts the levels of recursion.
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
  // The model's induction variable always rises, so one that falls in the IR is
  // its negation.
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
    // To be congruent modulo 2^64, it must not have wrapped in 32 bits.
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
    // become one parameter.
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
  // An induction variable lies between its first value and its last, but is one
  // past the last when its loop's test fails. Without the variable, each bound
  // is one of those two values, up to sign, and has only outer loops'
  // variables.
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

/// Whether the source subtracts the induction variable of one of Loops in Form.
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

  // A multiple of the row length alone could belong to either. In 'i * n + n +
  // j' it means the next row, but in 'i * n + n - 1 - j' the column counts back
  // from it. The sum is the same either way, so a wrong guess only puts the
  // column out of range, and fails the run-time test.
  int64_t WholeRows = Result.Column.coefficient(*Result.RowLength);
  if (subtractsInductionVariable(Result.Column, Enclosing))
    --WholeRows;
  Result.Row = Result.Row + WholeRows;
  Result.Column = Result.Column - LinearForm(*Result.RowLength, WholeRows);
  return Result;
}
