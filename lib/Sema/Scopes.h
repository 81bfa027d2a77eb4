// The names that are visible at a point in the program.

#ifndef DECAF_LIB_SEMA_SCOPES_H
#define DECAF_LIB_SEMA_SCOPES_H

#include "decaf/AST/Decl.h"
#include "llvm/ADT/ScopedHashTable.h"

namespace decaf {

class Scopes {
  /// Maps a name to its position in Visible, counted from 1.
  using Table = llvm::ScopedHashTable<StringRef, size_t>;

public:
  /// A scope that is open for as long as this object lives.
  class Scope {
  public:
    explicit Scope(Scopes &Owner)
        : Owner(Owner), Entries(Owner.Positions),
          OuterStart(std::exchange(Owner.Start, Owner.Visible.size())) {}
    ~Scope() { Owner.Visible.resize(std::exchange(Owner.Start, OuterStart)); }

  private:
    Scopes &Owner;
    Table::ScopeTy Entries;
    size_t OuterStart;
  };

  /// Adds D to the innermost scope. If that has the name already, it is left
  /// as it was, and the result is the earlier declaration.
  Decl *declare(Decl &D) {
    if (size_t Position = Positions.lookup(D.Id.Text); Position > Start)
      return Visible[Position - 1];
    Visible.push_back(&D);
    Positions.insert(D.Id.Text, Visible.size());
    return nullptr;
  }

  Decl *lookup(StringRef Name) const {
    size_t Position = Positions.lookup(Name);
    return Position ? Visible[Position - 1] : nullptr;
  }

  /// Every declaration of every open scope, the outermost first.
  ArrayRef<Decl *> all() const { return Visible; }

private:
  Table Positions;
  std::vector<Decl *> Visible;
  /// Where the innermost scope starts in Visible.
  size_t Start = 0;
};

} // namespace decaf

#endif // DECAF_LIB_SEMA_SCOPES_H
