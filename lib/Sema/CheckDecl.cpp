// The program, its variables and its functions.

#include "Checker.h"
#include "Flow.h"
#include "Warnings.h"

#include "decaf/Basic/Limits.h"

using namespace decaf;

void decaf::checkProgram(Program &P, const DialectRules &Rules, ASTContext &Ctx,
                         DiagnosticEngine &Diags, bool DeferErrors) {
  Checker(P, Rules, Ctx, Diags, DeferErrors).checkProgram();
  // A tree with errors has gaps, about which warnings would be wrong.
  if (Diags.hasErrors())
    return;
  for (FunctionDecl *F : P.Functions) {
    SourceRange EndWithoutResult = analyzeFlow(*F, Diags);
    if (F->Result->is(Type::Void) || !EndWithoutResult.isValid())
      continue;
    F->MayOmitResult = Rules.ResultIsOptional;
    if (!F->MayOmitResult)
      Diags.report(Diag::MissingReturn, EndWithoutResult, quoted(F->Id.Text))
          .note({}, "reaching this is a run-time error");
  }
  warnAboutProgram(P, Rules, Diags);
}

void Checker::checkProgram() {
  Scopes::Scope Global(Names);
  for (Decl *D : TheProgram.Decls) {
    if (auto *Var = dyn_cast<VarDecl>(D))
      checkGlobal(*Var);
    else if (auto *F = dyn_cast<FunctionDecl>(D))
      checkFunction(*F);
    else
      declare(*D);
  }
  TheProgram.NoResultStatus = Rules.NoResultStatus;
  checkMain();
}

// Rule 4: an array's size is greater than 0.
void Checker::applyDimensions(VarDecl &Var) {
  for (const IntLiteral *Length : llvm::reverse(Var.Dimensions)) {
    bool Fits = static_cast<uint64_t>(Length->Value) <= INT32_MAX;
    if (!Fits)
      Diags.report(Diag::LiteralOutOfRange, Length->Range,
                   quoted(textOf(Length->Range)), "the size of an array");
    else if (Length->Value == 0)
      Diags.report(Diag::EmptyArray, Length->Range);

    if (!Fits || Length->Value == 0)
      Var.Ty = Type::get(Type::Invalid);
    else if (!Var.Ty->is(Type::Invalid))
      Var.Ty = Ctx.arrayOf(Var.Ty, Length->Value);
  }
  if (Var.Ty->size() > limits::ArrayBytes) {
    Diags.report(Diag::ArrayTooLarge, Var.Id.range(),
                 quoted(Var.Id.Text) + " takes", limits::ArrayBytes >> 30);
    Var.Ty = Type::get(Type::Invalid);
  }
}

// Rules 4, 5 and 22 of 2024: an initializer suits its variable, an array has a
// size or a list, and a constant has a value.
void Checker::checkInitializer(VarDecl &Var) {
  if (Var.Ty->is(Type::Invalid))
    return;
  std::string Quoted = quoted(Var.Id.Text);
  bool IsArray = Var.HasEmptyBrackets || !Var.Dimensions.empty();
  bool HasValue = !Var.Initializer.empty();
  const Type *Element = Var.Ty;
  if (Var.HasEmptyBrackets)
    Var.Ty = Var.HasList ? Ctx.arrayOf(Element, Var.Initializer.size())
                         : Type::get(Type::Invalid);

  if (HasValue && IsArray != Var.HasList) {
    Diags.report(Diag::InitializerType, Var.Initializer[0]->Range, Quoted,
                 IsArray ? "a list in braces" : nameOf(Element),
                 IsArray ? "a single value" : "a list");
  } else if (IsArray && HasValue != Var.HasEmptyBrackets) {
    Diagnostic &D = Diags.report(Diag::ArraySizeOrList, Var.Id.range(), Quoted,
                                 HasValue ? "but not both" : "and has neither");
    if (HasValue)
      D.help("leave out the size", {{Var.Dimensions[0]->Range, ""}});
  } else if (Var.IsConst && !HasValue) {
    Diags.report(Diag::ConstWithoutValue, Var.Id.range(), Quoted);
  } else {
    for (Expr *&Value : Var.Initializer) {
      check(Value);
      if (!coerce(Value, Element))
        Diags.report(Diag::InitializerType, Value->Range, Quoted,
                     nameOf(Element), nameOf(Value->Ty));
    }
  }
}

void Checker::checkGlobal(VarDecl &Var) {
  checkInitializer(Var);
  applyDimensions(Var);
  declare(Var);
  Var.IsGlobal = true;
  Var.Slot = TheProgram.Globals.size();
  TheProgram.Globals.push_back(&Var);

  if (!Var.Ty->isArray() || GlobalArrayBytes > limits::ArrayBytes)
    return;
  GlobalArrayBytes += Var.Ty->size();
  if (GlobalArrayBytes > limits::ArrayBytes)
    Diags.report(Diag::ArrayTooLarge, Var.Id.range(),
                 "with " + quoted(Var.Id.Text) + ", the global arrays take",
                 limits::ArrayBytes >> 30);
}

void Checker::checkLocal(VarDecl &Var) {
  checkInitializer(Var);
  applyDimensions(Var);
  declare(Var);
  Var.Slot = Locals.size();
  Locals.push_back(&Var);
}

void Checker::checkFunction(FunctionDecl &F) {
  declare(F);
  TheProgram.Functions.push_back(&F);
  Function = &F;
  Locals.clear();
  ReportedNames.clear();

  // The parameters and the outermost block share one scope.
  Scopes::Scope Outermost(Names);
  for (VarDecl *Parameter : F.Parameters)
    checkLocal(*Parameter);
  checkStatements(*F.Body);
  F.Locals = Ctx.copy(Locals);
}

// Rule 3: there is a function 'main' without parameters.
void Checker::checkMain() {
  Decl *Found = Names.lookup("main");
  auto *Main = dyn_cast_if_present<FunctionDecl>(Found);
  if (!Main) {
    bool IsHidden = llvm::any_of(TheProgram.Functions, [](FunctionDecl *F) {
      return F->Id.Text == "main";
    });
    if (IsHidden || TheProgram.SkippedNames.contains("main"))
      return;
    Diagnostic &D =
        Diags.report(Diag::NoMain, pointAt(TheProgram.End), Rules.FunctionWord);
    if (Found)
      D.note(Found->Id.range(), isa<VarDecl>(Found)
                                    ? "this 'main' is a variable"
                                    : "this 'main' is an import");
    for (const FunctionDecl *F : TheProgram.Functions)
      if (D.Notes.empty() && !nearestWord("main", F->Id.Text).empty())
        D.note(F->Id.range(), "did you mean to call this 'main'?");
    return;
  }

  TheProgram.Main = Main;
  if (!Main->Parameters.empty())
    Diags.report(Diag::BadMain, Main->Parameters.front()->Id.range(),
                 "cannot have parameters");
  else if (Rules.MainIsVoid && !Main->Result->is(Type::Void))
    Diags.report(Diag::BadMain, Main->Id.range(),
                 "must be 'void' in " + Rules.Title);
}
