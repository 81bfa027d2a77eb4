add_executable(decaf-llvm decaf-llvm/main.cpp)
target_link_libraries(decaf-llvm PRIVATE DecafDriver)
# Programs that run in this process find the whole runtime here by name.
target_link_options(decaf-llvm PRIVATE
  LINKER:--whole-archive,$<TARGET_FILE:DecafRuntime>,--no-whole-archive
  LINKER:--dynamic-list=${PROJECT_SOURCE_DIR}/runtime/exports.list
  LINKER:--gc-sections,--as-needed)
add_dependencies(decaf-llvm decaf-interpreter runtime-files)

add_subdirectory(decaf-lsp)

# The judge is laid out as it is installed, with its package beside the runtime.
file(GLOB_RECURSE judge_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     decaf_judge/*.py decaf_judge/py.typed)
foreach(file ${judge_files} decaf-judge)
  set(copy ${PROJECT_BINARY_DIR}/${DECAF_RUNTIME_DIR}/${file})
  if(file STREQUAL decaf-judge)
    set(copy ${PROJECT_BINARY_DIR}/bin/${file})
  endif()
  add_custom_command(OUTPUT ${copy} DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${file}
    COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${copy})
  list(APPEND judge_copies ${copy})
endforeach()
add_custom_target(judge DEPENDS ${judge_copies})
add_dependencies(decaf-llvm judge)

if(BUILD_TESTING)
  add_subdirectory(fuzz)
endif()
add_subdirectory(package)
