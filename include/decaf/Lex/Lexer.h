// Turns text into tokens, for any dialect.

#ifndef DECAF_LEX_LEXER_H
#define DECAF_LEX_LEXER_H

#include "decaf/Basic/Diagnostic.h"
#include "decaf/Basic/DialectRules.h"
#include "decaf/Lex/Token.h"
#include "llvm/ADT/StringSet.h"

namespace decaf {

class Lexer {
public:
  /// Text is a file of Sources. Included files are added to Sources.
  Lexer(StringRef Text, const DialectRules &Rules, SourceManager &Sources,
        DiagnosticEngine &Diags, ArrayRef<std::string> IncludeFolders = {});

  /// Reports an error in a token once, and goes on. Returns Tok::End for ever
  /// after the end.
  Token next();

  /// Makes the lexer recognize idioms of other languages, such as a block
  /// comment or the labels of a 'switch', so that each gives one error. The
  /// parser asks for this. A listing of tokens does not, since it must follow
  /// the dialect's own lexical rules.
  void expectForeignIdioms() { ExpectsForeignIdioms = true; }

  /// The same text once more from its start, up to Limit tokens of it. The last
  /// is Tok::End if there are no more, and none is Tok::Ignored.
  std::vector<Token> readAgain(DiagnosticEngine &Errors,
                               size_t Limit = SIZE_MAX) const;

  const DialectRules &rules() const { return Rules; }

private:
  Token lexToken();
  Token take(Tok Kind, size_t Length);
  Token takeMalformed(Tok Kind, size_t Length);
  void skipWhiteSpaceAndComments();
  Token lexBadComment();
  Token lexWord();
  Token lexNumber();
  Token takeInteger(size_t Length);
  Token lexPunctuator();
  Token lexForeignOperator(const Spelling &Foreign);
  Token lexStrayCharacter();
  void explainPoint(Diagnostic &D) const;

  // LexLiteral.cpp
  Token lexQuoted();
  Token lexCurlyQuoted(StringRef Quote);
  bool checkLiteralBody(StringRef Body, char Quote);

  // LexInclude.cpp
  std::optional<Token> lexDirective();
  std::optional<Token> lexInclude(StringRef Word);
  void enterInclude(StringRef Name, SourceRange Where);
  bool isFirstVisit(StringRef Path);

  const DialectRules &Rules;
  SourceManager &Sources;
  DiagnosticEngine &Diags;
  ArrayRef<std::string> IncludeFolders;

  StringRef Whole;
  /// What is left of the current file, and of those that include it.
  StringRef Rest;
  SmallVector<StringRef> Includers;
  llvm::StringSet<> Visited;
  bool AtLineStart = true;
  /// The next ':' belongs to a '?' that has been reported already.
  bool AwaitsColon = false;
  /// The next ':' ends a label of C's 'switch'.
  bool InLabel = false;
  bool ExpectsForeignIdioms = false;
  Tok Last = Tok::End;
};

} // namespace decaf

#endif // DECAF_LEX_LEXER_H
