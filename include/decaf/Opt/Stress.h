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

bool isStressed();
unsigned stressSeed();

/// The next of the numbers below Limit that follow from the seed.
unsigned stressNumber(unsigned Limit);

/// Usual, or under stress one of Others, as the seed decides.
template <typename T>
T unlessStressed(T Usual, std::initializer_list<T> Others) {
  return isStressed() ? Others.begin()[stressNumber(Others.size())] : Usual;
}

} // namespace decaf

#endif // DECAF_OPT_STRESS_H
