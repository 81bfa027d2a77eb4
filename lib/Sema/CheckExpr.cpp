// Expressions.

#include "Checker.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/CLibrary.h"
#include "llvm/ADT/StringExtras.h"

#include <cmath>

using namespace decaf;

std::string Checker::nameOf(const Type *Ty) const {
  return Ty->is(Type::String)
             ? "a string"
             : quoted(Ty->spelling(Rules.BoolWord,
                                   Rules.WideInt ? "int" : "long"));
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
    return &E;
  case ExprKind::Convert:
    return checkCast(cast<Convert>(E));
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
  if (isa<Callout>(Checked) && Checked->Ty != Int)
    return Ctx.create<Convert>(Checked, Int);
  if (!Checked->Ty->is(Type::Void))
    return Checked;
  return reject(makeDiagnostic(Diag::NoResult, C.Range, quoted(C.Id.Text))
                    .note(C.Callee->Id.range(), "it is declared 'void' here"));
}

/// The largest magnitude that a literal of this type may have, without a sign.
static uint64_t highestOf(const Type *Ty) {
  return Ty->is(Type::Long) ? INT64_MAX : INT32_MAX;
}

Expr *Checker::checkIntLiteral(IntLiteral &Literal) {
  uint64_t Magnitude = Literal.Value, Highest = highestOf(Literal.Ty);
  if (Magnitude <= Highest)
    return &Literal;
  bool HasUInt = Rules.IntegerConversions;
  if (HasUInt && Magnitude <= UINT32_MAX) {
    Literal.Ty = Type::get(Type::UInt);
    return &Literal;
  }
  Diagnostic &D = Diags.report(Diag::LiteralOutOfRange, Literal.Range,
                               quoted(textOf(Literal.Range)),
                               HasUInt ? "'uint'" : nameOf(Literal.Ty));
  if (HasUInt)
    D.note({}, "a 'uint' goes up to 4294967295");
  else
    D.note({}, (Literal.Ty == Int ? "an " : "a ") + nameOf(Literal.Ty) +
                   " goes from -" + Twine(Highest + 1) + " to " +
                   Twine(Highest));
  if (Rules.LongType && Literal.Ty == Int && Magnitude <= INT64_MAX)
    D.help("for a 'long', end it with 'L'");
  return Ctx.create<InvalidExpr>(Literal.Range);
}

/// Where E is one kind of signed integer and To the other, says how to convert.
void Checker::helpWithCast(Diagnostic &D, const Expr &E, const Type *To) {
  if (!E.Ty->isSigned() || !To->isSigned())
    return;
  std::string Cast = To->spelling() + "(";
  if (To->is(Type::Long) && llvm::all_of(textOf(E.Range), llvm::isDigit))
    D.help("write " + quoted(textOf(E.Range).str() + "L"),
           {{pointAt(E.Range.End), "L"}});
  else
    D.help("convert it with '" + Cast + "...)'",
           {{pointAt(E.Range.Start), Cast}, {pointAt(E.Range.End), ")"}});
}

// Rule 20 of 2025: a cast takes an int or a long.
Expr *Checker::checkCast(Convert &Cast) {
  check(Cast.Operand);
  if (!isInvalid(Cast.Operand) && !Cast.Operand->Ty->isSigned())
    Diags.report(Diag::OperandType, Cast.Operand->Range, "a cast",
                 "an 'int' or a 'long'", nameOf(Cast.Operand->Ty));
  return &Cast;
}

// Rule 12 of 2025: 'len' takes an array.
Expr *Checker::checkLength(Unary &U) {
  check(U.Operand);
  const Type *Ty = U.Operand->Ty;
  if (Ty->isArray())
    return Ctx.create<IntLiteral>(U.Range, Ty->length(), Int->kind());
  if (!isInvalid(U.Operand))
    Diags.report(Diag::OperandType, U.Operand->Range, "'len'", "an array",
                 nameOf(Ty));
  return Ctx.create<InvalidExpr>(U.Range);
}

// Rule 10: only an array is subscripted, and only by an int.
Expr *Checker::checkSubscript(Subscript &S) {
  check(S.Base);
  check(S.Index);
  // A uint stays one, so that a failed check shows its true value.
  if (!S.Index->Ty->is(Type::UInt) && !coerce(S.Index, Int))
    helpWithCast(
        Diags.report(Diag::SubscriptType, S.Index->Range, nameOf(S.Index->Ty)),
        *S.Index, Int);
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
  if (S.Ty == Type::wideBool())
    S.Ty = Type::get(Type::Bool);
  return &S;
}

