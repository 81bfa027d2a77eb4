"""Carries out each command."""

import math
import os
import signal
import sys
import time
from argparse import Namespace
from pathlib import Path

from . import reports
from .cases import illegal_case, legal_case, load, programs_in
from .console import note, progress, say
from .findings import Archive
from .generator.dialects import BY_NAME, MIT
from .generator.portable.illegal import breaches
from .hunt import Budget, Hunt
from .options import make_parser
from .oracle import Oracle
from .process import MIB, STOP, WrongCall
from .reducer import Finding, Reducer
from .subject import Subject, command_words, split
from .suite import run_suite
from .survey import survey


def surveyed(a: Namespace, oracle: Oracle) -> Subject:
    usual = "-opt all" if oracle.dialect is MIT else "-O all" * oracle.dialect.is_mit
    subject = Subject(oracle, command_words(a.compiler, oracle, a.runs),
                      split("--optimize", usual * (not a.runs) if a.optimize is None
                            else a.optimize), a.runs, a.memory * MIB, a.timeout)
    if a.optimize and "optimized" not in subject.possible_stages():
        raise WrongCall("--optimize needs {opt} in the template, to say where the flags go")
    progress("trying the compiler on the smallest programs")
    for text in survey(subject, a.stages):
        note(text)
    return subject


def archive(a: Namespace, oracle: Oracle) -> Archive:
    settings = {"lang": a.lang, "compiler": a.compiler, "optimize": a.optimize,
                "stages": a.stages and ",".join(a.stages), "timeout": a.timeout, "memory": a.memory}
    result = Archive(a.out, oracle.dialect, [
        os.path.abspath(sys.argv[0]), "test", *["--runs"] * a.runs,
        *["--rulings"] * (not oracle.is_strict),
        *(f"--{name}={value}" for name, value in settings.items() if value is not None)])
    result.check()
    return result


def hunt(a: Namespace, oracle: Oracle) -> int:
    kept = archive(a, oracle)
    budget = Budget(a.seconds or (60 if a.count == math.inf else math.inf), a.count, a.findings)
    return Hunt(surveyed(a, oracle), kept, a.seed, budget).run(min(a.jobs, 256))


def test(a: Namespace, oracle: Oracle) -> int:
    paths = programs_in(a.paths, oracle.dialect)
    wanted = [(path, form) for path, form in ((a.junit, reports.junit),
                                              (a.gradescope, reports.gradescope)) if path]
    for path, _ in wanted:
        if path.is_dir() or not os.access(path.parent, os.W_OK):
            raise WrongCall(f"cannot write '{path}'")
        if path.exists() and (path.suffix == oracle.dialect.extension
                              or any(map(path.samefile, paths))):
            raise WrongCall(f"a report would overwrite the program '{path}'")
    results = run_suite(surveyed(a, oracle), paths, min(a.jobs, 256), not a.stages)
    for path, form in wanted:
        path.write_text(form(results), "utf-8", "replace")
    return int(any(r.verdict == "FAIL" for r in results))


def reduce(a: Namespace, oracle: Oracle) -> int:
    kept = archive(a, oracle)
    case = oracle.ask(load(a.path), 60)
    subject = surveyed(a, oracle)
    reduced = None
    if fault := subject.examine(case):
        reducer = Reducer(subject, Finding(case, fault), frozenset(),
                          time.monotonic() + a.seconds, progress)
        try:
            reduced = reducer.reduce()
        except KeyboardInterrupt:
            reduced = reducer.best
    elif case.doubt:
        raise WrongCall(f"no compiler can be held to what '{a.path}' prints: {case.doubt}\n"
                        "help: --rulings holds it to ours where the handout is silent")
    if not reduced:
        say(f"{a.path}: the compiler gets it right, so there is nothing to reduce")
        return 0
    kept.keep(reduced, case, reducer.remark)
    return 1


def generate(a: Namespace, oracle: Oracle) -> int:
    ways = breaches(oracle.dialect)
    breach = ways[a.seed % len(ways)]
    case = (illegal_case(oracle, breach, a.seed, a.seed < len(ways)) if a.illegal
            else legal_case(oracle, a.seed, abs(a.seed)))
    if a.illegal:
        note(f"it breaks {breach.rule}")
    print(case.source.text, end="", flush=True)
    return 0


def main(reference: Path) -> int:
    """The reference is the decaf-llvm that came with this package."""
    a = make_parser().parse_args()
    # A flag, since an exception at just any point could leave a child or half a finding behind.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: STOP.set())
    try:
        if not os.access(reference, os.X_OK):
            raise WrongCall(f"there is no decaf-llvm at '{reference}'")
        oracle = Oracle(reference, BY_NAME[a.lang], not getattr(a, "rulings", False))
        return {"hunt": hunt, "test": test, "reduce": reduce, "generate": generate}[a.command](
            a, oracle)
    except KeyboardInterrupt:
        note("interrupted")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (WrongCall, OSError) as error:
        note(str(error), "error")
    return 2
