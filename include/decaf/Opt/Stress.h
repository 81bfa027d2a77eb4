// Stress mode, for testing the optimizer: -mllvm -decaf-stress=SEED.
//
// A cost model declines most legal transformations, and so hides the faults of
// the legality test behind it. Under stress the cost models accept everything,
// tiles and batches are small enough for short loops to cross them, and the IR
// is verified after each pass. No legality test may look at this mode.

#ifndef DECAF_OPT_STRESS_H
#define DECAF_OPT_STRESS_H

#include <initializer_list>

namespace decaf {

/// Whether stress mode is on.
bool isStressed();
/// The SEED of the option, or 0 without it.
unsigned stressSeed();

/// A pseudo-random number below Limit. All callers draw from one sequence, so
/// a further call changes what a seed means for those that follow.
unsigned stressNumber(unsigned Limit);

/// Usual, or under stress one of Others, as the seed decides. A value that is
/// listed twice is twice as likely.
template <typename T>
T unlessStressed(T Usual, std::initializer_list<T> Others) {
  return isStressed() ? Others.begin()[stressNumber(Others.size())] : Usual;
}

} // namespace decaf

#endif // DECAF_OPT_STRESS_H
