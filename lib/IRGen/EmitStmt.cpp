// A function's frame, its blocks and its statements.

#include "FunctionEmitter.h"

#include "decaf_runtime.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;
using llvm::BasicBlock;
using llvm::Value;

namespace {

/// A scope of the source, as the debugger sees it.
class DebugScope {
public:
  DebugScope(DebugInfo *Debug, SourceLoc Loc) : Debug(Debug) {
    if (Debug)
      Debug->enterScope(Loc);
  }
  ~DebugScope() {
    if (Debug)
      Debug->leaveScope();
  }

private:
  DebugInfo *Debug;
};

} // namespace

BasicBlock *FunctionEmitter::newBlock(const Twine &Name) {
  return BasicBlock::Create(Code.getContext(), Name);
}

/// Falls through into Block, or drops it if nothing leads there.
void FunctionEmitter::begin(BasicBlock *Block) {
  jumpTo(Block);
  if (Block->use_empty()) {
    delete Block;
    return;
  }
  Block->insertInto(&Code);
  B.SetInsertPoint(Block);
}

void FunctionEmitter::jumpTo(BasicBlock *Target) {
  if (isReachable())
    B.CreateBr(Target);
  B.ClearInsertionPoint();
}

void FunctionEmitter::repeat(const Stmt &S, BasicBlock *Test) {
  if (!isReachable())
    return;
  locate(S.Range.Start);
  llvm::Instruction *Back = B.CreateBr(Test);
  B.ClearInsertionPoint();
  if (!Module.Debug)
    return;
  // Remarks about the loop find its place here, however it is reshaped.
  llvm::MDNode *Id = llvm::MDNode::getDistinct(
      Code.getContext(), {nullptr, Back->getDebugLoc().get()});
  Id->replaceOperandWith(0, Id);
  Back->setMetadata(llvm::LLVMContext::MD_loop, Id);
}

void FunctionEmitter::locate(SourceLoc Loc) {
  if (Module.Debug)
    B.SetCurrentDebugLocation(Module.Debug->locationOf(Loc));
}

void FunctionEmitter::emit() {
  if (Module.Debug)
    Module.Debug->beginFunction(Function, Code);
  B.SetInsertPoint(BasicBlock::Create(Code.getContext(), "entry", &Code));
  // The optimizer might shrink such a frame, but every level must agree.
  if (Function.frameSize() >= DECAF_STACK_SIZE) {
    locate(Function.Id.loc());
    callRuntime("decaf_fail_stack", B.getVoidTy(), {});
    B.CreateUnreachable();
    return;
  }
  emitSlots();
  emitStatements(*Function.Body);
  if (isReachable())
    emitFunctionEnd();
}

void FunctionEmitter::emitSlots() {
  for (auto [Parameter, Argument] : llvm::zip(Function.Parameters, Code.args()))
    Argument.setName(Parameter->Id.Text + ".arg");
  for (const VarDecl *Var : Function.Locals)
    Slots.push_back(
        B.CreateAlloca(Module.memoryType(Var->Ty), nullptr, Var->Id.Text));
  for (const VarDecl *Parameter : Function.Parameters) {
    unsigned Slot = Parameter->Slot;
    store(Parameter->Ty, Code.getArg(Slot), Slots[Slot]);
    if (Module.Debug)
      Module.Debug->describeLocal(*Parameter, Slots[Slot], Slot + 1,
                                  B.GetInsertBlock());
  }
}

void FunctionEmitter::emitFunctionEnd() {
  SourceLoc Brace = Function.Body->Close.Start;
  locate(Brace);
  if (Function.Result->is(Type::Void) || Function.MayOmitResult)
    return emitReturn(nullptr);
  emitCheck(CheckKind::Result, {B.getInt32(0), site(Brace, Function.Id.Text)});
  B.CreateUnreachable();
}

void FunctionEmitter::emitStatements(const Block &Body) {
  for (const Stmt *S : Body.Body)
    if (isReachable())
      emit(*S);
}

void FunctionEmitter::emit(const Stmt &S) {
  locate(S.Range.Start);
  switch (S.Kind) {
  case StmtKind::Block: {
    DebugScope Scope(Module.Debug.get(), S.Range.Start);
    return emitStatements(cast<Block>(S));
  }
  case StmtKind::Declare:
    return emitDeclare(cast<Declare>(S));
  case StmtKind::Assign:
    return emitAssign(cast<Assign>(S));
  case StmtKind::CallStmt:
    if (const auto *C = dyn_cast<Call>(cast<CallStmt>(S).TheCall))
      emitCall(*C, /*IsResultUsed=*/false);
    else
      emitValue(*cast<CallStmt>(S).TheCall);
    return;
  case StmtKind::If:
    return emitIf(cast<If>(S));
  case StmtKind::Loop:
    return emitLoop(cast<Loop>(S));
  case StmtKind::RangeFor:
    return emitRangeFor(cast<RangeFor>(S));
  case StmtKind::Return: {
    const Expr *Result = cast<Return>(S).Value;
    return emitReturn(Result ? emitValue(*Result) : nullptr);
  }
  case StmtKind::Break:
    return jumpTo(BreakTarget);
  case StmtKind::Continue:
    return jumpTo(ContinueTarget);
  case StmtKind::Read:
    return emitRead(cast<Read>(S));
  case StmtKind::Write:
    return emitWrite(cast<Write>(S));
  case StmtKind::FileStmt:
    return emitFileStmt(cast<FileStmt>(S));
  }
}

