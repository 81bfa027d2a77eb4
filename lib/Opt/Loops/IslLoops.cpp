#include "Loops/IslLoops.h"
#include "Precondition.h"

using namespace llvm;
using namespace decaf;

// Expressions.

static IslExpr operandOf(const IslExpr &E, int Index) {
  return isl_ast_expr_op_get_arg(E.keep(), Index);
}

static int operandCount(const IslExpr &E) {
  return isl_ast_expr_op_get_n_arg(E.keep());
}

/// X / Y rounded toward minus infinity, for a positive constant Y.
static Value *createFloorDivision(Value *X, Value *Y, IRBuilder<> &B) {
  const APInt &Divisor = cast<ConstantInt>(Y)->getValue();
  if (Divisor.isPowerOf2())
    return B.CreateAShr(X, Divisor.logBase2());
  // The shift gives -1 if the remainder is negative, and otherwise 0.
  Value *Quotient = B.CreateSDiv(X, Y);
  return B.CreateAdd(Quotient, B.CreateAShr(B.CreateSRem(X, Y), 63));
}

/// An operation of isl's on two numbers.
static Value *createBinary(isl_ast_expr_op_type Op, Value *X, Value *Y,
                           IRBuilder<> &B) {
  // clang-format off
  switch (Op) {
  case isl_ast_expr_op_add:    return B.CreateNSWAdd(X, Y);
  case isl_ast_expr_op_sub:    return B.CreateNSWSub(X, Y);
  case isl_ast_expr_op_mul:    return B.CreateNSWMul(X, Y);
  case isl_ast_expr_op_div:
  case isl_ast_expr_op_pdiv_q: return B.CreateSDiv(X, Y);
  case isl_ast_expr_op_pdiv_r:
  case isl_ast_expr_op_zdiv_r: return B.CreateSRem(X, Y);
  case isl_ast_expr_op_eq:     return B.CreateICmpEQ(X, Y);
  case isl_ast_expr_op_le:     return B.CreateICmpSLE(X, Y);
  case isl_ast_expr_op_lt:     return B.CreateICmpSLT(X, Y);
  case isl_ast_expr_op_ge:     return B.CreateICmpSGE(X, Y);
  case isl_ast_expr_op_gt:     return B.CreateICmpSGT(X, Y);
  default:                     break;
  }
  // clang-format on
  checkPrecondition(Op == isl_ast_expr_op_fdiv_q,
                    "an operator of isl's that it knows");
  return createFloorDivision(X, Y, B);
}

// Every divisor is a positive constant, so no operand can trap, and conditional
// operators need no branches.
Value *IslLoops::emitOperation(const IslExpr &E) {
  isl_ast_expr_op_type Op = isl_ast_expr_op_get_type(E.keep());
  switch (Op) {
  case isl_ast_expr_op_and:
  case isl_ast_expr_op_and_then: {
    Value *Left = emitCondition(operandOf(E, 0));
    return B.CreateBinOp(Instruction::And, Left,
                         emitCondition(operandOf(E, 1)));
  }
  case isl_ast_expr_op_or:
  case isl_ast_expr_op_or_else: {
    Value *Left = emitCondition(operandOf(E, 0));
    return B.CreateBinOp(Instruction::Or, Left, emitCondition(operandOf(E, 1)));
  }
  case isl_ast_expr_op_cond:
  case isl_ast_expr_op_select: {
    Value *Condition = emitCondition(operandOf(E, 0));
    Value *Then = emitNumber(operandOf(E, 1));
    return B.CreateSelect(Condition, Then, emitNumber(operandOf(E, 2)));
  }
  case isl_ast_expr_op_minus:
    return B.CreateNSWNeg(emitNumber(operandOf(E, 0)));
  case isl_ast_expr_op_min:
  case isl_ast_expr_op_max: {
    Intrinsic::ID Choose =
        Op == isl_ast_expr_op_min ? Intrinsic::smin : Intrinsic::smax;
    Value *Result = emitNumber(operandOf(E, 0));
    for (int Index = 1; Index < operandCount(E); ++Index)
      Result = B.CreateBinaryIntrinsic(Choose, Result,
                                       emitNumber(operandOf(E, Index)));
    return Result;
  }
  default: {
    Value *Left = emitNumber(operandOf(E, 0));
    return createBinary(Op, Left, emitNumber(operandOf(E, 1)), B);
  }
  }
}

/// Emits E as an i1 or an i64, whichever comes naturally. isl's expressions
/// have no types, as in C.
Value *IslLoops::emitExpression(const IslExpr &E) {
  switch (isl_ast_expr_get_type(E.keep())) {
  case isl_ast_expr_id:
    return Variables.at(identifierOf(E));
  case isl_ast_expr_int: {
    IslNumber Number = isl_ast_expr_get_val(E.keep());
    return B.getInt64(isl_val_get_num_si(Number.keep()));
  }
  default:
    return emitOperation(E);
  }
}

