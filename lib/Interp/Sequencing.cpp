#include "Sequencing.h"

#include "llvm/ADT/STLExtras.h"

using namespace decaf;

bool Sequencing::hasCall(const Expr &E) {
  if (auto Known = Calls.find(&E); Known != Calls.end())
    return Known->second;
  bool Result = isa<Call, Callout>(E);
  if (const auto *B = dyn_cast<Binary>(&E))
    Result = hasCall(*B->Left) || hasCall(*B->Right);
  else if (const auto *S = dyn_cast<Subscript>(&E))
    Result = hasCall(*S->Base) || hasCall(*S->Index);
  else if (const auto *U = dyn_cast<Unary>(&E))
    Result = hasCall(*U->Operand);
  else if (const auto *C = dyn_cast<Convert>(&E))
    Result = hasCall(*C->Operand);
  return Calls[&E] = Result;
}

void Sequencing::begin(SourceLoc Loc, const FunctionDecl *In,
                       ArrayRef<const Expr *> Operands) {
  ++Now;
  Open.push_back({.Loc = Loc, .Function = In, .Start = Now, .Split = Now});
  for (const Expr *Operand : Operands)
    if (hasCall(*Operand))
      ++Open.back().Callers;
}

void Sequencing::next(const Expr &Operand) {
  Open.back().Split = ++Now;
  Open.back().CurrentCalls = hasCall(Operand);
}

const Sequencing::Group *Sequencing::earlierAt(uint64_t Time) const {
  auto Found = llvm::partition_point(
      Open, [&](const Group &G) { return G.Split <= Time; });
  return Found != Open.end() && Found->Start <= Time ? &*Found : nullptr;
}

const Sequencing::Group *Sequencing::touch(const void *Address, bool Writes) {
  if (Open.empty())
    return nullptr;
  AccessTimes &Last = LastAccess[Address];
  if (const Group *Writer = earlierAt(Last.Written))
    return Writer;
  // A read by an earlier operand is kept, since a write may yet follow.
  if (const Group *Reader = earlierAt(Last.Read))
    return Writes ? Reader : nullptr;
  if (Writes)
    Last.Written = Now;
  else
    Last.Read = Now;
  return nullptr;
}

const Sequencing::Group *Sequencing::racesWithError() const {
  auto Found = llvm::find_if(Open, [](const Group &G) {
    unsigned InOtherOperands = G.CurrentCalls ? G.Callers - 1 : G.Callers;
    return InOtherOperands > 0;
  });
  return Found == Open.end() ? nullptr : &*Found;
}
