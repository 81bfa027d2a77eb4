// Expressions.

#include "Checker.h"

#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace decaf;

std::string Checker::nameOf(const Type *Ty) const {
  return Ty->is(Type::String) ? "a string"
                              : quoted(Ty->spelling(Rules.BoolWord));
}

Expr *Checker::reject(Diagnostic D, ArrayRef<Expr *> Operands) {
  if (DeferErrors)
    return Ctx.create<InvalidExpr>(D.Range, Ctx.copy(Operands),
                                   Ctx.save(D.Message));
  SourceRange Range = D.Range;
  Diags.report(std::move(D));
  return Ctx.create<InvalidExpr>(Range);
}

bool Checker::coerce(Expr *&E, const Type *To) {
  if (E->Ty == To || isInvalid(E) || To->is(Type::Invalid))
    return true;
  if (!Rules.IntegerConversions || !E->Ty->isInteger() || !To->isInteger())
    return false;
  E = Ctx.create<Convert>(E, To);
  return true;
}

Expr *Checker::checkValue(Expr &E) {
  switch (E.Kind) {
  case ExprKind::Invalid:
  case ExprKind::StringLiteral:
  case ExprKind::Convert:
    return &E;
  case ExprKind::IntLiteral:
    return checkIntLiteral(cast<IntLiteral>(E));
  case ExprKind::FloatLiteral:
    if (std::isinf(cast<FloatLiteral>(E).Value))
      Diags.report(Diag::LiteralOutOfRange, E.Range, quoted(textOf(E.Range)),
                   "'float'");
    return &E;
  case ExprKind::VarRef:
    return checkVarRef(cast<VarRef>(E));
  case ExprKind::Subscript:
    return checkSubscript(cast<Subscript>(E));
  case ExprKind::Unary:
    return checkUnary(cast<Unary>(E));
  case ExprKind::Binary:
    return checkBinary(cast<Binary>(E));
  case ExprKind::Callout:
    return checkCallout(cast<Callout>(E));
  case ExprKind::Call:
    break;
  }

  // Rule 6: a call in an expression has a result.
  auto &C = cast<Call>(E);
  Expr *Checked = checkCall(C);
  if (!Checked->Ty->is(Type::Void))
    return Checked;
  return reject(makeDiagnostic(Diag::NoResult, C.Range, quoted(C.Id.Text))
                    .note(C.Callee->Id.range(), "it is declared 'void' here"));
}

Expr *Checker::checkIntLiteral(IntLiteral &Literal) {
  if (Literal.Value <= INT32_MAX)
    return &Literal;
  bool HasUInt = Rules.IntegerConversions;
  if (HasUInt && Literal.Value <= UINT32_MAX) {
    Literal.Ty = Type::get(Type::UInt);
    return &Literal;
  }
  Diags
      .report(Diag::LiteralOutOfRange, Literal.Range,
              quoted(textOf(Literal.Range)), HasUInt ? "'uint'" : "'int'")
      .note({}, HasUInt ? "a 'uint' goes up to 4294967295"
                        : "an 'int' goes from -2147483648 to 2147483647");
  return Ctx.create<InvalidExpr>(Literal.Range);
}

// Rule 10: only an array is subscripted, and only by an int.
Expr *Checker::checkSubscript(Subscript &S) {
  check(S.Base);
  check(S.Index);
  // A uint stays one, so that a failed check shows its true value.
  if (!S.Index->Ty->is(Type::UInt) && !coerce(S.Index, Type::get(Type::Int)))
    Diags.report(Diag::SubscriptType, S.Index->Range, nameOf(S.Index->Ty));
  if (isInvalid(S.Base))
    return S.Base;
  if (!S.Base->Ty->isArray()) {
    Name Declared = S.array().Var->Id;
    return reject(
        makeDiagnostic(Diag::NotAnArray, S.Base->Range, nameOf(S.Base->Ty))
            .note(Declared.range(),
                  quoted(Declared.Text) + " is declared here"));
  }
  S.Ty = S.Base->Ty->element();
  return &S;
}

// Rules 12 and 14, for one operand.
Expr *Checker::checkUnary(Unary &U) {
  // The sign comes before the range check, for the sake of -2147483648.
  if (auto *Literal = dyn_cast<IntLiteral>(U.Operand);
      Literal && U.Op == UnaryOp::Negate && Literal->Ty->is(Type::Int) &&
      !Literal->Parenthesized && -Literal->Value >= INT32_MIN)
    return Ctx.create<IntLiteral>(U.Range, -Literal->Value, Type::Int);

  check(U.Operand);
  if (isInvalid(U.Operand))
    return &U;
  if (U.Op == UnaryOp::Negate && U.Operand->Ty->is(Type::Char))
    coerce(U.Operand, Type::get(Type::Int));
  const Type *Ty = U.Operand->Ty;
  bool IsNumber =
      Ty->is(Type::Int) || Ty->is(Type::UInt) || Ty->is(Type::Float);
  if (U.Op == UnaryOp::Not ? Ty->is(Type::Bool) : IsNumber) {
    U.Ty = Ty;
    return &U;
  }
  bool IsNot = U.Op == UnaryOp::Not;
  std::string Wanted =
      IsNot ? "a " + nameOf(Type::get(Type::Bool)) : "a number";
  return reject(makeDiagnostic(Diag::OperandType, U.Operand->Range,
                               IsNot ? "'!'" : "'-'", Wanted, nameOf(Ty)),
                U.Operand);
}

static bool isEquality(BinaryOp Op) {
  return Op == BinaryOp::Equal || Op == BinaryOp::NotEqual;
}

