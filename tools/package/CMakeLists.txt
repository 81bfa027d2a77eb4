# cmake --install and cpack. Every path is relative, so the tree can be moved.

include(CMakePackageConfigHelpers)

install(TARGETS decaf-llvm DESTINATION bin)
install(PROGRAMS ../decaf-judge DESTINATION bin)
install(DIRECTORY ${PROJECT_BINARY_DIR}/${DECAF_RUNTIME_DIR}/ DESTINATION ${DECAF_RUNTIME_DIR})
install(FILES ${PROJECT_SOURCE_DIR}/docs/decaf-llvm.1 ${PROJECT_SOURCE_DIR}/docs/decaf-judge.1
        DESTINATION share/man/man1)
install(FILES ../decaf-llvm/completion.bash DESTINATION share/bash-completion/completions
        RENAME decaf-llvm)
install(DIRECTORY ../editors/ DESTINATION share/decaf-llvm)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md
        DESTINATION share/doc/decaf-llvm)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/decaf-llvm
        PATTERN *.1 EXCLUDE)

# The library, with only the headers that stay the same from release to release.
foreach(header Basic/Dialect.h IRGen/Options.h Frontend/Frontend.h Frontend/Compiler.h)
  cmake_path(GET header PARENT_PATH part)
  install(FILES ${PROJECT_SOURCE_DIR}/include/decaf/${header} DESTINATION include/decaf/${part})
endforeach()
foreach(part Runtime Basic AST Lex Parse Sema IRGen Frontend)
  set_target_properties(Decaf${part} PROPERTIES EXPORT_NAME ${part})
  install(TARGETS Decaf${part} EXPORT DecafTargets DESTINATION lib INCLUDES DESTINATION include)
endforeach()
install(EXPORT DecafTargets NAMESPACE Decaf:: DESTINATION lib/cmake/Decaf)
write_basic_package_version_file(DecafConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(DecafConfig.cmake.in DecafConfig.cmake @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/DecafConfig.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/DecafConfigVersion.cmake
        DESTINATION lib/cmake/Decaf)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The decaf-llvm maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Compiles and runs MIT Decaf, Sharif Decaf, MiniC and SPL, natively or on\ntheir courses' virtual machines.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# LLVM is linked in. The first three make executables, and Python runs the judge.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "clang-${LLVM_VERSION_MAJOR} | gcc, binutils, libc6-dev, python3 (>= 3.10)")
# The judge links as the graders do.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS gcc)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdb, graphviz, llvm-${LLVM_VERSION_MAJOR}-dev")
set(CPACK_PACKAGE_FILE_NAME ${PROJECT_NAME}-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
include(CPack)
