"""The test oracle: asks decaf-llvm's reference interpreter what a program must do."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from .generator.dialects import SPL, Dialect
from .process import KEPT, Limits, Run, run
from .stages import Stage

ERROR = re.compile(r"^\S.*?: error: (.*) \[(E\d{4})\]$", re.MULTILINE)
RUNTIME_ERROR = re.compile(r"^.*: runtime error: .*", re.MULTILINE)
# The warnings for a wrong printf format, and for an extension that no handout has.
UNPORTABLE_WARNING = re.compile(r"^.*: warning: .* \[W00(?:05|10)\b.*", re.MULTILINE)
# The run-time errors that a handout asks for.
REQUIRED_CHECKS = re.compile("out of bounds|without returning")
# The exit statuses of decaf-llvm for an illegal program, and for unspecified behaviour.
ILLEGAL, NOT_PORTABLE = 1, 249
# A missing include or C function, or a size beyond our limits.
OUR_LIMITS = ("E0002", "E0021", "E0022", "E0105", "E0209", "E0303")


@dataclass(frozen=True)
class Source:
    """A program and what goes with it. All text is Latin-1, so that any bytes survive."""
    text: str
    input: str = ""
    # The files that it includes, by relative name.
    includes: dict[str, str] = field(default_factory=dict)

    def write(self, folder: Path, dialect: Dialect) -> Path:
        path = folder / f"program{dialect.extension}"
        files = self.includes | {path.name: self.text}
        if self.input:
            files["program.in"] = self.input
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(text.encode("latin-1"))
        return path

    @contextmanager
    def in_scratch(self, dialect: Dialect) -> Iterator[Path]:
        with tempfile.TemporaryDirectory(prefix="decaf-judge-", ignore_cleanup_errors=True) as top:
            yield self.write(Path(top), dialect)


@dataclass(frozen=True)
class Case:
    """A program, and what the oracle makes of it."""
    source: Source
    run: Run
    # The messages and codes of its compile errors.
    errors: tuple[tuple[str, str], ...] = ()
    # The run-time error that ends it.
    failure: str = ""
    # Why its output is unspecified, if it is. Mostly it does what the handout leaves open, but
    # the oracle may also have been unable to run it.
    unspecified: str = ""

    @property
    def is_portable(self) -> bool:
        return not self.errors and not self.unspecified

    @property
    def refusing_stage(self) -> Stage:
        """The first stage that finds an error in it."""
        # Lexical errors have the codes E00xx, and syntax errors E01xx.
        lowest = min(code for _, code in self.errors)
        return {"E00": Stage.SCAN, "E01": Stage.PARSE}.get(lowest[:3], Stage.INTER)


@dataclass(frozen=True)
class Oracle:
    path: Path
    dialect: Dialect
    is_strict: bool = True

    def command(self, *words: str) -> list[str]:
        return [str(self.path), f"--lang={self.dialect.name}", *words]

    def ask(self, source: Source, seconds: float = 10) -> Case:
        with source.in_scratch(self.dialect) as path:
            def call(*flags: str) -> Run:
                return run(self.command(*flags, path.name), path.parent,
                           Limits(seconds, output=KEPT),
                           path.with_suffix(".in") if source.input else None)

            # SPL's interpreter reports only the errors that it reaches.
            done = call("--check") if self.dialect is SPL else None
            if not done or not done.status:
                done = call("--interpret", "--strict") if self.is_strict else call("--interpret")
        if done.status == ILLEGAL and (errors := tuple(ERROR.findall(done.err))):
            # A program that only exceeds one of our own limits may still be legal.
            if all(code not in OUR_LIMITS for _, code in errors):
                return Case(source, done, errors)
            return Case(source, done, unspecified=errors[0][0])
        failure = "".join(RUNTIME_ERROR.findall(done.err)[-1:])
        return Case(source, done, failure=failure, unspecified=self.why_unspecified(done, failure))

    def why_unspecified(self, done: Run, failure: str) -> str:
        if done.exceeded or done.signal_name:
            return f"the reference interpreter {done.ending}"
        if done.status and "decaf-llvm: error:" in done.err:
            return done.err.strip().splitlines()[-1]
        if not self.is_strict:
            return ""
        if failure and (done.status == NOT_PORTABLE or not REQUIRED_CHECKS.search(failure)):
            return failure.replace("runtime error: ", "")
        return "".join(UNPORTABLE_WARNING.findall(done.err)[:1])

    def tokens(self, source: Source) -> list[str]:
        """The lines that an MIT scanner must print."""
        with source.in_scratch(self.dialect) as path:
            listing = run(self.command("-t", "scan", path.name), path.parent, Limits(60)).out
        return listing.split("\n")[:-1]
