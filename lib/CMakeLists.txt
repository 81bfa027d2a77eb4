# Each part uses only the parts before it.
foreach(part Basic AST Lex Parse Sema IRGen Frontend Opt Backend Interp VM Driver)
  add_subdirectory(${part})
endforeach()
