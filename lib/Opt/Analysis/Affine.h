// Affine access analysis: an address as a linear function of the iteration
// numbers of one or two loops. It extends LLVM's ScalarEvolution, which is
// built on chains of recurrences (Bachmann, Wang and Zima, 1994).
//
//   for i = 0, n { for j = 1, m { a[i * n + j] = 0; } }
//
//   Base = a + 4, OuterStride = 4 * n, InnerStride = 4

#ifndef DECAF_LIB_OPT_ANALYSIS_AFFINE_H
#define DECAF_LIB_OPT_ANALYSIS_AFFINE_H

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ScalarEvolution.h"

#include <optional>

namespace decaf {

/// Base + OuterStride * (outer iteration) + InnerStride * (inner iteration),
/// where iterations count from 0, and all three are known before the outer loop
/// starts.
struct Affine {
  const llvm::SCEV *Base, *OuterStride, *InnerStride;

  bool operator==(const Affine &) const = default;
};

/// Whether a stride of so many bytes moves Access by one element, up or down.
bool isUnitStride(const llvm::SCEV &Stride, const llvm::Instruction &Access);

class AffineAnalysis {
public:
  /// For a single loop, Outer is Inner itself, and OuterStride is always zero.
  AffineAnalysis(const llvm::Loop &Outer, const llvm::Loop &Inner,
                 llvm::ScalarEvolution &SE)
      : Outer(Outer), Inner(Inner), SE(SE) {}

  /// An address in bytes, or an integer in its own wrapping type. The form may
  /// rest on flags, so it is exact only in the iterations that use V.
  std::optional<Affine> formOf(llvm::Value *V) const;
  /// Whether code for S can be put before the outer loop.
  bool isKnownBefore(const llvm::SCEV *S) const;

private:
  std::optional<Affine> ofEvolution(const llvm::SCEV *S) const;
  std::optional<Affine> ofAddress(llvm::Value *Pointer) const;
  std::optional<Affine> ofSubscript(llvm::Value *V, unsigned Depth) const;
  std::optional<Affine> ofInductionVariable(llvm::PHINode &Phi,
                                            unsigned Depth) const;
  Affine invariant(const llvm::SCEV *S) const;
  Affine sum(const Affine &X, const Affine &Y) const;
  Affine scaled(const Affine &X, const llvm::SCEV *Factor) const;

  const llvm::Loop &Outer, &Inner;
  llvm::ScalarEvolution &SE;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_ANALYSIS_AFFINE_H
