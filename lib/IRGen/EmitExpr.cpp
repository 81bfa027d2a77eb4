// Expressions. Integer arithmetic wraps, so it never carries 'nsw' or 'nuw'.

#include "FunctionEmitter.h"

using namespace decaf;
using llvm::CmpInst;
using llvm::Value;

Value *FunctionEmitter::load(const Type *Ty, Value *Address,
                             const Twine &Name) {
  if (!Ty->is(Type::Bool))
    return B.CreateLoad(Module.memoryType(Ty), Address, Name);
  // A callout may have left any byte in a boolean array.
  return B.CreateIsNotNull(B.CreateLoad(Module.memoryType(Ty), Address, "byte"),
                           Name);
}

void FunctionEmitter::store(const Type *Ty, Value *Value,
                            llvm::Value *Address) {
  if (Ty->is(Type::Bool))
    Value = B.CreateZExt(Value, Module.memoryType(Ty), "byte");
  B.CreateStore(Value, Address);
}

void FunctionEmitter::emitCheck(CheckKind Kind, ArrayRef<Value *> Operands) {
  B.CreateCall(declareCheck(Module.M, Kind, Operands[0]->getType()), Operands);
}

Value *FunctionEmitter::emitAddress(const Expr &E) {
  if (const auto *Text = dyn_cast<StringLiteral>(&E))
    return Module.string(Text->Value);
  if (const auto *Element = dyn_cast<Subscript>(&E))
    return emitSubscript(*Element);
  const VarDecl &Var = *cast<VarRef>(E).Var;
  if (Var.IsGlobal)
    return Module.global(Var);
  return Slots[Var.Slot];
}

Value *FunctionEmitter::emitSubscript(const Subscript &S) {
  Value *Base = emitAddress(*S.Base);
  Value *Index = emitValue(*S.Index);
  Name Array = S.array().Id;
  locate(Array.loc());
  emitCheck(CheckKind::Bounds,
            {Index,
             llvm::ConstantInt::get(Index->getType(), S.Base->Ty->length()),
             Module.site(Array.loc(), Function, Array.Text,
                         S.Index->Ty->is(Type::UInt))});
  // The check will fail. An address that far off might not even link.
  if (auto *Known = dyn_cast<llvm::ConstantInt>(Index);
      Known && Known->uge(S.Base->Ty->length()))
    return Base;
  return B.CreateInBoundsGEP(Module.memoryType(S.storedType()), Base, Index,
                             Array.Text + ".at");
}

Value *FunctionEmitter::emitValue(const Expr &E) {
  switch (E.Kind) {
  case ExprKind::IntLiteral: {
    int64_t Literal = cast<IntLiteral>(E).Value;
    return llvm::ConstantInt::get(Module.valueType(E.Ty), Literal,
                                  /*IsSigned=*/Literal < 0);
  }
  case ExprKind::FloatLiteral:
    return llvm::ConstantFP::get(B.getFloatTy(), cast<FloatLiteral>(E).Value);
  case ExprKind::VarRef:
    return load(E.Ty, emitAddress(E), cast<VarRef>(E).Id.Text + ".value");
  case ExprKind::Subscript:
    return load(E.storedType(), emitAddress(E),
                cast<Subscript>(E).array().Id.Text + ".element");
  case ExprKind::Unary: {
    Value *Operand = emitValue(*cast<Unary>(E).Operand);
    if (cast<Unary>(E).Op == UnaryOp::Not)
      return B.CreateNot(Operand, "not");
    return E.Ty->is(Type::Float) ? B.CreateFNeg(Operand, "neg")
                                 : B.CreateNeg(Operand, "neg");
  }
  case ExprKind::Binary:
    return emitBinary(cast<Binary>(E));
  case ExprKind::Convert: {
    const Expr &Operand = *cast<Convert>(E).Operand;
    return B.CreateIntCast(emitValue(Operand), Module.valueType(E.Ty),
                           Operand.Ty->isSigned(), "conv");
  }
  case ExprKind::Call:
    return emitCall(cast<Call>(E), /*IsResultUsed=*/true);
  case ExprKind::Callout:
    return emitCallout(cast<Callout>(E));
  case ExprKind::Invalid:
  case ExprKind::StringLiteral:
    break;
  }
  llvm_unreachable("a checked tree has no such value");
}

Value *FunctionEmitter::emitBinary(const Binary &E) {
  if (isShortCircuit(E.Op))
    return emitShortCircuit(E);
  Value *Left = emitValue(*E.Left);
  Value *Right = emitValue(*E.Right);
  locate(E.operatorLoc());
  if (E.Left->Ty->is(Type::Float))
    return emitFloatOp(E.Op, Left, Right);
  return emitIntegerOp(E.Op, E.Left->Ty->isSigned(), Left, Right,
                       E.operatorLoc());
}

/// The predicates for signed integers and for floats. Only '!=' holds for NaN.
static std::pair<CmpInst::Predicate, CmpInst::Predicate>
predicatesOf(BinaryOp Op) {
  switch (Op) {
  case BinaryOp::Less:
    return {CmpInst::ICMP_SLT, CmpInst::FCMP_OLT};
  case BinaryOp::LessEqual:
    return {CmpInst::ICMP_SLE, CmpInst::FCMP_OLE};
  case BinaryOp::Greater:
    return {CmpInst::ICMP_SGT, CmpInst::FCMP_OGT};
  case BinaryOp::GreaterEqual:
    return {CmpInst::ICMP_SGE, CmpInst::FCMP_OGE};
  case BinaryOp::Equal:
    return {CmpInst::ICMP_EQ, CmpInst::FCMP_OEQ};
  case BinaryOp::NotEqual:
    return {CmpInst::ICMP_NE, CmpInst::FCMP_UNE};
  default:
    llvm_unreachable("not a comparison");
  }
}

