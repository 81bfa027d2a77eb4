find_path(ISL_HEADERS isl/ast_build.h REQUIRED)
# Static, like LLVM, for a quick start.
find_library(ISL_LIBRARY NAMES libisl.a isl REQUIRED)
find_library(GMP_LIBRARY NAMES gmp REQUIRED)

decaf_library(Opt
  SOURCES DiffPrinter.cpp NormalForm.cpp Optimize.cpp PassList.cpp PassSelection.cpp
          Pipeline.cpp Remarks.cpp Stress.cpp
          Analysis/Addresses.cpp Analysis/Affine.cpp Analysis/BranchFacts.cpp
          Analysis/Components.cpp Analysis/Diamonds.cpp Analysis/Distances.cpp
          Analysis/Elements.cpp Analysis/Frequencies.cpp Analysis/HugePageCost.cpp
          Analysis/InductionVariables.cpp Analysis/IntervalFacts.cpp
          Analysis/IntervalInduction.cpp Analysis/Intervals.cpp
          Analysis/IslMagnitudes.cpp Analysis/LaneCost.cpp Analysis/LanePlan.cpp
          Analysis/LinearForms.cpp Analysis/LoopShape.cpp Analysis/NarrowingCost.cpp
          Analysis/Nest.cpp Analysis/NestCost.cpp Analysis/NestPrinters.cpp
          Analysis/OutlineCost.cpp Analysis/Polyhedra.cpp Analysis/Printers.cpp
          Analysis/ProgramRanges.cpp Analysis/Recurrences.cpp Analysis/RecursionCost.cpp
          Analysis/SelectCost.cpp Analysis/Speculation.cpp Analysis/Vectorizable.cpp
          Analysis/VersionCost.cpp Analysis/Workload.cpp
          Checks/Checks.cpp Checks/Elements.cpp Checks/LowerChecks.cpp
          Checks/Version.cpp
          Loops/CertifyLoops.cpp Loops/Divide.cpp Loops/Globals.cpp Loops/IslLoops.cpp
          Loops/LaneWriter.cpp Loops/Lanes.cpp Loops/LoopTools.cpp Loops/NestCodeGen.cpp
          Loops/NestSchedule.cpp Loops/NestUnrollAndJam.cpp Loops/NestWriter.cpp
          Loops/Nests.cpp Loops/PrepareNests.cpp Loops/Runs.cpp Loops/Selects.cpp
          Loops/Split.cpp Loops/WidenSubscripts.cpp
          Program/AdviseSweeps.cpp Program/CheckAccesses.cpp Program/ConstantGlobals.cpp
          Program/ForgetEffects.cpp Program/HugePages.cpp Program/JoinCCode.cpp
          Program/KeepDataNear.cpp Program/KeepFramesSmall.cpp Program/KeepZerosOut.cpp
          Program/LargeFunctions.cpp Program/LimitInlining.cpp
          Program/LimitVariables.cpp Program/NarrowArrays.cpp Program/Outline.cpp
          Program/Printf.cpp Program/Ranges.cpp Program/Recursion.cpp
  USES IRGen
  LLVM Linker Passes)
target_include_directories(DecafOpt PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(DecafOpt SYSTEM PRIVATE ${ISL_HEADERS})
target_link_libraries(DecafOpt PRIVATE ${ISL_LIBRARY} ${GMP_LIBRARY})
