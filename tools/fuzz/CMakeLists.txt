# Always compiled, so that they cannot rot, and linked where libFuzzer is on.
add_library(FuzzFrontend OBJECT FuzzFrontend.cpp)
target_link_libraries(FuzzFrontend PUBLIC DecafFrontend DecafVM)
add_library(FuzzLoader OBJECT FuzzLoader.cpp)
target_link_libraries(FuzzLoader PUBLIC DecafVM)

if(DECAF_SANITIZE)
  foreach(harness Frontend Loader)
    string(TOLOWER fuzz-${harness} name)
    add_executable(${name})
    target_link_libraries(${name} PRIVATE Fuzz${harness})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer LINKER:--gc-sections)
  endforeach()
endif()
