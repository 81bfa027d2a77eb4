"""Tries generated programs on a compiler, and reduces and keeps those that it gets wrong."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import count

from .avoidance import Avoidance
from .cases import illegal_case, legal_case
from .console import ExitStatus, counted, note, progress, say
from .faults import Kind
from .findings import Archive
from .generator.portable.features import features_in
from .generator.portable.rules import Violation, violations
from .process import STOP
from .reducer import Finding, Reducer
from .stages import FRONT_END, listed
from .subject import Subject

# How long the last finding may be reduced for after the time is up.
GRACE_SECONDS = 30
# A compiler that takes more seconds than this for a call is not called at every stage.
SLOW_SECONDS = 0.4

Result = tuple[Finding | None, Violation | None]


@dataclass(frozen=True)
class Budget:
    seconds: float = math.inf
    programs: float = math.inf
    findings: float = math.inf


class Hunt:
    def __init__(self, subject: Subject, archive: Archive, seed: int, budget: Budget) -> None:
        self.subject, self.archive, self.seed, self.budget = subject, archive, seed, budget
        self.avoidance = Avoidance(subject)
        self.violations = violations(subject.dialect)
        self.start = time.monotonic()
        self.tried = self.illegal = self.found = 0

    def try_legal(self, step: int, avoided: frozenset[str]) -> Result:
        s = self.subject
        case = legal_case(s.oracle, self.seed + step, step, avoided)
        stages = s.stages
        front = [stage for stage in stages if stage in FRONT_END]
        if s.seconds > SLOW_SECONDS and front:
            # A later stage repeats the work of the earlier ones, so those can take turns.
            kept = (front[step % len(front)], stages[-1])
            stages = [stage for stage in stages if stage not in front or stage in kept]
        fault = s.examine(case, stages)
        if fault and stages != s.stages and fault.kind in (Kind.CRASH, Kind.VERDICT):
            # The fault may belong to a stage that was skipped.
            fault = s.examine(case, front) or fault
        return Finding(case, fault) if fault else None, None

    def try_illegal(self, violation: Violation, step: int, avoided: frozenset[str]) -> Result:
        case = illegal_case(self.subject.oracle, violation, self.seed + step,
                            step < len(self.violations), avoided)
        fault = self.subject.examine(case) if case.errors else None
        # A crash or a hang on a feature with a known bug is that bug again.
        if fault and fault.kind is not Kind.VERDICT and avoided & {*features_in(case.source.text)}:
            fault = None
        return Finding(case, fault) if fault else None, violation

    def plan(self) -> Iterator[Callable[[], Result]]:
        """The trials, without end. Illegal programs are quick to try, so two follow each legal
        one until every violation has been tried, and then one follows every other."""
        illegal = 0
        for step in count():
            yield partial(self.try_legal, step, self.avoidance.features)
            for _ in range(2 if illegal < len(self.violations) else step % 2):
                violation = self.violations[illegal % len(self.violations)]
                if (violation.rule not in self.avoidance.rules
                        and self.avoidance.stage_for(violation)):
                    yield partial(self.try_illegal, violation, illegal, self.avoidance.features)
                illegal += 1

    def reduce_and_keep(self, finding: Finding, violation: Violation | None) -> None:
        reducer = Reducer(self.subject, finding, self.avoidance.features,
                          self.start + self.budget.seconds + GRACE_SECONDS, progress)
        try:
            reduced = reducer.reduce()
        except KeyboardInterrupt:
            self.found += 1
            self.archive.keep(reducer.best, finding.case, reducer.remark)
            raise
        if reduced and self.avoidance.learn(reduced, finding.case, violation):
            self.found += 1
            remarks = [f"it breaks {violation.rule}"] if violation else []
            self.archive.keep(reduced, finding.case, "; ".join([*remarks, reducer.remark]))

    def may_continue(self) -> bool:
        return (time.monotonic() - self.start < self.budget.seconds
                and self.found < self.budget.findings and bool(self.subject.stages))

    def loop(self, pool: ThreadPoolExecutor, jobs: int) -> None:
        plan = self.plan()
        pending: deque[Future[Result]] = deque()
        while self.may_continue() and self.tried < self.budget.programs:
            # Results are taken in order, so each worker has a backlog for when another is slow.
            while len(pending) < min(3 * jobs - 2, self.budget.programs - self.tried):
                pending.append(pool.submit(next(plan)))
            finding, violation = pending.popleft().result()
            self.tried += 1
            if violation:
                self.illegal += 1
            if finding and not self.avoidance.avoids(finding, violation):
                self.reduce_and_keep(finding, violation)
            progress(self.summary())

    def summary(self) -> str:
        return (f"{counted(self.found, 'finding')} in {counted(self.tried, 'program')} "
                f"({self.illegal:,} illegal), {time.monotonic() - self.start:.0f} s")

    def run(self, jobs: int) -> ExitStatus:
        stages = list(self.subject.stages)
        status = ExitStatus.SUCCESS
        with ThreadPoolExecutor(jobs) as pool:
            try:
                self.loop(pool, jobs)
            except KeyboardInterrupt:
                status = ExitStatus.INTERRUPTED
            finally:
                STOP.set()
        if lost := [stage for stage in stages if stage not in self.subject.stages]:
            note(f"given up, as it fails on the plainest programs: {listed(lost)}")
        if self.avoidance.features:
            say(f"features left out: {' '.join(sorted(self.avoidance.features))}")
        say(self.summary())
        return ExitStatus.FINDING if self.found else status
