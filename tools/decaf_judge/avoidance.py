"""Keeps a hunt from finding the same bug again, which would bury the other bugs in duplicates.

A reduced program has little left but what its bug needs. So the hunt drops one of that program's
features from all later programs, or for an illegal program stops testing the rule that it
violates. generator/portable/features.py has an example.
"""

from collections import Counter
from dataclasses import dataclass, field

from .faults import Fault, Kind
from .generator.portable.features import features_in
from .generator.portable.rules import Violation, violations
from .oracle import Case
from .reducer import Finding
from .stages import Stage, first_stage_from
from .subject import Subject

# A stage is given up when it has failed this often with no feature to blame.
MAX_UNEXPLAINED = 3


@dataclass
class Avoidance:
    subject: Subject
    # The features and the rules that later programs avoid.
    features: frozenset[str] = frozenset()
    rules: set[str] = field(default_factory=set)
    # Each fault so far, with the features of its reduced program or the rule that it violates.
    known: list[tuple[Fault, set[str]]] = field(default_factory=list)
    unexplained: Counter[Stage] = field(default_factory=Counter)

    def avoids(self, finding: Finding, violation: Violation | None) -> bool:
        """Whether it involves something avoided. Programs are tried in parallel, so one may have
        been written before the finding that rules it out."""
        case = finding.case
        if finding.fault.stage not in self.subject.stages:
            return True
        if violation:
            return violation.rule in self.rules
        return not self.features.isdisjoint(features_in(case.source.text, case.failure))

    def is_known_crash(self, fault: Fault) -> bool:
        """The same exception from the same line is the same bug."""
        has_line_number = any(map(str.isdigit, fault.signature))
        return (fault.kind is Kind.CRASH and has_line_number
                and any(earlier.signature == fault.signature for earlier, _ in self.known))

    def is_duplicate(self, fault: Fault, features: set[str]) -> bool:
        """Whether an earlier fault of the same identity had all of these features. A fault with
        no features is a duplicate only of another with none."""
        return any(earlier.identity == fault.identity
                   and (features <= causes if features else not causes)
                   for earlier, causes in self.known)

    def learn(self, finding: Finding, original: Case, violation: Violation | None) -> bool:
        """Avoids the cause of a reduced finding from here on, and says whether it is a new bug."""
        fault, case = finding.fault, finding.case
        is_new = not self.is_known_crash(fault)
        if violation:
            self.avoid_rule(fault, violation)
            return is_new
        # A feature that only the reducer's edits brought in cannot be the original's cause.
        before = features_in(original.source.text, original.failure)
        features = [name for name in features_in(case.source.text, case.failure) if name in before]
        is_new = is_new and not self.is_duplicate(fault, set(features))
        self.known.append((fault, set(features)))
        if features:
            # The bug needs each of them, so it is enough to avoid the most particular.
            self.features |= {features[-1]}
        else:
            self.unexplained[fault.stage] += 1
        if self.unexplained[fault.stage] >= MAX_UNEXPLAINED:
            self.give_up(fault.stage)
        return is_new

    def avoid_rule(self, fault: Fault, violation: Violation) -> None:
        self.rules.add(violation.rule)
        # A stage that checks nothing is one bug, and not one for each of its rules.
        if fault.stage in self.subject.accepts_illegal_input:
            self.rules.update(other.rule for other in violations(self.subject.dialect)
                              if self.stage_for(other) is fault.stage)
        self.known.append((fault, {violation.rule}))

    def give_up(self, stage: Stage) -> None:
        lost = {stage}
        if stage is Stage.ASSEMBLY:
            lost.add(Stage.OPTIMIZED)
        self.subject.stages = [other for other in self.subject.stages if other not in lost]

    def stage_for(self, violation: Violation) -> Stage | None:
        """The stage of the compiler under test that is asked to refuse it."""
        return first_stage_from(violation.stage, self.subject.stages)
