// Proposes the local repairs: changes of a token or two in the statement around
// an error. Burke and Fisher try every token at each position. Each trial
// costs us a parse, so this file proposes only what undoes a typo that people
// make, and gives each repair a cost for how rare that typo is.
//
//   kind         written            repaired           cost
//
//   Insert       x = 1 (line end)   x = 1;             Obvious
//                f(a;               f(a);              Likely
//                x = a b;           x = a + b;         Guess
//   Delete       f(a,, b)           f(a, b)            Obvious
//                static int x;      int x;             Guess
//   Substitute   a => b             a >= b             Likely
//   Respell      If (b)             if (b)             Obvious
//                fro (              for (              Likely
//   Split        intx;              int x;             Likely
//
// Nothing here has to be right: a repair that does not parse is dropped later.
// But a typo for which nothing is proposed gets no repair, and the order of the
// proposals breaks ties.

#include "Repair.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using namespace decaf::repair;
using enum Tok;
using enum RepairCost;

/// How far a window may extend on each side of the error token.
constexpr size_t MaxWindowRadius = 60;

static size_t startOfWindow(TokenSpan Tokens, size_t Error) {
  auto EndsPreviousStatement = [&](size_t At) {
    // A ';' within a line may be in the header of a 'for' loop.
    return isBrace(Tokens[At]) ||
           (Tokens[At].is(Semicolon) && Tokens[At + 1].StartsLine);
  };
  if (Error == 0)
    return 0;
  size_t Limit = Error - std::min(Error, MaxWindowRadius);
  size_t First = Error - 1;
  while (First > Limit && !EndsPreviousStatement(First))
    --First;
  return First;
}

static size_t endOfWindow(TokenSpan Tokens, size_t First, size_t Error) {
  // The header of a 'for' loop goes on past its semicolons, to its '{'.
  bool InForHeader = llvm::any_of(Tokens.slice(First, Error - First + 1),
                                  [](const Token &T) { return T.is(KwFor); });
  auto EndsThisStatement = [&](const Token &T) {
    return InForHeader ? isBrace(T) : endsStatement(T);
  };
  size_t Limit = std::min(Error + MaxWindowRadius, Tokens.size() - 1);
  size_t Last = Error;
  while (Last < Limit && !EndsThisStatement(Tokens[Last]))
    ++Last;
  return Last;
}

ErrorWindow::ErrorWindow(TokenSpan Tokens, size_t Error)
    : First(startOfWindow(Tokens, Error)), Error(Error),
      Last(endOfWindow(Tokens, First, Error)) {}

static SearchToken makeToken(Tok Kind, StringRef Text) {
  return {{Kind, /*StartsLine=*/false, /*IsMalformed=*/false, Text}};
}

Repair repair::insertion(TokenSpan Tokens, size_t At, Tok Kind,
                         RepairCost Cost) {
  // In the text, most tokens go directly after the one before them. These go
  // directly before the one after them.
  bool AttachesToNext = At == 0 || Kind == LParen || Kind == RBrace;
  StringRef Place = AttachesToNext ? Tokens[At].Text.take_front(0)
                                   : Tokens[At - 1].Text.take_back(0);
  return {RepairKind::Insert, Cost, At, 0, {makeToken(Kind, Place)}};
}

// These two rely on the order of Tokens.def.
static bool isPunctuation(const Token &T) {
  return T.Kind >= LParen && !T.isKeyword();
}
static bool isKeyword(const Spelling &S) { return S.Kind >= KwAnd; }

namespace {

/// What people write for one of our tokens, by a typo or as in another
/// language.
struct Confusion {
  StringRef Written;
  Tok Meant;
  RepairCost Cost = Likely;
};

// clang-format off
constexpr Confusion Confusions[] = {
    // Assignments and comparisons.
    {"=", EqualEqual}, {"==", Equal}, {"==", ColonEqual}, {":=", EqualEqual},
    {":", ColonEqual}, {"=>", GreaterEqual}, {"=<", LessEqual},
    {"<>", BangEqual}, {"=!", BangEqual}, {"=:", ColonEqual},
    {"=+", PlusEqual, Possible},
    // The operators of other languages.
    {"and", AmpAmp}, {"or", PipePipe}, {"not", Bang}, {"mod", Percent},
    {"&", AmpAmp}, {"|", PipePipe}, {"&", KwAnd}, {"|", KwOr},
    // Separators.
    {",", Semicolon}, {";", Comma}, {":", Semicolon},
    {".", Semicolon, Possible},
    // A character too many or too few.
    {"++", Plus, Guess}, {"--", Minus, Guess}, {"!", BangEqual, Possible},
    // The wrong kind of bracket.
    {"(", LBracket}, {"[", LParen}, {")", RBracket}, {"]", RParen},
    {"(", LBrace}, {"{", LParen}, {")", RBrace}, {"}", RParen},
    {"[", LBrace}, {"{", LBracket}, {"]", RBrace}, {"}", RBracket}};
// clang-format on

/// Collects the repairs for one error.
class Proposer {
public:
  Proposer(TokenSpan Tokens, const ErrorWindow &Window, const NameCounts &Names,
           Dialect Language)
      : Tokens(Tokens), Window(Window), Names(Names), Language(Language) {
    TokenSpan Statement =
        Tokens.slice(Window.First, Window.Last - Window.First + 1);
    ParenSurplus = surplusOf(Statement, LParen, RParen);
    BracketSurplus = surplusOf(Statement, LBracket, RBracket);
  }

