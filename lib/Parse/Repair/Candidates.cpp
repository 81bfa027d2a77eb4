// The repairs that are worth a trial in the statement around an error.

#include "Repair.h"

#include "decaf/Basic/Text.h"
#include "llvm/ADT/StringExtras.h"

using namespace decaf;
using namespace decaf::repair;
using enum Tok;

Window::Window(Pieces Tokens, size_t Error)
    : First(Error), Error(Error), Last(Error) {
  constexpr size_t Reach = 60;
  size_t Bound = Error - std::min(Error, Reach);
  if (First > 0)
    --First;
  // A ';' within a line may be in the header of a loop.
  while (First > Bound && !isBrace(Tokens[First]) &&
         !(Tokens[First].is(Semicolon) && Tokens[First + 1].StartsLine))
    --First;
  bool InHeader = llvm::any_of(Tokens.slice(First, Error - First + 1),
                               [](const Piece &P) { return P.is(KwFor); });
  while (Last + 1 < Tokens.size() && Last < Error + Reach &&
         !isBrace(Tokens[Last]) && (InHeader || !Tokens[Last].is(Semicolon)))
    ++Last;
}

static Piece pieceAt(Tok Kind, StringRef Text) {
  return {{Kind, /*StartsLine=*/false, /*IsMalformed=*/false, Text}};
}

Repair repair::insertion(Pieces Tokens, size_t At, Tok Kind, Odds Chance) {
  // Most tokens lean on the one before, and these on the one after.
  bool LeansForward = At == 0 || Kind == LParen || Kind == RBrace;
  StringRef Place = LeansForward ? Tokens[At].Text.take_front(0)
                                 : Tokens[At - 1].Text.take_back(0);
  return {Repair::Insert, Chance, At, 0, {pieceAt(Kind, Place)}};
}

static bool isPunctuation(const Token &T) {
  return T.Kind >= LParen && !T.isKeyword();
}

namespace {

/// What is written in other languages, or by a slip, for one of our tokens.
struct Confusion {
  StringRef Written;
  Tok Meant;
  Odds Chance = Odds::Likely;
};

// clang-format off
constexpr Confusion Confusions[] = {
    {"=", EqualEqual}, {"==", Equal}, {"==", ColonEqual}, {":=", EqualEqual},
    {":", ColonEqual}, {"=>", GreaterEqual}, {"=<", LessEqual},
    {"<>", BangEqual}, {"=!", BangEqual}, {"=:", ColonEqual},
    {"=+", PlusEqual, Odds::Possible},
    {"and", AmpAmp}, {"or", PipePipe}, {"not", Bang}, {"mod", Percent},
    {"&", AmpAmp}, {"|", PipePipe}, {"&", KwAnd}, {"|", KwOr},
    {",", Semicolon}, {";", Comma}, {":", Semicolon},
    {".", Semicolon, Odds::Possible},
    {"++", Plus, Odds::Guess}, {"--", Minus, Odds::Guess},
    {"!", BangEqual, Odds::Possible},
    {"(", LBracket}, {"[", LParen}, {")", RBracket}, {"]", RParen},
    {"(", LBrace}, {"{", LParen}, {")", RBrace}, {"}", RParen},
    {"[", LBrace}, {"{", LBracket}, {"]", RBrace}, {"}", RBracket}};
// clang-format on

class Proposer {
public:
  Proposer(Pieces Tokens, const Window &Near, const NameCounts &Names,
           Dialect Language)
      : Tokens(Tokens), Near(Near), Names(Names), Language(Language) {
    for (const Piece &P :
         Tokens.slice(Near.First, Near.Last - Near.First + 1)) {
      Parentheses += P.is(LParen) - P.is(RParen);
      Brackets += P.is(LBracket) - P.is(RBracket);
    }
  }

  std::vector<Repair> run() && {
    // The parser may have looked ahead before it complained.
    size_t Last = std::min(Near.Error + 2, Tokens.size() - 1);
    for (size_t I = Last + 1; I-- > Near.First;) {
      proposeInsertions(I);
      if (Tokens[I].is(End))
        continue;
      proposeRemovals(I);
      if (isAtError(I) || Tokens[I].is(Identifier))
        proposeReplacements(I);
      if (Tokens[I].is(Identifier)) {
        proposeKeywords(I);
        proposeSplits(I);
      }
    }
    return std::move(Found);
  }

private:
  bool isAtError(size_t I) const { return I + 1 >= Near.Error; }
  bool isRare(const Token &T) const { return Names.lookup(T.Text) <= 1; }

