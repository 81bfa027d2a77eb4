// Statements.

#include "Checker.h"

#include "decaf/AST/Arithmetic.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

void Checker::checkStatements(const Block &B) {
  for (Stmt *S : B.Body)
    check(*S);
}

void Checker::check(Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block: {
    Scopes::Scope Inner(Names);
    return checkStatements(cast<Block>(S));
  }
  case StmtKind::Declare:
    for (VarDecl *Var : cast<Declare>(S).Vars)
      checkLocal(*Var);
    return;
  case StmtKind::Assign:
    return checkAssign(cast<Assign>(S));
  case StmtKind::CallStmt: {
    // Here, unlike in an expression, a call may lack a result.
    Expr *&E = cast<CallStmt>(S).TheCall;
    E = isa<Call>(E) ? checkCall(*cast<Call>(E)) : checkValue(*E);
    return;
  }
  case StmtKind::If: {
    auto &Choice = cast<If>(S);
    checkCondition(Choice.Condition, S);
    check(*Choice.Then);
    if (Choice.Else)
      check(*Choice.Else);
    return;
  }
  case StmtKind::Loop:
    return checkLoop(cast<Loop>(S));
  case StmtKind::RangeFor:
    return checkRangeFor(cast<RangeFor>(S));
  case StmtKind::Return:
    return checkReturn(cast<Return>(S));
  case StmtKind::Break:
  case StmtKind::Continue:
    // Rule 18.
    if (LoopDepth == 0)
      Diags.report(Diag::OutsideLoop, S.Range, quoted(textOf(S.Range)));
    return;
  case StmtKind::Read:
    for (Expr *&Target : cast<Read>(S).Operands)
      checkTransferred(Target, S, cast<Read>(S).Required);
    return;
  case StmtKind::Write:
    for (Expr *&Value : cast<Write>(S).Operands)
      checkTransferred(Value, S, cast<Write>(S).Required);
    return;
  case StmtKind::FileStmt:
    return checkFileStmt(cast<FileStmt>(S));
  }
}

// Rule 16: both sides of '+=' and its like are integers, of one type.
void Checker::checkUpdate(Assign &A) {
  const Type *To = A.Target->Ty;
  if (To->isSigned() && (A.Spelling == "++" || A.Spelling == "--"))
    A.Value->Ty = To;
  if (To->isInteger() && coerce(A.Value, To))
    return;
  const Expr *Wrong = !To->isInteger() ? A.Target : A.Value;
  std::string Wanted = Rules.IntegerConversions
                           ? "an integer"
                           : nameOf(To->isInteger() ? To : Int) + " operands";
  helpWithCast(Diags.report(Diag::OperandType, Wrong->Range, quoted(A.Spelling),
                            Wanted, nameOf(Wrong->Ty)),
               *Wrong, To);
}

// Rule 15: both sides have one type. Rule 23 of 2024: the target is no
// constant.
void Checker::checkAssign(Assign &A) {
  check(A.Target);
  check(A.Value);
  if (isInvalid(A.Target) || isInvalid(A.Value))
    return;
  const Type *To = A.Target->Ty;
  const auto *Element = dyn_cast<Subscript>(A.Target);
  const VarDecl &Var =
      *(Element ? Element->array() : *cast<VarRef>(A.Target)).Var;
  auto IsDeclared = [&] { return quoted(Var.Id.Text) + " is declared here"; };
  if (Var.IsConst) {
    Diags.report(Diag::AssignmentToConst, A.Target->Range, quoted(Var.Id.Text))
        .note(Var.Id.range(), IsDeclared());
    return;
  }
  if (A.Op)
    return checkUpdate(A);

  if (const auto *Text = dyn_cast<StringLiteral>(A.Value);
      Text && To->isCharArray()) {
    if (Text->Value.size() > To->length())
      Diags.report(Diag::StringTooLong, Text->Range,
                   counted(Text->Value.size(), "character"), nameOf(To));
    return;
  }
  if (To->isArray() && !Rules.ArrayAssignment) {
    Diags.report(Diag::WholeArray, A.Target->Range, Rules.Title)
        .help("assign to its elements, one at a time");
    return;
  }
  if (coerce(A.Value, To))
    return;
  Diagnostic D = makeDiagnostic(Diag::AssignmentType, A.Value->Range,
                                nameOf(A.Value->Ty), nameOf(To));
  D.note(Var.Id.range(), IsDeclared());
  helpWithCast(D, *A.Value, To);
  if (To->is(Type::Float) && A.Value->Ty->is(Type::Int))
    D.help("no conversion exists; a float literal has a point, as in '1.0'");
  A.Value = reject(std::move(D), A.Value);
}

// Rule 11: a condition is a boolean.
void Checker::checkCondition(Expr *&Condition, const Stmt &Owner) {
  check(Condition);
  const Type *Bool = Type::get(Type::Bool);
  if (coerce(Condition, Bool))
    return;
  StringRef Keyword = textOf(Owner.Range);
  Diagnostic D = makeDiagnostic(Diag::ConditionType, Condition->Range,
                                quoted(Keyword == "(" ? "?" : Keyword),
                                nameOf(Bool), nameOf(Condition->Ty));
  if (Condition->Ty == Int && !Condition->Parenthesized &&
      (!isa<Binary>(Condition) || isArithmetic(cast<Binary>(Condition)->Op)))
    D.help("compare it with zero: add '!= 0'",
           {{pointAt(Condition->Range.End), " != 0"}});
  Condition = reject(std::move(D), Condition);
}

