decaf_library(Parse
  SOURCES ForeignIdioms.cpp LaterMITParser.cpp MiniCParser.cpp MITParser.cpp
          ParseDecl.cpp ParseExpr.cpp Parser.cpp ParseStmt.cpp Recovery.cpp
          SharifParser.cpp SPLParser.cpp
          Repair/Candidates.cpp Repair/Indentation.cpp Repair/Neighbours.cpp
          Repair/Ranking.cpp Repair/RepairSyntax.cpp Repair/Report.cpp
          Repair/Search.cpp Repair/TreeHash.cpp Repair/Trials.cpp
  USES AST Lex)
