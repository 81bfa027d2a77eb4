// Detects unsequenced side effects at run time. The interpreter evaluates
// operands from left to right, but a handout may leave their order unspecified.
// The order matters if one operand writes what another reads or writes, as in
// 'g + f()' where f assigns to g.
//
// A logical clock advances at each operand, and each memory location records
// when it was last read and written. An access conflicts with one whose time
// lies in an earlier operand of a group that is still being evaluated.

#ifndef DECAF_LIB_INTERP_SEQUENCING_H
#define DECAF_LIB_INTERP_SEQUENCING_H

#include "decaf/AST/Expr.h"
#include "llvm/ADT/DenseMap.h"

#include <vector>

namespace decaf {

class Sequencing {
public:
  /// Operands whose order of evaluation is unspecified.
  struct Group {
    /// Where a conflict is reported.
    SourceLoc Loc;
    const FunctionDecl *Function;
    /// How many operands have a call in them, and whether the current one has.
    unsigned Callers = 0;
    bool CurrentCalls = false;
    /// The earlier operands ran from Start until just before Split.
    uint64_t Start = 0, Split = 0;
  };

  /// Each operand is announced by next, and end follows the last.
  void begin(SourceLoc Loc, const FunctionDecl *In,
             ArrayRef<const Expr *> Operands);
  void next(const Expr &Operand);
  void end() { Open.pop_back(); }

  /// Records an access. Returns the group whose order it shows to matter.
  const Group *touch(const void *Address, bool Writes);
  /// A group with a call that might come before or after an error here.
  const Group *racesWithError() const;

private:
  struct AccessTimes {
    uint64_t Read = 0, Written = 0;
  };

  bool hasCall(const Expr &E);
  /// The open group in whose earlier operands Time lies.
  const Group *earlierAt(uint64_t Time) const;

  std::vector<Group> Open;
  llvm::DenseMap<const void *, AccessTimes> LastAccess;
  llvm::DenseMap<const Expr *, bool> Calls;
  uint64_t Now = 0;
};

} // namespace decaf

#endif // DECAF_LIB_INTERP_SEQUENCING_H