  std::vector<Repair> run() &&;

private:
  /// Whether At is the token before the error token, or any later one. Most
  /// typos are there, so more kinds of repair are tried there.
  bool isNearError(size_t At) const { return At + 1 >= Window.Error; }
  /// Whether this name occurs nowhere else, as is usual for a misspelt word.
  bool occursOnce(const Token &Name) const {
    return Names.lookup(Name.Text) <= 1;
  }
  /// Whether the token before At ends a statement, or there is none.
  bool startsStatement(size_t At) const {
    return At == 0 || endsStatement(Tokens[At - 1]);
  }

  int excessOf(Tok Bracket) const;
  /// Whether the statement has fewer of this bracket than of its partner.
  bool lacks(Tok Bracket) const { return excessOf(Bracket) < 0; }
  /// Whether it has more.
  bool hasTooMany(Tok Bracket) const { return excessOf(Bracket) > 0; }
  bool lacksOpeningBracket() const { return lacks(LParen) || lacks(LBracket); }

  void insert(size_t At, Tok Kind, RepairCost Cost);
  void replace(RepairKind How, size_t At, size_t Count, Tok Kind,
               RepairCost Cost);
  void split(size_t At, ArrayRef<SearchToken> Parts, RepairCost Cost);

  void proposeBrackets(size_t At);
  void proposeSeparators(size_t At);
  void proposeOtherInsertions(size_t At);
  void proposeDeletions(size_t At);
  std::optional<RepairCost> costOfDeleting(size_t At) const;
  void proposeDeletingWords(size_t At);
  void proposeSubstitutions(size_t At);
  void proposeKeywords(size_t At);
  void proposeSplits(size_t At);
  std::optional<SearchToken> tokenForPart(StringRef Text) const;

  TokenSpan Tokens;
  const ErrorWindow &Window;
  const NameCounts &Names;
  Dialect Language;
  /// How many more '(' than ')', and '[' than ']', the window has.
  int ParenSurplus, BracketSurplus;
  std::vector<Repair> Repairs;
};

} // namespace

std::vector<Repair> Proposer::run() && {
  // The parser may have looked ahead before it reported the error, so the typo
  // can also be a little after the error token.
  constexpr size_t Lookahead = 2;
  size_t Last = std::min(Window.Error + Lookahead, Tokens.size() - 1);
  for (size_t At = Last + 1; At-- > Window.First;) {
    if (At > 0) {
      proposeBrackets(At);
      proposeSeparators(At);
      proposeOtherInsertions(At);
    }
    if (Tokens[At].is(End))
      continue;
    proposeDeletions(At);
    if (isNearError(At) || Tokens[At].is(Identifier))
      proposeSubstitutions(At);
    if (Tokens[At].is(Identifier)) {
      proposeKeywords(At);
      proposeSplits(At);
    }
  }
  return std::move(Repairs);
}

/// How many more of Bracket than of its partner the window has. It is 0 for any
/// token but a parenthesis or a square bracket.
int Proposer::excessOf(Tok Bracket) const {
  switch (Bracket) {
  case LParen:
    return ParenSurplus;
  case RParen:
    return -ParenSurplus;
  case LBracket:
    return BracketSurplus;
  case RBracket:
    return -BracketSurplus;
  default:
    return 0;
  }
}

/// Proposes a token before position At, if the dialect has that token.
void Proposer::insert(size_t At, Tok Kind, RepairCost Cost) {
  if (dialectHas(Language, Kind))
    Repairs.push_back(insertion(Tokens, At, Kind, Cost));
}

/// Proposes one token in place of Count tokens from position At on.
void Proposer::replace(RepairKind How, size_t At, size_t Count, Tok Kind,
                       RepairCost Cost) {
  SearchToken New = Tokens[At];
  New.Kind = Kind;
  New.IsMalformed = false;
  New.Text = textOf({New.loc(), Tokens[At + Count - 1].range().End});
  Repairs.push_back({How, Cost, At, Count, {New}});
}

