// --strict: stops a program where it depends on behaviour that its handout
// leaves unspecified. Each block of variables is followed by shadow memory of
// the same size, which records what has been initialized.

#include "Evaluator.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/Text.h"
#include "llvm/Support/MathExtras.h"

using namespace decaf;

static std::string nameOfLocation(const Expr &Location) {
  if (const auto *Element = dyn_cast<Subscript>(&Location))
    return "an element of " + quoted(Element->array().Id.Text);
  return quoted(cast<VarRef>(Location).Id.Text);
}

[[noreturn]] static void stopAt(const DecafSite *Site, const Twine &Why) {
  decaf_fail(NotPortableStatus, Site, "not portable: %s", Why.str().c_str());
}

void Evaluator::refuse(SourceLoc Loc, const char *Why) {
  stopAt(site(Loc), Why);
}

void Evaluator::refuseOrder(const Sequencing::Group &G, const Twine &What) {
  stopAt(Sites.at(G.Loc, G.Function->Id.Text, ""),
         "the order of evaluation is left open, and decides " + What);
}

bool Evaluator::isGlobal(Address At) const {
  return At >= Globals && At < Globals + GlobalLayout.Size;
}

Address Evaluator::shadowOf(Address At) const {
  return At + (isGlobal(At) ? GlobalLayout.Size : Current->Variables->Size);
}

void Evaluator::markSet(Address At, uint64_t Size, bool IsSet) {
  std::memset(shadowOf(At), IsSet, Size);
}

void Evaluator::noteAccess(const Expr &Location, Address At, bool Writes) {
  // No call can reach its caller's locals.
  if (!isGlobal(At))
    return;
  const Type *Whole = Location.storedType(), *Cell = Whole;
  while (Cell->isArray())
    Cell = Cell->element();
  for (uint64_t Offset = 0; Offset < Whole->size(); Offset += Cell->size())
    if (const Sequencing::Group *G = Order.touch(At + Offset, Writes))
      refuseOrder(*G, "the value of " + nameOfLocation(Location));
}

void Evaluator::noteRead(const Expr &Location, Address At) {
  if (isa<StringLiteral>(Location))
    return;
  if (!Strict->StartValues && !*shadowOf(At))
    stopAt(site(Location.Range.Start),
           nameOfLocation(Location) + " is read before it is set");
  noteAccess(Location, At, /*Writes=*/false);
}

void Evaluator::noteWrite(const Expr &Location, Address At) {
  if (isa<StringLiteral>(Location))
    return;
  markSet(At, Location.storedType()->size(), true);
  noteAccess(Location, At, /*Writes=*/true);
}

void Evaluator::noteCopy(const Assign &A, Address From, Address To) {
  noteAccess(*A.Value, From, /*Writes=*/false);
  noteAccess(*A.Target, To, /*Writes=*/true);
  std::memmove(shadowOf(To), shadowOf(From), A.Target->storedType()->size());
}

void Evaluator::noteOutsideEffect() {
  if (const Sequencing::Group *G = Order.touch(this, /*Writes=*/true))
    refuseOrder(*G, "which input, output or call of C comes first");
}

void Evaluator::noteError() {
  if (const Sequencing::Group *G = Order.racesWithError())
    refuseOrder(*G, "whether a call comes before a run-time error");
}

void Evaluator::noteBadSubscript(const Subscript &S, int64_t Index) {
  Name Array = S.array().Id;
  if (!Strict->Bounds)
    stopAt(site(Array.loc()), "index " + Twine(Index) +
                                  " is out of bounds for " +
                                  quoted(Array.Text));
  noteError();
}

void Evaluator::checkArithmetic(BinaryOp Op, const Type *Ty, int64_t Left,
                                int64_t Right, SourceLoc Loc) {
  if (isDivision(Op) && Right == 0)
    refuse(Loc, "division by zero");
  if (!Ty->is(Type::Int) && !Ty->is(Type::Long))
    return;
  int64_t Exact = 0;
  bool Overflows = false;
  if (Op == BinaryOp::Add)
    Overflows = llvm::AddOverflow(Left, Right, Exact);
  else if (Op == BinaryOp::Subtract)
    Overflows = llvm::SubOverflow(Left, Right, Exact);
  else if (Op == BinaryOp::Multiply)
    Overflows = llvm::MulOverflow(Left, Right, Exact);
  else if (isDivision(Op) && Right == -1)
    Overflows = llvm::SubOverflow(int64_t{0}, Left, Exact);
  if (Overflows || wrapTo(Ty, Exact) != Exact)
    refuse(Loc, "the result overflows");
}

void Evaluator::beginOperands(SourceLoc Loc, const Expr &First,
                              const Expr &Second) {
  Order.begin(Loc, Current->Function, {&First, &Second});
  Order.next(First);
}

Value Evaluator::evaluateStrictly(const Binary &B) {
  beginOperands(B.operatorLoc(), *B.Left, *B.Right);
  Value Left = evaluate(*B.Left);
  Order.next(*B.Right);
  Value Right = evaluate(*B.Right);
  Order.end();
  return combine(B, Left, Right);
}

void Evaluator::passStrictly(const FunctionDecl &F, ArrayRef<Expr *> Arguments,
                             Address Start) {
  const Layout &Variables = Layouts.find(&F)->second;
  bool IsOpen = !Strict->ArgumentOrder && !Arguments.empty();
  if (IsOpen)
    Order.begin(Arguments[0]->Range.Start, Current->Function, Arguments);
  for (auto [Argument, Offset] : llvm::zip(Arguments, Variables.Offsets)) {
    if (IsOpen)
      Order.next(*Argument);
    store(Argument->Ty, evaluate(*Argument), Start + Offset);
    Start[Variables.Size + Offset] = true;
  }
  if (IsOpen)
    Order.end();
}

void Evaluator::assignStrictly(const Assign &A) {
  const Type *Ty = A.Target->storedType();
  beginOperands(A.operatorLoc(), *A.Target, *A.Value);
  if (Strict->AssignmentOrder)
    Order.end();
  Address Target = locate(*A.Target);
  // No handout says when 'x += e' reads x.
  if (Strict->AssignmentOrder)
    beginOperands(A.operatorLoc(), *A.Target, *A.Value);
  if (A.Op)
    noteRead(*A.Target, Target);
  Order.next(*A.Value);
  if (Ty->isArray() && !isa<StringLiteral>(A.Value)) {
    Address From = locate(*A.Value);
    Order.end();
    noteCopy(A, From, Target);
    std::memmove(Target, From, Ty->size());
    return;
  }
  assignTo(A, Target);
  Order.end();
  noteWrite(*A.Target, Target);
}
