// Safety of speculation: whether a load or a store may run before the branch
// that guards it.
//
//        Head            Head
//        |  \            Arm, with selects
//        |  Arm    =>    Join
//        |  /
//        Join
//
// That an access has no bounds check proves nothing, since the check may have
// been removed because of Head's branch. The evidence must hold at the end of
// Head, and there are two kinds: the ranges of the subscripts there, and an
// access with the same subscripts that has run on every path to it.

#ifndef DECAF_LIB_OPT_ANALYSIS_SPECULATION_H
#define DECAF_LIB_OPT_ANALYSIS_SPECULATION_H

#include "Analysis/Elements.h"
#include "llvm/Analysis/LazyValueInfo.h"
#include "llvm/IR/Dominators.h"

namespace decaf {

/// The values that the integer V can have just before Where, unless it is
/// poison.
llvm::ConstantRange rangeAt(llvm::Value *V, llvm::Instruction &Where,
                            llvm::LazyValueInfo &Ranges);

/// What is known at the end of a block. It is not updated as the IR changes.
class Speculation {
public:
  Speculation(llvm::BasicBlock &Head, const llvm::DominatorTree &Dominators,
              llvm::LazyValueInfo &Ranges);

  /// Whether Place is inside its array. Arithmetic on subscripts that is moved
  /// up from an arm must lose its flags, such as 'nsw', for this to stay true.
  bool isInBounds(const Element &Place) const;
  /// An access to just this element that has run by now, if there is one.
  llvm::Instruction *earlierAccessTo(const Element &Place) const;

private:
  std::optional<llvm::ConstantRange> rangeOf(llvm::Value *V,
                                             unsigned Depth = 0) const;
  llvm::ConstantRange offsetsByRanges(const Element &Place) const;

  llvm::Instruction &End;
  const llvm::DominatorTree &Dominators;
  llvm::LazyValueInfo &Ranges;
  /// The nearest accesses that dominate End.
  llvm::SmallVector<std::pair<llvm::Instruction *, Element>, 8> Earlier;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_SPECULATION_H
