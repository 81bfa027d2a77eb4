# find_package(Decaf) gives the target Decaf::Frontend.

include(CMakeFindDependencyMacro)
# LLVM's own package file compiles C to look for its libraries.
enable_language(C)
find_dependency(LLVM 22.1 CONFIG HINTS /usr/lib/llvm-22)

if(NOT TARGET Decaf::Frontend)
  include(${CMAKE_CURRENT_LIST_DIR}/DecafTargets.cmake)
  target_include_directories(Decaf::Frontend INTERFACE ${LLVM_INCLUDE_DIRS})
  target_compile_features(Decaf::Frontend INTERFACE cxx_std_17)
endif()
