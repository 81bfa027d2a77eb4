decaf_library(Parse
  SOURCES Habits.cpp LaterMITParser.cpp MiniCParser.cpp MITParser.cpp
          ParseDecl.cpp ParseExpr.cpp Parser.cpp ParseStmt.cpp Recovery.cpp
          SharifParser.cpp SPLParser.cpp
  USES AST Lex)
