decaf_library(Sema
  SOURCES CheckDecl.cpp CheckExpr.cpp CheckStmt.cpp Flow.cpp FormatWarnings.cpp
          Names.cpp Warnings.cpp
  USES AST Lex)
