// Chooses among the repairs under which the parser gets equally far.

#ifndef DECAF_LIB_PARSE_REPAIR_RANKING_H
#define DECAF_LIB_PARSE_REPAIR_RANKING_H

#include "Trials.h"

namespace decaf::repair {

/// A repair, and what the search has found out about it.
struct Candidate : Repair {
  /// By how much it changes the number of '{' less the number of '}'.
  int BraceChange = 0;
  /// How many candidates were proposed before it. This breaks ties.
  size_t Order = 0;
  /// The position of the next error once it is made, or NoError.
  size_t Reach = 0;
  /// By how much it changes countMisindented(), so negative is good. It is 0
  /// unless the candidate changes the braces.
  int MisindentedChange = 0;
  /// What Sema makes of the repaired program, if it has been asked.
  std::optional<SemanticCheck> Checked = std::nullopt;

  bool changesBraces() const { return BraceChange != 0; }
};

/// Sorts the candidates for one error with the best first, and drops those that
/// are not plausible. That may leave none.
void rankCandidates(std::vector<Candidate> &Candidates, TokenSpan Tokens,
                    const ErrorWindow &Window, TrialParser &Trials);

/// Whether --fix may make the first of Ranked without asking: it undoes a
/// common typo, and no candidate that is as good gives another program. Ranked
/// is what rankCandidates() left, and must not be empty.
bool isCertain(ArrayRef<Candidate> Ranked);

} // namespace decaf::repair

#endif // DECAF_LIB_PARSE_REPAIR_RANKING_H
