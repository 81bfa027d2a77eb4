"""What a seed stands for: a program, and the engines that are compared on it."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from decaf_judge.generator.dialects import Dialect
from decaf_judge.generator.program import Program, generate

from .engines import Compiler, Engine
from .mutator.lineage import lineage
from .process import Run

# This many consecutive seeds are all generated programs, or all mutants of one lineage.
BATCH = 20
# One batch in this many is generated.
GENERATED_PERIOD = 2


@dataclass(frozen=True)
class Case:
    seed: int
    program: Program
    # What the interpreter does.
    expected: Run
    # The real program that it is a mutant of, unless it is generated.
    origin: Path | None = None


def batches(seeds: range) -> list[range]:
    return [range(max(start, seeds.start), min(start + BATCH, seeds.stop))
            for start in range(seeds.start - seeds.start % BATCH, seeds.stop, BATCH)]


def cases(compiler: Compiler, candidates: dict[Path, float], seeds: range) -> Iterator[Case]:
    """The seeds lie in one batch. Generated programs stand in where there are no mutants."""
    batch = seeds.start // BATCH
    mutants = lineage(compiler, candidates if batch % GENERATED_PERIOD else {}, batch)
    for seed in range(batch * BATCH, seeds.stop):
        mutant = next(mutants, None)
        if seed not in seeds:
            continue
        if mutant:
            yield Case(seed, mutant.program, mutant.expected, mutant.origin)
        else:
            program = generate(seed)
            yield Case(seed, program, compiler.interpret(program))


def is_stressed(seed: int) -> bool:
    return seed % 2 == 1


def engines(seed: int, dialect: Dialect) -> list[Engine]:
    """One optimized engine, since optimizing is most of the cost, and now and then another."""
    generator = random.Random(f"engines {seed}")
    # Our loop passes start at -O2, so -O1 has little to stress.
    level = generator.choices(("-O1", "-O2", "-O3"), (0 if is_stressed(seed) else 2, 6, 1))[0]
    processor = generator.choice(("x86-64", "x86-64-v3", "native"))
    optimized: Engine = (level, f"-march={processor}")
    if is_stressed(seed):
        optimized += ("-mllvm", f"-decaf-stress={seed + 1}")
    # The instrumentation changes the back end's input, so some programs go without.
    if generator.random() < 0.75:
        optimized += ("-mllvm", "-decaf-check-accesses")
    chosen = [("--run", *optimized)]
    if generator.random() < 0.06:
        chosen.append(("--run", "-O0"))
    if dialect.has_machine and generator.random() < 0.2:
        chosen.append(("--vm", generator.choice(("-O0", "-O1"))))
    # The JIT shares all but the link with executables, and is much quicker.
    if generator.random() < 0.015:
        chosen.append(generator.choice((("-O0",), optimized)))
    return chosen
