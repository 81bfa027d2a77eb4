#include "DebugInfo.h"

#include "decaf/Basic/Text.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"

using namespace decaf;
namespace dwarf = llvm::dwarf;

DebugInfo::DebugInfo(llvm::Module &M, StringRef MainFile,
                     const SourceManager &Sources, DebugLevel Level)
    : Sources(Sources), Level(Level), Builder(M) {
  M.addModuleFlag(llvm::Module::Max, "Dwarf Version", 4);
  M.addModuleFlag(llvm::Module::Warning, "Debug Info Version",
                  llvm::DEBUG_METADATA_VERSION);
  // A debugger's C expressions suit all dialects.
  Unit = Builder.createCompileUnit(
      dwarf::DW_LANG_C99, fileOf(MainFile), "decaf-llvm", /*isOptimized=*/false,
      "", 0, "",
      Level == DebugLevel::Full         ? llvm::DICompileUnit::FullDebug
      : Level == DebugLevel::LineTables ? llvm::DICompileUnit::LineTablesOnly
                                        : llvm::DICompileUnit::NoDebug);
}

llvm::DIFile *DebugInfo::fileOf(StringRef Name) {
  llvm::DIFile *&File = Files[Name];
  if (!File) {
    llvm::SmallString<128> Folder;
    if (llvm::sys::fs::current_path(Folder))
      Folder = ".";
    // LLVM copies the name into comments of the assembly as it is.
    File = Builder.createFile(printable(Name), Folder);
  }
  return File;
}

llvm::DIType *DebugInfo::typeOf(const Type *Ty) {
  auto Basic = [&](unsigned Encoding) {
    return Builder.createBasicType(Ty->spelling(), 8 * Ty->size(), Encoding);
  };
  switch (Ty->kind()) {
  case Type::Bool:
    return Basic(dwarf::DW_ATE_boolean);
  case Type::Char:
    return Basic(dwarf::DW_ATE_unsigned_char);
  case Type::Int:
  case Type::Long:
    return Basic(dwarf::DW_ATE_signed);
  case Type::UInt:
    return Basic(dwarf::DW_ATE_unsigned);
  case Type::Float:
    return Basic(dwarf::DW_ATE_float);
  case Type::Array: {
    SmallVector<llvm::Metadata *> Ranges;
    const Type *Element = Ty;
    for (; Element->isArray(); Element = Element->element())
      Ranges.push_back(Builder.getOrCreateSubrange(0, Element->length()));
    return Builder.createArrayType(8 * Ty->size(), 0, typeOf(Element),
                                   Builder.getOrCreateArray(Ranges));
  }
  default:
    return nullptr;
  }
}

void DebugInfo::describeGlobal(const VarDecl &Var,
                               llvm::GlobalVariable &Storage) {
  if (Level != DebugLevel::Full)
    return;
  Position At = Sources.position(Var.Id.loc());
  Storage.addDebugInfo(Builder.createGlobalVariableExpression(
      Unit, Var.Id.Text, "", fileOf(At.File), At.Line, typeOf(Var.Ty),
      /*IsLocalToUnit=*/true));
}

void DebugInfo::beginSubprogram(StringRef Name, SourceLoc Loc,
                                ArrayRef<llvm::Metadata *> Signature,
                                llvm::Function &Code) {
  Position At = Sources.position(Loc);
  llvm::DIFile *File = fileOf(At.File);
  llvm::DISubprogram *Subprogram = Builder.createFunction(
      File, Name, "", File, At.Line,
      Builder.createSubroutineType(Builder.getOrCreateTypeArray(Signature)),
      At.Line, llvm::DINode::FlagPrototyped,
      llvm::DISubprogram::toSPFlags(Code.hasLocalLinkage(),
                                    /*IsDefinition=*/true,
                                    /*IsOptimized=*/false));
  Code.setSubprogram(Subprogram);
  if (Level == DebugLevel::Full) {
    Code.setUWTableKind(llvm::UWTableKind::Default);
    Code.addFnAttr("frame-pointer", "all");
  }
  Scopes = {Subprogram};
}

void DebugInfo::beginFunction(const FunctionDecl &F, llvm::Function &Code) {
  SmallVector<llvm::Metadata *> Signature = {typeOf(F.Result)};
  for (const VarDecl *Parameter : F.Parameters)
    Signature.push_back(typeOf(Parameter->Ty));
  beginSubprogram(F.Id.Text, F.Id.loc(), Signature, Code);
}

void DebugInfo::beginEntryPoint(const FunctionDecl &Main,
                                llvm::Function &Code) {
  beginSubprogram("decaf_entry", Main.Id.loc(), {typeOf(Type::get(Type::Int))},
                  Code);
}

void DebugInfo::describeLocal(const VarDecl &Var, llvm::Value *Storage,
                              unsigned ParameterNumber,
                              llvm::BasicBlock *Where) {
  if (Level != DebugLevel::Full)
    return;
  Position At = Sources.position(Var.Id.loc());
  llvm::DIFile *File = fileOf(At.File);
  llvm::DILocalVariable *Description =
      ParameterNumber
          ? Builder.createParameterVariable(Scopes.back(), Var.Id.Text,
                                            ParameterNumber, File, At.Line,
                                            typeOf(Var.Ty), true)
          : Builder.createAutoVariable(Scopes.back(), Var.Id.Text, File,
                                       At.Line, typeOf(Var.Ty), true);
  Builder.insertDeclare(Storage, Description, Builder.createExpression(),
                        locationOf(Var.Id.loc()), Where);
}

void DebugInfo::enterScope(SourceLoc Loc) {
  // LLVM walks up from each scope to its function, which is quadratic in the
  // depth. Deeper blocks than anyone reads share one scope.
  constexpr size_t DeepestScope = 200;
  if (Level != DebugLevel::Full || Scopes.size() > DeepestScope)
    return Scopes.push_back(Scopes.back());
  Position At = Sources.position(Loc);
  Scopes.push_back(Builder.createLexicalBlock(Scopes.back(), fileOf(At.File),
                                              At.Line, At.Column));
}

llvm::DILocation *DebugInfo::locationOf(SourceLoc Loc) {
  Position At = Sources.position(Loc);
  llvm::DILocalScope *Scope = Scopes.back();
  // A location takes its file from its scope, and a block may hold an #include.
  if (llvm::DIFile *File = fileOf(At.File); File != Scope->getFile())
    Scope = Builder.createLexicalBlockFile(Scope, File);
  return llvm::DILocation::get(Unit->getContext(), At.Line, At.Column, Scope);
}
