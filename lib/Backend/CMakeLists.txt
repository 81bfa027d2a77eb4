set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Page.html)
file(READ Page.html page)
file(CONFIGURE OUTPUT Page.inc CONTENT "R\"page(@page@)page\"" @ONLY)

decaf_library(Backend
  SOURCES GraphWriter.cpp IRReader.cpp JIT.cpp Linker.cpp Listing.cpp PageWriter.cpp
          Process.cpp RuntimeFiles.cpp Target.cpp Workspace.cpp
  USES Basic IRGen
  LLVM AsmParser BitReader Core Linker nativecodegen OrcJIT Target)
target_include_directories(DecafBackend SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(DecafBackend PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(RuntimeFiles.cpp PROPERTIES
  COMPILE_DEFINITIONS DECAF_RUNTIME_DIR="${DECAF_RUNTIME_DIR}")
