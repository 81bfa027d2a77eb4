decaf_library(VM
  SOURCES Listing.cpp Monitor.cpp
          Lm/Assembler.cpp Lm/DeadStores.cpp Lm/Emit.cpp Lm/Frame.cpp Lm/IR.cpp
          Lm/Jumps.cpp Lm/Loader.cpp Lm/Lower.cpp Lm/Processor.cpp Lm/Ranges.cpp
          Lm/Values.cpp
          TPL/Loader.cpp TPL/Optimize.cpp TPL/Processor.cpp TPL/Translate.cpp
  USES AST)
