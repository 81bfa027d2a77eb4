// Programs, calls and statements.

#include "Evaluator.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/ZeroedMemory.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

Expected<int> decaf::interpret(const Program &P, const SourceManager &Sources,
                               CalloutResolver FindCallout) {
  auto Globals = ZeroedMemory::allocate(Evaluator::globalsSize(P));
  if (!Globals)
    return Globals.takeError();
  auto Stack = ZeroedMemory::allocate(DECAF_STACK_SIZE);
  if (!Stack)
    return Stack.takeError();
  Evaluator Machine(P, Sources, FindCallout, Globals->data(), Stack->data());

  // A call takes several of our own frames, so we need more stack than a
  // compiled program does. The runtime reports an overflow of it as of theirs.
  constexpr size_t OwnStack = size_t{8} * DECAF_STACK_SIZE;
  return decaf_run_engine(
      [](void *State) { static_cast<Evaluator *>(State)->run(); }, &Machine,
      P.File.str().c_str(), OwnStack);
}

static uint64_t paddedSize(const VarDecl &Var) {
  return llvm::alignTo(Var.Ty->size(), Var.Ty->isArray() ? 16 : 4);
}

uint64_t Evaluator::globalsSize(const Program &P) {
  uint64_t Size = 0;
  for (const VarDecl *Var : P.Globals)
    Size += paddedSize(*Var);
  return Size;
}

Evaluator::Evaluator(const Program &P, const SourceManager &Sources,
                     CalloutResolver FindCallout, Address FreeGlobal,
                     Address Stack)
    : TheProgram(P), Sites(Sources), StackTop(Stack),
      StackEnd(Stack + DECAF_STACK_SIZE) {
  for (const VarDecl *Var : P.Globals) {
    Globals.push_back(FreeGlobal);
    FreeGlobal += paddedSize(*Var);
  }
  for (const Callout *C : P.Callouts)
    CFunctions[C->Symbol->Value] = FindCallout(C->Symbol->Value);
}

std::optional<Value> Evaluator::invoke(const FunctionDecl &F,
                                       ArrayRef<Value> Arguments) {
  Frame Callee = {&F, {}, std::nullopt};
  llvm::SaveAndRestore Caller(Current, &Callee);
  llvm::SaveAndRestore CallerTop(StackTop);
  for (const VarDecl *Var : F.Locals) {
    if (Var->Ty->size() >= static_cast<uint64_t>(StackEnd - StackTop))
      decaf_fail_stack();
    Callee.Locals.push_back(StackTop);
    StackTop += Var->Ty->size();
  }
  for (auto [Parameter, Argument] : llvm::zip(F.Parameters, Arguments))
    store(Parameter->Ty, Argument, addressOf(*Parameter));

  executeBlock(*F.Body);
  if (!Callee.Result && !F.Result->is(Type::Void) && !F.MayOmitResult)
    decaf_fail_result(site(F.Body->Close.Start, F.Id.Text));
  return Callee.Result;
}

std::optional<Value> Evaluator::call(const Call &C) {
  SmallVector<Value> Arguments;
  for (const Expr *Argument : C.Arguments)
    Arguments.push_back(evaluate(*Argument));
  return invoke(*C.Callee, Arguments);
}

Evaluator::Flow Evaluator::execute(const Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block:
    return executeBlock(cast<Block>(S));
  case StmtKind::Declare:
    for (const VarDecl *Var : cast<Declare>(S).Vars)
      std::memset(addressOf(*Var), 0, Var->Ty->size());
    return Flow::Next;
  case StmtKind::Assign:
    executeAssign(cast<Assign>(S));
    return Flow::Next;
  case StmtKind::CallStmt:
    if (const auto *C = dyn_cast<Call>(cast<CallStmt>(S).TheCall))
      call(*C);
    else
      evaluate(*cast<CallStmt>(S).TheCall);
    return Flow::Next;
  case StmtKind::If: {
    const auto &Choice = cast<If>(S);
    if (evaluate(*Choice.Condition).Int)
      return executeBlock(*Choice.Then);
    return Choice.Else ? executeBlock(*Choice.Else) : Flow::Next;
  }
  case StmtKind::Loop:
    return executeLoop(cast<Loop>(S));
  case StmtKind::RangeFor:
    return executeRangeFor(cast<RangeFor>(S));
  case StmtKind::Return:
    if (const Expr *Result = cast<Return>(S).Value)
      Current->Result = evaluate(*Result);
    return Flow::Return;
  case StmtKind::Break:
    return Flow::Break;
  case StmtKind::Continue:
    return Flow::Continue;
  case StmtKind::Read:
    executeRead(cast<Read>(S));
    return Flow::Next;
  case StmtKind::Write:
    executeWrite(cast<Write>(S));
    return Flow::Next;
  case StmtKind::FileStmt:
    executeFileStmt(cast<FileStmt>(S));
    return Flow::Next;
  }
  llvm_unreachable("unknown statement");
}

Evaluator::Flow Evaluator::executeBlock(const Block &B) {
  for (const Stmt *S : B.Body)
    if (Flow End = execute(*S); End != Flow::Next)
      return End;
  return Flow::Next;
}

Evaluator::Flow Evaluator::executeLoop(const Loop &L) {
  if (L.Init)
    execute(*L.Init);
  while (evaluate(*L.Condition).Int) {
    Flow End = executeBlock(*L.Body);
    if (End == Flow::Return)
      return End;
    if (End == Flow::Break)
      break;
    if (L.Step)
      execute(*L.Step);
  }
  return Flow::Next;
}

Evaluator::Flow Evaluator::executeRangeFor(const RangeFor &For) {
  const Type *Int = For.Index->Ty;
  Address Index = addressOf(*For.Index);
  Value First = evaluate(*For.First);
  Value Limit = evaluate(*For.End);
  store(Int, First, Index);
  while (load(Int, Index).Int < Limit.Int) {
    Flow End = executeBlock(*For.Body);
    if (End == Flow::Return)
      return End;
    if (End == Flow::Break)
      break;
    store(Int, {wrapTo(Int, load(Int, Index).Int + 1)}, Index);
  }
  return Flow::Next;
}

void Evaluator::executeAssign(const Assign &A) {
  const Type *Ty = A.Target->Ty;
  Address Target = locate(*A.Target);
  if (const auto *Text = dyn_cast<StringLiteral>(A.Value)) {
    std::memset(Target, 0, Ty->size());
    llvm::copy(Text->Value, Target);
  } else if (Ty->isArray()) {
    std::memmove(Target, locate(*A.Value), Ty->size());
  } else if (A.Op) {
    Value Old = load(Ty, Target);
    Value Change = evaluate(*A.Value);
    store(Ty, {applyToIntegers(*A.Op, Ty, Old.Int, Change.Int)}, Target);
  } else {
    store(Ty, evaluate(*A.Value), Target);
  }
}
