find_path(FFI_HEADERS ffi.h REQUIRED)
find_library(FFI_LIBRARY ffi REQUIRED)

decaf_library(Interp
  SOURCES Evaluate.cpp Execute.cpp External.cpp Sequencing.cpp Strict.cpp
  USES AST)
target_include_directories(DecafInterp SYSTEM PRIVATE ${FFI_HEADERS})
target_link_libraries(DecafInterp PRIVATE ${FFI_LIBRARY})
