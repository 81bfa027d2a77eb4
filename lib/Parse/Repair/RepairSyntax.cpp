// The entry point of syntax error repair. The first parse streams its tokens,
// so that a legal program pays nothing for repair. Only after an error is the
// text read again, into an array that the search (Search.cpp) can change.

#include "Trials.h"

using namespace decaf;
using namespace decaf::repair;

/// The width of the white space before T, if T starts a line.
static std::optional<uint16_t> indentOf(const Token &T,
                                        const SourceManager &Sources) {
  if (!T.StartsLine || T.is(Tok::End))
    return std::nullopt;
  constexpr unsigned TabStop = 8;
  unsigned Width = 0, Column = Sources.position(T.loc()).Column;
  for (char C : StringRef(T.Text.begin() - (Column - 1), Column - 1)) {
    if (C != ' ' && C != '\t')
      break;
    Width += C == ' ' ? 1 : TabStop - Width % TabStop;
  }
  return Width;
}

void decaf::repairSyntax(const Lexer &Lex, ASTContext &Ctx,
                         DiagnosticEngine &Diags, Program &P, TreeCheck Check) {
  // No repair helps with a fatal error, such as nesting that is too deep. Too
  // many errors, on the other hand, may all follow from one typo.
  if (Diags.hasGivenUp() && !Diags.reachedErrorLimit())
    return;

  // A larger program was not typed by hand, and should be rejected quickly.
  constexpr size_t MaxTokens = 1 << 20;
  const SourceManager &Sources = Diags.sources();
  DiagnosticEngine LexerErrors(Sources);
  std::vector<Token> Read = Lex.readAgain(LexerErrors, MaxTokens);
  if (LexerErrors.hasGivenUp() || !Read.back().is(Tok::End))
    return;
  std::vector<SearchToken> Tokens;
  Tokens.reserve(Read.size());
  for (const Token &T : Read)
    Tokens.push_back({T, indentOf(T, Sources)});

  std::deque<Diagnostic> Errors = LexerErrors.all();
  if (!searchForRepairs(Tokens, Lex.rules(), Sources, Check, Errors))
    return;

  // The results of the first parse are replaced. Parsing the repaired tokens
  // builds the tree, and reports the errors that have no repair.
  Diags.clear();
  for (Diagnostic &D : Errors)
    Diags.report(std::move(D));
  P.Decls.clear();
  P.SkippedNames.clear();
  parseTokens(Tokens, Lex.rules(), Ctx, Diags, P);
}
