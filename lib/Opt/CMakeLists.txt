decaf_library(Opt
  SOURCES Affine.cpp BoundGrowth.cpp HideNarrowCounters.cpp KeepFramesSmall.cpp RetractClaims.cpp DirectPrintf.cpp
          HoistElements.cpp
          HugePages.cpp InterchangeLoops.cpp IntervalFacts.cpp Intervals.cpp
          InvariantDivision.cpp LoopPair.cpp LoopTools.cpp LowerChecks.cpp
          ParallelRuns.cpp PassSelection.cpp Pipeline.cpp PromoteGlobals.cpp Remarks.cpp
          RemoveChecks.cpp SpendBudget.cpp SplitLoops.cpp UnfoldRecursion.cpp UnrollInner.cpp
          VersionLoops.cpp
  USES IRGen
  LLVM Passes)
