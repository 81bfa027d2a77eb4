// Declarations, and the program that they make up.

#ifndef DECAF_AST_DECL_H
#define DECAF_AST_DECL_H

#include "decaf/AST/Stmt.h"
#include "llvm/ADT/DenseSet.h"

#include <vector>

namespace decaf {

enum class DeclKind : uint8_t { Var, Function, Import };

struct Decl {
  Decl(DeclKind Kind, Name Id) : Kind(Kind), Id(Id) {}

  const DeclKind Kind;
  Name Id;
};

struct VarDecl : Decl {
  VarDecl(Name Id, const Type *Ty, ArrayRef<IntLiteral *> Dimensions = {})
      : Decl(DeclKind::Var, Id), Ty(Ty), Dimensions(Dimensions) {}
  static bool classof(const Decl *D) { return D->Kind == DeclKind::Var; }

  /// The parser gives the scalar type, and Sema applies the dimensions.
  const Type *Ty;
  ArrayRef<IntLiteral *> Dimensions;
  /// After Sema, literals: one for a scalar, or one for each element. Without
  /// any, the variable starts at zero.
  MutableArrayRef<Expr *> Initializer;
  /// As it is written: 'const', '[]' and '= { ... }'.
  bool IsConst = false, HasEmptyBrackets = false, HasList = false;

  // Set by Sema.
  bool IsGlobal = false;
  bool IsUsed = false;
  /// Its position in Program::Globals or in FunctionDecl::Locals.
  unsigned Slot = 0;
};

/// The name of a C function. Sema turns each call of it into a Callout.
struct ImportDecl : Decl {
  explicit ImportDecl(Name Id) : Decl(DeclKind::Import, Id) {}
  static bool classof(const Decl *D) { return D->Kind == DeclKind::Import; }
};

struct FunctionDecl : Decl {
  FunctionDecl(Name Id, const Type *Result, ArrayRef<VarDecl *> Parameters)
      : Decl(DeclKind::Function, Id), Result(Result), Parameters(Parameters) {}
  static bool classof(const Decl *D) { return D->Kind == DeclKind::Function; }

  /// The bytes that its parameters and variables take together.
  uint64_t frameSize() const;

  const Type *Result;
  ArrayRef<VarDecl *> Parameters;
  Block *Body = nullptr;
  /// The parameter list had a syntax error, so calls are not held to it.
  bool HasBrokenSignature = false;

  // Set by Sema.
  /// The parameters, then every variable and loop index of the body.
  ArrayRef<VarDecl *> Locals;
  /// It may end without its result, which then fails at a call that uses the
  /// result. Any other function that owes one fails at its closing brace.
  bool MayOmitResult = false;
};

struct Program {
  /// The C functions that it calls, each once.
  std::vector<std::string> calloutNames() const;

  /// The main file's name.
  StringRef File;
  /// The end of the main file's last token.
  SourceLoc End;
  std::vector<Decl *> Decls;
  /// Names in text that the parser skipped after an error. That text may have
  /// declared them, so Sema does not report them as missing.
  llvm::DenseSet<StringRef> SkippedNames;

  // Set by Sema.
  std::vector<VarDecl *> Globals;
  std::vector<FunctionDecl *> Functions;
  std::vector<const Callout *> Callouts;
  FunctionDecl *Main = nullptr;
  /// The exit status if a function ends without its result.
  int NoResultStatus = 0;
};

} // namespace decaf

#endif // DECAF_AST_DECL_H
