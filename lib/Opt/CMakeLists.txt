decaf_library(Opt
  SOURCES LowerChecks.cpp PassSelection.cpp Pipeline.cpp
  USES IRGen
  LLVM Passes)
