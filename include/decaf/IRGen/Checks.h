// The check intrinsics, which IRGen emits and our passes reason about:
//
//   void @decaf.check.bounds(i32 %index, i32 %length, ptr %site)
//   void @decaf.check.divisor(i32 %divisor, ptr %site)
//   void @decaf.check.result(i32 %returned, ptr %site)
//
// The first two have twins for i64, whose names end in 64.
//
// Each returns if its test passes and ends the program otherwise. To LLVM it is
// a call that may not return and that touches only the runtime's memory, so it
// stays in order with output and with other checks, while the program's
// variables move across it freely. Where C code holds arrays, it reads those
// too.

#ifndef DECAF_IRGEN_CHECKS_H
#define DECAF_IRGEN_CHECKS_H

#include "llvm/IR/ConstantRange.h"
#include "llvm/IR/Instructions.h"

#include <optional>

namespace decaf {

enum class CheckKind : uint8_t { Bounds, Divisor, Result };

llvm::FunctionCallee declareCheck(llvm::Module &M, CheckKind Kind,
                                  llvm::Type *Tested);
/// The runtime function that reports a failed check. It takes the site, after
/// the index and the length for a bounds check.
llvm::FunctionCallee declareFailure(llvm::Module &M, CheckKind Kind,
                                    llvm::Type *Tested);
/// The kind of check whose failure F reports, if it reports one.
std::optional<CheckKind> failureReportedBy(const llvm::Function &F);

/// For edited IR. If F is named like a check but is none, says why.
std::string whyNoCheck(const llvm::Function &F);

/// A call of a check intrinsic. Use it with isa and dyn_cast.
class CheckInst : public llvm::CallInst {
public:
  CheckKind kind() const;
  /// The index, the divisor, or whether a result was returned.
  llvm::Value *tested() const { return getArgOperand(0); }
  /// Only for a bounds check.
  llvm::Value *length() const { return getArgOperand(1); }
  /// The values for which it passes.
  llvm::ConstantRange allowed() const;
  llvm::Value *site() const { return getArgOperand(arg_size() - 1); }
  /// For edited IR whose checks are rightly declared. Empty if all is well.
  std::string whyMalformed() const;

  static bool classof(const llvm::Value *V);
};

/// What a constant of type %site says: the runtime's DecafSite.
struct SiteInfo {
  llvm::StringRef File;
  unsigned Line = 0, Column = 0;
  llvm::StringRef Subject;
};

std::optional<SiteInfo> readSite(const llvm::Value &Site);

/// Module flags. C code may keep the address of an array, and use it in any
/// later callout or, when the program fails, in an exit handler.
constexpr llvm::StringLiteral SharesArraysFlag = "decaf.shares-arrays";
/// The user's own C code may take the names of the C library's functions.
constexpr llvm::StringLiteral OwnCCodeFlag = "decaf.own-c-code";

/// Named metadata. The module is as IRGen wrote it, which our passes rely on.
constexpr llvm::StringLiteral UnoptimizedMark = "decaf.unoptimized";

/// Declares a function of the runtime or of C. None can unwind, call the
/// program back, or reach a variable whose address it was never given.
llvm::FunctionCallee declareRuntime(llvm::Module &M, llvm::StringRef Name,
                                    llvm::FunctionType *Signature);

} // namespace decaf

#endif // DECAF_IRGEN_CHECKS_H
