decaf_library(Frontend
  SOURCES ChooseDialect.cpp Compiler.cpp Frontend.cpp
  USES IRGen Parse Sema)
set_source_files_properties(Compiler.cpp PROPERTIES COMPILE_OPTIONS -fexceptions)
