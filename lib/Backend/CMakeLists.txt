decaf_library(Backend
  SOURCES GraphWriter.cpp JIT.cpp Linker.cpp Process.cpp RuntimeFiles.cpp
          Target.cpp Workspace.cpp
  USES Basic
  LLVM BitReader Core Linker nativecodegen OrcJIT Target)
target_link_libraries(DecafBackend PRIVATE ${CMAKE_DL_LIBS})
set_source_files_properties(RuntimeFiles.cpp PROPERTIES
  COMPILE_DEFINITIONS DECAF_RUNTIME_DIR="${DECAF_RUNTIME_DIR}")
