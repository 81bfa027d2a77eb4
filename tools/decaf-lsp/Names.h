// Which declaration a name stands for. It goes by tokens and scopes, not by the
// tree's references, so it works in a statement that does not parse.

#ifndef DECAF_TOOLS_DECAF_LSP_NAMES_H
#define DECAF_TOOLS_DECAF_LSP_NAMES_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Frontend/Frontend.h"
#include "decaf/Lex/Token.h"

namespace decaf {

class Names {
public:
  explicit Names(Compilation &Source);

  /// The name that Loc is in, or just after.
  const Token *nameAt(SourceLoc Loc) const;
  const Decl *declarationOf(const Token &Name) const;
  /// With its own name.
  std::vector<SourceRange> usesOf(const Decl &D) const;
  /// The innermost first, without those that they hide.
  std::vector<const Decl *> visibleAt(SourceLoc Loc) const;

private:
  /// A declaration holds from its name to the token End, counted as in Tokens;
  /// but not between Start and Resume, which is a loop's bounds.
  struct Scope {
    const Decl *D;
    size_t Start, Resume, End;

    bool holdsAt(size_t At) const {
      return At == Start || (Resume <= At && At <= End);
    }
  };

  /// The first token that does not end before Loc.
  size_t indexOf(SourceLoc Loc) const;
  void add(const Decl &D, size_t End);
  void addLocals(const Stmt &S, size_t End);

  const SourceManager &Sources;
  std::vector<Token> Tokens;
  /// In the order of the source.
  std::vector<Scope> Scopes;
};

/// As a program would declare it: "int a[10]", "void f(int n)".
std::string signatureOf(const Decl &D, const DialectRules &Rules);

} // namespace decaf

#endif // DECAF_TOOLS_DECAF_LSP_NAMES_H