  /// Whether the statement has fewer of this bracket than of its partner.
  bool lacks(Tok Kind) const {
    return (Kind == LParen && Parentheses < 0) ||
           (Kind == RParen && Parentheses > 0) ||
           (Kind == LBracket && Brackets < 0) ||
           (Kind == RBracket && Brackets > 0);
  }
  bool hasTooMany(Tok Kind) const {
    return (Kind == LParen && lacks(RParen)) ||
           (Kind == RParen && lacks(LParen)) ||
           (Kind == LBracket && lacks(RBracket)) ||
           (Kind == RBracket && lacks(LBracket));
  }

  void insert(size_t At, Tok Kind, Odds Chance) {
    if (dialectHas(Language, Kind))
      Found.push_back(insertion(Tokens, At, Kind, Chance));
  }
  void replace(Repair::Kind Does, size_t At, size_t Count, Tok Kind,
               Odds Chance) {
    Piece New = Tokens[At];
    New.Kind = Kind;
    New.IsMalformed = false;
    New.Text = textOf({New.loc(), Tokens[At + Count - 1].range().End});
    Found.push_back({Does, Chance, At, Count, {New}});
  }

  void proposeInsertions(size_t At);
  void proposeRemovals(size_t At);
  void proposeReplacements(size_t At);
  void proposeKeywords(size_t At);
  void proposeSplits(size_t At);
  std::optional<Piece> partOfWord(StringRef Text) const;

  Pieces Tokens;
  const Window &Near;
  const NameCounts &Names;
  Dialect Language;
  int Parentheses = 0, Brackets = 0;
  std::vector<Repair> Found;
};

} // namespace

void Proposer::proposeInsertions(size_t At) {
  if (At == 0)
    return;
  const Piece &Before = Tokens[At - 1], &After = Tokens[At];
  bool AfterOperand = endsOperand(Before);
  if (lacks(LParen))
    insert(At, LParen, Odds::Likely);
  if (lacks(LBracket) && (Before.is(Identifier) || Before.is(RBracket)))
    insert(At, LBracket, Odds::Likely);
  for (Tok Closer : {RParen, RBracket})
    if (lacks(Closer) && (AfterOperand || !isOperand(After)))
      insert(At, Closer, Odds::Likely);

  bool AtLineEnd = After.StartsLine || After.is(RBrace) || After.is(End);
  if (!endsStatement(Before) && (AtLineEnd || isAtError(At)))
    insert(At, Semicolon, AtLineEnd ? Odds::Plain : Odds::Likely);
  else if (Before.is(RBrace) && At == Near.Error)
    insert(At, Semicolon, Odds::Likely);
  // 'f(a (b))' and 'f(a -b)' fail later, if at all.
  if (AfterOperand && (isAtError(At) || After.is(LParen) || After.is(Minus)))
    insert(At, Comma, Odds::Likely);
  // 'x (a + b) * c' starts like a call.
  if (!isAtError(At) && Before.is(Identifier) && After.is(LParen))
    insert(At, Equal, Odds::Possible);
  if (!endsStatement(Before) &&
      (isAtError(At) || After.StartsLine ||
       llvm::is_contained({Question, Colon, Equal}, Before.Kind)))
    insert(At, LBrace, Odds::Likely);
  if (!isAtError(At))
    return;
  for (Tok Kind : {RBrace, KwThen, Question, Colon})
    insert(At, Kind, Odds::Likely);
  if (!AfterOperand || After.StartsLine)
    return;
  for (Tok Kind : {ColonEqual, Equal})
    insert(At, Kind, Odds::Possible);
  for (Tok Kind : {Plus, EqualEqual, AmpAmp, KwAnd})
    insert(At, Kind, Odds::Guess);
}

void Proposer::proposeRemovals(size_t At) {
  const Piece &P = Tokens[At];
  auto Remove = [&](size_t Count, Odds Chance) {
    Found.push_back({Repair::Remove, Chance, At, Count, {}});
  };
  if (At > 0 && Tokens[At - 1].Text == P.Text && !P.StartsLine) {
    // '((' is seldom a slip, and 'a a' may lack an operator.
    if (hasTooMany(P.Kind))
      return Remove(1, Odds::Likely);
    if (isAtError(At))
      return Remove(1, isOperand(P) ? Odds::Guess : Odds::Plain);
  }
  if (hasTooMany(P.Kind))
    return Remove(1, Odds::Likely);
  if (isAtError(At) && (isBrace(P) || P.is(Semicolon) || P.is(Comma)))
    return Remove(1, P.is(Comma) ? Odds::Possible : Odds::Likely);
  // Invalid text has an error of its own, unless it is half of a doubling.
  bool Echoes = Tokens[At + 1].Text.starts_with(P.Text) ||
                (At > 0 && Tokens[At - 1].Text.ends_with(P.Text));
  if (isAtError(At) && (isPunctuation(P) || (P.is(Invalid) && Echoes)))
    return Remove(1, Odds::Guess);
  // Words such as 'public static', which mean nothing here.
  constexpr size_t MaxWords = 3;
  bool StandsApart = At == 0 || endsStatement(Tokens[At - 1]) ||
                     Tokens[At + 1].is(LBrace) || Tokens[At + 1].isKeyword();
  for (size_t Count = 1; isAtError(At) && StandsApart && Count <= MaxWords;
       ++Count) {
    const Piece &Word = Tokens[At + Count - 1];
    if (!Word.is(Identifier) || (Count > 1 && Word.StartsLine))
      break;
    const Piece &Next = Tokens[At + Count];
    if (Next.isKeyword() || Next.is(LBrace) || Next.is(Identifier))
      Remove(Count, Odds::Guess);
  }
}

