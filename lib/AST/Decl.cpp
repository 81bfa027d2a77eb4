#include "decaf/AST/Decl.h"

using namespace decaf;

uint64_t FunctionDecl::frameSize() const {
  uint64_t Size = 0;
  for (const VarDecl *Var : Locals)
    Size += Var->Ty->size();
  return Size;
}
