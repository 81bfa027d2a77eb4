"""The ways to run a program with the compiler under test."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from decaf_judge.generator.program import Program

from .process import Run, run

# The options of one engine. Without --run, --vm or --interpret, it builds an executable.
Engine = tuple[str, ...]
INTERPRETER: Engine = ("--interpret",)
# A normal end, and the run-time errors that every engine must report alike.
DEFINED_STATUSES = (0, 253, 254, 255)
# In seconds of processor time, far above what any of the test's programs needs.
TIME_LIMIT = 10
# Stress mode grows the code and verifies it after each pass, which can take that long alone.
STRESS_SLOWDOWN = 4


def builds_executable(engine: Engine) -> bool:
    return not engine[0].startswith("--")


@contextmanager
def written(program: Program) -> Iterator[Path]:
    """The source in a folder of its own, with its input beside it."""
    with tempfile.TemporaryDirectory(prefix="difftest-") as folder:
        source = Path(folder, "p" + program.dialect.extension)
        source.write_text(program.text, "latin-1")
        source.with_suffix(".in").write_text(program.input, "latin-1")
        yield source


@dataclass(frozen=True)
class Compiler:
    path: Path

    def commands(self, engine: Engine, program: Program, source: str) -> list[list[str]]:
        command = [str(self.path), "-w", f"--lang={program.dialect.name}", *engine, source]
        if not builds_executable(engine):
            return [command]
        return [[*command, "-o", f"{source}.exe"], [f"./{source}.exe"]]

    def run(self, engine: Engine, program: Program, seconds: float = TIME_LIMIT) -> Run:
        """The last step that ran, so an executable's time does not include compiling it."""
        if any(option.startswith("-decaf-stress") for option in engine):
            seconds *= STRESS_SLOWDOWN
        with written(program) as source:
            for command in self.commands(engine, program, source.name):
                done = run(command, source.parent, source.with_suffix(".in"), seconds)
                if done.status != 0:
                    break
        return done

    def interpret(self, program: Program, seconds: float = TIME_LIMIT) -> Run:
        return self.run(INTERPRETER, program, seconds)

    def is_well_defined(self, program: Program) -> bool:
        """Whether it is legal, and gives printf the values that its formats ask for."""
        with written(program) as source:
            done = run([str(self.path), "--check", f"--lang={program.dialect.name}", source.name],
                       source.parent, source.with_suffix(".in"), TIME_LIMIT)
        return done.status == 0 and b"[W0005" not in done.output
