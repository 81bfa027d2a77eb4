// A plain walk over the tree. It is written to be obviously right, not fast.

#ifndef DECAF_LIB_INTERP_EVALUATOR_H
#define DECAF_LIB_INTERP_EVALUATOR_H

#include "Sequencing.h"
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
  /// Globals is zeroed memory for Layout(P.Globals), twice over if Strict.
  Evaluator(const Program &P, const SourceManager &Sources,
            CalloutResolver FindCallout, Address Globals,
            std::optional<Promises> Strict);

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
  void assignTo(const Assign &A, Address Target);

  // Expressions (Evaluate.cpp). Keeping some out of line keeps the frames of a
  // deep recursion small.
  Value evaluate(const Expr &E);
  [[gnu::noinline]] Value fetch(const Expr &Location);
  [[gnu::noinline]] Value evaluateUnary(const Unary &U);
  [[gnu::noinline]] Value evaluateBinary(const Binary &B);
  [[gnu::noinline]] Value combine(const Binary &B, Value Left, Value Right);
  /// For integers and booleans.
  Value apply(BinaryOp Op, const Type *Ty, Value Left, Value Right,
              SourceLoc Loc);
  [[gnu::noinline]] Value evaluateConvert(const Convert &C);
  [[gnu::noinline]] Value evaluateCall(const Call &C);
  [[noreturn]] void raise(const InvalidExpr &E);
  Address locate(const Expr &E);
  Address addressOf(const VarDecl &Var) const;
  static Value load(const Type *Ty, Address From);
  static void store(const Type *Ty, Value V, Address To);

  // Callouts, input and output (External.cpp).
  Value callOut(const Callout &C);
  void executeRead(const Read &S);
  void executeWrite(const Write &S);
  void executeFileStmt(const FileStmt &S);

  // What --strict watches (Strict.cpp). Only a strict run calls these.
  [[noreturn]] void refuse(SourceLoc Loc, const char *Why);
  [[noreturn]] void refuseOrder(const Sequencing::Group &G, const Twine &What);
  bool isGlobal(Address At) const;
  Address shadowOf(Address At) const;
  void markSet(Address At, uint64_t Size, bool IsSet);
  void noteAccess(const Expr &Location, Address At, bool Writes);
  void noteRead(const Expr &Location, Address At);
  void noteWrite(const Expr &Location, Address At);
  void noteCopy(const Assign &A, Address From, Address To);
  void noteOutsideEffect();
  /// A run-time error that the handout defines is about to be reported.
  void noteError();
  void noteBadSubscript(const Subscript &S, int64_t Index);
  void checkArithmetic(BinaryOp Op, const Type *Ty, int64_t Left, int64_t Right,
                       SourceLoc Loc);
  /// Starts on the first of two operands whose order is unspecified.
  void beginOperands(SourceLoc Loc, const Expr &First, const Expr &Second);
  Value evaluateStrictly(const Binary &B);
  void passStrictly(const FunctionDecl &F, ArrayRef<Expr *> Arguments,
                    Address Start);
  void assignStrictly(const Assign &A);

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
  std::optional<Promises> Strict;
  Sequencing Order;
};

} // namespace decaf

#endif // DECAF_LIB_INTERP_EVALUATOR_H
