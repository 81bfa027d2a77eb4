// What the passes that deal with large functions share.

#ifndef DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H
#define DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H

#include "llvm/IR/Instructions.h"

namespace decaf {

/// Replaces a local of constant size by a global, like 'static' in C. Its
/// function must not be recursive. The program clears a local each time that it
/// reaches the declaration, so it cannot see what an earlier call has left.
void makeStatic(llvm::AllocaInst &Local);

/// The place of F's last line.
llvm::DebugLoc endOf(const llvm::Function &F);

/// The last resort: keeps all later passes from F, and says so in a remark.
void leaveAlone(llvm::Function &F);

} // namespace decaf

#endif // DECAF_LIB_OPT_PROGRAM_LARGEFUNCTIONS_H