// Rules 12 and 14, for one operand.
Expr *Checker::checkUnary(Unary &U) {
  if (U.Op == UnaryOp::Length)
    return checkLength(U);
  // The sign comes before the range check, for the sake of -2147483648.
  if (auto *Literal = dyn_cast<IntLiteral>(U.Operand);
      Literal && U.Op == UnaryOp::Negate && Literal->Ty->isSigned() &&
      !Literal->Parenthesized &&
      static_cast<uint64_t>(Literal->Value) <= highestOf(Literal->Ty) + 1)
    return Ctx.create<IntLiteral>(U.Range, negate(Literal->Ty, Literal->Value),
                                  Literal->Ty->kind());

  check(U.Operand);
  if (isInvalid(U.Operand))
    return &U;
  if (U.Op == UnaryOp::Negate && U.Operand->Ty->is(Type::Char))
    coerce(U.Operand, Type::get(Type::Int));
  const Type *Ty = U.Operand->Ty;
  bool IsNumber = Ty->isSigned() || Ty->is(Type::UInt) || Ty->is(Type::Float);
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
  bool IsNumber = Operand->isSigned() || Operand->is(Type::Float) ||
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
  for (auto [Kind, Exists] : {std::pair(Int->kind(), true),
                              {Type::Long, Rules.LongType},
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
  if (B.Left->Ty != B.Right->Ty) {
    Expr *&Narrow = B.Left->Ty == Int ? B.Left : B.Right;
    const Type *Long = Type::get(Type::Long);
    bool AreSigned = B.Left->Ty->isSigned() && B.Right->Ty->isSigned();
    if (!AreSigned || !isComparison(B.Op) || isEquality(B.Op)) {
      Diagnostic D = makeDiagnostic(Diag::OperandMismatch, rangeOf(B.Spelling),
                                    quoted(B.Spelling), nameOf(B.Left->Ty),
                                    nameOf(B.Right->Ty));
      if (AreSigned)
        helpWithCast(D, *Narrow, Long);
      return reject(std::move(D), {B.Left, B.Right});
    }
    // The numbered rules allow this, and the text around them does not.
    helpWithCast(Diags.report(Diag::Extension, rangeOf(B.Spelling),
                              "comparing 'int' with 'long' without a cast",
                              "type system", Rules.Title),
                 *Narrow, Long);
    Narrow = Ctx.create<Convert>(Narrow, Long);
  }
  B.Ty = isComparison(B.Op) ? Type::get(Type::Bool) : B.Left->Ty;
  return &B;
}

// Rule 5: the arguments match the parameters in number and type.
Expr *Checker::checkCall(Call &C) {
  Decl *Found = Names.lookup(C.Id.Text);
  if (llvm::isa_and_present<ImportDecl>(Found))
    return checkCallout(*Ctx.create<Callout>(
        C.Range, Ctx.create<StringLiteral>(C.Id.range(), Ctx.save(C.Id.Text)),
        C.Arguments));
  C.Callee = dyn_cast_if_present<FunctionDecl>(Found);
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
      helpWithCast(
          Diags
              .report(Diag::ArgumentType, Argument->Range, I + 1,
                      quoted(C.Id.Text), nameOf(Parameter->Ty),
                      nameOf(Argument->Ty))
              .note(Parameter->Id.range(), "the parameter is declared here"),
          *Argument, Parameter->Ty);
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
  if (Rules.Callouts && (!isCIdentifier(Symbol) || Symbol == "main"))
    Diags
        .report(Diag::UndefinedCallout, C.Symbol->Range, "callout",
                quoted(Symbol))
        .note({}, Symbol == "main"
                      ? "a callout cannot reach the program's own methods"
                      : "a callout starts with the name of a C function");
  for (Expr *&Argument : C.Arguments) {
    check(Argument);
    if (Argument->Ty->is(Type::Bool))
      Argument = Ctx.create<Convert>(Argument, Int);
    // Only C can tell how wide an element is, so other arrays stay small.
    const Type *Ty = Argument->Ty;
    if (Rules.WideBoolElements && Ty->isArray() &&
        Ty->element()->is(Type::Bool))
      cast<VarRef>(Argument)->Var->Ty =
          Ctx.arrayOf(Type::wideBool(), Ty->length());
  }
  constexpr Type::Kind Results[] = {Type::Int, Type::UInt, Type::Long};
  C.Ty =
      Rules.WideInt
          ? Type::get(Results[static_cast<size_t>(resultOfCFunction(Symbol))])
          : Int;
  TheProgram.Callouts.push_back(&C);
  return &C;
}
