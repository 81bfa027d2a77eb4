add_executable(decaf-llvm decaf-llvm/main.cpp)
target_link_libraries(decaf-llvm PRIVATE DecafDriver)
# Programs that run in this process find the whole runtime here by name.
target_link_options(decaf-llvm PRIVATE
  LINKER:--whole-archive,$<TARGET_FILE:DecafRuntime>,--no-whole-archive
  LINKER:--dynamic-list=${PROJECT_SOURCE_DIR}/runtime/exports.list
  LINKER:--gc-sections,--as-needed)
add_dependencies(decaf-llvm decaf-interpreter runtime-files)

add_subdirectory(decaf-lsp)
add_subdirectory(fuzz)
add_subdirectory(package)
