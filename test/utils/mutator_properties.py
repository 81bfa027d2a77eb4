"""mutator_properties.py COMPILER: what must hold of the differential test's mutants."""

import random
import sys
from dataclasses import replace
from itertools import islice
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from differential.engines import Compiler  # noqa: E402
from differential.mutator import lineage, seeds  # noqa: E402
from differential.mutator.profile import profile  # noqa: E402
from differential.mutator.site import sites  # noqa: E402
from differential.mutator.tree import Statement, copy, main_body, render  # noqa: E402
from differential.runner import EXCLUDED, REAL_PROGRAMS  # noqa: E402

COMPILER = Compiler(Path(sys.argv[1]))
# One for each family of languages, and for MIT's two kinds of loop.
ORIGINS = [ROOT / name for name in (
    "test/benchmarks/core/floyd.dcf", "test/benchmarks/editions/2025/floyd.dcf",
    "test/benchmarks/numeric/jacobi2d.L", "test/benchmarks/further/search.mc",
    "docs/examples/gcd.spl")]


def mutations_give_legal_programs():
    subjects = [seeds.prepare(COMPILER, path) for path in ORIGINS]
    for mutation in lineage.MUTATIONS:
        changed = 0
        for subject in subjects:
            generator, tree = random.Random(0), copy(subject.tree)
            candidates = [site for site in sites(generator, subject.dialect, tree)
                          if site.loops or site.statement.is_loop]
            generator.shuffle(candidates)
            lineage.apply(mutation, candidates)
            changed += render(tree) != render(subject.tree)
            found = profile(COMPILER, replace(subject, tree=tree, modulus=10))
            if found and found.expected.status == 1:
                yield f"{mutation.__name__} gives {found.expected.output.decode()}"
        if not changed:
            yield f"{mutation.__name__} changes nothing"


def counting_leaves_the_output_alone():
    for path in ORIGINS:
        mutants = [m for seed in range(3)
                   for m in islice(lineage.lineage(COMPILER, {path: 1}, seed), 4)]
        if not mutants:
            yield f"{path.name} has no mutants"
        for mutant in mutants:
            plain = COMPILER.interpret(mutant.program)
            if (plain.status, plain.output) != (mutant.expected.status, mutant.expected.output):
                yield f"counting changes this program:\n{mutant.program.text}"


def harness_shows_an_element_and_stops_a_loop():
    subject = seeds.prepare(COMPILER, ORIGINS[1])

    def ending_with(statement):
        tree = copy(subject.tree)
        main_body(tree).append(statement)
        return profile(COMPILER, replace(subject, tree=tree))

    outputs = {ending_with(Statement(f"dist[7] += {n};")).expected.output for n in (0, 1)}
    if len(outputs) != 2:
        yield "the checksum misses a changed element"
    if ending_with(Statement("while (true)", [[]])):
        yield "an endless loop is not discarded"


def unfit_programs_are_no_seeds():
    if seeds.weight("import time; int a[9]; void main() { while (true) { a[0] = time(0); } }"):
        yield "a program that reads the clock is a seed"
    if any("Faults" in path.parts for path in seeds.find(REAL_PROGRAMS, EXCLUDED)):
        yield "the input of a known fault is a seed"


sys.exit("\n".join([*mutations_give_legal_programs(), *counting_leaves_the_output_alone(),
                    *harness_shows_an_element_and_stops_a_loop(),
                    *unfit_programs_are_no_seeds()]) or 0)
