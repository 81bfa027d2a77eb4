"""Runs and times commands."""

import math
import os
import re
import subprocess
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "test/benchmarks"
SOURCE_SUFFIXES = (".dcf", ".L", ".mc", ".spl")
FAST = ["-O3", "-march=native"]

Command = Sequence[object]


class BenchmarkError(Exception):
    pass


@dataclass
class Setup:
    compiler: Path
    # How often each program is timed.
    rounds: int
    # If not empty, only the programs with these names, or in these folders.
    only: list[str]
    work: Path

    @cached_property
    def clang(self) -> str:
        """The Clang of the compiler's own LLVM: the fair rival, and the one that is installed."""
        version = re.search(rb"LLVM (\d+)", run([self.compiler, "--version"]).output)
        if not version:
            raise BenchmarkError(f"{self.compiler} --version names no LLVM")
        return f"clang-{int(version[1])}"

    def programs(self, folder: Path, suffixes: Sequence[str] = SOURCE_SUFFIXES) -> list[Path]:
        return [path for path in sorted(folder.iterdir())
                if len(path.suffixes) == 1 and path.suffix in suffixes and self.wants(path)]

    def wants(self, source: Path) -> bool:
        return not self.only or bool({source.stem, source.parent.name} & set(self.only))

    def input_of(self, source: Path) -> Path | None:
        """NAME.in, or what the program NAME.in.dcf prints."""
        if (writer := source.with_suffix(".in.dcf")).exists():
            path = self.work / f"{source.stem}.in"
            path.write_bytes(run([self.compiler, "--run", writer]).output)
            return path
        return path if (path := source.with_suffix(".in")).exists() else None


@dataclass
class Result:
    seconds: float
    output: bytes
    errors: bytes
    megabytes: float


def run(command: Command, stdin: Path | None = None) -> Result:
    """Output goes to files in memory, so that no reader competes for a core."""
    words = [str(word) for word in command]
    with (open(stdin or os.devnull, "rb") as source,
          open(os.memfd_create("output"), "w+b") as output,
          open(os.memfd_create("errors"), "w+b") as errors):
        start = time.perf_counter()
        try:
            process = subprocess.Popen(words, stdin=source, stdout=output, stderr=errors)
        except OSError as error:
            raise BenchmarkError(f"cannot run {words[0]}: {error.strerror}") from error
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(0)
        errors.seek(0)
        result = Result(seconds, output.read(), errors.read(), usage.ru_maxrss / 1024)
    if process.returncode != 0:
        raise BenchmarkError(f"{' '.join(words)} failed:\n{result.errors.decode()}")
    return result


def executables(s: Setup, builds: list[Command]) -> list[list[Command]]:
    """Adds the flags and the output to each command, and runs it. Returns the executables as
    rivals for race()."""
    for index, build in enumerate(builds):
        run([*build, *FAST, "-o", s.work / str(index)])
    return [[[s.work / str(index)]] for index in range(len(builds))]


def race(rivals: Sequence[Sequence[Command]], rounds: int, stdin: Path | None = None,
         same_output: bool = True) -> list[float]:
    """Times the rivals in turn, each a series of commands. Returns each one's best time,
    which is the one least disturbed by the rest of the machine."""
    best = [math.inf] * len(rivals)
    outputs = set()
    for _ in range(rounds):
        for index, steps in enumerate(rivals):
            results = [run(step, stdin) for step in steps]
            best[index] = min(best[index], sum(result.seconds for result in results))
            outputs.add(b"".join(result.output for result in results))
    if same_output and len(outputs) > 1:
        raise BenchmarkError(f"the outputs differ: {[steps[-1] for steps in rivals]}")
    return best


def geometric_mean(ratios: Iterable[float]) -> float:
    logarithms = [math.log(ratio) for ratio in ratios]
    return math.exp(sum(logarithms) / len(logarithms))


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:.0f}"


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row("---", *["---:"] * (len(cells) - 1))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)
