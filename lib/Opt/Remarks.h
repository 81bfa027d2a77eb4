// --remarks: what became of each check and each loop, by source line.

#ifndef DECAF_LIB_OPT_REMARKS_H
#define DECAF_LIB_OPT_REMARKS_H

#include "decaf/IRGen/Checks.h"
#include "decaf/Opt/Remark.h"

#include <map>
#include <set>

namespace decaf {

/// Marks the checks in the copy of a loop that runs when its test has failed.
constexpr llvm::StringLiteral FallbackAttribute = "decaf-fallback";

/// Says what a pass did at a place in the source, unless Where is empty. Pass
/// is the tag that follows in brackets, mostly its name for -opt.
void remark(const char *Pass, const llvm::DebugLoc &Where,
            const llvm::Function &F, const llvm::Twine &Message);

/// Says why the vectorizer may not have the loop that starts at Where.
void remarkNotVectorized(const llvm::DebugLoc &Where, const llvm::Function &F,
                         llvm::StringRef Why);

/// Listens to the passes for as long as it lives.
class RemarkCollector {
public:
  /// M must be as IRGen left it.
  explicit RemarkCollector(llvm::Module &M);
  ~RemarkCollector();

  /// Looks at which checks are left, and returns everything in source order.
  std::vector<Remark> finish();

private:
  class Listener;
  /// File, line and column.
  using Place = std::tuple<std::string, unsigned, unsigned>;
  enum class Fate : uint8_t { Removed, Moved, Kept };

  static const char *describe(Fate End);
  void noteRemaining(const llvm::CallInst &Call, CheckKind Kind,
                     const llvm::Value &Where);
  void findRemainingChecks();

  llvm::Module &M;
  /// Each check, by its place and its description.
  std::map<std::pair<Place, std::string>, Fate> Checks;
  /// A set, since a pass says the same of each copy of a loop.
  std::set<std::pair<Place, std::string>> Remarks;
  /// Why a loop was not vectorized, to be said if no copy of it was.
  std::map<Place, std::string> Obstacles;
  std::set<Place> Vectorized;
};

} // namespace decaf

#endif // DECAF_LIB_OPT_REMARKS_H
