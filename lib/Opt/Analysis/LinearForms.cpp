#include "Analysis/LinearForms.h"

#include "decaf/Basic/LLVMVersions.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;
using namespace decaf;

static constexpr int One = Linear::One;
static constexpr int64_t LargestFactor = 1 << 26;

Linear Linear::plus(int Term, int64_t Factor) const {
  Linear Sum = *this;
  if ((Sum.Factors[Term] += Factor) == 0)
    Sum.Factors.erase(Term);
  return Sum;
}

Linear Linear::plus(const Linear &Other, int64_t Times) const {
  Linear Sum = *this;
  for (auto [Term, Factor] : Other.Factors)
    Sum = Sum.plus(Term, Factor * Times);
  return Sum;
}

int LinearForms::termFor(Parameter P) {
  auto Position = find(N.Parameters, P) - N.Parameters.begin();
  if (!is_contained(N.Parameters, P))
    N.Parameters.push_back(P);
  return DeepestNest + static_cast<int>(Position);
}

std::optional<LinearForms::Quadratic> LinearForms::read(Value *V,
                                                        unsigned Depth) {
  constexpr unsigned Deepest = 8;
  V = throughExits(V);
  if (Depth > Deepest ||
      (!V->getType()->isIntegerTy(32) && !V->getType()->isIntegerTy(64)))
    return std::nullopt;
  if (auto *Number = dyn_cast<ConstantInt>(V)) {
    if (Number->getValue().abs().ugt(LargestFactor))
      return std::nullopt;
    return Quadratic{{{One, One}, Number->getSExtValue()}};
  }
  for (auto [Level, Enclosing] : enumerate(Around))
    if (Enclosing->Counter == V)
      return Quadratic{{{One, Level}, Enclosing->Sign}};

  // 'n - 1' says more as that than as a parameter of its own.
  Value *X = nullptr, *Y = nullptr;
  if (N.Root.isLoopInvariant(V) &&
      !(Depth < Deepest / 2 && (match(V, m_Add(m_Value(), m_ConstantInt())) ||
                                match(V, m_Sub(m_Value(), m_ConstantInt())))))
    return Quadratic{{{One, termFor({V})}, 1}};
  if (match(V, m_Trunc(m_Value(X))))
    return read(X, Depth + 1);
  if (match(V, m_SExtLike(m_Value(X)))) {
    std::optional<Quadratic> Narrow = read(X, Depth + 1);
    return Narrow && fits(*Narrow) ? Narrow : std::nullopt;
  }

  bool Adds = match(V, m_Add(m_Value(X), m_Value(Y)));
  bool Multiplies = match(V, m_Mul(m_Value(X), m_Value(Y)));
  if (!Adds && !Multiplies && !match(V, m_Sub(m_Value(X), m_Value(Y))))
    return std::nullopt;
  // But in 'i * (n + 1)', all of the sum is the stride.
  auto Read = [&](Value *Operand) {
    return read(Operand,
                Multiplies && N.Root.isLoopInvariant(throughExits(Operand))
                    ? Deepest
                    : Depth + 1);
  };
  std::optional<Quadratic> Left = Read(X);
  std::optional<Quadratic> Right = Left ? Read(Y) : std::nullopt;
  if (!Right)
    return std::nullopt;
  Quadratic Result = Multiplies ? Quadratic() : *Left;
  for (auto [Terms, Factor] : *Right) {
    if (!Multiplies) {
      Result[Terms] += Adds ? Factor : -Factor;
      continue;
    }
    for (auto [Others, OtherFactor] : *Left) {
      std::array All = {Terms.first, Terms.second, Others.first, Others.second};
      sort(All);
      if (All[1] != One)
        return std::nullopt;
      Result[{All[2], All[3]}] += Factor * OtherFactor;
    }
  }
  std::erase_if(Result, [](const auto &Entry) { return Entry.second == 0; });
  if (any_of(Result, [](const auto &Entry) {
        return std::abs(Entry.second) > LargestFactor;
      }))
    return std::nullopt;
  return Result;
}

/// The most that Form can be from zero, even as a loop ends.
int64_t LinearForms::magnitude(const Linear &Form) const {
  int64_t Sum = 0;
  for (auto [Term, Factor] : Form.Factors) {
    int64_t Size = Term == One ? 1 : Parameter::Largest;
    if (Term != One && Term < DeepestNest)
      Size = 1 + std::max(magnitude(Around[Term]->SinceStart.plus(Term, -1)),
                          magnitude(Around[Term]->UntilEnd.plus(Term, 1)));
    Sum = std::min(Sum + std::abs(Factor) * Size, int64_t{1} << 32);
  }
  return Sum;
}

bool LinearForms::fits(const Quadratic &Q) const {
  Linear Form;
  for (auto [Terms, Factor] : Q) {
    if (Terms.first != One)
      return false;
    Form = Form.plus(Terms.second, Factor);
  }
  return magnitude(Form) < INT32_MAX;
}

std::optional<Linear> LinearForms::exact(Value *V) {
  std::optional<Quadratic> Q = read(V, 0);
  if (!Q || !fits(*Q))
    return std::nullopt;
  Linear Form;
  for (auto [Terms, Factor] : *Q)
    Form = Form.plus(Terms.second, Factor);
  return Form;
}

std::optional<LinearForms::Subscript> LinearForms::subscript(Value *V) {
  std::optional<Quadratic> Q = read(V, 0);
  if (!Q)
    return std::nullopt;
  Subscript Result;
  for (auto [Terms, Factor] : *Q) {
    auto [Low, High] = Terms;
    if (Low == One) {
      Result.Column = Result.Column.plus(High, Factor);
      continue;
    }
    if (High < DeepestNest || Result.Stride.value_or(High) != High)
      return std::nullopt;
    Result.Stride = High;
    Result.Row = Result.Row.plus(Low, Factor);
  }
  if (!Result.Stride)
    return Result;
  // In '(i + 1) * n + j' the lone 'n' is a row, but in 'i * n + n - 1 - j' it
  // is not. A wrong guess only fails the test at run time.
  bool CountsBack = any_of(enumerate(Around), [&](auto Entry) {
    return Result.Column[Entry.index()] * Entry.value()->Sign < 0;
  });
  int64_t Rows = Result.Column[*Result.Stride] - CountsBack;
  Result.Row = Result.Row.plus(One, Rows);
  Result.Column = Result.Column.plus(*Result.Stride, -Rows);
  return Result;
}

std::optional<Linear> LinearForms::margin(const Fact &Known) {
  CmpInst::Predicate Predicate = Known.preferSigned();
  if (!CmpInst::isSigned(Predicate))
    return std::nullopt;
  std::optional<Linear> Low = exact(Known.Left), High = exact(Known.Right);
  if (!Low || !High)
    return std::nullopt;
  if (ICmpInst::isGT(Predicate) || ICmpInst::isGE(Predicate))
    std::swap(Low, High);
  return High->plus(*Low, -1).plus(One, -CmpInst::isStrictPredicate(Predicate));
}
