#include "Loops/IslLoops.h"
#include "Precondition.h"

#include <isl/val.h>

using namespace llvm;
using namespace decaf;

BasicBlock *IslLoops::newBlock(const Twine &Name) {
  BasicBlock *Current = B.GetInsertBlock();
  return BasicBlock::Create(B.getContext(), Name, Current->getParent(),
                            Current->getNextNode());
}

Value *IslLoops::number(const IslExpr &E) {
  return B.CreateZExt(emit(E), B.getInt64Ty());
}

Value *IslLoops::truth(const IslExpr &E) {
  Value *V = emit(E);
  return V->getType()->isIntegerTy(1) ? V : B.CreateIsNotNull(V);
}

// Every divisor is a positive constant, so nothing here needs to be skipped.
Value *IslLoops::emit(const IslExpr &E) {
  if (isl_ast_expr_get_type(E.keep()) == isl_ast_expr_id)
    return Names.at(identifierOf(E));
  if (isl_ast_expr_get_type(E.keep()) == isl_ast_expr_int) {
    Counted<isl_val, isl_val_copy, isl_val_free> Number =
        isl_ast_expr_get_val(E.keep());
    return B.getInt64(isl_val_get_num_si(Number.keep()));
  }
  auto Operand = [&](int Index) {
    return IslExpr(isl_ast_expr_op_get_arg(E.keep(), Index));
  };
  isl_ast_expr_op_type Op = isl_ast_expr_op_get_type(E.keep());
  bool IsAnd = Op == isl_ast_expr_op_and || Op == isl_ast_expr_op_and_then;
  if (IsAnd || Op == isl_ast_expr_op_or || Op == isl_ast_expr_op_or_else) {
    Value *Left = truth(Operand(0));
    return B.CreateBinOp(IsAnd ? Instruction::And : Instruction::Or, Left,
                         truth(Operand(1)));
  }
  if (Op == isl_ast_expr_op_cond || Op == isl_ast_expr_op_select) {
    Value *Condition = truth(Operand(0)), *Then = number(Operand(1));
    return B.CreateSelect(Condition, Then, number(Operand(2)));
  }
  Value *X = number(Operand(0));
  if (Op == isl_ast_expr_op_minus)
    return B.CreateNSWNeg(X);
  if (Op == isl_ast_expr_op_min || Op == isl_ast_expr_op_max) {
    for (int Index = 1; Index < isl_ast_expr_op_get_n_arg(E.keep()); ++Index)
      X = B.CreateBinaryIntrinsic(Op == isl_ast_expr_op_min ? Intrinsic::smin
                                                            : Intrinsic::smax,
                                  X, number(Operand(Index)));
    return X;
  }
  Value *Y = number(Operand(1));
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
  if (const APInt &Divisor = cast<ConstantInt>(Y)->getValue();
      Divisor.isPowerOf2())
    return B.CreateAShr(X, Divisor.logBase2());
  Value *Quotient = B.CreateSDiv(X, Y);
  return B.CreateAdd(Quotient, B.CreateAShr(B.CreateSRem(X, Y), 63));
}

unsigned IslLoops::numberOf(const IslNode &Leaf) {
  IslExpr Call = isl_ast_node_user_get_expr(Leaf.keep());
  return std::stoi(
      identifierOf(isl_ast_expr_op_get_arg(Call.keep(), 0)).substr(1));
}

SmallVector<Value *> IslLoops::countersOf(const IslNode &Leaf) {
  IslExpr Call = isl_ast_node_user_get_expr(Leaf.keep());
  SmallVector<Value *> Counters;
  for (int Index = 1; Index < isl_ast_expr_op_get_n_arg(Call.keep()); ++Index)
    Counters.push_back(number(isl_ast_expr_op_get_arg(Call.keep(), Index)));
  return Counters;
}

void IslLoops::branch(Value *Condition, function_ref<void()> Then,
                      function_ref<void()> Else) {
  BasicBlock *End = newBlock("nest.end"), *No = newBlock("nest.else"),
             *Yes = newBlock("nest.then");
  B.CreateCondBr(Condition, Yes, No);
  for (auto [Block, Arm] : {std::pair(Yes, Then), {No, Else}}) {
    B.SetInsertPoint(Block);
    Arm();
    B.CreateBr(End);
  }
  B.SetInsertPoint(End);
}

Instruction *IslLoops::repeat(const IslNode &Loop, function_ref<void()> Body) {
  std::string Name = identifierOf(isl_ast_node_for_get_iterator(Loop.keep()));
  BasicBlock *Entry = B.GetInsertBlock(), *End = newBlock("nest.done"),
             *Header = newBlock("nest.loop");
  B.CreateBr(Header);
  B.SetInsertPoint(Header);
  PHINode *Counter = B.CreatePHI(B.getInt64Ty(), 2, Name);
  Counter->addIncoming(std::exchange(Names[Name], Counter), Entry);
  Body();
  Value *Next =
      B.CreateNSWAdd(Counter, number(isl_ast_node_for_get_inc(Loop.keep())));
  Names[Name] = Next;
  Counter->addIncoming(Next, B.GetInsertBlock());
  Instruction *Back = B.CreateCondBr(
      truth(isl_ast_node_for_get_cond(Loop.keep())), Header, End);
  B.SetInsertPoint(End);
  return Back;
}

void IslLoops::emitLoop(const IslNode &Loop, unsigned) {
  repeat(Loop, [&] { emit(IslNode(isl_ast_node_for_get_body(Loop.keep()))); });
}

void IslLoops::emit(const IslNode &Node) {
  isl_ast_node *N = Node.keep();
  switch (isl_ast_node_get_type(N)) {
  case isl_ast_node_for: {
    std::string Name = identifierOf(isl_ast_node_for_get_iterator(N));
    Value *First = number(isl_ast_node_for_get_init(N));
    Names[Name] = First;
    if (isl_ast_node_for_is_degenerate(N))
      return emit(IslNode(isl_ast_node_for_get_body(N)));
    return branch(
        truth(isl_ast_node_for_get_cond(N)),
        [&] { emitLoop(Node, std::stoi(Name.substr(1))); }, [] {});
  }
  case isl_ast_node_if:
    return branch(
        truth(isl_ast_node_if_get_cond(N)),
        [&] { emit(IslNode(isl_ast_node_if_get_then_node(N))); },
        [&] {
          if (isl_ast_node_if_has_else_node(N))
            emit(IslNode(isl_ast_node_if_get_else_node(N)));
        });
  case isl_ast_node_block:
    for (const IslNode &Child : childrenOf(Node))
      emit(Child);
    return;
  default:
    return emitLeaf(Node);
  }
}
