"""Judges a compiler on the user's own programs."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from enum import Enum
from pathlib import Path

from . import faults
from .cases import load
from .console import indented, progress, say
from .faults import Kind
from .process import STOP
from .stages import FRONT_END
from .subject import Subject


class Verdict(Enum):
    PASS = "pass"
    FAIL = "FAIL"
    SKIP = "skip"


@dataclass(frozen=True)
class Result:
    name: str
    verdict: Verdict
    reason: str = ""
    details: str = ""
    seconds: float = 0


def judge(subject: Subject, path: Path, must_compile: bool) -> Result:
    start = time.monotonic()
    case = subject.oracle.ask(load(path), 60)

    def result(verdict: Verdict, reason: str = "", details: str = "") -> Result:
        name = faults.printable(bytes(path).decode("latin-1"))
        return Result(name, verdict, reason, details, time.monotonic() - start)

    if fault := subject.examine(case):
        seen = "" if fault.kind in (Kind.OUTPUT, Kind.TOKENS) else fault.seen
        steps = "".join(f"$ {step}\n" for step in fault.steps)
        return result(Verdict.FAIL, fault.title, f"{steps}{fault.summary}\n{seen}")
    if case.unspecified:
        return result(Verdict.SKIP, faults.printable(case.unspecified).removeprefix(
            f"program{subject.dialect.extension}:"))
    stages = subject.stages_for(case)
    if must_compile and (not stages or not case.errors and stages[-1] in FRONT_END):
        return result(Verdict.FAIL, "the compiler lacks the stage that this needs; see --stages")
    if not stages:
        return result(Verdict.SKIP, f"its error is for the stage '{case.refusing_stage}'")
    return result(Verdict.PASS, "refused, as it must be" if case.errors else "")


def run_suite(subject: Subject, paths: list[Path], jobs: int, must_compile: bool) -> list[Result]:
    results = []
    width = min(max(len(str(path)) for path in paths), 60)
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for r in pool.map(lambda path: judge(subject, path, must_compile), paths):
                results.append(r)
                say(f"{r.verdict.value}  {r.name:{width}}  {r.reason}".rstrip())
                progress(f"{len(results)} of {len(paths)}")
        finally:
            STOP.set()
    for r in results:
        if r.details:
            say(f"\n{r.name}: {r.reason}\n{indented(r.details.encode().decode('latin-1'), 80)}")
    counts = [sum(r.verdict is verdict for r in results)
              for verdict in (Verdict.PASS, Verdict.FAIL, Verdict.SKIP)]
    say("\n{} passed, {} failed, {} skipped".format(*counts))
    return results
