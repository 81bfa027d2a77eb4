decaf_library(IRGen
  SOURCES Checks.cpp DebugInfo.cpp EmitExpr.cpp EmitExternal.cpp EmitStmt.cpp
          ModuleEmitter.cpp
  USES AST
  LLVM Analysis Core TargetParser)
