#include "Trials.h"

#include "../Parser.h"

using namespace decaf;
using namespace decaf::repair;

/// One run of the parser, up to the first error that is not known. The parser
/// is fed the skeleton, and then the tokens after it with the repair spliced
/// in. It numbers the tokens as it gets them; Fed maps those numbers back to
/// positions.
class TrialParser::Trial : ParseListener {
public:
  struct Options {
    /// The parser sees the end of the file at this position.
    size_t CutAt = SIZE_MAX;
    /// From this position on, a token that recovery skips counts as an error.
    size_t NoSkippingFrom = SIZE_MAX;
    /// Whether to set ItemLength in the tokens.
    bool RecordsItems = false;
  };

  Trial(TrialParser &Owner, const Repair &R, Options Wanted)
      : Owner(Owner), Tokens(Owner.Tokens), R(R), Wanted(Wanted),
        Next(*Owner.SkeletonEnd) {}

  SyntaxError run() && {
    ASTContext Ctx;
    Program Tree;
    Owner.Scratch.clear();
    runParser({Owner.Rules, [&] { return nextToken(); }, Ctx, Owner.Scratch,
               Tree, this});
    constexpr size_t SetUpCost = 10;
    Owner.charge(SetUpCost + Fed.size());
    return std::move(Result);
  }

private:
  bool hasFailed() const { return Result.At != NoError; }

  Token feed(const Token &T, size_t Position) {
    Fed.push_back(Position);
    return T;
  }

  Token nextToken() {
    if (Fed.size() < Owner.Skeleton.size()) {
      size_t Position = Owner.Skeleton[Fed.size()];
      return feed(Tokens[Position], Position);
    }
    // The parser cannot be interrupted, but it returns at the end of the file.
    const Token &EndOfFile = Tokens.back();
    if (hasFailed())
      return EndOfFile;

    if (Next == R.At) {
      if (NewTokensFed < R.New.size()) {
        FirstNewToken = std::min(FirstNewToken, Fed.size());
        return feed(R.New[NewTokensFed++], R.At);
      }
      Next += R.Removed;
    }
    size_t End = std::min(Wanted.CutAt, Tokens.size() - 1);
    if (Next >= End)
      return feed(EndOfFile, End);
    size_t Position = Next++;
    // A repair may have changed where statements end.
    if (Wanted.RecordsItems)
      Tokens[Position].ItemLength = 0;
    return feed(Tokens[Position], Position);
  }

  bool isKnownError(size_t Number) const {
    // The repair's new tokens share their position with an old one, but not its
    // known error.
    bool IsNewToken =
        Number >= FirstNewToken && Number - FirstNewToken < NewTokensFed;
    return !IsNewToken && Tokens[Fed[Number]].HasKnownError;
  }

  Diagnostic &onError(size_t Number, Diagnostic D) override {
    if (hasFailed() || isKnownError(Number))
      return Owner.Scratch.discard();
    Result = {Fed[Number], std::move(D)};
    return Result.Error;
  }

  // Recovery from an earlier, known error may skip the very token that is to be
  // repaired. Every candidate would then seem to work.
  void onSkip(size_t Number) override {
    if (!hasFailed() && Fed[Number] >= Wanted.NoSkippingFrom)
      Result.At = Fed[Number];
  }

  void onItem(size_t Start, size_t End) override {
    if (!Wanted.RecordsItems || hasFailed() || Start >= End)
      return;
    size_t First = Fed[Start], Last = Fed[End - 1];
    Tokens[Last].ItemLength = Last - First + 1;
  }

  TrialParser &Owner;
  std::vector<SearchToken> &Tokens;
  const Repair &R;
  Options Wanted;
  /// The position of the next old token to feed, once the skeleton is fed.
  size_t Next;
  /// How many of R.New the parser has had, and its number for the first.
  size_t NewTokensFed = 0, FirstNewToken = SIZE_MAX;
  /// The position of each token that the parser has had.
  SmallVector<size_t, 64> Fed;
  SyntaxError Result;
};

