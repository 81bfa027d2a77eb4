"""Decides whether an engine's run of a program is a mismatch."""

import re
from dataclasses import dataclass

from decaf_judge.generator.program import Program

from .engines import Compiler, Engine, builds_executable
from .process import Run

REMARK = re.compile(rb"^[^\n]*: remark: [^\n]*?(?: \[([a-z-]+)\])?\n", re.MULTILINE)
WRONG_OUTPUT = "prints something else"
SLOW = "is far slower than -O0"
ENDLESS = "does not end"
OVER_BUDGET = "is over its budget"
# Optimized code is too slow if it takes this many times as long as -O0, plus the margin.
SLOWDOWN, MARGIN_SECONDS = 10, 0.05
# A JIT run is mostly compiling. Only one that takes longer than this is timed properly.
SUSPICIOUS_SECONDS = 0.5


@dataclass(frozen=True)
class Outcome:
    # How the engine differs from the interpreter, if it does.
    symptom: str | None
    # The passes that changed the program.
    passes: frozenset[str]


def as_executable(engine: Engine) -> Engine:
    return tuple(option for option in engine if option != "--run")


def is_slow(compiler: Compiler, engine: Engine, program: Program) -> bool:
    """Times executables, which leaves compiling out. A slow run must happen twice."""
    def seconds(options: Engine) -> float:
        return compiler.run(options, program).seconds

    optimized = seconds(as_executable(engine))
    if optimized < MARGIN_SECONDS:
        return False
    allowed = SLOWDOWN * seconds(("-O0",)) + MARGIN_SECONDS
    return optimized > allowed and seconds(as_executable(engine)) > allowed


def compare(compiler: Compiler, engine: Engine, program: Program, expected: Run,
            has_budget: bool) -> Outcome:
    is_jit = engine[0] == "--run"
    done = compiler.run((*engine, "--remarks") if is_jit else engine, program)
    passes = frozenset(name.decode() for name in REMARK.findall(done.output) if name)
    may_be_slow = (done.seconds > SUSPICIOUS_SECONDS if is_jit
                   else builds_executable(engine) and done.seconds > MARGIN_SECONDS)
    symptom = None
    if may_be_slow and "-O0" not in engine and is_slow(compiler, engine, program):
        symptom = SLOW
    elif done.timed_out:
        symptom = ENDLESS
    elif done.status != expected.status:
        symptom = f"ends with status {done.status}"
    elif REMARK.sub(b"", done.output) != expected.output:
        symptom = WRONG_OUTPUT
    elif has_budget and "budget" in passes:
        symptom = OVER_BUDGET
    return Outcome(symptom, passes)
