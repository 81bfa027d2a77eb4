// DWARF for a program: its lines, scopes, types and variables.

#ifndef DECAF_LIB_IRGEN_DEBUGINFO_H
#define DECAF_LIB_IRGEN_DEBUGINFO_H

#include "decaf/AST/Decl.h"
#include "decaf/IRGen/Options.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/IR/DIBuilder.h"

namespace decaf {

class DebugInfo {
public:
  DebugInfo(llvm::Module &M, StringRef MainFile, const SourceManager &Sources,
            DebugLevel Level);

  void describeGlobal(const VarDecl &Var, llvm::GlobalVariable &Storage);
  /// Opens the function's scope, in place of any other.
  void beginFunction(const FunctionDecl &F, llvm::Function &Code);
  /// Describes the C entry point as part of the first line of Main.
  void beginEntryPoint(const FunctionDecl &Main, llvm::Function &Code);
  /// ParameterNumber counts from 1, and is 0 for a variable.
  void describeLocal(const VarDecl &Var, llvm::Value *Storage,
                     unsigned ParameterNumber, llvm::BasicBlock *Where);
  void enterScope(SourceLoc Loc);
  void leaveScope() { Scopes.pop_back(); }
  llvm::DILocation *locationOf(SourceLoc Loc);
  void finish() { Builder.finalize(); }

private:
  llvm::DIFile *fileOf(StringRef Name);
  llvm::DIType *typeOf(const Type *Ty);
  void beginSubprogram(StringRef Name, SourceLoc Loc,
                       ArrayRef<llvm::Metadata *> Signature,
                       llvm::Function &Code);

  const SourceManager &Sources;
  const DebugLevel Level;
  llvm::DIBuilder Builder;
  llvm::DICompileUnit *Unit;
  llvm::StringMap<llvm::DIFile *> Files;
  std::vector<llvm::DILocalScope *> Scopes;
};

} // namespace decaf

#endif // DECAF_LIB_IRGEN_DEBUGINFO_H
