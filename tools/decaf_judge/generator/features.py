"""The things that a program may use. Each program draws a subset, since a few features that
stand close together find faults which a mix of all of them hides."""

import random

LANGUAGE = ("calls", "recursion", "division", "jumps", "while", "branches", "local-variables",
            "formats", "whole-arrays", "large-values", "other-types", "global-indices")
# Loop nests that are shaped for one of the optimizer's passes.
KERNELS = ("product", "sweep", "stencil", "relax", "guarded", "update", "divide", "power",
           "either", "random_nest", "search", "choose", "lookup")
# The parts of a free-form loop.
LOOPS = ("cycles", "masks", "narrow-counters", "counters", "strides", "reductions",
         "early-exits", "indirection", "inner-loops", "loop-forms", "live-outs", "guarded-accesses",
         "scalar-loops", "no-arrays", "collisions", "short-loops")
# What free-form loops and random nests share.
SHAPES = ("reuse", "sets", "small-values", "imperfect-nests")
# What a single loop or nest may focus on.
OF_A_LOOP = ("cycles", "masks", "narrow-counters", "counters", "strides", "reductions",
             "early-exits", "indirection", "inner-loops", "guarded-accesses", "scalar-loops",
             "no-arrays", "collisions", "sets", "branches", "division")
OF_A_NEST = ("reuse", "sets", "branches", "reductions", "imperfect-nests")
ALL = LANGUAGE + KERNELS + LOOPS + SHAPES


def draw(generator: random.Random) -> frozenset[str]:
    share = generator.choice((0.35, 0.6, 0.85))
    return frozenset(name for name in ALL if generator.random() < share)