/// Proposes Parts in place of the name at position At.
void Proposer::split(size_t At, ArrayRef<SearchToken> Parts, RepairCost Cost) {
  Repairs.push_back(
      {RepairKind::Split, Cost, At, 1, SmallVector<SearchToken, 3>(Parts)});
}

/// A bracket that the statement lacks may belong anywhere in it.
void Proposer::proposeBrackets(size_t At) {
  const Token &Before = Tokens[At - 1], &After = Tokens[At];
  if (lacks(LParen))
    insert(At, LParen, Likely);
  if (lacks(LBracket) && (Before.is(Identifier) || Before.is(RBracket)))
    insert(At, LBracket, Likely);
  for (Tok Closing : {RParen, RBracket})
    if (lacks(Closing) && (endsOperand(Before) || !isOperand(After)))
      insert(At, Closing, Likely);
}

void Proposer::proposeSeparators(size_t At) {
  const Token &Before = Tokens[At - 1], &After = Tokens[At];
  if (!endsStatement(Before)) {
    if (After.StartsLine || After.is(RBrace) || After.is(End))
      insert(At, Semicolon, Obvious);
    else if (isNearError(At))
      insert(At, Semicolon, Likely);
  } else if (Before.is(RBrace) && At == Window.Error) {
    // The '}' may end a list of initial values, or a ternary statement.
    insert(At, Semicolon, Likely);
  }
  // Without their ',', 'f(a, (b))' and 'f(a, -b)' still parse at this point,
  // so the error may come later.
  if (endsOperand(Before) &&
      (isNearError(At) || After.is(LParen) || After.is(Minus)))
    insert(At, Comma, Likely);
}

void Proposer::proposeOtherInsertions(size_t At) {
  const Token &Before = Tokens[At - 1], &After = Tokens[At];
  // Without its '=', 'x = (a + b) * c' starts like a call, and fails later.
  if (!isNearError(At) && Before.is(Identifier) && After.is(LParen))
    insert(At, Equal, Possible);
  bool MayPrecedeBrace =
      After.StartsLine ||
      llvm::is_contained({Question, Colon, Equal}, Before.Kind);
  if (!endsStatement(Before) && (isNearError(At) || MayPrecedeBrace))
    insert(At, LBrace, Likely);
  if (!isNearError(At))
    return;
  for (Tok Kind : {RBrace, KwThen, Question, Colon})
    insert(At, Kind, Likely);

  // An operator may be missing within a line. One operator for each kind of
  // operand and result is enough to find out.
  if (!endsOperand(Before) || After.StartsLine)
    return;
  for (Tok Kind : {ColonEqual, Equal})
    insert(At, Kind, Possible);
  for (Tok Kind : {Plus, EqualEqual, AmpAmp, KwAnd})
    insert(At, Kind, Guess);
}

void Proposer::proposeDeletions(size_t At) {
  if (std::optional<RepairCost> Cost = costOfDeleting(At))
    Repairs.push_back(deletion(At, 1, *Cost));
  else if (isNearError(At))
    proposeDeletingWords(At);
}

/// Empty if there is no reason to think that this token is one too many.
std::optional<RepairCost> Proposer::costOfDeleting(size_t At) const {
  const Token &T = Tokens[At];
  // This comes before the test for doubling, since '((' is usually meant.
  if (hasTooMany(T.Kind))
    return Likely;
  if (!isNearError(At))
    return std::nullopt;

  // A doubled token is an obvious typo, but 'a a' may lack an operator.
  if (At > 0 && Tokens[At - 1].Text == T.Text && !T.StartsLine)
    return isOperand(T) ? Guess : Obvious;
  if (isBrace(T) || T.is(Semicolon))
    return Likely;
  if (T.is(Comma))
    return Possible;
  if (isPunctuation(T))
    return Guess;
  // The lexer's error says enough about invalid text, unless that repeats a
  // part of its neighbour, as the last '&' of '&&&' does.
  bool RepeatsNeighbour = Tokens[At + 1].Text.starts_with(T.Text) ||
                          (At > 0 && Tokens[At - 1].Text.ends_with(T.Text));
  if (T.is(Invalid) && RepeatsNeighbour)
    return Guess;
  return std::nullopt;
}

/// Proposes to delete words of other languages, such as 'public static' before
/// a declaration or 'do' before a block.
void Proposer::proposeDeletingWords(size_t At) {
  if (!startsStatement(At) && !Tokens[At + 1].is(LBrace) &&
      !Tokens[At + 1].isKeyword())
    return;
  constexpr size_t MaxWords = 3;
  for (size_t Count = 1; Count <= MaxWords; ++Count) {
    const Token &Word = Tokens[At + Count - 1];
    if (!Word.is(Identifier) || (Count > 1 && Word.StartsLine))
      break;
    const Token &Next = Tokens[At + Count];
    if (Next.isKeyword() || Next.is(LBrace) || Next.is(Identifier))
      Repairs.push_back(deletion(At, Count, Guess));
  }
}

