// The types of all dialects.

#ifndef DECAF_AST_TYPE_H
#define DECAF_AST_TYPE_H

#include "decaf/Basic/LLVM.h"

#include <string>

namespace decaf {

/// There is one object for each type, so types compare by address.
class Type {
public:
  enum Kind : uint8_t {
    /// Of an expression whose error is reported. It raises no further errors.
    Invalid,
    Void,
    Bool,
    /// An unsigned byte.
    Char,
    Int,
    UInt,
    /// 64 bits, whatever the dialect calls it.
    Long,
    Float,
    /// Of a string literal.
    String,
    Array,
  };

  /// Any kind but Array, which ASTContext::arrayOf makes.
  static const Type *get(Kind K);

  /// A boolean that is stored in four bytes. Only an element has this type.
  static const Type *wideBool();

  Kind kind() const { return TheKind; }
  bool is(Kind K) const { return TheKind == K; }
  bool isArray() const { return is(Array); }
  bool isInteger() const { return is(Char) || is(UInt) || isSigned(); }
  bool isSigned() const { return is(Int) || is(Long); }
  bool isScalar() const { return isInteger() || is(Bool) || is(Float); }
  bool isCharArray() const { return isArray() && Element->is(Char); }

  /// An array of higher rank is an array of rows.
  const Type *element() const { return Element; }
  uint32_t length() const { return Length; }
  /// The size of a variable of this type, in bytes.
  uint64_t size() const { return Size; }

  /// As a program writes it: "int[2][3]".
  std::string spelling(StringRef BoolWord = "bool",
                       StringRef LongWord = "long") const;

private:
  friend class ASTContext;
  constexpr Type(Kind K, uint64_t Size) : TheKind(K), Size(Size) {}
  Type(const Type *Element, uint32_t Length);

  Kind TheKind;
  uint32_t Length = 0;
  uint64_t Size;
  const Type *Element = nullptr;
};

} // namespace decaf

#endif // DECAF_AST_TYPE_H
