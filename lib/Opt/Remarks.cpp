// Remarks come from three sources. Our passes report through LLVM's diagnostic
// handler. LLVM's loop vectorizer does too, and its reasons are reworded here.
// No pass reports on checks: their fate is found by comparing the checks that
// IRGen wrote with the calls of failure routines that are left at the end.

#include "Remarks.h"

#include "decaf/Basic/Text.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DiagnosticHandler.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;
using namespace decaf;

/// The names by which the listener tells our own remarks from LLVM's.
static constexpr StringLiteral OurRemark = "Decaf", OurRefusal = "NotCertified";
static constexpr StringLiteral Vectorizer = "loop-vectorize";

void decaf::remark(const char *Pass, const DebugLoc &Where, const Function &F,
                   const Twine &Message) {
  if (Where)
    F.getContext().diagnose(
        OptimizationRemark(Pass, OurRemark, Where, &F.getEntryBlock())
        << Message.str());
}

void decaf::remarkNotVectorized(const DebugLoc &Where, const Function &F,
                                StringRef Why) {
  if (Where)
    F.getContext().diagnose(
        OptimizationRemark("vectorize", OurRefusal, Where, &F.getEntryBlock())
        << Why);
}

/// Puts the vectorizer's reasons for declining a certified loop in a student's
/// terms.
static std::string explainObstacle(StringRef Reason) {
  static constexpr std::pair<StringRef, StringRef> Translations[] = {
      {"could not be identified as reduction",
       "each iteration needs a value from the one before"},
      {"dependent memory operations",
       "one iteration may read or write an element that another writes"},
      {"not beneficial", "it would not be faster"},
  };
  for (const auto &[Theirs, Ours] : Translations)
    if (Reason.contains(Theirs))
      return Ours.str();
  if (Reason.consume_front("loop not vectorized") &&
      !Reason.consume_front(": "))
    return "LLVM gives no reason";
  return Reason.split('\n').first.str();
}

class RemarkCollector::Listener : public DiagnosticHandler {
public:
  explicit Listener(RemarkCollector &Owner) : Owner(Owner) {}

  bool isAnyRemarkEnabled() const override { return true; }
  bool isPassedOptRemarkEnabled(StringRef Pass) const override {
    return Pass == Vectorizer;
  }
  bool isMissedOptRemarkEnabled(StringRef Pass) const override {
    return Pass == Vectorizer;
  }
  bool isAnalysisRemarkEnabled(StringRef Pass) const override {
    return Pass == Vectorizer;
  }

  bool handleDiagnostics(const DiagnosticInfo &Info) override {
    const auto *R = dyn_cast<DiagnosticInfoOptimizationBase>(&Info);
    if (!R)
      return false;
    const DiagnosticLocation &At = R->getLocation();
    if (!At.isValid() || At.getLine() == 0)
      return true;
    Place Where = {At.getRelativePath().str(), At.getLine(), At.getColumn()};
    if (R->getRemarkName() == OurRemark)
      Owner.Remarks.emplace(Where,
                            R->getMsg() + " [" + R->getPassName().str() + "]");
    else if (R->getRemarkName() == OurRefusal)
      Owner.Obstacles.emplace(Where, R->getMsg());
    else if (R->getPassName() == Vectorizer)
      hearVectorizer(*R, Where);
    return true;
  }

private:
  // A reason comes first, at the instruction to blame, and then the verdict, at
  // the loop. The cost model gives only the verdict.
  void hearVectorizer(const DiagnosticInfoOptimizationBase &R,
                      const Place &Where) {
    StringRef Name = R.getRemarkName();
    if (Name == "Vectorized") {
      Owner.Vectorized.insert(Where);
      Reason.clear();
    } else if (Name == "MissedDetails" ||
               Name == "VectorizationNotBeneficial") {
      std::string Why = std::exchange(Reason, "");
      Owner.Obstacles.emplace(Where,
                              explainObstacle(Why.empty() ? R.getMsg() : Why));
    } else if (R.isAnalysis() && Reason.empty() && Name != "AllDisabled" &&
               !Name.starts_with("Interleav")) {
      Reason = R.getMsg();
    }
  }

