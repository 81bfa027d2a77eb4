"""Shrinks a program while it stays as legal as it was, and its fault the same."""

import re
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from . import edits, faults
from .console import counted
from .faults import Fault
from .generator.portable.traits import traits_in, traits_of
from .oracle import Case
from .outline import Outline
from .process import STOP
from .subject import Subject
from .tokens import Tokens, lay_out, tokenize

# A run that hangs is given this share of its time, and the result is checked in full.
HASTE = 0.06


@dataclass(frozen=True)
class Finding:
    case: Case
    fault: Fault


def weight(tokens: Tokens) -> tuple[int, int, int, str]:
    """Each step lowers this, so reducing ends."""
    return (len(tokens), sum(t.isidentifier() and t.lower() not in ("true", "false")
                             for t in tokens),
            sum(len(t) + 3 * (t[0] == "'") for t in tokens), " ".join(tokens))


def formats_match(o: Outline) -> bool:
    """Whether each printf has a literal format, and a value for each conversion."""
    for at, token in enumerate(o.tokens):
        opening = {"printf": at + 1, '"printf"': at - 1}.get(token)
        if opening is None or o.tokens[opening:opening + 1] != ["("]:
            continue
        values = [o.text(item) for item in o.arguments(opening)[token != "printf":]]
        if not values or values[0][0][0] != '"':
            return False
        found = [m[-1] for m in edits.CONVERSION.findall(values[0][0]) if m != "%%"]
        if [letter == "s" for letter in found] != [v[0][0] == '"' for v in values[1:]]:
            return False
    return True


class Reducer:
    def __init__(self, subject: Subject, finding: Finding, avoided: frozenset[str],
                 deadline: float, report: Callable[[str], None]) -> None:
        self.subject, self.first, self.deadline, self.report = subject, finding, deadline, report
        # Always a finding, so that it can be kept at any moment.
        self.best = finding
        self.runs = 0
        text = finding.case.source.text
        self.tried = {text}
        # The changes that made the fault go, and so are not worth a run again until the end.
        self.cures: set[str] = set()
        self.tokens = tokenize(text)
        self.is_tight = self.can_tidy = False
        self.traits = {*traits_of(subject.dialect)} - avoided | {*traits_in(text)}
        self.has_plain_formats = formats_match(Outline(self.tokens))
        # Without it, a compiler of several editions cannot tell which this is.
        self.has_import = "import" in self.tokens

    @property
    def remark(self) -> str:
        is_cut_short = STOP.is_set() or time.monotonic() > self.deadline
        return f"{'not fully ' * is_cut_short}reduced in {counted(self.runs, 'run')}"

    def is_alike(self, case: Case) -> bool:
        first, now = self.first.case, self.best.case
        if first.errors:
            return first.errors[0] in case.errors and len(case.errors) <= len(now.errors) and (
                case.refusing_stage == first.refusing_stage)
        return not case.errors and (not case.doubt or bool(first.doubt)) and (
            not case.failure or case.run.status == first.run.status)

    def accepts(self, text: str) -> bool:
        if text in self.tried or time.monotonic() > self.deadline:
            return False
        self.tried.add(text)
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

    def take(self, tokens: Tokens) -> bool:
        if weight(tokens) >= weight(self.tokens):
            return False
        o = Outline(tokens)
        if (self.has_plain_formats and not formats_match(o)) or (
                self.has_import and "import" not in tokens):
            return False
        if not self.accepts(lay_out(tokens, self.is_tight)):
            return False
        self.tokens = tokens
        return True

    def tidied(self, tokens: Tokens) -> Tokens:
        """Without what an edit has left unused, which saves a run for each."""
        for _ in range(3):
            o = Outline(tokens)
            tokens = edits.apply(tokens, [splice for splice in edits.unused(o)
                                          if tokens[splice[0]] != "import"])
        return tokens

    def run_pass(self, step: Callable[[Outline], Iterator[edits.Edit]]) -> bool:
        """After a success it goes on from the same place, as C-Reduce does."""
        position, progress = 0, False
        while True:
            for edit in islice(step(Outline(self.tokens)), position, None):
                if time.monotonic() > self.deadline:
                    return False
                tokens = edits.apply(self.tokens, edit)
                tidy = self.tidied(tokens) if self.can_tidy else tokens
                change = repr([(self.tokens[start:end], new) for start, end, new in edit])
                runs = self.runs
                if tokens != self.tokens and change not in self.cures and self.take(tidy):
                    progress = True
                    break
                if self.runs > runs:
                    self.cures.add(change)
                position += 1
            else:
                return progress

    def drop_lines(self) -> None:
        """For a fault that any new layout hides."""
        lines = re.findall(r"[^\n]*\n|[^\n]+", self.best.case.source.text)
        size = len(lines)
        while size := size // 2:
            for end in range(len(lines), 0, -size):
                fewer = lines[:max(0, end - size)] + lines[end:]
                if self.accepts("".join(fewer)):
                    lines = fewer

    def reduce(self) -> Finding | None:
        """Nothing, if it was only a busy machine that looked like a hang."""
        self.shrink()
        if self.first.fault.kind != faults.HANG:
            return self.best
        for case, patience in ((self.best.case, 1), (self.first.case, 3)):
            if fault := self.subject.examine(case, [self.first.fault.stage], patience):
                return Finding(case, fault)
        return None

    def shrink(self) -> None:
        text = self.first.case.source.text
        for self.is_tight in (False, True):
            laid_out = lay_out(self.tokens, self.is_tight)
            if laid_out == text or self.accepts(laid_out):
                break
        else:
            self.drop_lines()
            return
        # The fault may lie in a declaration that nothing uses.
        tidy = self.tidied(self.tokens)
        self.can_tidy = tidy == self.tokens or self.take(tidy)
        for passes in (edits.PASSES, edits.PASSES + edits.POLISH):
            while sum(map(self.run_pass, passes)):
                pass
            self.can_tidy = False
            self.cures.clear()
