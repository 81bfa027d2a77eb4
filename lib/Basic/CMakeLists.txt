decaf_library(Basic
  SOURCES CLibrary.cpp Diagnostic.cpp DiagnosticJSON.cpp DiagnosticText.cpp
          DialectRules.cpp Files.cpp LargeStack.cpp SourceManager.cpp
          Text.cpp ZeroedMemory.cpp
  USES Runtime)
