// Programs, calls and statements.

#include "Evaluator.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/ZeroedMemory.h"
#include "llvm/Support/SaveAndRestore.h"

#include <alloca.h>

using namespace decaf;

Error decaf::interpret(const Program &P, const SourceManager &Sources,
                       CalloutResolver FindCallout,
                       std::optional<Promises> Strict) {
  auto Globals =
      ZeroedMemory::allocate(Layout(P.Globals).Size * (Strict ? 2 : 1));
  if (!Globals)
    return Globals.takeError();
  Evaluator Machine(P, Sources, FindCallout, Globals->data(), Strict);

  // A call takes several of our own frames, so we need more stack than a
  // compiled program does. The runtime reports an overflow of it as of theirs.
  constexpr size_t OwnStack = size_t{2} * DECAF_STACK_SIZE;
  std::exit(decaf_run_engine(
      [](void *State) { static_cast<Evaluator *>(State)->run(); }, &Machine,
      P.File.str().c_str(), OwnStack));
}

Layout::Layout(ArrayRef<VarDecl *> Vars) {
  for (const VarDecl *Var : Vars) {
    Offsets.push_back(
        llvm::alignTo(Size, Var->Ty->isArray() ? 16 : Var->Ty->size()));
    Size = Offsets.back() + Var->Ty->size();
  }
}

Evaluator::Evaluator(const Program &P, const SourceManager &Sources,
                     CalloutResolver FindCallout, Address Globals,
                     std::optional<Promises> Strict)
    : TheProgram(P), Sites(Sources), GlobalLayout(P.Globals), Globals(Globals),
      Strict(Strict) {
  for (const FunctionDecl *F : P.Functions)
    Layouts.try_emplace(F, F->Locals);
  for (const Callout *C : P.Callouts)
    CFunctions[C->Symbol->Value] = FindCallout(C->Symbol->Value);
  for (const VarDecl *Var : P.Globals)
    initialize(*Var);
  decaf_no_result_status = P.NoResultStatus;
}

void Evaluator::initialize(const VarDecl &Var) {
  for (auto [Position, Literal] : llvm::enumerate(Var.Initializer))
    store(Literal->Ty, evaluate(*Literal),
          addressOf(Var) + Position * Literal->Ty->size());
}

bool Evaluator::call(const FunctionDecl &F, ArrayRef<Expr *> Arguments) {
  Frame Callee = {&F, &Layouts.find(&F)->second, nullptr};
  uint64_t Size = Callee.Variables->Size * (Strict ? 2 : 1);
  bool Fits = Size < DECAF_STACK_SIZE && Size < decaf_stack_room();
  Callee.Start = static_cast<Address>(alloca(Fits ? Size : 0));
  if (Strict && Fits) {
    passStrictly(F, Arguments, Callee.Start);
  } else {
    for (size_t I = 0; I < Arguments.size(); ++I) {
      Value Argument = evaluate(*Arguments[I]);
      if (Fits)
        store(Arguments[I]->Ty, Argument,
              Callee.Start + Callee.Variables->Offsets[I]);
    }
  }
  if (!Fits)
    decaf_fail_stack();

  llvm::SaveAndRestore Caller(Current, &Callee);
  bool HasResult = executeBlock(*F.Body) == Flow::ReturnValue;
  if (!HasResult && !F.Result->is(Type::Void) && !F.MayOmitResult) {
    if (Strict)
      noteError();
    decaf_fail_result(site(F.Body->Close.Start, F.Id.Text));
  }
  return HasResult;
}

Evaluator::Flow Evaluator::execute(const Stmt &S) {
  switch (S.Kind) {
  case StmtKind::Block:
    return executeBlock(cast<Block>(S));
  case StmtKind::Declare:
    for (const VarDecl *Var : cast<Declare>(S).Vars) {
      std::memset(addressOf(*Var), 0, Var->Ty->size());
      initialize(*Var);
      if (Strict)
        markSet(addressOf(*Var), Var->Ty->size(), false);
    }
    return Flow::Next;
  case StmtKind::Assign:
    if (Strict)
      assignStrictly(cast<Assign>(S));
    else
      assignTo(cast<Assign>(S), locate(*cast<Assign>(S).Target));
    return Flow::Next;
  case StmtKind::CallStmt:
    if (const auto *C = dyn_cast<Call>(cast<CallStmt>(S).TheCall))
      call(*C->Callee, C->Arguments);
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
    if (!cast<Return>(S).Value)
      return Flow::Return;
    Returned = evaluate(*cast<Return>(S).Value);
    return Flow::ReturnValue;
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
    if (End >= Flow::Return)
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
  if (Strict)
    beginOperands(For.Range.Start, *For.First, *For.End);
  Value First = evaluate(*For.First);
  if (Strict)
    Order.next(*For.End);
  Value Limit = evaluate(*For.End);
  if (Strict)
    Order.end();
  store(Int, First, Index);
  while (load(Int, Index).Int < Limit.Int) {
    Flow End = executeBlock(*For.Body);
    if (End >= Flow::Return)
      return End;
    if (End == Flow::Break)
      break;
    store(Int,
          apply(BinaryOp::Add, Int, load(Int, Index), {1}, For.Range.Start),
          Index);
  }
  return Flow::Next;
}

void Evaluator::assignTo(const Assign &A, Address Target) {
  const Type *Ty = A.Target->storedType();
  if (const auto *Text = dyn_cast<StringLiteral>(A.Value)) {
    std::memset(Target, 0, Ty->size());
    llvm::copy(Text->Value, Target);
  } else if (Ty->isArray()) {
    std::memmove(Target, locate(*A.Value), Ty->size());
  } else if (A.Op) {
    Value Old = load(Ty, Target);
    Value Change = evaluate(*A.Value);
    store(Ty, apply(*A.Op, Ty, Old, Change, A.operatorLoc()), Target);
  } else {
    store(Ty, evaluate(*A.Value), Target);
  }
}