bool Checker::accepts(const Binary &B, const Type *Operand) const {
  bool IsNumber = Operand->is(Type::Int) || Operand->is(Type::Float) ||
                  (Operand->isInteger() && Rules.IntegerConversions);
  if (isArithmetic(B.Op))
    return IsNumber;
  if (isComparison(B.Op))
    return IsNumber || Operand->is(Type::Char) ||
           (Operand->is(Type::Bool) && isEquality(B.Op) && Rules.BoolEquality);
  bool IsBitwise = !isShortCircuit(B.Op) && Rules.IntegerConversions;
  return Operand->is(Type::Bool) || (IsBitwise && IsNumber);
}

/// "'int' or 'float' operands".
std::string Checker::operandsWanted(const Binary &B) const {
  SmallVector<std::string> Names;
  for (auto [Kind, Exists] : {std::pair(Type::Int, true),
                              {Type::UInt, Rules.IntegerConversions},
                              {Type::Float, Rules.FloatType},
                              {Type::Char, Rules.CharType},
                              {Type::Bool, true}})
    if (Exists && accepts(B, Type::get(Kind)))
      Names.push_back(nameOf(Type::get(Kind)));
  std::string Last = Names.pop_back_val();
  return llvm::join(Names, ", ") + (Names.empty() ? "" : " or ") + Last +
         " operands";
}

// Rules 12 to 14: both operands suit the operator, and have one type.
Expr *Checker::checkBinary(Binary &B) {
  check(B.Left);
  check(B.Right);
  for (const Expr *Operand : {B.Left, B.Right}) {
    if (isInvalid(Operand) || accepts(B, Operand->Ty))
      continue;
    Diagnostic D =
        makeDiagnostic(Diag::OperandType, Operand->Range, quoted(B.Spelling),
                       operandsWanted(B), nameOf(Operand->Ty));
    const auto *Inner = dyn_cast<Binary>(Operand);
    if (isComparison(B.Op) && Inner && isComparison(Inner->Op) &&
        !Inner->Parenthesized)
      D.help("comparisons do not chain; write two and join them");
    return reject(std::move(D), {B.Left, B.Right});
  }
  if (isInvalid(B.Left) || isInvalid(B.Right))
    return &B;

  // C's usual arithmetic conversions, in a dialect that has them.
  if (B.Left->Ty->isInteger() && B.Right->Ty->isInteger()) {
    bool Unsigned = B.Left->Ty->is(Type::UInt) || B.Right->Ty->is(Type::UInt);
    const Type *Common = Type::get(Unsigned ? Type::UInt : Type::Int);
    coerce(B.Left, Common);
    coerce(B.Right, Common);
  }
  if (B.Left->Ty != B.Right->Ty)
    return reject(makeDiagnostic(Diag::OperandMismatch, rangeOf(B.Spelling),
                                 quoted(B.Spelling), nameOf(B.Left->Ty),
                                 nameOf(B.Right->Ty)),
                  {B.Left, B.Right});
  B.Ty = isComparison(B.Op) ? Type::get(Type::Bool) : B.Left->Ty;
  return &B;
}

// Rule 5: the arguments match the parameters in number and type.
Expr *Checker::checkCall(Call &C) {
  C.Callee = dyn_cast_if_present<FunctionDecl>(Names.lookup(C.Id.Text));
  Expr *Missing =
      C.Callee ? nullptr : rejectUndeclared(C.Id, DeclKind::Function);
  for (Expr *&Argument : C.Arguments)
    check(Argument);
  if (Missing)
    return Missing;
  if (C.Callee->HasBrokenSignature)
    return Ctx.create<InvalidExpr>(C.Range);

  C.Ty = C.Callee->Result;
  ArrayRef<VarDecl *> Parameters = C.Callee->Parameters;
  if (C.Arguments.size() != Parameters.size()) {
    Diags
        .report(Diag::ArgumentCount, C.Range, quoted(C.Id.Text),
                counted(Parameters.size(), "argument"), C.Arguments.size())
        .note(C.Callee->Id.range(), quoted(C.Id.Text) + " is declared here");
    return &C;
  }
  for (auto [I, Argument, Parameter] : llvm::enumerate(C.Arguments, Parameters))
    if (!coerce(Argument, Parameter->Ty))
      Diags
          .report(Diag::ArgumentType, Argument->Range, I + 1, quoted(C.Id.Text),
                  nameOf(Parameter->Ty), nameOf(Argument->Ty))
          .note(Parameter->Id.range(), "the parameter is declared here");
  return &C;
}

static bool isCIdentifier(StringRef Text) {
  return !Text.empty() && !llvm::isDigit(Text.front()) &&
         llvm::all_of(Text,
                      [](char C) { return llvm::isAlnum(C) || C == '_'; });
}

Expr *Checker::checkCallout(Callout &C) {
  StringRef Symbol = C.Symbol->Value;
  // Such a name could only reach the compiler's own symbols.
  if (!isCIdentifier(Symbol) || Symbol == "main")
    Diags.report(Diag::UndefinedCallout, C.Symbol->Range, quoted(Symbol))
        .note({}, Symbol == "main"
                      ? "a callout cannot reach the program's own methods"
                      : "a callout starts with the name of a C function");
  for (Expr *&Argument : C.Arguments) {
    check(Argument);
    if (Argument->Ty->is(Type::Bool))
      Argument = Ctx.create<Convert>(Argument, Type::get(Type::Int));
  }
  C.Ty = Type::get(Type::Int);
  TheProgram.Callouts.push_back(&C);
  return &C;
}