TrialParser::TrialParser(std::vector<SearchToken> &Tokens,
                         const DialectRules &Rules,
                         const SourceManager &Sources, TreeCheck Check)
    : Tokens(Tokens), Rules(Rules), Check(Check), Scratch(Sources) {
  // Any program may be parsed a few times over, and a small one many times.
  constexpr int64_t Parses = 16, ExtraParses = 300, MaxExtraTokens = 100'000;
  auto Size = static_cast<int64_t>(Tokens.size());
  Budget = Parses * Size + std::min(ExtraParses * Size, MaxExtraTokens);
  Reserve = Budget / 3;
}

/// Walks back from End, and steps over each finished statement at once.
void TrialParser::buildSkeleton(size_t End) {
  if (SkeletonEnd == End)
    return;
  SkeletonEnd = End;
  Skeleton.clear();
  size_t Steps = 0;
  for (; End > 0; ++Steps) {
    if (size_t Length = Tokens[End - 1].ItemLength)
      End -= Length;
    else
      Skeleton.push_back(--End);
  }
  std::reverse(Skeleton.begin(), Skeleton.end());
  constexpr size_t StepsPerUnit = 16;
  charge(Steps / StepsPerUnit);
}

SyntaxError TrialParser::findNextError(size_t Resume) {
  // The caller may have changed the tokens.
  SkeletonEnd.reset();
  buildSkeleton(Resume);
  Repair None = noRepair(Resume);
  SyntaxError Result = Trial(*this, None, {.RecordsItems = true}).run();
  // The trial has changed the lengths from which skeletons are built.
  SkeletonEnd.reset();
  return Result;
}

size_t TrialParser::reach(const Repair &R, size_t Resume, size_t Error,
                          size_t Horizon) {
  // The parser looks ahead, so a cut at the horizon itself could cause an error
  // before it.
  constexpr size_t Lookahead = 4;
  Trial::Options Wanted;
  if (Horizon != NoHorizon)
    Wanted.CutAt = Horizon + Lookahead;
  if (!Tokens[Error].HasKnownError)
    Wanted.NoSkippingFrom = Error;
  buildSkeleton(Resume);
  return std::min(Trial(*this, R, Wanted).run().At, Horizon);
}

static bool contains(SourceRange Range, SourceLoc Loc) {
  // The two may be in different files, and '<' does not order such pointers.
  return std::less_equal()(Range.Start.getPointer(), Loc.getPointer()) &&
         std::less()(Loc.getPointer(), Range.End.getPointer());
}

std::optional<SemanticCheck>
TrialParser::checkSemantics(const Repair &R, SourceRange Statement) {
  if (Budget < Reserve)
    return std::nullopt;
  // Sema is taken to cost as much as the parser.
  charge(2 * Tokens.size());
  std::vector<SearchToken> Repaired;
  Repaired.reserve(Tokens.size() + R.New.size());
  forEachRepaired(Tokens, R,
                  [&](const SearchToken &T, size_t) { Repaired.push_back(T); });
  ASTContext Ctx;
  Program Tree;
  Scratch.clear();
  parseTokens(Repaired, Rules, Ctx, Scratch, Tree);

  SemanticCheck Result;
  Result.TreeHash = hashTree(Tree);
  size_t FromParser = Scratch.all().size();
  Check(Tree, Ctx, Scratch);
  Result.Errors = Scratch.errorCount();
  Result.Warnings = Scratch.all().size() - Result.Errors;
  // A missing 'main' is not the fault of the statement at which it is reported.
  for (const Diagnostic &D : llvm::drop_begin(Scratch.all(), FromParser))
    if (D.IsError && D.Kind != Diag::NoMain &&
        contains(Statement, D.Range.Start))
      Result.HasErrorInStatement = true;
  return Result;
}

void repair::parseTokens(TokenSpan Tokens, const DialectRules &Rules,
                         ASTContext &Ctx, DiagnosticEngine &Diags, Program &P) {
  size_t Next = 0;
  auto NextToken = [&]() -> Token {
    bool AtEnd = Next == Tokens.size() || Diags.hasGivenUp();
    return AtEnd ? Tokens.back() : Tokens[Next++];
  };
  runParser({Rules, NextToken, Ctx, Diags, P});
}
