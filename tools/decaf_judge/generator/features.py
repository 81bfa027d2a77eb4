"""The features that a program for the differential test may use.

Each program gets a random subset, which is swarm testing (Groce et al., ISSTA 2012). A bug that
needs two or three features in one loop rarely shows when every program mixes all of them.
"""

import random

LANGUAGE = ("calls", "recursion", "division", "jumps", "while", "branches", "local-variables",
            "formats", "whole-arrays", "large-values", "other-types", "global-indices")
# Loop nests that are shaped for one of the optimizer's passes. Each is the name of the function
# that writes it: see kernel() in kernels.py.
KERNELS = ("product", "sweep", "stencil", "relax", "guarded", "update", "divide", "power",
           "store_in_both_arms", "random_nest", "search", "partition", "lookup")
# The parts of a free-form loop, which loops.py writes.
LOOPS = ("cycles", "masks", "narrow-induction-variables", "induction-variables", "strides",
         "reductions", "early-exits", "indirection", "inner-loops", "loop-forms", "live-outs",
         "guarded-accesses", "scalar-loops", "no-arrays", "collisions", "short-loops")
# What free-form loops and random nests share.
SHAPES = ("reuse", "sets", "small-values", "imperfect-nests")
# What a single loop or nest may focus on. See Context.focused().
OF_A_LOOP = ("cycles", "masks", "narrow-induction-variables", "induction-variables", "strides",
             "reductions", "early-exits", "indirection", "inner-loops", "guarded-accesses",
             "scalar-loops", "no-arrays", "collisions", "sets", "branches", "division")
OF_A_NEST = ("reuse", "sets", "branches", "reductions", "imperfect-nests")
ALL = LANGUAGE + KERNELS + LOOPS + SHAPES


def draw(generator: random.Random) -> frozenset[str]:
    share = generator.choice((0.35, 0.6, 0.85))
    return frozenset(name for name in ALL if generator.random() < share)
