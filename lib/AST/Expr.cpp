#include "decaf/AST/Decl.h"

using namespace decaf;

const VarRef &Subscript::array() const {
  const Expr *E = Base;
  while (const auto *Row = dyn_cast<Subscript>(E))
    E = Row->Base;
  return *cast<VarRef>(E);
}

const Type *Expr::storedType() const {
  const auto *Element = dyn_cast<Subscript>(this);
  const auto *Array = Element ? dyn_cast<VarRef>(Element->Base) : nullptr;
  return Array ? Array->Var->Ty->element() : Ty;
}

StringRef decaf::nameOf(BinaryOp Op) {
  static constexpr StringRef Names[] = {"+",  "-", "*",  "/",  "%",  "<",
                                        "<=", ">", ">=", "==", "!=", "&",
                                        "|",  "^", "&&", "||"};
  return Names[static_cast<size_t>(Op)];
}
