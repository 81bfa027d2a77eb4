# Each part uses only the parts before it.
add_subdirectory(Basic)
add_subdirectory(AST)
add_subdirectory(Lex)
add_subdirectory(Parse)
add_subdirectory(Sema)
