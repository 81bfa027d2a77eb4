// A plain walk over the tree. It is written to be obviously right, not fast.

#ifndef DECAF_LIB_INTERP_EVALUATOR_H
#define DECAF_LIB_INTERP_EVALUATOR_H

#include "decaf/Basic/Sites.h"
#include "decaf/Interp/Interpreter.h"
#include "llvm/ADT/StringMap.h"

namespace decaf {

/// A scalar. Its type says which member counts; a boolean is 1 or 0.
struct Value {
  int64_t Int = 0;
  float Float = 0;
};

/// Variables are laid out in memory as in C, since callouts can see arrays.
using Address = char *;

class Evaluator {
public:
  /// Globals and Stack are zeroed memory of globalsSize(P) and
  /// DECAF_STACK_SIZE bytes.
  Evaluator(const Program &P, const SourceManager &Sources,
            CalloutResolver FindCallout, Address Globals, Address Stack);
  static uint64_t globalsSize(const Program &P);

  void run() { invoke(*TheProgram.Main, {}); }

private:
  /// How a statement ends.
  enum class Flow : uint8_t { Next, Break, Continue, Return };

  /// One call in progress.
  struct Frame {
    const FunctionDecl *Function;
    SmallVector<Address> Locals;
    std::optional<Value> Result;
  };

  // Calls and statements (Execute.cpp).
  std::optional<Value> invoke(const FunctionDecl &F, ArrayRef<Value> Arguments);
  std::optional<Value> call(const Call &C);
  Flow execute(const Stmt &S);
  Flow executeBlock(const Block &B);
  Flow executeLoop(const Loop &L);
  Flow executeRangeFor(const RangeFor &For);
  void executeAssign(const Assign &A);

  // Expressions (Evaluate.cpp).
  Value evaluate(const Expr &E);
  Value evaluateUnary(const Unary &U);
  Value evaluateBinary(const Binary &B);
  Value evaluateCall(const Call &C);
  [[noreturn]] void raise(const InvalidExpr &E);
  Address locate(const Expr &E);
  Address addressOf(const VarDecl &Var) const;
  static Value load(const Type *Ty, Address From);
  static void store(const Type *Ty, Value V, Address To);

  // The world outside (External.cpp).
  Value callOut(const Callout &C);
  void executeRead(const Read &S);
  void executeWrite(const Write &S);
  void executeFileStmt(const FileStmt &S);

  const DecafSite *site(SourceLoc Loc, StringRef Subject = "") {
    return Sites.at(Loc, Current->Function->Id.Text, Subject);
  }

  const Program &TheProgram;
  SiteTable Sites;
  llvm::StringMap<void *> CFunctions;
  SmallVector<Address> Globals;
  Address StackTop, StackEnd;
  Frame *Current = nullptr;
};

} // namespace decaf

#endif // DECAF_LIB_INTERP_EVALUATOR_H
