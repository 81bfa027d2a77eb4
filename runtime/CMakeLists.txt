set(sources checks.c errors.c files.c float.c images.c print.c read.c stack.c
            start.c support.c write.c)
set(runtime_dir ${PROJECT_BINARY_DIR}/${DECAF_RUNTIME_DIR})

# The copy inside the compiler, built with the compiler's own flags.
add_library(DecafRuntime STATIC ${sources})
target_compile_definitions(DecafRuntime PRIVATE _GNU_SOURCE)
target_include_directories(DecafRuntime
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>)

# The copies for users' programs. They are optimized and free of sanitizers
# whatever the build type, and the bitcode must come from this LLVM's Clang.
set(flags -std=c17 -O2 -fPIC -D_GNU_SOURCE
          -ffile-prefix-map=${CMAKE_CURRENT_SOURCE_DIR}/=)
set(headers decaf_runtime.h internal.h)
function(compile_runtime source output)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${DECAF_CLANG} ${flags} ${ARGN} -c
            ${CMAKE_CURRENT_SOURCE_DIR}/${source} -o ${output}
    DEPENDS ${source} ${headers}
    VERBATIM)
endfunction()

file(MAKE_DIRECTORY ${runtime_dir})
foreach(source ${sources})
  compile_runtime(${source} ${source}.o)
  compile_runtime(${source} ${source}.bc -emit-llvm)
  list(APPEND objects ${source}.o)
  list(APPEND bitcode ${source}.bc)
endforeach()

add_custom_command(
  OUTPUT ${runtime_dir}/libdecaf-runtime.a
  COMMAND ${CMAKE_COMMAND} -E rm -f ${runtime_dir}/libdecaf-runtime.a
  COMMAND llvm-ar rcs ${runtime_dir}/libdecaf-runtime.a ${objects}
  DEPENDS ${objects}
  VERBATIM)
add_custom_command(
  OUTPUT ${runtime_dir}/decaf-runtime.bc
  COMMAND llvm-link ${bitcode} -o ${runtime_dir}/decaf-runtime.bc
  DEPENDS ${bitcode}
  VERBATIM)
add_custom_target(
  runtime-files ALL DEPENDS ${runtime_dir}/libdecaf-runtime.a
                            ${runtime_dir}/decaf-runtime.bc)
