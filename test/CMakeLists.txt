find_package(Python3 3.10 REQUIRED COMPONENTS Interpreter)
find_program(DECAF_LIT NAMES lit llvm-lit lit.py NAMES_PER_DIR REQUIRED
             HINTS ${LLVM_TOOLS_BINARY_DIR} ${LLVM_INSTALL_PREFIX}/build/utils/lit)

if(TARGET decaf-lsp)
  set(DECAF_HAS_LSP ON)
endif()
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
foreach(suite Lex Parse Sema IRGen Opt Runtime VM Driver Editors programs limits docs tools)
  add_test(NAME lit.${suite}
           COMMAND ${DECAF_LIT} -sv --no-progress-bar ${CMAKE_CURRENT_BINARY_DIR}/${suite})
endforeach()

add_test(NAME differential
         COMMAND Python3::Interpreter ${PROJECT_SOURCE_DIR}/tools/difftest
                 --compiler $<TARGET_FILE:decaf-llvm> --count ${DECAF_RANDOM_PROGRAMS}
                 --failures ${PROJECT_BINARY_DIR}/mismatches)

add_executable(decaf-typos utils/typos.cpp)
target_link_libraries(decaf-typos PRIVATE DecafFrontend)
target_link_options(decaf-typos PRIVATE LINKER:--gc-sections)

add_subdirectory(unit)
