// The arena that owns a tree. Nodes are never destroyed one by one, so even
// the deepest tree is freed without recursion.

#ifndef DECAF_AST_ASTCONTEXT_H
#define DECAF_AST_ASTCONTEXT_H

#include "decaf/AST/Decl.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Allocator.h"
#include "llvm/Support/StringSaver.h"

namespace decaf {

class ASTContext {
public:
  template <typename T, typename... Args> T *create(Args &&...Arguments) {
    static_assert(std::is_trivially_destructible_v<T>);
    return new (Arena) T(std::forward<Args>(Arguments)...);
  }

  template <typename T> MutableArrayRef<T> copy(ArrayRef<T> Items) {
    return Items.copy(Arena);
  }
  template <typename T>
  MutableArrayRef<T> copy(const SmallVectorImpl<T> &Items) {
    return copy(ArrayRef<T>(Items));
  }

  /// The copy is followed by a zero byte.
  StringRef save(StringRef Text) { return llvm::StringSaver(Arena).save(Text); }

  const Type *arrayOf(const Type *Element, uint32_t Length) {
    const Type *&Known = ArrayTypes[{Element, Length}];
    if (!Known)
      Known = new (Arena) Type(Element, Length);
    return Known;
  }

private:
  llvm::BumpPtrAllocator Arena;
  llvm::DenseMap<std::pair<const Type *, uint32_t>, const Type *> ArrayTypes;
};

} // namespace decaf

#endif // DECAF_AST_ASTCONTEXT_H
