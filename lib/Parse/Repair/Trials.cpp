#include "Trials.h"

#include "../Parser.h"
#include "decaf/AST/Walk.h"

using namespace decaf;
using namespace decaf::repair;

/// One parse of the skeleton and what follows it, up to the first new error.
class Trials::Run : ParseListener {
public:
  Run(Trials &Owner, const Repair &R, size_t Limit, bool NotesItems)
      : Owner(Owner), Tokens(Owner.Tokens), R(R), NotesItems(NotesItems),
        Next(Owner.PreparedFor), Limit(std::min(Limit, Tokens.size() - 1)) {}

  Stop parse(size_t Error = NoError) && {
    MustParseFrom = Error;
    ASTContext Ctx;
    Program Tree;
    Owner.Scratch.clear();
    runParser(
        {Owner.Rules, [&] { return feed(); }, Ctx, Owner.Scratch, Tree, this});
    constexpr size_t SetUp = 10;
    Owner.charge(SetUp + Fed.size());
    return std::move(Result);
  }

private:
  Token feed() {
    auto Give = [&](const Token &T, size_t Index) {
      Fed.push_back(Index);
      return T;
    };
    if (Fed.size() < Owner.Skeleton.size())
      return Give(Tokens[Owner.Skeleton[Fed.size()]],
                  Owner.Skeleton[Fed.size()]);
    if (Result.At != NoError)
      return Tokens.back();
    if (Next == R.At && Inserted < R.New.size()) {
      FirstInserted = std::min(FirstInserted, Fed.size());
      return Give(R.New[Inserted++], R.At);
    }
    if (Next == R.At)
      Next += R.Removed;
    if (Next >= Limit)
      return Give(Tokens.back(), Limit);
    if (NotesItems)
      Tokens[Next].ItemLength = 0;
    ++Next;
    return Give(Tokens[Next - 1], Next - 1);
  }

  Diagnostic &onError(size_t Position, Diagnostic D) override {
    bool IsInserted =
        Position >= FirstInserted && Position - FirstInserted < Inserted;
    if (Result.At != NoError ||
        (Tokens[Fed[Position]].HasKnownError && !IsInserted))
      return Owner.Scratch.discard();
    Result = {Fed[Position], std::move(D)};
    return Result.Error;
  }

  // To skip the error is not to get past it.
  void onSkip(size_t Position) override {
    if (Result.At == NoError && Fed[Position] >= MustParseFrom)
      Result.At = Fed[Position];
  }

  void onItem(size_t Start, size_t End) override {
    if (NotesItems && Result.At == NoError && Start < End)
      Tokens[Fed[End - 1]].ItemLength = Fed[End - 1] - Fed[Start] + 1;
  }

  Trials &Owner;
  std::vector<Piece> &Tokens;
  const Repair &R;
  bool NotesItems;
  size_t Next, Limit, Inserted = 0, FirstInserted = SIZE_MAX,
                      MustParseFrom = NoError;
  /// The index of each token that the parser has been given.
  SmallVector<size_t, 64> Fed;
  Stop Result;
};

