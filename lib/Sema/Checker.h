// One walk over the program that enforces the handouts' semantic rules. Where
// a comment cites a rule by number, it is the number in MIT Decaf of 2010.
//
// An expression with an error gets the invalid type, which every rule accepts.
// That prevents cascading errors.

#ifndef DECAF_LIB_SEMA_CHECKER_H
#define DECAF_LIB_SEMA_CHECKER_H

#include "Scopes.h"
#include "decaf/Basic/Text.h"
#include "decaf/Sema/Sema.h"

namespace decaf {

class Checker {
public:
  Checker(Program &P, const DialectRules &Rules, ASTContext &Ctx,
          DiagnosticEngine &Diags, bool DeferErrors)
      : TheProgram(P), Rules(Rules), Ctx(Ctx), Diags(Diags),
        DeferErrors(DeferErrors),
        Int(Type::get(Rules.WideInt ? Type::Long : Type::Int)) {}

  void checkProgram();

private:
  // Declarations (CheckDecl.cpp).
  void checkGlobal(VarDecl &Var);
  void checkLocal(VarDecl &Var);
  void applyDimensions(VarDecl &Var);
  void checkInitializer(VarDecl &Var);
  void checkFunction(FunctionDecl &F);
  void checkMain();

  // Names (Names.cpp).
  void declare(Decl &D);
  Expr *checkVarRef(VarRef &Ref);
  Expr *rejectUndeclared(Name Id, DeclKind Wanted);
  void helpWithUndeclared(Diagnostic &D, Name Id, DeclKind Wanted);

  // Statements (CheckStmt.cpp).
  void check(Stmt &S);
  void checkStatements(const Block &B);
  void checkAssign(Assign &A);
  void checkUpdate(Assign &A);
  void checkCondition(Expr *&Condition, const Stmt &Owner);
  void checkLoopBody(const Block &Body);
  void checkLoop(Loop &L);
  void rejectConditionAsBound(RangeFor &For);
  void checkRangeFor(RangeFor &For);
  void checkReturn(Return &R);
  void checkTransferred(Expr *&Operand, const Stmt &S, const Type *Required);
  void checkFileStmt(FileStmt &S);

  // Expressions (CheckExpr.cpp). Each returns the node that takes E's place.
  void check(Expr *&E) { E = checkValue(*E); }
  Expr *checkValue(Expr &E);
  Expr *checkIntLiteral(IntLiteral &Literal);
  Expr *checkSubscript(Subscript &S);
  Expr *checkUnary(Unary &U);
  Expr *checkLength(Unary &U);
  Expr *checkCast(Convert &Cast);
  void helpWithCast(Diagnostic &D, const Expr &E, const Type *To);
  Expr *checkBinary(Binary &B);
  Expr *checkCall(Call &C);
  Expr *checkCallout(Callout &C);
  bool accepts(const Binary &B, const Type *Operand) const;
  std::string operandsWanted(const Binary &B) const;

  /// Converts E to To if the dialect does that unasked. False on a mismatch.
  bool coerce(Expr *&E, const Type *To);
  /// Reports D, or defers it until Operands have run.
  Expr *reject(Diagnostic D, ArrayRef<Expr *> Operands = {});
  /// A type in quotes, in the dialect's own words.
  std::string nameOf(const Type *Ty) const;

  Program &TheProgram;
  const DialectRules &Rules;
  ASTContext &Ctx;
  DiagnosticEngine &Diags;
  const bool DeferErrors;
  /// The type that the dialect calls 'int'.
  const Type *const Int;

  Scopes Names;
  uint64_t GlobalArrayBytes = 0;

  // About the function that is being checked.
  FunctionDecl *Function = nullptr;
  SmallVector<VarDecl *> Locals;
  unsigned LoopDepth = 0;
  llvm::DenseSet<StringRef> ReportedNames;
};

inline bool isInvalid(const Expr *E) { return E->Ty->is(Type::Invalid); }

} // namespace decaf

#endif // DECAF_LIB_SEMA_CHECKER_H
