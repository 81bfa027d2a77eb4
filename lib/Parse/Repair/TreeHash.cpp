// A structural hash of the syntax tree, which tells whether two repairs mean
// the same. For 'x = (a + b;', both '(a + b)' and '(a) + b' give one tree, so
// it does not matter which the user meant. For 'x = (a + b * c;' it does.
//
// The hash covers the shape of the tree and the main things in which two
// repairs of one program can differ, such as operators, variables and types. It
// leaves out the values of literals.

#include "Repair.h"

#include "decaf/AST/Walk.h"

using namespace decaf;
using namespace decaf::repair;

/// Marks the end of a node's children, without which 'f(g(a), b)' and
/// 'f(g(a, b))' would hash alike.
static void endChildren(llvm::hash_code &Hash) {
  Hash = llvm::hash_combine(Hash);
}

static void addToHash(llvm::hash_code &Hash, const Expr &E) {
  Hash = llvm::hash_combine(Hash, E.Kind);
  if (const auto *Operation = dyn_cast<Binary>(&E))
    Hash = llvm::hash_combine(Hash, Operation->Op);
  else if (const auto *Ref = dyn_cast<VarRef>(&E))
    Hash = llvm::hash_combine(Hash, Ref->Id.Text);
  forEachChild(E, [&](const Expr &Child) { addToHash(Hash, Child); });
  endChildren(Hash);
}

static void addToHash(llvm::hash_code &Hash, const Stmt &S) {
  Hash = llvm::hash_combine(Hash, S.Kind);
  if (const auto *Declaration = dyn_cast<Declare>(&S))
    for (const VarDecl *Var : Declaration->Vars)
      Hash = llvm::hash_combine(Hash, Var->Id.Text, Var->Ty);
  if (const auto *Output = dyn_cast<Write>(&S))
    Hash = llvm::hash_combine(Hash, Output->Through, Output->Required);
  if (const auto *Input = dyn_cast<Read>(&S))
    Hash = llvm::hash_combine(Hash, Input->Through, Input->Required);
  if (const auto *File = dyn_cast<FileStmt>(&S))
    Hash = llvm::hash_combine(Hash, File->Does);
  forEachChild(
      S, [&](const Expr &Child) { addToHash(Hash, Child); },
      [&](const Stmt &Child) { addToHash(Hash, Child); });
  endChildren(Hash);
}

size_t repair::hashTree(const Program &P) {
  llvm::hash_code Hash(0);
  for (const Decl *D : P.Decls) {
    Hash = llvm::hash_combine(Hash, D->Id.Text);
    if (const auto *Var = dyn_cast<VarDecl>(D))
      Hash = llvm::hash_combine(Hash, Var->Ty);
    if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
      Hash = llvm::hash_combine(Hash, Function->Result);
      for (const VarDecl *Parameter : Function->Parameters)
        Hash = llvm::hash_combine(Hash, Parameter->Id.Text, Parameter->Ty);
      addToHash(Hash, *Function->Body);
    }
  }
  return Hash;
}
