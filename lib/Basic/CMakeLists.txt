include(CResults.cmake)

decaf_library(Basic
  SOURCES CLibrary.cpp Diagnostic.cpp DiagnosticJSON.cpp DiagnosticText.cpp
          DialectRules.cpp Files.cpp LargeStack.cpp SourceManager.cpp
          Text.cpp ZeroedMemory.cpp
  USES Runtime)
target_include_directories(DecafBasic SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
