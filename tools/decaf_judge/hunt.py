"""Tries generated programs on a compiler, and reduces and keeps those that it gets wrong."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import count

from . import faults
from .cases import illegal_case, legal_case
from .console import counted, note, progress, say
from .findings import Archive
from .generator.portable.illegal import Breach, breaches
from .generator.portable.traits import traits_in
from .process import STOP
from .reducer import Finding, Reducer
from .steering import Steering
from .subject import FRONT, Subject

# How long the last finding may be reduced for after the time is up.
GRACE = 30
# A compiler that takes longer than this for a call is spared some calls.
SLOW = 0.4

Result = tuple[Finding | None, Breach | None]


@dataclass(frozen=True)
class Budget:
    seconds: float = math.inf
    programs: float = math.inf
    findings: float = math.inf


class Hunt:
    def __init__(self, subject: Subject, archive: Archive, seed: int, budget: Budget) -> None:
        self.subject, self.archive, self.seed, self.budget = subject, archive, seed, budget
        self.steering = Steering(subject)
        self.breaches = breaches(subject.dialect)
        self.start = time.monotonic()
        self.tried = self.illegal = self.found = 0

    def try_legal(self, step: int, avoided: frozenset[str]) -> Result:
        s = self.subject
        case = legal_case(s.oracle, self.seed + step, step, avoided)
        stages = s.stages
        front = [stage for stage in stages if stage in FRONT]
        if s.seconds > SLOW and front:
            # The later stages do the work of the earlier ones too.
            stages = [x for x in stages if x not in front or x in (front[step % len(front)],
                                                                   stages[-1])]
        fault = s.examine(case, stages)
        if fault and stages != s.stages and fault.kind in (faults.CRASH, faults.VERDICT):
            fault = s.examine(case, front) or fault
        return Finding(case, fault) if fault else None, None

    def try_illegal(self, breach: Breach, step: int, avoided: frozenset[str]) -> Result:
        case = illegal_case(self.subject.oracle, breach, self.seed + step,
                            step < len(self.breaches), avoided)
        fault = self.subject.examine(case) if case.errors else None
        # A crash on the way there says nothing about the rule.
        if fault and fault.kind != faults.VERDICT and avoided & {*traits_in(case.source.text)}:
            fault = None
        return Finding(case, fault) if fault else None, breach

    def plan(self) -> Iterator[Callable[[], Result]]:
        """Illegal programs are quick to try, so two follow each legal one until all have been."""
        illegal = 0
        for step in count():
            yield partial(self.try_legal, step, self.steering.traits)
            for _ in range(2 if illegal < len(self.breaches) else step % 2):
                breach = self.breaches[illegal % len(self.breaches)]
                if breach.rule not in self.steering.rules and self.steering.asks(breach):
                    yield partial(self.try_illegal, breach, illegal, self.steering.traits)
                illegal += 1

    def pursue(self, finding: Finding, breach: Breach | None) -> None:
        reducer = Reducer(self.subject, finding, self.steering.traits,
                          self.start + self.budget.seconds + GRACE, progress)
        try:
            reduced = reducer.reduce()
        except KeyboardInterrupt:
            self.found += 1
            self.archive.keep(reducer.best, finding.case, reducer.remark)
            raise
        if reduced and self.steering.learn(reduced, finding.case, breach):
            self.found += 1
            remarks = [f"it breaks {breach.rule}"] if breach else []
            self.archive.keep(reduced, finding.case, "; ".join([*remarks, reducer.remark]))

    def goes_on(self) -> bool:
        return (time.monotonic() - self.start < self.budget.seconds
                and self.found < self.budget.findings and bool(self.subject.stages))

    def loop(self, pool: ThreadPoolExecutor, jobs: int) -> None:
        plan = self.plan()
        pending: deque[Future[Result]] = deque()
        while self.goes_on() and self.tried < self.budget.programs:
            # Several to a worker, so that none waits for a slow neighbour.
            while len(pending) < min(3 * jobs - 2, self.budget.programs - self.tried):
                pending.append(pool.submit(next(plan)))
            finding, breach = pending.popleft().result()
            self.tried += 1
            self.illegal += bool(breach)
            if finding and not self.steering.avoids(finding, breach):
                self.pursue(finding, breach)
            progress(self.summary())

    def summary(self) -> str:
        return (f"{counted(self.found, 'finding')} in {counted(self.tried, 'program')} "
                f"({self.illegal:,} illegal), {time.monotonic() - self.start:.0f} s")

    def run(self, jobs: int) -> int:
        stages = list(self.subject.stages)
        status = 0
        with ThreadPoolExecutor(jobs) as pool:
            try:
                self.loop(pool, jobs)
            except KeyboardInterrupt:
                status = 130
            finally:
                STOP.set()
        if lost := [stage for stage in stages if stage not in self.subject.stages]:
            note(f"given up, as it fails on the plainest programs: {', '.join(lost)}")
        if self.steering.traits:
            say(f"steered round: {' '.join(sorted(self.steering.traits))}")
        say(self.summary())
        return 1 if self.found else status
