#include "decaf/Opt/Stress.h"

#include "llvm/Support/CommandLine.h"

#include <random>

using namespace llvm;

static cl::opt<unsigned>
    Seed("decaf-stress", cl::Hidden,
         cl::desc("Ignore the cost models, and make choices by this seed"));

bool decaf::isStressed() { return Seed.getNumOccurrences() > 0; }

unsigned decaf::stressSeed() { return Seed; }

unsigned decaf::stressNumber(unsigned Limit) {
  // The standard fixes this engine's output, so a seed means the same anywhere.
  static std::mt19937 Numbers(Seed);
  return Numbers() % Limit;
}
