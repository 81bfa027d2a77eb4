#include "decaf/AST/Type.h"

#include "llvm/Support/MathExtras.h"

using namespace decaf;

Type::Type(const Type *Element, uint32_t Length)
    : TheKind(Array), Length(Length),
      Size(llvm::SaturatingMultiply<uint64_t>(Element->size(), Length)),
      Element(Element) {}

const Type *Type::get(Kind K) {
  static constexpr Type Simple[] = {{Invalid, 0}, {Void, 0},  {Bool, 1},
                                    {Char, 1},    {Int, 4},   {UInt, 4},
                                    {Long, 8},    {Float, 4}, {String, 0}};
  assert(K != Array && "an array type needs an element and a length");
  return &Simple[K];
}

const Type *Type::wideBool() {
  static constexpr Type Wide = {Bool, 4};
  return &Wide;
}

std::string Type::spelling(StringRef BoolWord, StringRef LongWord) const {
  std::string Dimensions;
  const Type *Base = this;
  for (; Base->isArray(); Base = Base->element())
    Dimensions += "[" + std::to_string(Base->length()) + "]";
  const StringRef Names[] = {"<invalid>", "void",   BoolWord, "char",  "int",
                             "uint",      LongWord, "float",  "string"};
  return Names[Base->kind()].str() + Dimensions;
}
