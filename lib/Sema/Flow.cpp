#include "Flow.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/CLibrary.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

namespace {

/// Where paths join, the larger value wins.
enum class Reach : uint8_t {
  /// Cut off by a jump: surely a mistake.
  Dead,
  /// Cut off by a constant condition or by exit(). People write that on
  /// purpose, so it draws no warning.
  Dormant,
  Live,
};

class FlowAnalysis {
public:
  explicit FlowAnalysis(DiagnosticEngine &Diags) : Diags(Diags) {}

  /// Given how S is reached, returns how the statement after it is.
  Reach after(const Stmt &S, Reach Before);

  SourceRange BareReturn;

private:
  Reach afterBlock(const Block &B, Reach Before);
  Reach afterLoop(const Block &Body, Reach Entry, Reach NormalExit);

  DiagnosticEngine &Diags;
  /// How the innermost loop's break statements are reached.
  Reach Breaks = Reach::Dead;
};

} // namespace

/// How the branch is reached that needs Condition to be Wanted.
static Reach when(const Expr &Condition, bool Wanted, Reach Before) {
  std::optional<int64_t> Value = constantValue(Condition);
  return Value && (*Value != 0) != Wanted ? Reach::Dormant : Before;
}

static bool exits(const CallStmt &S) {
  const auto *C = dyn_cast<Callout>(S.TheCall);
  const CFunction *Known = C ? findCFunction(C->Symbol->Value) : nullptr;
  return Known && Known->Does == CFunction::Exits;
}

Reach FlowAnalysis::after(const Stmt &S, Reach Before) {
  Reach AfterJump = Before == Reach::Live ? Reach::Dead : Reach::Dormant;
  switch (S.Kind) {
  case StmtKind::Block:
    return afterBlock(cast<Block>(S), Before);
  case StmtKind::If: {
    const auto &Choice = cast<If>(S);
    Reach Then = after(*Choice.Then, when(*Choice.Condition, true, Before));
    Reach Else = when(*Choice.Condition, false, Before);
    return std::max(Then, Choice.Else ? after(*Choice.Else, Else) : Else);
  }
  case StmtKind::Loop: {
    const auto &L = cast<Loop>(S);
    return afterLoop(*L.Body, when(*L.Condition, true, Before),
                     when(*L.Condition, false, Before));
  }
  case StmtKind::RangeFor:
    return afterLoop(*cast<RangeFor>(S).Body, Before, Before);
  case StmtKind::Return:
    if (!cast<Return>(S).Value && Before == Reach::Live)
      BareReturn = S.Range;
    return AfterJump;
  case StmtKind::Break:
    Breaks = std::max(Breaks, Before);
    return AfterJump;
  case StmtKind::Continue:
    return AfterJump;
  case StmtKind::CallStmt:
    return exits(cast<CallStmt>(S)) ? Reach::Dormant : Before;
  default:
    return Before;
  }
}

Reach FlowAnalysis::afterBlock(const Block &B, Reach Before) {
  const Stmt *Previous = nullptr;
  for (const Stmt *S : B.Body) {
    if (Before == Reach::Dead && Previous) {
      Diags.report(Diag::Unreachable, S->Range)
          .note(Previous->Range, "control never gets past this statement");
      Before = Reach::Dormant;
    }
    Before = after(*S, Before);
    Previous = S;
  }
  return Before;
}

Reach FlowAnalysis::afterLoop(const Block &Body, Reach Entry,
                              Reach NormalExit) {
  llvm::SaveAndRestore Inner(Breaks, Reach::Dead);
  after(Body, Entry);
  return std::max(NormalExit, Breaks);
}

SourceRange decaf::analyzeFlow(const FunctionDecl &F, DiagnosticEngine &Diags) {
  FlowAnalysis Analysis(Diags);
  return Analysis.after(*F.Body, Reach::Live) == Reach::Live
             ? F.Body->Close
             : Analysis.BareReturn;
}
