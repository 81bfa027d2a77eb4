"""A random walk from one real program: each mutant is the parent of the next."""

import random
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from decaf_judge.generator.program import Program

from ..engines import DEFINED_STATUSES, Compiler
from ..process import Run
from . import expressions, loops, statements
from .harness import Subject
from .profile import profile
from .seeds import prepare
from .site import Inapplicable, Site, sites
from .slicing import sliced
from .tree import copy, render

Mutation = Callable[[Site], None]

MUTATIONS: dict[Mutation, float] = {
    expressions.change_constant: 3, expressions.change_operator: 2, expressions.change_operand: 3,
    expressions.change_subscript: 6, expressions.transform_accesses: 3,
    expressions.out_of_bounds_in_arm: 1, expressions.resize_array: 1,
    statements.delete: 2, statements.move: 2, statements.duplicate: 5,
    statements.add_assignment: 4, statements.add_accumulator: 1.5, statements.extract_variable: 1,
    statements.guard: 3, statements.unguard: 1, statements.change_condition: 3,
    statements.add_jump: 1.5,
    loops.change_form: 3, loops.change_step: 1.5, loops.change_bounds: 2, loops.interchange: 2,
    loops.distribute: 0.5, loops.fuse: 1, loops.enclose: 1, loops.observe_after: 1,
}
# How many mutants one walk tries. Further from a real program, loops are too tangled to optimize.
WALK_LENGTH = 8
# A loop with fewer iterations in all never reaches its vector code.
BUSY_COUNT = 10
# Of the mutants that fail a run-time check or whose loops hardly run, this share is tested. None
# of them becomes a parent.
DEAD_END_SHARE = 0.3
# This share of the walks starts from a whole program, and the others from one of its nests.
WHOLE_SHARE = 0.1


@dataclass(frozen=True)
class Mutant:
    origin: Path
    program: Program
    expected: Run


def mutate(generator: random.Random, parent: Subject, mutations: dict[Mutation, float],
           focus: float) -> Subject:
    """Mutates mostly the loop nest that lies at the fraction 'focus' of all statements in loops,
    since it takes several changes to one loop to give it a new shape."""
    child = replace(parent, tree=copy(parent.tree))
    for _ in range(generator.choice((1, 2, 2, 3))):
        everywhere = list(sites(generator, child.dialect, child.tree))
        in_loops = [site for site in everywhere if site.loops]
        if not in_loops:
            break
        nest = in_loops[int(focus * len(in_loops))].loops[0]
        in_nest = [site for site in everywhere if nest in (site.statement, *site.loops)]
        candidates = generator.choices((in_nest, in_loops, everywhere), (14, 5, 1))[0]
        for mutation in generator.choices(list(mutations), list(mutations.values()), k=10):
            if apply(mutation, generator.sample(candidates, min(len(candidates), 8))):
                break
    return child


def apply(mutation: Mutation, candidates: list[Site]) -> bool:
    """Applies it at the first site that it fits."""
    for site in candidates:
        with suppress(Inapplicable):
            mutation(site)
            return True
    return False


def is_still_busy(counts: list[int], original: list[int]) -> bool:
    """Many mutations end a loop at once. A walk that kept them would test only dead code."""
    def idle(numbers: list[int]) -> int:
        return sum(count < BUSY_COUNT for count in numbers)
    return idle(counts) <= idle(original) and 5 * sum(counts) >= sum(original)


def walk(compiler: Compiler, generator: random.Random, origin: Path,
         parent: Subject) -> Iterator[Mutant]:
    start = profile(compiler, parent)
    if not start or sum(start.counts) < BUSY_COUNT:
        return
    # As in swarm testing, a walk leaves some mutations out, so that the others combine more often.
    mutations = {m: weight for m, weight in MUTATIONS.items() if generator.random() < 0.6}
    focus = generator.random()
    seen = {render(parent.tree)}
    for _ in range(WALK_LENGTH if mutations else 0):
        child = mutate(generator, parent, mutations, focus)
        if (text := render(child.tree)) in seen:
            continue
        seen.add(text)
        found = profile(compiler, child)
        if not found or found.expected.status not in DEFINED_STATUSES:
            continue
        if found.counts and is_still_busy(found.counts, start.counts):
            parent = child
        elif generator.random() > DEAD_END_SHARE:
            continue
        yield Mutant(origin, found.program, found.expected)


def lineage(compiler: Compiler, candidates: dict[Path, float], seed: int) -> Iterator[Mutant]:
    """The mutants of one walk after another, each from a program of its own."""
    generator = random.Random(seed)
    remaining = dict(candidates)
    while remaining:
        origin = generator.choices(list(remaining), list(remaining.values()))[0]
        del remaining[origin]
        if subject := prepare(compiler, origin):
            if generator.random() > WHOLE_SHARE:
                subject = sliced(generator, subject)
            yield from walk(compiler, generator, origin, subject)
