#include "Analysis/VersionCost.h"
#include "Analysis/Intervals.h"
#include "Analysis/LoopShape.h"

#include "decaf/Opt/Limits.h"

using namespace llvm;
using namespace decaf;

/// How many of Checks a test before Nest can replace.
static unsigned countMovable(ArrayRef<CheckInst *> Checks, Loop &Nest,
                             LoopInfo &Loops, DominatorTree &Dominators) {
  if (!Nest.isLoopSimplifyForm() ||
      instructionCount(Nest) > limits::LargestVersioned)
    return 0;
  IntervalBuilder Intervals(Nest, Loops, Dominators);
  return count_if(Checks,
                  [&](CheckInst *C) { return Intervals.testThatPasses(*C); });
}

Loop *decaf::chooseNestToVersion(Loop &Inner, LoopInfo &Loops,
                                 DominatorTree &Dominators) {
  // Beside a call, a check costs next to nothing.
  if (makesCalls(Inner) || !isFromSource(Inner))
    return nullptr;
  SmallVector<CheckInst *> Checks = checksIn(Inner);
  unsigned Movable = countMovable(Checks, Inner, Loops, Dominators);
  if (Movable == 0 && !Checks.empty())
    return nullptr;

  // Further out, the test runs less often. So go out for as long as that loses
  // none of the innermost checks.
  Loop *Nest = &Inner;
  for (unsigned Depth = 1; Depth < limits::DeepestVersioned; ++Depth) {
    Loop *Outer = Nest->getParentLoop();
    if (!Outer || Outer->getSubLoops().size() > 1 || makesCalls(*Outer) ||
        countMovable(Checks, *Outer, Loops, Dominators) < Movable)
      break;
    Nest = Outer;
  }
  // Inner may have no check, where a loop around it has one.
  bool Gains = Movable > 0 ||
               countMovable(checksIn(*Nest), *Nest, Loops, Dominators) > 0;
  return Gains ? Nest : nullptr;
}