void Checker::checkLoopBody(const Block &Body) {
  llvm::SaveAndRestore InLoop(LoopDepth, LoopDepth + 1);
  checkStatements(Body);
}

void Checker::checkLoop(Loop &L) {
  if (L.Init)
    check(*L.Init);
  if (const auto *Start = dyn_cast_if_present<Assign>(L.Init);
      Rules.isMIT() && Start && Start->Target->Ty->is(Type::Bool) &&
      Start->Value->Ty->is(Type::Bool))
    Diags.report(Diag::LoopBoundType, Start->Target->Range, "index",
                 "an integer", nameOf(Start->Target->Ty));
  checkCondition(L.Condition, L);
  if (L.Step)
    check(*L.Step);
  Scopes::Scope Body(Names);
  checkLoopBody(*L.Body);
}

/// 'for i = 0, i < n', where 'i' is not even in scope.
void Checker::rejectConditionAsBound(RangeFor &For) {
  const auto *Test = dyn_cast<Binary>(For.End);
  const auto *Left = Test ? dyn_cast<VarRef>(Test->Left) : nullptr;
  if (!Left || !isComparison(Test->Op) || Left->Id.Text != For.Index->Id.Text)
    return;
  Diagnostic &D = Diags.report(Diag::LoopBoundType, Test->Range, "bounds",
                               "'int'", "a condition");
  For.End = Ctx.create<InvalidExpr>(Test->Range);
  if (Test->Op != BinaryOp::Less && Test->Op != BinaryOp::LessEqual) {
    D.help("the loop counts up, and stops just below its second bound");
    return;
  }
  std::string Bound = textOf(Test->Right->Range).str() +
                      (Test->Op == BinaryOp::Less ? "" : " + 1");
  D.fix("the loop stops just below its second bound: write " +
            quoted(("for " + Left->Id.Text + " = " + textOf(For.First->Range) +
                    ", " + Bound)
                       .str()),
        {{Test->Range, Bound}});
}

// Rule 17: the bounds are ints.
void Checker::checkRangeFor(RangeFor &For) {
  rejectConditionAsBound(For);
  for (Expr **Bound : {&For.First, &For.End}) {
    check(*Bound);
    if (!coerce(*Bound, Type::get(Type::Int)))
      Diags.report(Diag::LoopBoundType, (*Bound)->Range, "bounds", "'int'",
                   nameOf((*Bound)->Ty));
  }
  // The index and the body's variables share one scope.
  Scopes::Scope Body(Names);
  checkLocal(*For.Index);
  checkLoopBody(*For.Body);
}

static bool isLiteralThatFits(const Expr *E, const Type *To) {
  const auto *Literal = dyn_cast<IntLiteral>(E);
  return Literal && To->isInteger() &&
         wrapTo(To, Literal->Value) == Literal->Value;
}

// Rules 7 and 8: a return statement agrees with the declared result.
void Checker::checkReturn(Return &R) {
  const Type *Result = Function->Result;
  if (R.Value)
    check(R.Value);
  if (Result->is(Type::Invalid) || (R.Value && isInvalid(R.Value)))
    return;

  std::string Quoted = quoted(Function->Id.Text);
  auto NoteDeclaration = [&](Diagnostic &D) {
    D.note(Function->Id.range(), Quoted + " is declared here");
  };
  if (Result->is(Type::Void)) {
    if (R.Value)
      NoteDeclaration(
          Diags.report(Diag::UnwantedReturnValue, R.Value->Range, Quoted));
  } else if (!R.Value) {
    if (!Rules.ResultIsOptional)
      NoteDeclaration(Diags.report(Diag::ReturnType, R.Range, Quoted,
                                   nameOf(Result), "no value"));
  } else if (R.Value->Ty != Result &&
             !(isLiteralThatFits(R.Value, Result) && coerce(R.Value, Result))) {
    Diagnostic &D = Diags.report(Diag::ReturnType, R.Value->Range, Quoted,
                                 nameOf(Result), nameOf(R.Value->Ty));
    NoteDeclaration(D);
    helpWithCast(D, *R.Value, Result);
  }
}

/// Checks an operand of the read or write statement S.
void Checker::checkTransferred(Expr *&Operand, const Stmt &S,
                               const Type *Required) {
  check(Operand);
  const Type *Ty = Operand->Ty;
  if (Ty->is(Type::Bool) && Rules.WritesBoolAsInt)
    Operand = Ctx.create<Convert>(Operand, Type::get(Type::Int));
  bool IsText = Ty->isCharArray() || Ty->is(Type::String);
  if (isInvalid(Operand) ||
      (Required ? Ty == Required : Ty->isScalar() || IsText))
    return;
  Diags.report(Diag::InputOutputType, Operand->Range, quoted(textOf(S.Range)),
               Required ? nameOf(Required) : "a single value or a string",
               nameOf(Ty));
}

void Checker::checkFileStmt(FileStmt &S) {
  // A name that is no variable stands for itself.
  if (const auto *Ref = dyn_cast<VarRef>(S.Path);
      Ref && !llvm::isa_and_present<VarDecl>(Names.lookup(Ref->Id.Text)))
    S.Path = Ctx.create<StringLiteral>(Ref->Range, Ctx.save(Ref->Id.Text));
  check(S.Path);
  const Type *Ty = S.Path->Ty;
  if (!isInvalid(S.Path) && !Ty->is(Type::String) && !Ty->isCharArray())
    Diags.report(Diag::InputOutputType, S.Path->Range, quoted(textOf(S.Range)),
                 "the name of a file", nameOf(Ty));
}
