"""What can be wrong with a compiler, and how to tell from its runs."""

import difflib
import re
from dataclasses import dataclass
from enum import Enum

from .generator.dialects import LATER_MITS, MINIC, Dialect
from .oracle import Case
from .process import Run
from .stages import Stage


class Kind(Enum):
    """The values are what users read, and name the findings' folders."""
    CRASH = "crash"
    HANG = "hang"
    # It refuses a legal program, or accepts an illegal one.
    VERDICT = "wrong verdict"
    TOKENS = "wrong tokens"
    LINK = "assembly does not link"
    LOAD = "code does not load"
    OUTPUT = "wrong output"
    STATUS = "wrong status"


# The stack traces and failed assertions of Java and Scala, Python, Rust, Go, Haskell and C.
TRACES = tuple(re.compile(pattern, re.MULTILINE) for pattern in (
    r"([\w.$]{1,200}(?:Exception|Error))\b.*\n\s+at (.*)",
    r'^  File (".*", line \d+).*\n(?:    .*\n)*(\w+)', r"panicked at (?:'.*', )?(\S+)",
    r"^panic: (\D*)", r"error, called at (\S+)", r"(\S{1,200}: Assertion) ",
    r"^Exception in thread \S+ ([\w.$]+)", r"^(Traceback) \(most recent"))


@dataclass(frozen=True)
class Fault:
    kind: Kind
    stage: Stage
    # One line on what went wrong, and then all that there is to see.
    summary: str
    seen: str
    # What tells it from other faults of its kind, such as the place of an exception. It must not
    # change as the program is reduced.
    signature: str = ""
    # The commands that were run.
    steps: tuple[str, ...] = ()

    @property
    def identity(self) -> tuple[Kind, Stage, str]:
        """Two faults with one identity may be the same bug."""
        return self.kind, self.stage, self.signature

    @property
    def title(self) -> str:
        if self.stage is not Stage.OPTIMIZED:
            return self.kind.value
        what = "wrong" if self.kind in (Kind.OUTPUT, Kind.STATUS) else self.kind.value
        return f"{what} only when optimized"


def printable(text: str) -> str:
    """Escapes control characters, which a terminal would obey and which XML does not allow."""
    text = text.encode("latin-1", "replace").decode(errors="replace")
    return re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]", lambda m: ascii(m[0])[1:-1], text)


def excerpt(text: str, count: int = 30) -> str:
    lines = [line[:200] for line in text.removesuffix("\n").split("\n")] if text else []
    if len(lines) > count:
        lines[count // 2:-count // 2] = [f"... {len(lines) - count} more lines ..."]
    return "".join(printable(line) + "\n" for line in lines)


def both_streams(done: Run) -> str:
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


def judge_run(dialect: Dialect, case: Case, stage: Stage, done: Run) -> Fault | None:
    """Compares a run of the compiled program with the oracle's, in what the handout specifies."""
    def fault(kind: Kind, summary: str, signature: str = "") -> Fault:
        if kind is Kind.OUTPUT:
            summary += "\n" + difference(case.run.out, done.out).rstrip("\n")
        return Fault(kind, stage, summary, f"{both_streams(done)}[the program {done.ending}]\n",
                     signature)

    if done.exceeded:
        return fault(Kind.HANG, f"the compiled program {done.ending}", "program")
    expected, seen = comparable(dialect, case.run.out), comparable(dialect, done.out)
    # A run-time error may have any wording, and may go to either stream.
    rest = seen[len(expected):] if case.failure and seen.startswith(expected) else ""
    has_message = bool(case.failure and re.search("[A-Za-z]{3}", rest + done.err))
    is_status_specified = dialect in LATER_MITS
    is_status_wrong = is_status_specified and done.status != case.run.status
    if done.signal_name and (is_status_specified or not has_message):
        return fault(Kind.STATUS, f"the compiled program {done.ending}", "signal")
    if seen != expected + rest:
        return fault(Kind.OUTPUT, "the compiled program prints something else",
                     "and fails" if is_status_wrong else "")
    if is_status_wrong:
        return fault(Kind.STATUS, f"the compiled program {done.ending}, not {case.run.status}")
    if rest and not done.status and not has_message:
        return fault(Kind.OUTPUT, "the compiled program goes on after a run-time error")
    return None
