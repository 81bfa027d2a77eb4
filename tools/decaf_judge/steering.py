"""Keeps a hunt away from what it has found, so that one bug is one finding and hides no other."""

from collections import Counter
from dataclasses import dataclass, field

from . import faults
from .generator.portable.illegal import Breach, breaches
from .generator.portable.traits import traits_in
from .oracle import Case
from .reducer import Finding
from .subject import Subject

# A stage is given up when it has failed this often with no trait to blame.
MAX_UNEXPLAINED = 3


@dataclass
class Steering:
    subject: Subject
    traits: frozenset[str] = frozenset()
    rules: set[str] = field(default_factory=set)
    # Each finding so far, and the traits that it was reduced to.
    known: list[tuple[tuple[str, str, str], set[str]]] = field(default_factory=list)
    unexplained: Counter[str] = field(default_factory=Counter)

    def avoids(self, finding: Finding, breach: Breach | None) -> bool:
        """Whether its program was under way before we knew better."""
        case = finding.case
        if finding.fault.stage not in self.subject.stages:
            return True
        if breach:
            return breach.rule in self.rules
        return not self.traits.isdisjoint(traits_in(case.source.text, case.failure))

    def is_known_crash(self, finding: Finding) -> bool:
        """The same exception from the same line is the same bug."""
        fault = finding.fault
        return fault.kind == faults.CRASH and any(map(str.isdigit, fault.signature)) and any(
            signature == fault.signature for (_, _, signature), _ in self.known)

    def learn(self, finding: Finding, original: Case, breach: Breach | None) -> bool:
        """Steers round a reduced finding, and says whether it is new."""
        fault, case = finding.fault, finding.case
        is_new = not self.is_known_crash(finding)
        if breach:
            self.rules.add(breach.rule)
            if fault.stage in self.subject.credulous:
                self.rules.update(b.rule for b in breaches(self.subject.dialect)
                                  if self.asks(b) == fault.stage)
            self.known.append((fault.identity, {breach.rule}))
            return is_new
        # A reduced program needs each of its traits, so it is enough to avoid one.
        before = traits_in(original.source.text, original.failure)
        traits = [t for t in traits_in(case.source.text, case.failure) if t in before]
        self.traits |= set(traits[-1:])
        is_new &= not any(identity == fault.identity and (set(traits) <= earlier)
                          and (bool(traits) or not earlier) for identity, earlier in self.known)
        self.known.append((fault.identity, set(traits)))
        self.unexplained[fault.stage] += not traits
        if self.unexplained[fault.stage] >= MAX_UNEXPLAINED:
            lost = (fault.stage, "optimized" * (fault.stage == "assembly"))
            self.subject.stages = [stage for stage in self.subject.stages if stage not in lost]
        return is_new

    def asks(self, breach: Breach) -> str | None:
        """The stage that is asked to refuse it."""
        return next(iter(self.subject.stages_from(breach.stage, self.subject.stages)), None)
