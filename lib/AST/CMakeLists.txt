decaf_library(AST
  SOURCES Arithmetic.cpp Decl.cpp Expr.cpp Printer.cpp Type.cpp Walk.cpp
  USES Basic)