  RemarkCollector &Owner;
  /// The reason that the vectorizer has given, until its verdict comes.
  std::string Reason;
};

static std::string describeCheck(CheckKind Kind, const SiteInfo &Site) {
  if (Kind == CheckKind::Bounds)
    return "bounds check on " + quoted(Site.Subject);
  if (Kind == CheckKind::Result)
    return "check for the result of " + quoted(Site.Subject);
  return "check for a zero divisor";
}

RemarkCollector::RemarkCollector(Module &M) : M(M) {
  M.getContext().setDiagnosticHandler(std::make_unique<Listener>(*this));
  // Each check counts as removed, until findRemainingChecks comes across it.
  for (Function &F : M)
    for (Instruction &I : instructions(F))
      if (auto *Check = dyn_cast<CheckInst>(&I))
        if (std::optional<SiteInfo> Site = readSite(*Check->site()))
          Checks[{{Site->File.str(), Site->Line, Site->Column},
                  describeCheck(Check->kind(), *Site)}] = Fate::Removed;
}

RemarkCollector::~RemarkCollector() {
  M.getContext().setDiagnosticHandler(std::make_unique<DiagnosticHandler>());
}

/// Records the fate of the check whose site is Where, of which Call is one
/// remaining copy.
void RemarkCollector::noteRemaining(const CallInst &Call, CheckKind Kind,
                                    const Value &Where) {
  // LLVM may have merged several calls into one that picks its site.
  SmallVector<const Value *> Sites;
  getUnderlyingObjects(&Where, Sites);
  for (const Value *Candidate : Sites) {
    std::optional<SiteInfo> Site = readSite(*Candidate);
    if (!Site)
      continue;
    Fate &Known = Checks[{{Site->File.str(), Site->Line, Site->Column},
                          describeCheck(Kind, *Site)}];
    // A check may have many copies. It is kept if any of them is outside a
    // fallback loop.
    if (!Call.hasFnAttr(FallbackAttribute))
      Known = Fate::Kept;
    else if (Known != Fate::Kept)
      Known = Fate::Moved;
  }
}

void RemarkCollector::findRemainingChecks() {
  for (Function &Callee : M) {
    std::optional<CheckKind> Failure = failureReportedBy(Callee);
    for (User *U : Callee.users()) {
      // A list of passes need not lower the checks.
      if (auto *Check = dyn_cast<CheckInst>(U))
        noteRemaining(*Check, Check->kind(), *Check->site());
      else if (auto *Call = dyn_cast<CallInst>(U);
               Call && Failure && !Call->arg_empty())
        noteRemaining(*Call, *Failure,
                      *Call->getArgOperand(Call->arg_size() - 1));
    }
  }
}

const char *RemarkCollector::describe(Fate End) {
  switch (End) {
  case Fate::Removed:
    return "removed";
  case Fate::Moved:
    return "moved out of the loop";
  case Fate::Kept:
    return "kept";
  }
  llvm_unreachable("a fate without words");
}

std::vector<Remark> RemarkCollector::finish() {
  findRemainingChecks();
  for (const auto &[Check, End] : Checks)
    Remarks.emplace(Check.first, Check.second + " " + describe(End));
  for (const Place &Where : Vectorized)
    Remarks.emplace(Where, "loop vectorized [vectorize]");
  for (const auto &[Where, Reason] : Obstacles)
    if (!Vectorized.contains(Where))
      Remarks.emplace(Where, "loop not vectorized: " + Reason);

  std::vector<Remark> Result;
  for (const auto &[Where, Text] : Remarks) {
    const auto &[File, Line, Column] = Where;
    Result.push_back({printable(File), Line, Column, Text});
  }
  return Result;
}
