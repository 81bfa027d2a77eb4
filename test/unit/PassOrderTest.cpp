// Checks the table of lib/Opt/PassOrder.h against the real pipeline.

#include "PassOrder.h"
#include "Phases.h"

#include "llvm/Passes/PassBuilder.h"

#include <gtest/gtest.h>

using namespace decaf;
using namespace decaf::order;

/// Class names, in the order in which the passes run on any one function.
using Sequence = std::vector<std::string>;

static Sequence passesFor(const PipelineOptions &Options) {
  llvm::PassBuilder Builder(/*TM=*/nullptr, tuningFor(Options.Level));
  guardVectorizer(Builder, Options.Level, /*ExplainsRefusals=*/true);
  Pipeline Real = buildPipeline(Builder, Options);

  // To print a pipeline, LLVM asks for the name of each class in turn.
  Sequence Passes;
  auto Record = [&](llvm::StringRef Class) {
    Class.consume_front("decaf::");
    Passes.push_back(Class.str());
    return Class;
  };
  Real.BeforeCCode.printPipeline(llvm::nulls(), Record);
  if (Options.HasCCode)
    Passes.emplace_back(JoinCCode);
  Real.AfterCCode.printPipeline(llvm::nulls(), Record);
  return Passes;
}

/// The pipeline that leaves out no pass.
static Sequence allPasses() {
  return passesFor({.Level = 3, .HasCCode = true, .ChecksAccesses = true});
}

static std::vector<size_t> positionsOf(Runs Wanted, const Sequence &Passes) {
  std::vector<size_t> Positions;
  for (auto [Position, Pass] : llvm::enumerate(Passes))
    if (Pass == Wanted.Pass)
      Positions.push_back(Position);
  if (Positions.empty() || Wanted.Selected == Which::Every)
    return Positions;
  return {Wanted.Selected == Which::First ? Positions.front()
                                          : Positions.back()};
}

namespace {
enum class Verdict : uint8_t { Kept, Broken, PassIsMissing };
} // namespace

static Verdict judge(const Rule &R, const Sequence &Passes) {
  std::vector<size_t> Earlier = positionsOf(R.Earlier, Passes),
                      Later = positionsOf(R.Later, Passes);
  if (Earlier.empty() || Later.empty())
    return Verdict::PassIsMissing;
  return Earlier.back() < Later.front() ? Verdict::Kept : Verdict::Broken;
}

static std::string describe(const Rule &R) {
  return std::string(R.Earlier.Pass) + " must precede " +
         std::string(R.Later.Pass) + ": " + std::string(R.Reason);
}

TEST(PassOrder, TheFullPipelineHasEachPassAndKeepsEachRule) {
  Sequence Passes = allPasses();
  for (const Rule &R : Rules)
    EXPECT_TRUE(judge(R, Passes) == Verdict::Kept) << describe(R);
}

TEST(PassOrder, NoShorterPipelineBreaksARule) {
  for (unsigned Level : {0, 1, 2, 3}) {
    for (bool IsFromIRGen : {false, true}) {
      Sequence Passes = passesFor({.Level = Level, .IsFromIRGen = IsFromIRGen});
      for (const Rule &R : Rules)
        EXPECT_TRUE(judge(R, Passes) != Verdict::Broken)
            << "at -O" << Level << ", " << describe(R);
    }
  }
}

TEST(PassOrder, EachRuleNoticesAPassThatHasMoved) {
  for (const Rule &R : Rules) {
    Sequence Passes = allPasses();
    size_t Count = std::erase(Passes, R.Earlier.Pass);
    Passes.insert(Passes.end(), Count, std::string(R.Earlier.Pass));
    EXPECT_TRUE(judge(R, Passes) == Verdict::Broken) << describe(R);
  }
}

TEST(PassOrder, EachRuleNoticesAPassThatHasGone) {
  for (const Rule &R : Rules) {
    for (std::string_view Gone : {R.Earlier.Pass, R.Later.Pass}) {
      Sequence Passes = allPasses();
      std::erase(Passes, Gone);
      EXPECT_TRUE(judge(R, Passes) == Verdict::PassIsMissing) << describe(R);
    }
  }
}
