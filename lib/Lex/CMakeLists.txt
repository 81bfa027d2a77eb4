decaf_library(Lex
  SOURCES Lexer.cpp LexInclude.cpp LexLiteral.cpp Token.cpp
  USES Basic)
