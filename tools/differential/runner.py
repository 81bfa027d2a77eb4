"""Compares the engines with the interpreter, on generated programs and mutants of real ones."""

import argparse
import os
import shlex
import sys
import time
from collections import Counter
from collections.abc import Generator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from . import plan
from .comparison import compare
from .engines import DEFINED_STATUSES, INTERPRETER, Compiler
from .mismatch import Mismatch, keep
from .mutator import seeds

ROOT = Path(__file__).resolve().parents[2]
REAL_PROGRAMS = [ROOT / "test", ROOT / "docs/examples"]
# Mutants of the programs that show known bugs would find those bugs trivially, and so would
# overstate how well this test finds others.
EXCLUDED = [ROOT / "test/Opt/Faults"]
PROGRESS_SECONDS = 30


@dataclass(frozen=True)
class Settings:
    compiler: Compiler
    # The real programs, each with its weight.
    candidates: dict[Path, float]
    flags: tuple[str, ...]
    failures: Path
    reduction_seconds: float


@dataclass
class Verdict:
    seed: int
    is_mutant: bool
    # The interpreter's exit status.
    status: int
    passes: set[str] = field(default_factory=set)
    # How to see the mismatch, if there is one.
    failure: str | None = None


def examine(settings: Settings, case: plan.Case) -> Verdict:
    verdict = Verdict(case.seed, case.origin is not None, case.expected.status)

    def fail(engine: tuple[str, ...], symptom: str) -> Verdict:
        script = keep(Mismatch(settings.compiler, engine, case.program, symptom),
                      settings.failures / f"seed{case.seed}", settings.reduction_seconds)
        subject = f"a mutant of {case.origin.name}" if case.origin else "a generated program"
        verdict.failure = (f"bash {shlex.quote(str(script))}  "
                           f"# {subject} {symptom} with {' '.join(engine)}")
        return verdict

    if verdict.status not in DEFINED_STATUSES:
        return fail(INTERPRETER, f"ends with status {verdict.status}")
    for engine in plan.engines(case.seed, case.program.dialect):
        engine += settings.flags
        # Real programs may be of any size, but the generator's must fit the budget.
        outcome = compare(settings.compiler, engine, case.program, case.expected,
                          has_budget=not verdict.is_mutant)
        verdict.passes |= outcome.passes
        if outcome.symptom:
            return fail(engine, outcome.symptom)
    return verdict


def examine_batch(settings: Settings, batch: range) -> list[Verdict]:
    verdicts = []
    for case in plan.cases(settings.compiler, settings.candidates, batch):
        verdicts.append(examine(settings, case))
        # A mutant's descendants mostly share its mismatch, so one reduction is enough.
        if verdicts[-1].failure and case.origin:
            settings = replace(settings, reduction_seconds=0)
    return verdicts


def examine_all(settings: Settings, all_seeds: range, jobs: int
                ) -> Generator[Verdict, None, None]:
    pool = ProcessPoolExecutor(jobs)
    try:
        for verdicts in pool.map(partial(examine_batch, settings), plan.batches(all_seeds)):
            yield from verdicts
    finally:
        pool.shutdown(cancel_futures=True)


def print_summary(verdicts: list[Verdict]) -> None:
    def listed(counts: Counter[str]) -> str:
        return ", ".join(f"{name}: {n}" for name, n in sorted(counts.items()))

    total, used = len(verdicts), os.times()
    mutants = sum(v.is_mutant for v in verdicts)
    stressed = sum(plan.is_stressed(v.seed) for v in verdicts)
    failed = sum(v.failure is not None for v in verdicts)
    print(f"programs: {total - mutants} generated, {mutants} mutated; "
          f"{stressed} in stress mode, {total - stressed} plain")
    print("exit statuses:", listed(Counter(str(v.status) for v in verdicts)))
    print("programs that each pass changed:",
          listed(Counter(name for v in verdicts for name in v.passes)))
    seconds = used.user + used.system + used.children_user + used.children_system
    print(f"processor time: {1000 * seconds / max(total, 1):.0f} ms a program")
    print(f"{total - failed} passed, {failed} failed")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", type=Path, default=ROOT / "build/bin/decaf-llvm")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many seeds")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--programs", type=Path, action="append", default=[], metavar="FOLDER",
                        help="also mutate the programs in this folder; may be repeated")
    parser.add_argument("--failures", type=Path, default=ROOT / "build/mismatches",
                        help="where to keep the programs that show a mismatch")
    parser.add_argument("--reduce", type=float, default=60, metavar="SECONDS",
                        help="how long to reduce each mismatch at most; 0 turns that off")
    parser.add_argument("--fail-fast", action="store_true", help="stop at the first mismatch")
    parser.add_argument("--flags", type=shlex.split, default=[],
                        help="more options for each engine but the interpreter")
    parser.add_argument("--print", type=int, metavar="SEED", help="only print this program")
    arguments = parser.parse_args()
    if not os.access(arguments.compiler, os.X_OK):
        parser.error(f"no compiler at {arguments.compiler}; build it or give --compiler")
    if min(arguments.first, arguments.count, arguments.jobs - 1, arguments.print or 0) < 0:
        parser.error("seeds and --count must be at least 0, and --jobs at least 1")
    for folder in arguments.programs:
        if not folder.is_dir():
            parser.error(f"no folder at {folder}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    folders = REAL_PROGRAMS + [folder.resolve() for folder in arguments.programs]
    settings = Settings(Compiler(arguments.compiler.resolve()), seeds.find(folders, EXCLUDED),
                        tuple(arguments.flags), arguments.failures.resolve(), arguments.reduce)
    if arguments.print is not None:
        only = range(arguments.print, arguments.print + 1)
        case = next(plan.cases(settings.compiler, settings.candidates, only))
        sys.stdout.buffer.write(case.program.text.encode("latin-1"))
        return 0

    verdicts: list[Verdict] = []
    last_report = time.monotonic()
    all_seeds = range(arguments.first, arguments.first + arguments.count)
    with closing(examine_all(settings, all_seeds, arguments.jobs)) as results:
        for verdict in results:
            verdicts.append(verdict)
            if verdict.failure:
                print(f"MISMATCH seed {verdict.seed}: {verdict.failure}", flush=True)
                if arguments.fail_fast:
                    break
            if time.monotonic() > last_report + PROGRESS_SECONDS:
                last_report = time.monotonic()
                print(f"{len(verdicts)} of {arguments.count} programs", flush=True)
    print_summary(verdicts)
    return 1 if any(verdict.failure for verdict in verdicts) else 0
