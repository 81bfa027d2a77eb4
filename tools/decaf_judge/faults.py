"""What can be wrong with a compiler, and how to tell from its runs."""

import difflib
import re
from dataclasses import dataclass

from .generator.dialects import MINIC, Dialect
from .oracle import Case
from .process import Run

CRASH, HANG, VERDICT = "crash", "hang", "wrong verdict"
LINK, OUTPUT, STATUS = "assembly does not link", "wrong output", "wrong status"
LOAD, TOKENS = "code does not load", "wrong tokens"

# How the runtimes of Java and Scala, Python, Rust, Go, Haskell and C say that they gave up.
TRACES = tuple(re.compile(pattern, re.MULTILINE) for pattern in (
    r"([\w.$]{1,200}(?:Exception|Error))\b.*\n\s+at (.*)",
    r'^  File (".*", line \d+).*\n(?:    .*\n)*(\w+)', r"panicked at (?:'.*', )?(\S+)",
    r"^panic: (\D*)", r"error, called at (\S+)", r"(\S{1,200}: Assertion) ",
    r"^Exception in thread \S+ ([\w.$]+)", r"^(Traceback) \(most recent"))


@dataclass(frozen=True)
class Fault:
    kind: str
    stage: str
    # One line on what went wrong, and then all that there is to see.
    summary: str
    seen: str
    # What tells it from others of its kind, and stays as the program shrinks.
    signature: str = ""
    # The commands that were run.
    steps: tuple[str, ...] = ()

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.kind, self.stage, self.signature

    @property
    def title(self) -> str:
        if self.stage != "optimized":
            return self.kind
        return ("wrong" if self.kind in (OUTPUT, STATUS) else self.kind) + " only when optimized"


def printable(text: str) -> str:
    """A compiler's bytes must not drive the terminal, nor spoil XML."""
    text = text.encode("latin-1", "replace").decode(errors="replace")
    return re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", lambda m: ascii(m[0])[1:-1], text)


def excerpt(text: str, count: int = 30) -> str:
    lines = [line[:200] for line in text.removesuffix("\n").split("\n")] if text else []
    if len(lines) > count:
        lines[count // 2:-count // 2] = [f"... {len(lines) - count} more lines ..."]
    return "".join(printable(line) + "\n" for line in lines)


def said(done: Run) -> str:
    return excerpt(done.out) + excerpt(done.err)


def trace_in(done: Run) -> str:
    """The exception and its place, if the run ended in one."""
    for text in (done.err[-200_000:], done.out[-200_000:]):
        if re.search(r"\sat |^Traceback|^panic|Assertion|^Exception in", text, re.MULTILINE):
            for pattern in TRACES:
                if match := pattern.search(text):
                    return printable(" at ".join(match.groups()))
    return ""


def difference(expected: str, seen: str) -> str:
    """Only the lines near the first difference, since both may be long."""
    ours, theirs = expected.split("\n"), seen.split("\n")
    if not ours[-1] and not theirs[-1]:
        del ours[-1], theirs[-1]
    same = next((at for at, pair in enumerate(zip(ours, theirs)) if pair[0] != pair[1]),
                min(len(ours), len(theirs)))
    start = max(0, same - 3)
    lines = list(difflib.unified_diff(ours[start:start + 100], theirs[start:start + 100],
                                      lineterm=""))[3:]
    shown = [line for line in lines[:24] if not line.startswith("@@")]
    return excerpt("\n".join(["--- expected", "+++ seen", f"@@ from line {start + 1}", *shown]))


def comparable(dialect: Dialect, output: str) -> str:
    """MiniC's manual says neither what goes between values nor how a bool looks."""
    if dialect is not MINIC:
        return output
    return re.sub("[Ff]alse", "0", re.sub("[Tt]rue", "1", "".join(output.split())))


def judge_run(dialect: Dialect, case: Case, stage: str, done: Run) -> Fault | None:
    """Holds a run of the compiled program to no more than its handout says."""
    def fault(kind: str, summary: str, signature: str = "") -> Fault:
        seen = f"{excerpt(done.out)}{excerpt(done.err)}[the program {done.ending}]\n"
        diff = difference(case.run.out, done.out) * (kind == OUTPUT)
        return Fault(kind, stage, summary + "\n" * bool(diff) + diff.rstrip("\n"), seen, signature)

    if done.exceeded:
        return fault(HANG, f"the compiled program {done.ending}", "program")
    expected, seen = comparable(dialect, case.run.out), comparable(dialect, done.out)
    # The words of a run-time error are free, and may go to either stream.
    rest = seen[len(expected):] if case.failure and seen.startswith(expected) else ""
    has_message = bool(case.failure and re.search("[A-Za-z]{3}", rest + done.err))
    # Only the handouts since 2019 give statuses.
    if done.signal_name and (dialect.has_imports or not has_message):
        return fault(STATUS, f"the compiled program {done.ending}", "signal")
    if seen != expected + rest:
        return fault(OUTPUT, "the compiled program prints something else",
                     "and fails" * (dialect.has_imports and done.status != case.run.status))
    if dialect.has_imports and done.status != case.run.status:
        return fault(STATUS, f"the compiled program {done.ending}, not {case.run.status}")
    if rest and not done.status and not has_message:
        return fault(OUTPUT, "the compiled program goes on after a run-time error")
    return None
