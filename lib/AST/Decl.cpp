#include "decaf/AST/Decl.h"

using namespace decaf;

uint64_t FunctionDecl::frameSize() const {
  uint64_t Size = 0;
  for (const VarDecl *Var : Locals)
    Size += Var->Ty->size();
  return Size;
}

std::vector<std::string> Program::calloutNames() const {
  std::vector<std::string> Names;
  llvm::DenseSet<StringRef> Seen;
  for (const Callout *C : Callouts)
    if (Seen.insert(C->Symbol->Value).second)
      Names.push_back(C->Symbol->Value.str());
  return Names;
}
