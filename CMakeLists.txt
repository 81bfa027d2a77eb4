cmake_minimum_required(VERSION 3.25)
project(decaf-llvm VERSION 1.1.0 LANGUAGES C CXX
        DESCRIPTION "An optimizing compiler for the languages of compiler courses")

option(DECAF_WERROR "Treat the C++ compiler's warnings as errors" OFF)
option(DECAF_SANITIZE "Use AddressSanitizer and UBSan, and build the fuzzers (Clang only)" OFF)
option(BUILD_TESTING "Build the tests" ON)
set(DECAF_RANDOM_PROGRAMS 1000 CACHE STRING "How many seeds the differential test tries")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

# LLVM's package file can be asked for one version only, so we check it ourselves.
find_package(LLVM REQUIRED CONFIG
             HINTS /usr/lib/llvm-22 /usr/lib/llvm-21 /usr/lib/llvm-20 /usr/lib/llvm-19)
if(LLVM_VERSION_MAJOR LESS 19 OR LLVM_VERSION_MAJOR GREATER 22)
  message(FATAL_ERROR "decaf-llvm needs LLVM 19 to 22, and ${LLVM_DIR} has "
                      "${LLVM_PACKAGE_VERSION}; name another with -DLLVM_DIR")
elseif(LLVM_VERSION_MAJOR MATCHES "20|21")
  message(NOTICE "decaf-llvm is tested with LLVM 19 and 22, not with ${LLVM_VERSION_MAJOR}")
endif()
find_program(DECAF_CLANG NAMES clang-${LLVM_VERSION_MAJOR} clang
             HINTS ${LLVM_TOOLS_BINARY_DIR} NAMES_PER_DIR REQUIRED)

set(CMAKE_C_STANDARD 17)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Where the runtime's files are, seen from the folder above the executable's.
set(DECAF_RUNTIME_DIR lib/decaf)

add_compile_options(-Wall -Wextra $<$<BOOL:${DECAF_WERROR}>:-Werror>
                    -ffunction-sections -fdata-sections)
if(DECAF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()
include_directories(SYSTEM ${LLVM_INCLUDE_DIRS})

# decaf_library(PART SOURCES files... [USES parts...] [LLVM components...])
function(decaf_library part)
  cmake_parse_arguments(ARG "" "" "SOURCES;USES;LLVM" ${ARGN})
  add_library(Decaf${part} STATIC ${ARG_SOURCES})
  target_include_directories(
    Decaf${part} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_options(Decaf${part} PRIVATE -fno-exceptions)
  if(DECAF_SANITIZE AND NOT part MATCHES "Opt|Backend|Interp|Driver")
    # Tracing comparisons would take a third of the time, and the fuzzers have the keywords.
    target_compile_options(Decaf${part} PRIVATE -fsanitize=fuzzer-no-link
                                                -fno-sanitize-coverage=trace-cmp)
  endif()
  list(TRANSFORM ARG_USES PREPEND Decaf)
  # Static components: the shared library triples the start-up time.
  llvm_map_components_to_libnames(llvm_libraries Support ${ARG_LLVM})
  target_link_libraries(Decaf${part} PUBLIC ${ARG_USES} ${llvm_libraries})
endfunction()

add_subdirectory(runtime)
add_subdirectory(lib)
add_subdirectory(tools)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(test)
endif()