Trials::Trials(std::vector<Piece> &Tokens, const DialectRules &Rules,
               const SourceManager &Sources, TreeCheck Check)
    : Tokens(Tokens), Rules(Rules), Check(Check), Scratch(Sources) {
  // A small program may be read many times over, and a large one a few times.
  auto Size = static_cast<int64_t>(Tokens.size());
  Budget = std::min<int64_t>(300 * Size, 100'000) + 16 * Size;
  Reserve = Budget / 3;
}

void Trials::prepare(size_t Start) {
  if (std::exchange(PreparedFor, Start) == Start)
    return;
  Skeleton.clear();
  size_t Steps = 0;
  for (size_t End = Start; End > 0; ++Steps) {
    if (size_t Length = Tokens[End - 1].ItemLength)
      End -= Length;
    else
      Skeleton.push_back(--End);
  }
  std::reverse(Skeleton.begin(), Skeleton.end());
  charge(Steps / 16);
}

Stop Trials::advanceFrom(size_t Start) {
  PreparedFor = NoError;
  prepare(Start);
  Repair None = noRepair(Start);
  Stop Result = Run(*this, None, NoError, /*NotesItems=*/true).parse();
  PreparedFor = NoError;
  return Result;
}

size_t Trials::reach(const Repair &R, size_t Start, size_t Error,
                     size_t Horizon) {
  // The parser looks ahead, so the cut must lie beyond the horizon.
  constexpr size_t Lookahead = 4;
  prepare(Start);
  size_t Limit = Horizon == NoError ? NoError : Horizon + Lookahead;
  return std::min(Run(*this, R, Limit, /*NotesItems=*/false)
                      .parse(Tokens[Error].HasKnownError ? NoError : Error)
                      .At,
                  Horizon);
}

static void addShape(llvm::hash_code &Shape, const Expr &E) {
  Shape = llvm::hash_combine(Shape, E.Kind);
  if (const auto *Operation = dyn_cast<Binary>(&E))
    Shape = llvm::hash_combine(Shape, Operation->Op);
  else if (const auto *Ref = dyn_cast<VarRef>(&E))
    Shape = llvm::hash_combine(Shape, Ref->Id.Text);
  forEachChild(E, [&](const Expr &Child) { addShape(Shape, Child); });
  Shape = llvm::hash_combine(Shape);
}

static void addShape(llvm::hash_code &Shape, const Stmt &S) {
  Shape = llvm::hash_combine(Shape, S.Kind);
  if (const auto *Declaration = dyn_cast<Declare>(&S))
    for (const VarDecl *Var : Declaration->Vars)
      Shape = llvm::hash_combine(Shape, Var->Id.Text, Var->Ty);
  if (const auto *Output = dyn_cast<Write>(&S))
    Shape = llvm::hash_combine(Shape, Output->Through, Output->Required);
  if (const auto *Input = dyn_cast<Read>(&S))
    Shape = llvm::hash_combine(Shape, Input->Through, Input->Required);
  if (const auto *File = dyn_cast<FileStmt>(&S))
    Shape = llvm::hash_combine(Shape, File->Does);
  forEachChild(
      S, [&](const Expr &Child) { addShape(Shape, Child); },
      [&](const Stmt &Child) { addShape(Shape, Child); });
  Shape = llvm::hash_combine(Shape);
}

static size_t shapeOf(const Program &P) {
  llvm::hash_code Shape(0);
  for (const Decl *D : P.Decls) {
    Shape = llvm::hash_combine(Shape, D->Id.Text);
    if (const auto *Var = dyn_cast<VarDecl>(D))
      Shape = llvm::hash_combine(Shape, Var->Ty);
    if (const auto *Function = dyn_cast<FunctionDecl>(D)) {
      Shape = llvm::hash_combine(Shape, Function->Result);
      for (const VarDecl *Parameter : Function->Parameters)
        Shape = llvm::hash_combine(Shape, Parameter->Id.Text, Parameter->Ty);
      addShape(Shape, *Function->Body);
    }
  }
  return Shape;
}

std::optional<Verdict> Trials::judge(const Repair &R, SourceRange Statement) {
  // The reserve lets later errors still have their plain repairs.
  if (Budget < Reserve)
    return std::nullopt;
  charge(2 * Tokens.size());
  std::vector<Piece> Repaired;
  Repaired.reserve(Tokens.size() + R.New.size());
  forEachRepaired(Tokens, R,
                  [&](const Piece &P, size_t) { Repaired.push_back(P); });
  ASTContext Ctx;
  Program Tree;
  Scratch.clear();
  parsePieces(Repaired, Rules, Ctx, Scratch, Tree);
  Verdict Result;
  Result.Shape = shapeOf(Tree);
  size_t OfSyntax = Scratch.all().size();
  Check(Tree, Ctx, Scratch);
  Result.Errors = Scratch.errorCount();
  Result.Warnings = Scratch.all().size() - Result.Errors;
  for (const Diagnostic &D : llvm::drop_begin(Scratch.all(), OfSyntax))
    Result.FailsInPlace |=
        D.IsError && D.Kind != Diag::NoMain &&
        std::less_equal()(Statement.Start.getPointer(),
                          D.Range.Start.getPointer()) &&
        std::less()(D.Range.Start.getPointer(), Statement.End.getPointer());
  return Result;
}

void repair::parsePieces(Pieces Tokens, const DialectRules &Rules,
                         ASTContext &Ctx, DiagnosticEngine &Diags, Program &P) {
  size_t Next = 0;
  auto Feed = [&]() -> Token {
    bool AtEnd = Next == Tokens.size() || Diags.hasGivenUp();
    return AtEnd ? Tokens.back() : Tokens[Next++];
  };
  runParser({Rules, Feed, Ctx, Diags, P});
}
