decaf_library(Opt
  SOURCES Affine.cpp BoundGrowth.cpp DescribeCallouts.cpp DirectPrintf.cpp
          HoistElements.cpp
          HugePages.cpp InterchangeLoops.cpp IntervalFacts.cpp Intervals.cpp
          InvariantDivision.cpp LoopPair.cpp LoopTools.cpp LowerChecks.cpp
          ParallelRuns.cpp PassSelection.cpp Pipeline.cpp PromoteGlobals.cpp Remarks.cpp
          RemoveChecks.cpp SplitLoops.cpp UnfoldRecursion.cpp UnrollInner.cpp
          VersionLoops.cpp
  USES IRGen
  LLVM Passes)
