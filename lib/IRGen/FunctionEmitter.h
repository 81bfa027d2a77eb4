// Emits one function. Every variable lives in a stack slot of the entry block,
// and LLVM turns the slots into SSA values.

#ifndef DECAF_LIB_IRGEN_FUNCTIONEMITTER_H
#define DECAF_LIB_IRGEN_FUNCTIONEMITTER_H

#include "ModuleEmitter.h"
#include "decaf/IRGen/Checks.h"
#include "llvm/IR/IRBuilder.h"

namespace decaf {

class FunctionEmitter {
public:
  FunctionEmitter(ModuleEmitter &Module, const FunctionDecl &Function)
      : Module(Module), Function(Function), Code(*Module.function(Function)),
        B(Code.getContext()) {}

  void emit();

private:
  // Blocks and statements (EmitStmt.cpp). After a jump there is no current
  // block, and statements are skipped until a block that is jumped to begins.
  llvm::BasicBlock *newBlock(const Twine &Name);
  void begin(llvm::BasicBlock *Block);
  void jumpTo(llvm::BasicBlock *Target);
  /// Goes back to Test for the next iteration of the loop S.
  void repeat(const Stmt &S, llvm::BasicBlock *Test);
  bool isReachable() const { return B.GetInsertBlock(); }
  void locate(SourceLoc Loc);

  void emitSlots();
  void emitFunctionEnd();
  void emitStatements(const Block &Body);
  void emit(const Stmt &S);
  void emitDeclare(const Declare &S);
  void emitAssign(const Assign &S);
  void emitIf(const If &S);
  void emitLoop(const Loop &S);
  void emitRangeFor(const RangeFor &S);
  void emitLoopBody(const Block &Body, llvm::BasicBlock *Next,
                    llvm::BasicBlock *End);
  void emitReturn(llvm::Value *Result);

  // Expressions (EmitExpr.cpp).
  llvm::Value *emitValue(const Expr &E);
  /// The address of a variable, an element, a row or a string.
  llvm::Value *emitAddress(const Expr &E);
  llvm::Value *emitSubscript(const Subscript &S);
  llvm::Value *emitBinary(const Binary &E);
  llvm::Value *emitIntegerOp(BinaryOp Op, bool IsSigned, llvm::Value *Left,
                             llvm::Value *Right, SourceLoc Loc);
  llvm::Value *emitFloatOp(BinaryOp Op, llvm::Value *Left, llvm::Value *Right);
  llvm::Value *emitDivision(BinaryOp Op, bool IsSigned, llvm::Value *Left,
                            llvm::Value *Right, SourceLoc Loc);
  llvm::Value *emitShortCircuit(const Binary &E);
  llvm::Value *emitCall(const Call &C, bool IsResultUsed);
  llvm::Value *load(const Type *Ty, llvm::Value *Address, const Twine &Name);
  void store(const Type *Ty, llvm::Value *Value, llvm::Value *Address);
  void emitCheck(CheckKind Kind, ArrayRef<llvm::Value *> Operands);
  llvm::Value *site(SourceLoc Loc, StringRef Subject = "") {
    return Module.site(Loc, Function, Subject);
  }

  // Calls of the runtime and of C (EmitExternal.cpp).
  llvm::Value *emitCallout(const Callout &C);
  void emitRead(const Read &S);
  void emitWrite(const Write &S);
  void emitFileStmt(const FileStmt &S);
  llvm::Value *capacityOf(const Expr &Text);
  llvm::CallInst *callRuntime(const Twine &Name, llvm::Type *Result,
                              ArrayRef<llvm::Value *> Arguments);

  ModuleEmitter &Module;
  const FunctionDecl &Function;
  llvm::Function &Code;
  llvm::IRBuilder<> B;

  /// By VarDecl::Slot.
  std::vector<llvm::AllocaInst *> Slots;
  /// Where 'break' and 'continue' go.
  llvm::BasicBlock *BreakTarget = nullptr, *ContinueTarget = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_IRGEN_FUNCTIONEMITTER_H
