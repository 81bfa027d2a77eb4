// What the functions of a module share: types, globals, strings and sites.

#ifndef DECAF_LIB_IRGEN_MODULEEMITTER_H
#define DECAF_LIB_IRGEN_MODULEEMITTER_H

#include "DebugInfo.h"
#include "decaf/Basic/CLibrary.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/Module.h"

namespace decaf {

class ModuleEmitter {
public:
  ModuleEmitter(const Program &P, const SourceManager &Sources, llvm::Module &M,
                const IRGenOptions &Options);

  void emitProgram();

  /// A boolean is an i1 as a value, and an integer in memory, as in C.
  llvm::Type *valueType(const Type *Ty) const;
  llvm::Type *memoryType(const Type *Ty) const;

  llvm::GlobalVariable *global(const VarDecl &Var) const {
    return Globals[Var.Slot];
  }
  llvm::Function *function(const FunctionDecl &F) const {
    return Functions.lookup(&F);
  }
  /// What C calls, if that is sure to be this function of the C library.
  const CFunction *libraryFunction(const Callout &C) const;
  llvm::Constant *initialValue(const VarDecl &Var) const;
  /// Returns its address.
  llvm::Constant *addConstant(llvm::Constant *Value, const Twine &Name,
                              llvm::Align Alignment);
  /// Text and a zero byte, as a constant.
  llvm::Constant *string(StringRef Text, const Twine &Name = "str");
  /// A constant DecafSite.
  llvm::Constant *site(SourceLoc Loc, const FunctionDecl &In,
                       StringRef Subject = "", bool IndexIsUnsigned = false);

  llvm::Module &M;
  /// Null without debug information.
  std::unique_ptr<DebugInfo> Debug;

private:
  std::string symbolFor(const Decl &D) const;
  bool mayKeepAnArray(const Callout &C) const;
  void emitGlobals();
  llvm::Function *declareFunction(const FunctionDecl &F);
  void emitEntryPoint();

  const Program &TheProgram;
  const SourceManager &Sources;
  const IRGenOptions &Options;
  llvm::LLVMContext &Context;
  llvm::StructType *SiteType;

  llvm::StringSet<> CalloutNames;
  std::vector<llvm::GlobalVariable *> Globals;
  llvm::DenseMap<const FunctionDecl *, llvm::Function *> Functions;
  llvm::StringMap<llvm::Constant *> Strings;
  llvm::DenseMap<llvm::Constant *, llvm::Constant *> Sites;
};

} // namespace decaf

#endif // DECAF_LIB_IRGEN_MODULEEMITTER_H
