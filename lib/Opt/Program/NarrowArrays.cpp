#include "Program/NarrowArrays.h"
#include "Remarks.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/ReplaceConstant.h"

using namespace llvm;
using namespace decaf;

namespace {

/// The narrowest element, of 8, 16, 32 or more bits, that holds a range.
struct NarrowElement {
  NarrowElement(const ConstantRange &Contents, LLVMContext &Context);

  /// Whether a load extends the element by its sign, or else by zeros.
  bool IsSigned;
  IntegerType *Ty;
  /// How many of these take the room of one old element.
  unsigned Ratio;
};

} // namespace

NarrowElement::NarrowElement(const ConstantRange &Contents,
                             LLVMContext &Context)
    : IsSigned(!Contents.isAllNonNegative()) {
  unsigned Needed =
      IsSigned ? Contents.getMinSignedBits() : Contents.getActiveBits();
  Ty = IntegerType::get(Context, std::max<unsigned>(8, PowerOf2Ceil(Needed)));
  Ratio = Contents.getBitWidth() / Ty->getBitWidth();
}

/// The type with the dimensions of Ty, if it has any, and with this element.
static Type *withElement(Type *Ty, Type *Element) {
  if (!Ty->isArrayTy())
    return Element;
  return ArrayType::get(withElement(Ty->getArrayElementType(), Element),
                        Ty->getArrayNumElements());
}

/// Whether Step moves by whole elements, or by arrays of them.
static bool stepsByElements(const GEPOperator &Step, Type *Element,
                            const DataLayout &Layout) {
  APInt Offset(64, 0);
  if (Step.accumulateConstantOffset(Layout, Offset))
    return Offset.srem(Layout.getTypeAllocSize(Element)) == 0;
  Type *Source = Step.getSourceElementType();
  return withElement(Source, Element) == Source;
}

/// Whether rewriteUsers can rewrite every use of Address.
static bool canRewriteUsers(Value &Address, Type *Element,
                            const DataLayout &Layout) {
  return all_of(Address.users(), [&](User *U) {
    if (auto *Step = dyn_cast<GEPOperator>(U))
      return stepsByElements(*Step, Element, Layout) &&
             canRewriteUsers(*Step, Element, Layout);
    return isa<LoadInst, StoreInst>(U);
  });
}

bool decaf::canNarrow(GlobalVariable &Array, const ConstantRange &Contents) {
  NarrowElement Narrow(Contents, Array.getContext());
  if (Narrow.Ty->getBitWidth() >= Contents.getBitWidth() ||
      !Array.getInitializer()->isNullValue())
    return false;
  // A debugger expects the declared type.
  if (Array.hasMetadata(LLVMContext::MD_dbg))
    return false;
  Type *Wide = Type::getIntNTy(Array.getContext(), Contents.getBitWidth());
  return canRewriteUsers(Array, Wide, Array.getDataLayout());
}

/// Takes Step again, from Base in the narrow array.
static Value *narrowStep(GetElementPtrInst &Step, Value *Base,
                         const NarrowElement &Narrow) {
  IRBuilder<> B(&Step);
  APInt Offset(64, 0);
  if (Step.accumulateConstantOffset(Step.getDataLayout(), Offset))
    return B.CreateInBoundsPtrAdd(Base, B.getInt(Offset.sdiv(Narrow.Ratio)));
  return B.CreateInBoundsGEP(
      withElement(Step.getSourceElementType(), Narrow.Ty), Base,
      to_vector_of<Value *>(Step.indices()), Step.getName());
}

/// Replaces the users of Old, an address in the wide array, by users of New,
/// the address of the same element in the narrow one.
static void rewriteUsers(Value &Old, Value *New, const NarrowElement &Narrow) {
  for (User *U : make_early_inc_range(Old.users())) {
    auto &I = *cast<Instruction>(U);
    IRBuilder<> B(&I);
    if (auto *Step = dyn_cast<GetElementPtrInst>(&I)) {
      rewriteUsers(*Step, narrowStep(*Step, New, Narrow), Narrow);
    } else if (auto *Store = dyn_cast<StoreInst>(&I)) {
      B.CreateStore(B.CreateTrunc(Store->getValueOperand(), Narrow.Ty), New);
    } else {
      Value *Loaded = B.CreateLoad(Narrow.Ty, New, I.getName());
      I.replaceAllUsesWith(
          B.CreateIntCast(Loaded, I.getType(), Narrow.IsSigned));
    }
    I.eraseFromParent();
  }
}

void decaf::narrow(GlobalVariable &Array, const ConstantRange &Contents) {
  NarrowElement Narrow(Contents, Array.getContext());
  convertUsersOfConstantsToInstructions(&Array);
  Array.removeDeadConstantUsers();
  if (!Array.use_empty()) {
    const auto *AnyUse = cast<Instruction>(Array.user_back());
    remark("ranges", AnyUse->getDebugLoc(), *AnyUse->getFunction(),
           "this array's elements need only " +
               Twine(Narrow.Ty->getBitWidth()) + " bits");
  }
  Type *Ty = withElement(Array.getValueType(), Narrow.Ty);
  auto *New = new GlobalVariable(*Array.getParent(), Ty, /*isConstant=*/false,
                                 Array.getLinkage(), Constant::getNullValue(Ty),
                                 "", &Array);
  New->copyAttributesFrom(&Array);
  New->takeName(&Array);
  rewriteUsers(Array, New, Narrow);
  Array.eraseFromParent();
}
