"""Delta debugging: takes each edit after which a program still passes a test of interest."""

import re
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from itertools import islice

from . import edits
from .console import counted
from .outline import Outline
from .process import STOP
from .tokens import Tokens, lay_out, tokenize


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


class Shrinker(ABC):
    def __init__(self, text: str, deadline: float) -> None:
        # The smallest interesting program so far.
        self.text = text
        self.deadline = deadline
        self.runs = 0
        self.tried = {text}
        # The changes that made the fault go, and so are not worth a run again until the end.
        self.cures: set[str] = set()
        self.tokens = tokenize(text)
        self.is_compact = self.can_tidy = False
        self.has_plain_formats = formats_match(Outline(self.tokens))
        # Without it, a compiler of several editions cannot tell which this is.
        self.has_import = "import" in self.tokens

    @abstractmethod
    def is_interesting(self, text: str) -> bool:
        """Whether it still shows the fault. Adds one to runs if it tries the faulty compiler."""

    @property
    def remark(self) -> str:
        is_cut_short = STOP.is_set() or time.monotonic() > self.deadline
        return f"{'not fully ' * is_cut_short}reduced in {counted(self.runs, 'run')}"

    def accepts(self, text: str) -> bool:
        if text in self.tried or time.monotonic() > self.deadline:
            return False
        self.tried.add(text)
        if not self.is_interesting(text):
            return False
        self.text = text
        return True

    def take(self, tokens: Tokens) -> bool:
        if weight(tokens) >= weight(self.tokens):
            return False
        o = Outline(tokens)
        if (self.has_plain_formats and not formats_match(o)) or (
                self.has_import and "import" not in tokens):
            return False
        if not self.accepts(lay_out(tokens, self.is_compact)):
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
        lines = re.findall(r"[^\n]*\n|[^\n]+", self.text)
        size = len(lines)
        while size := size // 2:
            for end in range(len(lines), 0, -size):
                fewer = lines[:max(0, end - size)] + lines[end:]
                if self.accepts("".join(fewer)):
                    lines = fewer

    def shrink(self) -> None:
        text = self.text
        for self.is_compact in (False, True):
            laid_out = lay_out(self.tokens, self.is_compact)
            if laid_out == text or self.accepts(laid_out):
                break
        else:
            self.drop_lines()
            return
        # The fault may lie in a declaration that nothing uses.
        tidy = self.tidied(self.tokens)
        self.can_tidy = tidy == self.tokens or self.take(tidy)
        for passes in (edits.PASSES, edits.PASSES + edits.CLEANUP_PASSES):
            while sum(map(self.run_pass, passes)):
                pass
            self.can_tidy = False
            self.cures.clear()
