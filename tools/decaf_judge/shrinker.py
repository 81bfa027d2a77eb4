"""Delta debugging (Zeller and Hildebrandt, 2002): shrinks a program while it still shows a fault.

It tries an edit, keeps it if the result is still interesting, and repeats until no edit helps. A
subclass says what is interesting. The original algorithm, ddmin, only deletes chunks of text,
which mostly gives a syntax error. So, as in C-Reduce (Regehr et al., PLDI 2012), the edits come
from passes that know about statements and expressions: see edits.py.
"""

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


def size(tokens: Tokens) -> tuple[int, int, int, str]:
    """Orders programs by their tokens, then words, then characters, then alphabetically. Every
    edit that is kept must lower this, so reduction ends."""
    words = [t for t in tokens if t.isidentifier() and t.lower() not in ("true", "false")]
    # A character literal counts as longer than it is, so that a small number may replace it.
    characters = sum(len(t) + 3 if t[0] == "'" else len(t) for t in tokens)
    return len(tokens), len(words), characters, " ".join(tokens)


def formats_match(o: Outline) -> bool:
    """Whether each printf has a literal format, and a value for each conversion."""
    for at, token in enumerate(o.tokens):
        opening = {"printf": at + 1, '"printf"': at - 1}.get(token)
        if opening is None or o.tokens[opening:opening + 1] != ["("]:
            continue
        values = [o.text(item) for item in o.arguments(opening)]
        if token == '"printf"':
            # In a callout, the first argument is the function's name.
            values = values[1:]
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
        # How often the faulty compiler has been run.
        self.runs = 0
        self.tried = {text}
        # The changes that made the fault vanish. They are not tried again until the cleanup.
        self.failed_changes: set[str] = set()
        self.tokens = tokenize(text)
        # Whether the fault shows only in the layout without spaces.
        self.is_compact = False
        self.may_drop_unused = False
        # A printf that does not match its format is undefined, so no edit may bring one in.
        self.has_plain_formats = formats_match(Outline(self.tokens))
        # An import stays, since it tells a compiler of several editions that this is a later one.
        self.has_import = "import" in self.tokens

    @abstractmethod
    def is_interesting(self, text: str) -> bool:
        """Whether it still shows the fault. Adds one to runs if it tries the faulty compiler."""

    @property
    def remark(self) -> str:
        remark = f"reduced in {counted(self.runs, 'run')}"
        is_cut_short = STOP.is_set() or time.monotonic() > self.deadline
        return f"not fully {remark}" if is_cut_short else remark

    def try_text(self, text: str) -> bool:
        """Keeps the text if it is interesting."""
        if text in self.tried or time.monotonic() > self.deadline:
            return False
        self.tried.add(text)
        if not self.is_interesting(text):
            return False
        self.text = text
        return True

    def try_tokens(self, tokens: Tokens) -> bool:
        """Keeps the tokens if they are a smaller program, and an interesting one."""
        if size(tokens) >= size(self.tokens):
            return False
        o = Outline(tokens)
        if (self.has_plain_formats and not formats_match(o)) or (
                self.has_import and "import" not in tokens):
            return False
        if not self.try_text(lay_out(tokens, self.is_compact)):
            return False
        self.tokens = tokens
        return True

    def without_unused(self, tokens: Tokens) -> Tokens:
        """Drops the declarations that an edit has left unused, which saves a run for each."""
        for _ in range(3):
            o = Outline(tokens)
            tokens = edits.apply(tokens, [splice for splice in edits.unused(o)
                                          if tokens[splice[0]] != "import"])
        return tokens

    def run_pass(self, step: Callable[[Outline], Iterator[edits.Edit]]) -> bool:
        """Tries each edit of a pass, and says whether any was kept. After one is, the pass starts
        on the new program at the same position, as in C-Reduce, since the earlier edits failed."""
        position, progress = 0, False
        while True:
            for edit in islice(step(Outline(self.tokens)), position, None):
                if time.monotonic() > self.deadline:
                    return False
                tokens = edits.apply(self.tokens, edit)
                pruned = self.without_unused(tokens) if self.may_drop_unused else tokens
                change = repr([(self.tokens[start:end], new) for start, end, new in edit])
                runs = self.runs
                if (tokens != self.tokens and change not in self.failed_changes
                        and self.try_tokens(pruned)):
                    progress = True
                    break
                if self.runs > runs:
                    self.failed_changes.add(change)
                position += 1
            else:
                return progress

    def drop_lines(self) -> None:
        """Drops ever smaller chunks of lines, as ddmin does. This keeps the layout, so it serves
        for a fault that any new layout hides."""
        lines = re.findall(r"[^\n]*\n|[^\n]+", self.text)
        chunk = len(lines)
        while chunk := chunk // 2:
            for end in range(len(lines), 0, -chunk):
                fewer = lines[:max(0, end - chunk)] + lines[end:]
                if self.try_text("".join(fewer)):
                    lines = fewer

    def shrink(self) -> None:
        text = self.text
        # The passes work on tokens, so they need a layout of ours in which the fault still shows.
        for self.is_compact in (False, True):
            laid_out = lay_out(self.tokens, self.is_compact)
            if laid_out == text or self.try_text(laid_out):
                break
        else:
            self.drop_lines()
            return
        # The fault may lie in a declaration that nothing uses.
        pruned = self.without_unused(self.tokens)
        self.may_drop_unused = pruned == self.tokens or self.try_tokens(pruned)
        for passes in (edits.PASSES, edits.PASSES + edits.CLEANUP_PASSES):
            # The list makes every pass run, where a generator would stop at the first success.
            while any([self.run_pass(step) for step in passes]):
                pass
            self.may_drop_unused = False
            self.failed_changes.clear()
