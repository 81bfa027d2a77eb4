"""Interprets a mutant with code that counts each loop's iterations and each function's calls.
A limit on counts, unlike one on time, discards the same mutants on every machine."""

import re
from dataclasses import dataclass, replace

from decaf_judge.generator.dialects import Dialect
from decaf_judge.generator.printer import printer_for
from decaf_judge.generator.program import Program

from ..engines import Compiler
from ..process import Run
from .harness import Subject, with_harness
from .site import CHECKSUM
from .tree import Block, Statement, first_executable, render, walk

# The most iterations of any one loop, and the most calls of any one function.
MAX_COUNT = 20000
# A count at its limit divides by zero, which is how every dialect can stop.
STOP = f"0 / ({MAX_COUNT} - "
DIVISION = re.compile(rb":(\d+):(\d+): runtime error: .*by zero")
# Printed before the counts, which end the output.
MARK = 1928374650


@dataclass(frozen=True)
class Profile:
    # Without the code that counts.
    program: Program
    expected: Run
    # For each loop and function, or none if the program did not reach its end.
    counts: list[int]


def counting_code(program: Block, harness: Block, dialect: Dialect) -> dict[Statement, str]:
    """The text to add to each statement. It goes at the ends of lines, so that run-time errors
    keep their lines and columns."""
    p = printer_for(dialect)
    counted = [s for s in walk(program)
               if (s.is_loop and s not in harness) or s.function_name not in (None, "main")]
    names = [f"count{at}_" for at in range(len(counted))]
    notes = {[s, *s.blocks[0]][first_executable(s.blocks[0])]:
             " " + p.assign(name, f"{name} + 1 + {STOP}{name})")
             for s, name in zip(counted, names)}
    checksum = next(s for s in walk(program) if s.head == f"int {CHECKSUM};")
    notes[checksum] = "".join(f" int {name};" for name in names)
    notes[harness[-1]] = "".join(f" {line}" for value in (str(MARK), *names)
                                 for line in p.print("int", value))
    return notes


def profile(compiler: Compiler, subject: Subject) -> Profile | None:
    """Returns None if a count reaches its limit."""
    whole, harness = with_harness(subject)
    program = Program(subject.dialect, render(whole), "0\n" + subject.input)
    counting = render(whole, counting_code(whole, harness, subject.dialect))
    done = compiler.interpret(replace(program, text=counting))
    if place := DIVISION.search(done.output[-300:]):
        line, operator = counting.split("\n")[int(place[1]) - 1], int(place[2]) - 1
        if line.startswith(STOP, operator - STOP.index("/")):
            return None
    output, *counts = re.split(rb"%d ?\n" % MARK, done.output)
    # More than one report means that 'main' calls itself.
    if len(counts) > 1:
        return None
    return Profile(program, replace(done, output=output), list(map(int, b"".join(counts).split())))
