"""Cuts a program down to one of its loop nests. Optimizing the others again for each mutant
would take most of the time, and find nothing new."""

import random
from dataclasses import replace

from decaf_judge.tokens import tokenize

from .harness import Subject
from .site import Site, sites
from .text import loop_range
from .tree import Statement, copy, top_level, walk

# A nest this deep takes several times as long to optimize, so it mostly loses a level.
DEEP, DEEP_SHARE = 3, 0.2
# The arrays are filled with numbers below one of these, in place of the dropped loops' results.
MODULI = (2, 4, 10, 10, 100, 100, 1000)


def depth(statement: Statement) -> int:
    """How deeply loops nest in it."""
    inner = max((depth(s) for block in statement.blocks for s in block), default=0)
    return inner + 1 if statement.is_loop else inner


def run_once(loop: Site) -> None:
    """Leaves one iteration of a counted loop."""
    if bounds := loop_range(loop.statement.head):
        once = replace(bounds, first="1", end="2")
        loop.replace(loop.loop(once, loop.statement.blocks[0]))


def sliced(generator: random.Random, subject: Subject) -> Subject:
    tree = copy(subject.tree)
    functions = {s.function_name for s in top_level(tree)}

    def makes_calls(nest: Site) -> bool:
        return any(token in functions for s in walk([nest.statement]) for token in tokenize(s.head))

    nests = [site for site in sites(generator, subject.dialect, tree)
             if site.statement.is_loop and not site.loops]
    kept = generator.choice(nests)
    for nest in nests:
        # A loop with calls may be the only way to the nest that is kept.
        if nest is not kept and not (nest.function is not kept.function and makes_calls(nest)):
            nest.replace()
    if depth(kept.statement) >= DEEP and not kept.chance(DEEP_SHARE):
        run_once(kept.pick([site for site in sites(generator, subject.dialect, tree)
                            if kept.statement in (site.statement, *site.loops)
                            and depth(site.statement) > 1 and site.statement.is_loop]))
    return replace(subject, tree=tree, modulus=generator.choice(MODULI))
