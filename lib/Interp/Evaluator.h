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

/// Where variables lie in a block of memory, by VarDecl::Slot.
struct Layout {
  explicit Layout(ArrayRef<VarDecl *> Vars);

  std::vector<uint64_t> Offsets;
  uint64_t Size = 0;
};

class Evaluator {
public:
  /// Globals is zeroed memory for Layout(P.Globals).
  Evaluator(const Program &P, const SourceManager &Sources,
            CalloutResolver FindCallout, Address Globals);

  void run() { call(*TheProgram.Main, {}); }

private:
  /// How a statement ends.
  enum class Flow : uint8_t { Next, Break, Continue, Return, ReturnValue };

  /// One call in progress. Its variables are on our own stack.
  struct Frame {
    const FunctionDecl *Function;
    const Layout *Variables;
    Address Start;
  };

  // Calls and statements (Execute.cpp).
  /// Returns whether F has left a result in Returned.
  bool call(const FunctionDecl &F, ArrayRef<Expr *> Arguments);
  Flow execute(const Stmt &S);
  Flow executeBlock(const Block &B);
  Flow executeLoop(const Loop &L);
  Flow executeRangeFor(const RangeFor &For);
  /// The variable's memory holds zeros.
  void initialize(const VarDecl &Var);
  void executeAssign(const Assign &A);

  // Expressions (Evaluate.cpp).
  Value evaluate(const Expr &E);
  Value evaluateUnary(const Unary &U);
  Value evaluateBinary(const Binary &B);
  /// For integers and booleans.
  Value apply(BinaryOp Op, const Type *Ty, Value Left, Value Right,
              SourceLoc Loc);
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
  Layout GlobalLayout;
  llvm::DenseMap<const FunctionDecl *, Layout> Layouts;
  Address Globals;
  Frame *Current = nullptr;
  Value Returned;
};

} // namespace decaf

#endif // DECAF_LIB_INTERP_EVALUATOR_H