Value *FunctionEmitter::emitIntegerOp(BinaryOp Op, bool IsSigned, Value *Left,
                                      Value *Right, SourceLoc Loc) {
  switch (Op) {
  case BinaryOp::Divide:
  case BinaryOp::Remainder:
    return emitDivision(Op, IsSigned, Left, Right, Loc);
  case BinaryOp::Add:
    return B.CreateAdd(Left, Right, "add");
  case BinaryOp::Subtract:
    return B.CreateSub(Left, Right, "sub");
  case BinaryOp::Multiply:
    return B.CreateMul(Left, Right, "mul");
  case BinaryOp::And:
    return B.CreateAnd(Left, Right, "and");
  case BinaryOp::Or:
    return B.CreateOr(Left, Right, "or");
  case BinaryOp::Xor:
    return B.CreateXor(Left, Right, "xor");
  default:
    CmpInst::Predicate Signed = predicatesOf(Op).first;
    return B.CreateICmp(IsSigned ? Signed
                                 : llvm::ICmpInst::getUnsignedPredicate(Signed),
                        Left, Right, "cmp");
  }
}

Value *FunctionEmitter::emitFloatOp(BinaryOp Op, Value *Left, Value *Right) {
  switch (Op) {
  case BinaryOp::Add:
    return B.CreateFAdd(Left, Right, "add");
  case BinaryOp::Subtract:
    return B.CreateFSub(Left, Right, "sub");
  case BinaryOp::Multiply:
    return B.CreateFMul(Left, Right, "mul");
  case BinaryOp::Divide:
    return B.CreateFDiv(Left, Right, "div");
  case BinaryOp::Remainder: {
    // 'frem' would become a call of fmodf, which needs the maths library.
    llvm::CallInst *Remainder =
        callRuntime("decaf_float_remainder", B.getFloatTy(), {Left, Right});
    Remainder->setDoesNotAccessMemory();
    Remainder->addFnAttr(llvm::Attribute::WillReturn);
    return Remainder;
  }
  default:
    return B.CreateFCmp(predicatesOf(Op).second, Left, Right, "cmp");
  }
}

// LLVM leaves two divisions undefined: by zero, which is checked, and of the
// lowest integer by -1, which is avoided by dividing by 1 and negating.
Value *FunctionEmitter::emitDivision(BinaryOp Op, bool IsSigned, Value *Left,
                                     Value *Right, SourceLoc Loc) {
  auto *Known = dyn_cast<llvm::ConstantInt>(Right);
  if (!Known || Known->isZero())
    emitCheck(CheckKind::Divisor, {Right, site(Loc)});
  if (Known && Known->isZero())
    return Known;

  bool IsRemainder = Op == BinaryOp::Remainder;
  if (!IsSigned)
    return IsRemainder ? B.CreateURem(Left, Right, "rem")
                       : B.CreateUDiv(Left, Right, "div");
  if (Known && !Known->isMinusOne())
    return IsRemainder ? B.CreateSRem(Left, Right, "rem")
                       : B.CreateSDiv(Left, Right, "div");

  Value *IsMinusOne = B.CreateICmpEQ(
      Right, llvm::Constant::getAllOnesValue(Right->getType()), "is.minus.one");
  Value *Divisor =
      B.CreateSelect(IsMinusOne, llvm::ConstantInt::get(Right->getType(), 1),
                     Right, "divisor");
  if (IsRemainder)
    return B.CreateSRem(Left, Divisor, "rem");
  Value *Quotient = B.CreateSDiv(Left, Divisor, "quotient");
  return B.CreateSelect(IsMinusOne, B.CreateNeg(Left, "neg"), Quotient, "div");
}

Value *FunctionEmitter::emitShortCircuit(const Binary &E) {
  bool IsAnd = E.Op == BinaryOp::AndThen;
  StringRef Name = IsAnd ? "and" : "or";
  Value *Left = emitValue(*E.Left);
  llvm::BasicBlock *Decided = B.GetInsertBlock();
  llvm::BasicBlock *Open = newBlock(Name + ".right");
  llvm::BasicBlock *End = newBlock(Name + ".end");
  B.CreateCondBr(Left, IsAnd ? Open : End, IsAnd ? End : Open);
  B.ClearInsertionPoint();

  begin(Open);
  Value *Right = emitValue(*E.Right);
  llvm::BasicBlock *AfterRight = B.GetInsertBlock();
  begin(End);
  llvm::PHINode *Result = B.CreatePHI(B.getInt1Ty(), 2, Name);
  Result->addIncoming(B.getInt1(!IsAnd), Decided);
  Result->addIncoming(Right, AfterRight);
  return Result;
}

Value *FunctionEmitter::emitCall(const Call &C, bool IsResultUsed) {
  SmallVector<Value *> Arguments;
  for (const Expr *Argument : C.Arguments)
    Arguments.push_back(emitValue(*Argument));
  locate(C.Id.loc());
  Value *Result = B.CreateCall(Module.function(*C.Callee), Arguments);
  if (!IsResultUsed)
    return nullptr;
  Result->setName(C.Id.Text + ".result");
  if (!C.Callee->MayOmitResult)
    return Result;
  Value *Returned = B.CreateExtractValue(Result, 1, "returned");
  emitCheck(CheckKind::Result, {B.CreateZExt(Returned, B.getInt32Ty(), "conv"),
                                site(C.Id.loc(), C.Id.Text)});
  return B.CreateExtractValue(Result, 0, C.Id.Text + ".value");
}
