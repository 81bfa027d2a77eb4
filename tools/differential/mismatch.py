"""Reduces a program that shows a mismatch, and keeps it with a script that shows it again."""

import shlex
import time
from dataclasses import dataclass, replace
from pathlib import Path

from decaf_judge.generator.program import Program
from decaf_judge.shrinker import Shrinker

from .comparison import OVER_BUDGET, SLOW, as_executable, compare
from .engines import DEFINED_STATUSES, INTERPRETER, Compiler, Engine


@dataclass(frozen=True)
class Mismatch:
    compiler: Compiler
    engine: Engine
    program: Program
    symptom: str


class Reducer(Shrinker):
    """Delta debugging. A smaller program is interesting if it is well defined and has the same
    symptom."""

    def __init__(self, mismatch: Mismatch, seconds: float) -> None:
        super().__init__(mismatch.program.text, time.monotonic() + seconds)
        self.mismatch = mismatch

    def is_interesting(self, text: str) -> bool:
        m = self.mismatch
        program = replace(m.program, text=text)
        if not m.compiler.is_well_defined(program):
            return False
        expected = m.compiler.interpret(program, seconds=0.3)
        if expected.status not in DEFINED_STATUSES:
            return False
        self.runs += 1
        engine = as_executable(m.engine) if m.symptom == SLOW else m.engine
        return compare(m.compiler, engine, program, expected,
                       has_budget=m.symptom == OVER_BUDGET).symptom == m.symptom


def reduced(mismatch: Mismatch, seconds: float) -> str:
    reducer = Reducer(mismatch, seconds)
    reducer.shrink()
    return reducer.text


def script(m: Mismatch, source: str, stdin: str) -> str:
    """It shows the mismatch on the program that it is given, or else on the source."""
    def shell(engine: Engine) -> list[str]:
        steps = [shlex.join(step).replace("PROGRAM", '"$program"')
                 for step in m.compiler.commands(engine, m.program, "PROGRAM")]
        return [*steps[:-1], f"{steps[-1]} <{stdin}"]

    def outcome(engine: Engine) -> str:
        return f"<({' && '.join(shell(engine))} 2>&1; echo $?)"

    if m.symptom == SLOW:
        lines = [f"{build} && time {execute} >/dev/null"
                 for build, execute in (shell(("-O0",)), shell(as_executable(m.engine)))]
    elif m.symptom == OVER_BUDGET:
        lines = [f"{shell((*m.engine, '--remarks'))[0]} 2>&1 | grep -aF '[budget]'"]
    elif m.engine == INTERPRETER:
        lines = shell(INTERPRETER)
    else:
        lines = [f"diff -a {outcome(INTERPRETER)} {outcome(m.engine)}"]
    return "\n".join(["#!/usr/bin/env bash", f"# With these options it {m.symptom}.",
                      'cd "$(dirname "$0")" || exit', f"program=${{1:-{source}}}", *lines, ""])


def keep(mismatch: Mismatch, stem: Path, reduction_seconds: float) -> Path:
    """Writes the program, its input and its reduced form. Returns the script."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    program = mismatch.program
    source, stdin, script_path = map(stem.with_suffix, (program.dialect.extension, ".in", ".sh"))
    source.write_text(program.text, "latin-1")
    stdin.write_text(program.input, "latin-1")
    # The original is complete on disk first, in case the reduction is interrupted.
    script_path.write_text(script(mismatch, source.name, stdin.name))
    if reduction_seconds and mismatch.engine != INTERPRETER:
        source = source.with_stem(f"{stem.name}-reduced")
        source.write_text(reduced(mismatch, reduction_seconds), "latin-1")
        script_path.write_text(script(mismatch, source.name, stdin.name))
    return script_path
