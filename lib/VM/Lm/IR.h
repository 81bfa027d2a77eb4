// Three-address code in basic blocks: the form in which a function is
// optimized on its way to the Sharif machine. It is not in SSA form; a variable
// is assigned as often as the source says.

#ifndef DECAF_LIB_VM_LM_IR_H
#define DECAF_LIB_VM_LM_IR_H

#include "decaf/AST/Decl.h"
#include "decaf/Basic/Sites.h"

#include <memory>

namespace decaf::lm::ir {

/// An index into Function::Variables.
using VariableId = unsigned;

struct Variable {
  const Type *Ty;
  /// Null for a temporary.
  const VarDecl *Source = nullptr;

  bool isGlobal() const { return Source && Source->IsGlobal; }
};

/// A constant or a scalar variable.
struct Value {
  Type::Kind Ty = Type::Int;
  bool IsConstant = true;
  /// The constant's bits, or a VariableId.
  int32_t Bits = 0;

  static Value integer(int64_t Number, Type::Kind Ty = Type::Int) {
    return {Ty, true, static_cast<int32_t>(Number)};
  }
  VariableId id() const { return Bits; }
  bool operator==(const Value &) const = default;
};

/// A run-time error that generated code can raise.
struct Failure {
  int Status = 0;
  /// Null for a stack overflow.
  const DecafSite *Site = nullptr;
  /// Of the array, for a subscript that is out of bounds.
  int32_t Length = 0;
};

enum class Op : uint8_t {
  /// Out = In[0].
  Copy,
  /// Out = In[0] Operator In[1].
  Binary,
  /// Out = the element of Array that is In[0] bytes in.
  Load,
  /// The element of Array that is In[0] bytes in = In[1].
  Store,
  /// Raises Fails if In[0] Operator In[1].
  Guard,
  /// Out, if there is one, = Callee(In...).
  Call,
  Read,
  Write,

  // Each block ends in one of these.
  /// To Next[0].
  Jump,
  /// To Next[0] if In[0] Operator In[1], and else to Next[1].
  Branch,
  /// With In[0], if there is one.
  Return,
  /// Raises Fails.
  Fail,
};

struct BasicBlock;

struct Instruction {
  Op Opcode;
  std::optional<Value> Out = std::nullopt;
  SmallVector<Value, 2> In = {};
  BinaryOp Operator = BinaryOp::Add;
  VariableId Array = 0;
  const FunctionDecl *Callee = nullptr;
  /// For Read and Write, only the site is set.
  Failure Fails = {};
  SmallVector<BasicBlock *, 2> Next = {};

  /// Whether its only effect is on Out.
  bool isPure() const { return Opcode <= Op::Load; }
};

struct BasicBlock {
  std::vector<Instruction> Code;
  /// Its position in Function::Blocks.
  unsigned Index = 0;

  Instruction &last() { return Code.back(); }
  ArrayRef<BasicBlock *> successors() const { return Code.back().Next; }
};

struct Function {
  const FunctionDecl *Source;
  /// The locals by their slots, then globals and temporaries as they appear.
  std::vector<Variable> Variables;
  /// In the order in which they are laid out. The first is the entry.
  std::vector<std::unique_ptr<BasicBlock>> Blocks;

  /// The variables that some block reads before it writes them (those with an
  /// upward-exposed use). Any other
  /// carries no value from block to block.
  std::vector<VariableId> variablesAcrossBlocks() const;
  /// By block, how many edges lead to it. The entry has one for the call.
  std::vector<unsigned> countPredecessors() const;
};

/// The comparison that holds when Operator does not, NaN apart.
BinaryOp negated(BinaryOp Operator);

/// Translates a checked function, with every run-time check (Lower.cpp).
Function lower(const FunctionDecl &F, SiteTable &Sites);

// The passes, which optimize() in Emit.cpp runs.

/// Value numbering (Values.cpp): folds constants, propagates copies and
/// eliminates common subexpressions.
void numberValues(Function &F);
/// Value range propagation (Ranges.cpp): removes the guards and branches whose
/// outcome follows from the ranges of ints.
void propagateRanges(Function &F);
/// Dead store elimination (DeadStores.cpp): removes assignments that nothing
/// reads, and coalesces copies.
void removeDeadStores(Function &F);
/// Control-flow simplification (Jumps.cpp): threads jumps, merges blocks and
/// removes those that cannot be reached.
void simplifyJumps(Function &F);
/// Loop inversion (Jumps.cpp): repeats a loop's test at its end, which saves a
/// jump in each iteration.
void invertLoops(Function &F);

/// Dataflow passes keep a fact for each block and variable. Past this many,
/// they skip the analysis and assume the worst.
constexpr size_t MaxDataflowFacts = 4'000'000;

} // namespace decaf::lm::ir

#endif // DECAF_LIB_VM_LM_IR_H