void FunctionEmitter::emitDeclare(const Declare &S) {
  for (const VarDecl *Var : S.Vars) {
    llvm::AllocaInst *Slot = Slots[Var->Slot];
    if (Module.Debug)
      Module.Debug->describeLocal(*Var, Slot, 0, B.GetInsertBlock());
    llvm::Constant *Start = Module.initialValue(*Var);
    if (!Var->Ty->isArray())
      B.CreateStore(Start, Slot);
    else if (Start->isNullValue())
      B.CreateMemSet(Slot, B.getInt8(0), Var->Ty->size(), Slot->getAlign());
    else
      B.CreateMemCpy(
          Slot, Slot->getAlign(),
          Module.addConstant(Start, Var->Id.Text + ".values", Slot->getAlign()),
          Slot->getAlign(), Var->Ty->size());
  }
}

void FunctionEmitter::emitAssign(const Assign &S) {
  const Type *Ty = S.Target->storedType();
  Value *Address = emitAddress(*S.Target);
  if (const auto *Text = dyn_cast<StringLiteral>(S.Value)) {
    B.CreateMemSet(Address, B.getInt8(0), Ty->size(), {});
    B.CreateMemCpy(Address, {}, emitAddress(*Text), {}, Text->Value.size());
    return;
  }
  if (Ty->isArray()) {
    // Two arrays of one type are identical or disjoint, and LLVM allows both.
    B.CreateMemCpy(Address, {}, emitAddress(*S.Value), {}, Ty->size());
    return;
  }
  Value *Old = S.Op ? load(Ty, Address, "old") : nullptr;
  Value *New = emitValue(*S.Value);
  if (S.Op)
    New = emitIntegerOp(*S.Op, Ty->isSigned(), Old, New, S.operatorLoc());
  locate(S.Range.Start);
  store(Ty, New, Address);
}

void FunctionEmitter::emitIf(const If &S) {
  BasicBlock *Then = newBlock("if.then");
  BasicBlock *End = newBlock("if.end");
  BasicBlock *Else = S.Else ? newBlock("if.else") : End;
  B.CreateCondBr(emitValue(*S.Condition), Then, Else);
  B.ClearInsertionPoint();

  begin(Then);
  emit(*S.Then);
  if (S.Else) {
    jumpTo(End);
    begin(Else);
    emit(*S.Else);
  }
  begin(End);
}

void FunctionEmitter::emitLoopBody(const Block &Body, BasicBlock *Next,
                                   BasicBlock *End) {
  llvm::SaveAndRestore OuterBreak(BreakTarget, End);
  llvm::SaveAndRestore OuterContinue(ContinueTarget, Next);
  emit(Body);
}

// No loop or function is marked 'mustprogress', so an endless loop stays one.
void FunctionEmitter::emitLoop(const Loop &S) {
  StringRef Keyword = S.Step ? "for" : "while";
  BasicBlock *Test = newBlock(Keyword + ".cond");
  BasicBlock *Body = newBlock(Keyword + ".body");
  BasicBlock *Next = S.Step ? newBlock("for.step") : Test;
  BasicBlock *End = newBlock(Keyword + ".end");

  if (S.Init)
    emit(*S.Init);
  begin(Test);
  locate(S.Range.Start);
  B.CreateCondBr(emitValue(*S.Condition), Body, End);
  B.ClearInsertionPoint();

  begin(Body);
  emitLoopBody(*S.Body, Next, End);
  if (S.Step) {
    begin(Next);
    if (isReachable())
      emit(*S.Step);
  }
  repeat(S, Test);
  begin(End);
}

void FunctionEmitter::emitRangeFor(const RangeFor &S) {
  BasicBlock *Test = newBlock("for.cond");
  BasicBlock *Body = newBlock("for.body");
  BasicBlock *Next = newBlock("for.step");
  BasicBlock *End = newBlock("for.end");
  Value *First = emitValue(*S.First);
  Value *Limit = emitValue(*S.End);

  DebugScope Scope(Module.Debug.get(), S.Range.Start);
  const VarDecl &Index = *S.Index;
  Value *Slot = Slots[Index.Slot];
  locate(S.Range.Start);
  if (Module.Debug)
    Module.Debug->describeLocal(Index, Slot, 0, B.GetInsertBlock());
  B.CreateStore(First, Slot);

  begin(Test);
  Value *Current = load(Index.Ty, Slot, Index.Id.Text + ".value");
  B.CreateCondBr(B.CreateICmpSLT(Current, Limit, "more"), Body, End);
  B.ClearInsertionPoint();

  begin(Body);
  emitLoopBody(*S.Body, Next, End);
  begin(Next);
  if (isReachable()) {
    // This can wrap too, since the body may assign to the index.
    locate(S.Range.Start);
    Current = load(Index.Ty, Slot, Index.Id.Text + ".value");
    B.CreateStore(B.CreateAdd(Current, B.getInt32(1), Index.Id.Text + ".next"),
                  Slot);
  }
  repeat(S, Test);
  begin(End);
}

/// A function that may omit its result returns it with a flag.
void FunctionEmitter::emitReturn(Value *Result) {
  if (Function.MayOmitResult && Result)
    B.CreateAggregateRet(std::array<Value *, 2>{Result, B.getTrue()}.data(), 2);
  else if (Function.Result->is(Type::Void))
    B.CreateRetVoid();
  else
    B.CreateRet(Result ? Result
                       : llvm::Constant::getNullValue(Code.getReturnType()));
  B.ClearInsertionPoint();
}
