#include "decaf/AST/Expr.h"

using namespace decaf;

const VarRef &Subscript::array() const {
  const Expr *E = Base;
  while (const auto *Row = dyn_cast<Subscript>(E))
    E = Row->Base;
  return *cast<VarRef>(E);
}

StringRef decaf::nameOf(BinaryOp Op) {
  static constexpr StringRef Names[] = {"+",  "-", "*",  "/",  "%",  "<",
                                        "<=", ">", ">=", "==", "!=", "&",
                                        "|",  "^", "&&", "||"};
  return Names[static_cast<size_t>(Op)];
}
