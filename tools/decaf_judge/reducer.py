"""Reduces a finding: the judge's interestingness test for the delta debugging in shrinker.py.

A smaller program is interesting if the compiler under test has the same fault on it. It must also
stay free of unspecified behaviour, or a right compiler might disagree with the oracle too.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from .faults import Fault, Kind
from .generator.portable.features import features_in, features_of
from .oracle import Case
from .shrinker import Shrinker
from .stages import Stage
from .subject import Subject

# A trial during reduction gets this share of the usual time limit. Each step in reducing a hang
# waits for the whole limit, so its share is smaller, and the result is confirmed at the end.
TIME_FACTOR, HANG_TIME_FACTOR = 0.2, 0.06


@dataclass(frozen=True)
class Finding:
    case: Case
    fault: Fault


class Reducer(Shrinker):
    def __init__(self, subject: Subject, finding: Finding, avoided: frozenset[str],
                 deadline: float, report: Callable[[str], None]) -> None:
        super().__init__(finding.case.source.text, deadline)
        self.subject, self.first, self.report = subject, finding, report
        # The smallest finding so far, which is kept if the user interrupts.
        self.best = finding
        # An edit must not bring in a feature with a known bug, or this bug might turn into that.
        self.allowed = ({*features_of(subject.dialect)} - avoided) | {*features_in(self.text)}

    def is_alike(self, case: Case) -> bool:
        """Whether the oracle makes the same of this program as of the original."""
        first, now = self.first.case, self.best.case
        if first.errors:
            return (first.errors[0] in case.errors and len(case.errors) <= len(now.errors)
                    and case.refusing_stage is first.refusing_stage)
        if case.errors or (case.unspecified and not first.unspecified):
            return False
        return not case.failure or case.run.status == first.run.status

    def is_interesting(self, text: str) -> bool:
        source = replace(self.first.case.source, text=text)
        case = self.subject.oracle.ask(source, 0.25 + 3 * self.first.case.run.seconds)
        if not self.is_alike(case):
            return False
        if not case.errors and not self.allowed.issuperset(features_in(text)):
            return False
        self.runs += 1
        lines = self.best.case.source.text.count("\n")
        self.report(f"reducing: {self.first.fault.title}, {lines} lines after {self.runs} runs")
        stage = self.first.fault.stage
        is_hang = self.first.fault.kind is Kind.HANG
        fault = self.subject.examine(case, [stage], HANG_TIME_FACTOR if is_hang else TIME_FACTOR)
        if not fault or fault.identity != self.first.fault.identity:
            return False
        # A fault "only when optimized" must stay absent without optimization.
        if (stage is Stage.OPTIMIZED and Stage.ASSEMBLY in self.subject.stages
                and self.subject.examine(case, [Stage.ASSEMBLY])):
            return False
        self.best = Finding(case, fault)
        return True

    def reduce(self) -> Finding | None:
        """Returns None for a hang that more time does not confirm: the machine was only busy."""
        self.shrink()
        if self.first.fault.kind is not Kind.HANG:
            return self.best
        for case, time_factor in ((self.best.case, 1), (self.first.case, 3)):
            if fault := self.subject.examine(case, [self.first.fault.stage], time_factor):
                return Finding(case, fault)
        return None
