"""Shrinks a program while it stays as legal as it was, and its fault the same."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import faults
from .faults import Fault
from .generator.portable.traits import traits_in, traits_of
from .oracle import Case
from .shrinker import Shrinker
from .subject import Subject

# A run that hangs is given this share of its time, and the result is checked in full.
HASTE = 0.06


@dataclass(frozen=True)
class Finding:
    case: Case
    fault: Fault


class Reducer(Shrinker):
    def __init__(self, subject: Subject, finding: Finding, avoided: frozenset[str],
                 deadline: float, report: Callable[[str], None]) -> None:
        super().__init__(finding.case.source.text, deadline)
        self.subject, self.first, self.report = subject, finding, report
        # Always a finding, so that it can be kept at any moment.
        self.best = finding
        self.traits = {*traits_of(subject.dialect)} - avoided | {*traits_in(self.text)}

    def is_alike(self, case: Case) -> bool:
        first, now = self.first.case, self.best.case
        if first.errors:
            return first.errors[0] in case.errors and len(case.errors) <= len(now.errors) and (
                case.refusing_stage == first.refusing_stage)
        return not case.errors and (not case.doubt or bool(first.doubt)) and (
            not case.failure or case.run.status == first.run.status)

    def is_interesting(self, text: str) -> bool:
        source = replace(self.first.case.source, text=text)
        case = self.subject.oracle.ask(source, 0.25 + 3 * self.first.case.run.seconds)
        if not self.is_alike(case) or (not case.errors and not self.traits.issuperset(
                traits_in(text))):
            return False
        self.runs += 1
        lines = self.best.case.source.text.count("\n")
        self.report(f"reducing: {self.first.fault.title}, {lines} lines after {self.runs} runs")
        stage = self.first.fault.stage
        is_hang = self.first.fault.kind == faults.HANG
        fault = self.subject.examine(case, [stage], HASTE if is_hang else 0.2)
        if not fault or fault.identity != self.first.fault.identity:
            return False
        if stage == "optimized" and "assembly" in self.subject.stages and self.subject.examine(
                case, ["assembly"]):
            return False
        self.best = Finding(case, fault)
        return True

    def reduce(self) -> Finding | None:
        """Nothing, if it was only a busy machine that looked like a hang."""
        self.shrink()
        if self.first.fault.kind != faults.HANG:
            return self.best
        for case, patience in ((self.best.case, 1), (self.first.case, 3)):
            if fault := self.subject.examine(case, [self.first.fault.stage], patience):
                return Finding(case, fault)
        return None
