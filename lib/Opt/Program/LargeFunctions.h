// What the passes that deal with large functions share.

#ifndef DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H
#define DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/IR/Instructions.h"

namespace decaf {

/// Decides which locals may become globals, like those that are 'static' in C.
/// The program clears a local each time that it reaches the declaration, so it
/// cannot see what an earlier call has left. But each call of a recursive
/// function needs its own, and globals cannot share memory as frames do.
class StaticLocals {
public:
  /// Call this before the first question about a local of F.
  void enter(const llvm::Function &F);
  /// Whether Local may become a global. If so, memory is set aside for it, and
  /// asking again takes no more.
  bool allows(const llvm::AllocaInst &Local);
  /// Replaces Local, which must be allowed, by a global.
  void convert(llvm::AllocaInst &Local);

private:
  bool IsRecursive = false, IsMain = false;
  /// The bytes that have been set aside, in all functions together.
  uint64_t Taken = 0;
  llvm::SmallPtrSet<const llvm::AllocaInst *, 8> Allowed;
};

/// Removes the calls of llvm.lifetime.start and .end on Local, which are valid
/// only on an allocation in their own function.
void eraseLifetimeMarkers(llvm::AllocaInst &Local);

/// The place of F's last line.
llvm::DebugLoc endOf(const llvm::Function &F);

/// The last resort: keeps all later passes from F, and says so in a remark.
void leaveAlone(llvm::Function &F);

} // namespace decaf

#endif // DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H