void Proposer::proposeReplacements(size_t At) {
  const Piece &P = Tokens[At], &Next = Tokens[At + 1];
  for (const Confusion &C : Confusions) {
    size_t Count = P.Text.equals_insensitive(C.Written) ? 1
                   : P.touches(Next) && C.Written.size() == 2 &&
                           C.Written.take_front() == P.Text &&
                           C.Written.drop_front() == Next.Text
                       ? 2
                       : 0;
    if (Count && dialectHas(Language, C.Meant))
      replace(Repair::Replace, At, Count, C.Meant, C.Chance);
  }
}

void Proposer::proposeKeywords(size_t At) {
  StringRef Word = Tokens[At].Text;
  // A name that is in use elsewhere passes for a keyword only where one fits.
  bool Leads = At == 0 || endsStatement(Tokens[At - 1]) || isAtError(At);
  if (!Leads && !isRare(Tokens[At]))
    return;
  for (const Spelling &S : allSpellings()) {
    unsigned Most = S.Text.size() > 5 ? 2 : 1;
    if (S.Kind < KwAnd || !S.isIn(Language) ||
        Word.size() > S.Text.size() + Most)
      continue;
    unsigned Slips = typoDistance(Word, S.Text, Most);
    if (Slips > Most)
      continue;
    replace(Repair::Respell, At, 1, S.Kind,
            Slips == 0                         ? Odds::Plain
            : Slips == 1 && isRare(Tokens[At]) ? Odds::Likely
                                               : Odds::Possible);
  }
}

/// The token that Text would be, if it is one that the program could mean.
std::optional<Piece> Proposer::partOfWord(StringRef Text) const {
  if (llvm::all_of(Text, llvm::isDigit))
    return pieceAt(Tok::IntLiteral, Text);
  if (dialectHas(Language, LongLiteral) && Text.size() > 1 &&
      Text.drop_while(llvm::isDigit) == "L")
    return pieceAt(LongLiteral, Text);
  for (const Spelling &S : spellingsStartingWith(Text.front()))
    if (S.Text == Text && S.isIn(Language))
      return pieceAt(S.Kind, Text);
  if (Names.contains(Text))
    return pieceAt(Identifier, Text);
  return std::nullopt;
}

/// 'f(x)' without its '(' is the one word 'fx'.
void Proposer::proposeSplits(size_t At) {
  constexpr size_t LongestWord = 64;
  StringRef Word = Tokens[At].Text;
  if (Word.size() > LongestWord ||
      (!isRare(Tokens[At]) && !lacks(LParen) && !lacks(LBracket)))
    return;
  for (size_t Cut = 1; Cut < Word.size(); ++Cut) {
    std::optional<Piece> Left = partOfWord(Word.take_front(Cut)),
                         Right = partOfWord(Word.substr(Cut));
    // What is never used is named nowhere else.
    if (!Left && Right && !Right->is(Identifier) &&
        (lacks(LParen) || lacks(LBracket)))
      Left = pieceAt(Identifier, Word.take_front(Cut));
    if (!Left || !Right)
      continue;
    Left->StartsLine = Tokens[At].StartsLine;
    Left->Indent = Tokens[At].Indent;
    auto Split = [&](ArrayRef<Piece> Parts, Odds Chance) {
      Found.push_back(
          {Repair::Split, Chance, At, 1, SmallVector<Piece, 3>(Parts)});
    };
    if (Left->isKeyword())
      Split({*Left, *Right}, Odds::Likely);
    for (Tok Kind : {LParen, LBracket, Comma, Semicolon, Equal})
      if (lacks(Kind) || Kind >= Comma)
        Split({*Left, pieceAt(Kind, Left->Text.take_back(0)), *Right},
              lacks(Kind) ? Odds::Likely : Odds::Possible);
  }
}

std::vector<Repair> repair::repairsWithin(Pieces Tokens, const Window &Near,
                                          const NameCounts &Names,
                                          Dialect Language) {
  return Proposer(Tokens, Near, Names, Language).run();
}
