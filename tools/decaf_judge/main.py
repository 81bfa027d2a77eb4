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
from .console import ExitStatus, error, note, progress, say
from .findings import Archive
from .generator.dialects import BY_NAME
from .generator.portable.rules import violations
from .hunt import Budget, Hunt
from .options import make_parser
from .oracle import Oracle
from .probe import probe
from .process import MIB, STOP, UsageError
from .reducer import Finding, Reducer
from .stages import Stage
from .subject import Subject, command_words, grader_optimize_flags, split
from .suite import Verdict, run_suite


def probed_subject(a: Namespace, oracle: Oracle) -> Subject:
    template = command_words(a.compiler, oracle, a.runs)
    if a.optimize is not None:
        optimize = split("--optimize", a.optimize)
    else:
        optimize = [] if a.runs else grader_optimize_flags(oracle.dialect)
    subject = Subject(oracle, template, optimize, a.runs, a.memory * MIB, a.timeout)
    if a.optimize and Stage.OPTIMIZED not in subject.possible_stages():
        raise UsageError("--optimize needs {opt} in the template, to say where the flags go")
    progress("trying the compiler on the smallest programs")
    for text in probe(subject, a.stages):
        note(text)
    return subject


def archive(a: Namespace, oracle: Oracle) -> Archive:
    settings = {"lang": a.lang, "compiler": a.compiler, "optimize": a.optimize,
                "stages": a.stages and ",".join(a.stages), "timeout": a.timeout, "memory": a.memory}
    command = [os.path.abspath(sys.argv[0]), "test"]
    if a.runs:
        command.append("--runs")
    if not oracle.is_strict:
        command.append("--rulings")
    command += [f"--{name}={value}" for name, value in settings.items() if value is not None]
    result = Archive(a.out, oracle.dialect, command)
    result.check()
    return result


def hunt(a: Namespace, oracle: Oracle) -> ExitStatus:
    kept = archive(a, oracle)
    budget = Budget(a.seconds or (60 if a.count == math.inf else math.inf), a.count, a.findings)
    return Hunt(probed_subject(a, oracle), kept, a.seed, budget).run(min(a.jobs, 256))


def test(a: Namespace, oracle: Oracle) -> ExitStatus:
    paths = programs_in(a.paths, oracle.dialect)
    wanted = [(path, form) for path, form in ((a.junit, reports.junit),
                                              (a.gradescope, reports.gradescope)) if path]
    for path, _ in wanted:
        if path.is_dir() or not os.access(path.parent, os.W_OK):
            raise UsageError(f"cannot write '{path}'")
        if path.exists() and (path.suffix == oracle.dialect.extension
                              or any(map(path.samefile, paths))):
            raise UsageError(f"a report would overwrite the program '{path}'")
    results = run_suite(probed_subject(a, oracle), paths, min(a.jobs, 256), not a.stages)
    for path, form in wanted:
        path.write_text(form(results), "utf-8", "replace")
    has_failed = any(r.verdict is Verdict.FAIL for r in results)
    return ExitStatus.FINDING if has_failed else ExitStatus.SUCCESS


def reduce(a: Namespace, oracle: Oracle) -> ExitStatus:
    kept = archive(a, oracle)
    case = oracle.ask(load(a.path), 60)
    subject = probed_subject(a, oracle)
    reduced = None
    if fault := subject.examine(case):
        reducer = Reducer(subject, Finding(case, fault), frozenset(),
                          time.monotonic() + a.seconds, progress)
        try:
            reduced = reducer.reduce()
        except KeyboardInterrupt:
            reduced = reducer.best
    elif case.unspecified:
        raise UsageError(f"no compiler can be held to what '{a.path}' prints: {case.unspecified}\n"
                         "help: --rulings holds it to ours where the handout is silent")
    if not reduced:
        say(f"{a.path}: the compiler gets it right, so there is nothing to reduce")
        return ExitStatus.SUCCESS
    kept.keep(reduced, case, reducer.remark)
    return ExitStatus.FINDING


def generate(a: Namespace, oracle: Oracle) -> ExitStatus:
    ways = violations(oracle.dialect)
    violation = ways[a.seed % len(ways)]
    case = (illegal_case(oracle, violation, a.seed, a.seed < len(ways)) if a.illegal
            else legal_case(oracle, a.seed, abs(a.seed)))
    if a.illegal:
        note(f"it breaks {violation.rule}")
    print(case.source.text, end="", flush=True)
    return ExitStatus.SUCCESS


def main(reference: Path) -> ExitStatus:
    """The reference is the decaf-llvm that came with this package."""
    a = make_parser().parse_args()
    # A signal only sets a flag, since an exception at an arbitrary point could leave a child
    # running or a finding half written.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda *_: STOP.set())
    try:
        if not os.access(reference, os.X_OK):
            raise UsageError(f"there is no decaf-llvm at '{reference}'")
        oracle = Oracle(reference, BY_NAME[a.lang], not getattr(a, "rulings", False))
        return {"hunt": hunt, "test": test, "reduce": reduce, "generate": generate}[a.command](
            a, oracle)
    except KeyboardInterrupt:
        note("interrupted")
        return ExitStatus.INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (UsageError, OSError) as problem:
        error(str(problem))
    return ExitStatus.USAGE_ERROR
