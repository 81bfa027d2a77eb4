// Reachability analysis on the syntax tree, for the warnings about unreachable
// code and about a function that may end without its result. It asks whether
// each statement can be reached and can complete normally, much as "The Java
// Language Specification" (Gosling, Joy and Steele) does for unreachable
// statements.
//
//   int sign(int n) {
//     if (n < 0) {
//       return -1;
//       n = 0;                   unreachable: a warning
//     }
//     if (false) { n = 1; }      unreachable on purpose: no warning
//     if (n > 0) { return 1; }
//   }                            reachable: the result may be missing
//
// The languages have no 'goto', so one walk is enough, without a control-flow
// graph or a fixed point: a loop's back edge reaches nothing that its entry
// does not. A condition that is not constant is taken to go either way.

#include "Flow.h"

#include "decaf/AST/Arithmetic.h"
#include "decaf/Basic/CLibrary.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace decaf;

namespace {

/// The lattice. Where paths join, the greater value wins.
enum class Reachability : uint8_t {
  /// Cut off by a jump: surely a mistake.
  Unreachable,
  /// Cut off by a constant condition or by exit(). People write that on
  /// purpose, so it draws no warning. Nor does the code after a warning.
  QuietlyUnreachable,
  Reachable,
};

class FlowAnalysis {
public:
  explicit FlowAnalysis(DiagnosticEngine &Diags) : Diags(Diags) {}

  /// Given how S is reached, returns how the statement after it is.
  Reachability after(const Stmt &S, Reachability Before);

  /// The last reachable 'return' that has no value.
  SourceRange BareReturn;

private:
  Reachability afterBlock(const Block &B, Reachability Before);
  Reachability afterLoop(const Block &Body, Reachability Entry,
                         Reachability NormalExit);

  DiagnosticEngine &Diags;
  /// How the innermost loop's break statements are reached.
  Reachability Breaks = Reachability::Unreachable;
};

} // namespace

/// The reachability of the arm that runs when Condition has the value Wanted.
static Reachability reachabilityOfArm(const Expr &Condition, bool Wanted,
                                      Reachability Before) {
  std::optional<int64_t> Value = constantValue(Condition);
  return Value && (*Value != 0) != Wanted ? Reachability::QuietlyUnreachable
                                          : Before;
}

static bool exits(const CallStmt &S) {
  const auto *C = dyn_cast<Callout>(S.TheCall);
  const CFunction *Known = C ? findCFunction(C->Symbol->Value) : nullptr;
  return Known && Known->Does == CFunction::Exits;
}

Reachability FlowAnalysis::after(const Stmt &S, Reachability Before) {
  Reachability AfterJump = Before == Reachability::Reachable
                               ? Reachability::Unreachable
                               : Reachability::QuietlyUnreachable;
  switch (S.Kind) {
  case StmtKind::Block:
    return afterBlock(cast<Block>(S), Before);
  case StmtKind::If: {
    const auto &Choice = cast<If>(S);
    Reachability Then =
        after(*Choice.Then, reachabilityOfArm(*Choice.Condition, true, Before));
    Reachability Else = reachabilityOfArm(*Choice.Condition, false, Before);
    return std::max(Then, Choice.Else ? after(*Choice.Else, Else) : Else);
  }
  case StmtKind::Loop: {
    const auto &L = cast<Loop>(S);
    return afterLoop(*L.Body, reachabilityOfArm(*L.Condition, true, Before),
                     reachabilityOfArm(*L.Condition, false, Before));
  }
  case StmtKind::RangeFor:
    return afterLoop(*cast<RangeFor>(S).Body, Before, Before);
  case StmtKind::Return:
    if (!cast<Return>(S).Value && Before == Reachability::Reachable)
      BareReturn = S.Range;
    return AfterJump;
  case StmtKind::Break:
    Breaks = std::max(Breaks, Before);
    return AfterJump;
  case StmtKind::Continue:
    return AfterJump;
  case StmtKind::CallStmt:
    return exits(cast<CallStmt>(S)) ? Reachability::QuietlyUnreachable : Before;
  default:
    return Before;
  }
}

Reachability FlowAnalysis::afterBlock(const Block &B, Reachability Before) {
  const Stmt *Previous = nullptr;
  for (const Stmt *S : B.Body) {
    if (Before == Reachability::Unreachable && Previous) {
      Diags.report(Diag::Unreachable, S->Range)
          .note(Previous->Range, "control never gets past this statement");
      Before = Reachability::QuietlyUnreachable;
    }
    Before = after(*S, Before);
    Previous = S;
  }
  return Before;
}

Reachability FlowAnalysis::afterLoop(const Block &Body, Reachability Entry,
                                     Reachability NormalExit) {
  llvm::SaveAndRestore Inner(Breaks, Reachability::Unreachable);
  after(Body, Entry);
  return std::max(NormalExit, Breaks);
}

SourceRange decaf::analyzeFlow(const FunctionDecl &F, DiagnosticEngine &Diags) {
  FlowAnalysis Analysis(Diags);
  return Analysis.after(*F.Body, Reachability::Reachable) ==
                 Reachability::Reachable
             ? F.Body->Close
             : Analysis.BareReturn;
}
