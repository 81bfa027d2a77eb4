add_custom_command(
  OUTPUT Options.inc
  COMMAND llvm-tblgen -gen-opt-parser-defs -I ${LLVM_INCLUDE_DIRS}
          ${CMAKE_CURRENT_SOURCE_DIR}/Options.td -o Options.inc
  DEPENDS Options.td
  VERBATIM)

# --explain prints the manual's own pages, so the two cannot differ.
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/errors/*.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
set(literals "")
foreach(page ${pages})
  file(READ ${page} text)
  string(APPEND literals "R\"page(${text})page\",\n")
endforeach()
file(CONFIGURE OUTPUT Explanations.inc CONTENT "@literals@" @ONLY)

decaf_library(Driver
  SOURCES About.cpp Callouts.cpp ChooseAction.cpp CommandLine.cpp Deadline.cpp
          Driver.cpp Explain.cpp Interpret.cpp Machine.cpp Native.cpp OptionTable.cpp
          Fix.cpp IRInput.cpp Optimization.cpp Output.cpp Tokens.cpp Options.inc
  USES Backend Frontend Interp Opt VM
  LLVM BitWriter Option)
target_include_directories(DecafDriver SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set_source_files_properties(About.cpp PROPERTIES
  COMPILE_DEFINITIONS DECAF_VERSION="${PROJECT_VERSION}")

add_library(decaf-interpreter MODULE InterpreterLibrary.cpp)
target_link_libraries(decaf-interpreter PRIVATE DecafFrontend DecafInterp)
set_target_properties(decaf-interpreter PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${DECAF_RUNTIME_DIR})
# It exports the whole runtime and nothing else.
file(READ ${PROJECT_SOURCE_DIR}/runtime/exports.list exports)
string(REPLACE "{" "{ global:" exports "${exports}")
string(REPLACE "}" "local: *; }" exports "${exports}")
file(CONFIGURE OUTPUT exports.map CONTENT "@exports@" @ONLY)
target_link_options(decaf-interpreter PRIVATE
  LINKER:--whole-archive,$<TARGET_FILE:DecafRuntime>,--no-whole-archive
  LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map
  LINKER:--gc-sections,--as-needed)