/// How many tokens, from First on, spell Text: 1 or 2, or 0 if they do not. The
/// lexer reads an operator that it does not know, such as '=>', as two.
static size_t countTokensSpelling(StringRef Text, const Token &First,
                                  const Token &Second) {
  if (First.Text.equals_insensitive(Text))
    return 1;
  if (Text.size() == 2 && First.touches(Second) &&
      First.Text == Text.take_front() && Second.Text == Text.drop_front())
    return 2;
  return 0;
}

void Proposer::proposeSubstitutions(size_t At) {
  for (const Confusion &C : Confusions) {
    size_t Count = countTokensSpelling(C.Written, Tokens[At], Tokens[At + 1]);
    if (Count > 0 && dialectHas(Language, C.Meant))
      replace(RepairKind::Substitute, At, Count, C.Meant, C.Cost);
  }
}

/// Proposes each keyword that is within a small edit distance of the name.
void Proposer::proposeKeywords(size_t At) {
  const Token &Name = Tokens[At];
  // A name that occurs elsewhere is probably meant as a name. It is suspected
  // only at the start of a statement, or near the error.
  if (!occursOnce(Name) && !startsStatement(At) && !isNearError(At))
    return;
  for (const Spelling &S : allSpellings()) {
    constexpr size_t ShortKeyword = 5;
    unsigned MaxDistance = S.Text.size() <= ShortKeyword ? 1 : 2;
    if (!isKeyword(S) || !S.isIn(Language) ||
        Name.Text.size() > S.Text.size() + MaxDistance)
      continue;
    unsigned Distance = typoDistance(Name.Text, S.Text, MaxDistance);
    if (Distance > MaxDistance)
      continue;
    RepairCost Cost = Possible;
    // At a distance of 0, only the case of the letters differs.
    if (Distance == 0)
      Cost = Obvious;
    else if (Distance == 1 && occursOnce(Name))
      Cost = Likely;
    replace(RepairKind::Respell, At, 1, S.Kind, Cost);
  }
}

/// The token for a part of a name, if that part is a number, a keyword, or a
/// name that the program has.
std::optional<SearchToken> Proposer::tokenForPart(StringRef Text) const {
  if (llvm::all_of(Text, llvm::isDigit))
    return makeToken(Tok::IntLiteral, Text);
  if (dialectHas(Language, LongLiteral) && Text.size() > 1 &&
      Text.drop_while(llvm::isDigit) == "L")
    return makeToken(LongLiteral, Text);
  for (const Spelling &S : spellingsStartingWith(Text.front()))
    if (S.Text == Text && S.isIn(Language))
      return makeToken(S.Kind, Text);
  if (Names.contains(Text))
    return makeToken(Identifier, Text);
  return std::nullopt;
}

/// A missing character can join two tokens into one name: 'f(x)' without its
/// '(' starts with 'fx'. This proposes each way to take the name apart again.
void Proposer::proposeSplits(size_t At) {
  constexpr size_t MaxLength = 64;
  StringRef Word = Tokens[At].Text;
  if (Word.size() > MaxLength ||
      (!occursOnce(Tokens[At]) && !lacksOpeningBracket()))
    return;
  for (size_t Cut = 1; Cut < Word.size(); ++Cut) {
    std::optional<SearchToken> Left = tokenForPart(Word.take_front(Cut)),
                               Right = tokenForPart(Word.substr(Cut));
    // In a declaration such as 'int a10];', the name may occur nowhere else.
    if (!Left && Right && !Right->is(Identifier) && lacksOpeningBracket())
      Left = makeToken(Identifier, Word.take_front(Cut));
    if (!Left || !Right)
      continue;
    Left->StartsLine = Tokens[At].StartsLine;
    Left->Indent = Tokens[At].Indent;
    auto SplitWith = [&](Tok Between, RepairCost Cost) {
      split(At, {*Left, makeToken(Between, Left->Text.take_back(0)), *Right},
            Cost);
    };
    // After a keyword, only a space may be missing.
    if (Left->isKeyword())
      split(At, {*Left, *Right}, Likely);
    for (Tok Bracket : {LParen, LBracket})
      if (lacks(Bracket))
        SplitWith(Bracket, Likely);
    for (Tok Between : {Comma, Semicolon, Equal})
      SplitWith(Between, Possible);
  }
}

std::vector<Repair> repair::localRepairs(TokenSpan Tokens,
                                         const ErrorWindow &Window,
                                         const NameCounts &Names,
                                         Dialect Language) {
  return Proposer(Tokens, Window, Names, Language).run();
}