Value *IslLoops::emitNumber(const IslExpr &E) {
  return B.CreateZExt(emitExpression(E), B.getInt64Ty());
}

Value *IslLoops::emitCondition(const IslExpr &E) {
  Value *V = emitExpression(E);
  return V->getType()->isIntegerTy(1) ? V : B.CreateIsNotNull(V);
}

// Leaves. Each is a call, whose first operand is the statement's name.

/// The number in a name such as 'S3' or 'c1'.
static unsigned numberIn(const std::string &Name) {
  return std::stoi(Name.substr(1));
}

unsigned IslLoops::leafNumber(const IslNode &Leaf) {
  IslExpr Call = isl_ast_node_user_get_expr(Leaf.keep());
  return numberIn(identifierOf(operandOf(Call, 0)));
}

SmallVector<Value *> IslLoops::emitArguments(const IslNode &Leaf) {
  IslExpr Call = isl_ast_node_user_get_expr(Leaf.keep());
  SmallVector<Value *> Arguments;
  for (int Index = 1; Index < operandCount(Call); ++Index)
    Arguments.push_back(emitNumber(operandOf(Call, Index)));
  return Arguments;
}

// Control flow.

BasicBlock *IslLoops::newBlock(const Twine &Name) {
  BasicBlock *Current = B.GetInsertBlock();
  return BasicBlock::Create(B.getContext(), Name, Current->getParent(),
                            Current->getNextNode());
}

void IslLoops::emitIf(Value *Condition, function_ref<void()> EmitThen,
                      function_ref<void()> EmitElse) {
  BasicBlock *End = newBlock("nest.end");
  BasicBlock *Else = newBlock("nest.else");
  BasicBlock *Then = newBlock("nest.then");
  B.CreateCondBr(Condition, Then, Else);
  B.SetInsertPoint(Then);
  EmitThen();
  B.CreateBr(End);
  B.SetInsertPoint(Else);
  EmitElse();
  B.CreateBr(End);
  B.SetInsertPoint(End);
}

Instruction *IslLoops::emitDoWhile(const IslNode &Loop,
                                   function_ref<void()> EmitBody) {
  std::string Name = identifierOf(isl_ast_node_for_get_iterator(Loop.keep()));
  BasicBlock *Preheader = B.GetInsertBlock();
  BasicBlock *Exit = newBlock("nest.done");
  BasicBlock *Header = newBlock("nest.loop");
  B.CreateBr(Header);

  B.SetInsertPoint(Header);
  PHINode *Variable = B.CreatePHI(B.getInt64Ty(), 2, Name);
  Variable->addIncoming(Variables[Name], Preheader);
  Variables[Name] = Variable;
  EmitBody();

  Value *Step = emitNumber(isl_ast_node_for_get_inc(Loop.keep()));
  Value *Next = B.CreateNSWAdd(Variable, Step);
  Variable->addIncoming(Next, B.GetInsertBlock());
  Variables[Name] = Next;
  Value *Continues = emitCondition(isl_ast_node_for_get_cond(Loop.keep()));
  Instruction *Latch = B.CreateCondBr(Continues, Header, Exit);
  B.SetInsertPoint(Exit);
  return Latch;
}

void IslLoops::emitGuardedLoop(const IslNode &Loop, unsigned) {
  emitDoWhile(Loop, [&] { emit(isl_ast_node_for_get_body(Loop.keep())); });
}

void IslLoops::emitFor(const IslNode &Loop) {
  // isl names each induction variable for its dimension of the schedule.
  std::string Name = identifierOf(isl_ast_node_for_get_iterator(Loop.keep()));
  Value *First = emitNumber(isl_ast_node_for_get_init(Loop.keep()));
  Variables[Name] = First;
  // A degenerate loop has exactly one iteration.
  if (isl_ast_node_for_is_degenerate(Loop.keep()))
    return emit(isl_ast_node_for_get_body(Loop.keep()));
  Value *Runs = emitCondition(isl_ast_node_for_get_cond(Loop.keep()));
  emitIf(Runs, [&] { emitGuardedLoop(Loop, numberIn(Name)); }, [] {});
}

void IslLoops::emit(const IslNode &Node) {
  isl_ast_node *N = Node.keep();
  switch (isl_ast_node_get_type(N)) {
  case isl_ast_node_for:
    return emitFor(Node);
  case isl_ast_node_if:
    return emitIf(
        emitCondition(isl_ast_node_if_get_cond(N)),
        [&] { emit(isl_ast_node_if_get_then_node(N)); },
        [&] {
          if (isl_ast_node_if_has_else_node(N))
            emit(isl_ast_node_if_get_else_node(N));
        });
  case isl_ast_node_block:
    for (const IslNode &Child : childrenOf(Node))
      emit(Child);
    return;
  default:
    return emitLeaf(Node);
  }
}
