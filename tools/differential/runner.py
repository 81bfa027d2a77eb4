"""Runs random programs on every engine and compares them with the interpreter."""

import argparse
import os
import re
import shlex
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from decaf_judge.generator.program import Program, generate

ROOT = Path(__file__).resolve().parents[2]
REMARK = re.compile(rb"^[^\n]*: remark: [^\n]*?(?: \[([a-z-]+)\])?\n", re.MULTILINE)
TIMED_OUT = -1000


@dataclass
class Verdict:
    seed: int
    # The interpreter's exit status.
    status: int
    passes: set[str] = field(default_factory=set)
    # A command that shows a mismatch.
    failure: str | None = None


def engines(seed: int, program: Program) -> list[list[str]]:
    """The flags of each engine. Without --run or --vm, it builds an executable."""
    flags = [["--run", "-O0"], ["--run", "-O2", "-march=x86-64", "--remarks"],
             ["--run", "-O3", "-march=native", "--remarks"]]
    if program.dialect.has_machine:
        flags += [["--vm", "-O0"], ["--vm", "-O1"]]
    # The JIT shares all but the link with executables, and is much quicker.
    if seed % 9 == 0:
        flags.append([f"-O{seed // 9 % 4}"])
    return flags


def commands(compiler: Path, flags: list[str], source: Path, program: Program) -> list[list[str]]:
    command = [str(compiler), "-w", f"--lang={program.dialect.name}", *flags, str(source)]
    if flags[0].startswith("--"):
        return [command]
    executable = str(source.with_suffix(".exe"))
    return [[*command, "-o", executable], [executable]]


def run(steps: list[list[str]], stdin: str) -> tuple[int, bytes]:
    """The exit status, and both streams as one, where the failing place shows."""
    for step in steps:
        try:
            done = subprocess.run(step, input=stdin.encode(), stdout=subprocess.PIPE,
                                  stderr=subprocess.STDOUT, timeout=120)
        except subprocess.TimeoutExpired:
            return TIMED_OUT, b""
        if done.returncode != 0:
            break
    return done.returncode, done.stdout


def keep(compiler: Path, flags: list[str], seed: int, program: Program, folder: Path) -> str:
    """Saves a program that shows a mismatch, and returns how to see it."""
    folder.mkdir(parents=True, exist_ok=True)
    source = folder.resolve() / f"seed{seed}{program.dialect.extension}"
    source.write_text(program.text)
    source.with_suffix(".in").write_text(program.input)

    def shell(flags: list[str]) -> str:
        steps = commands(compiler, [f for f in flags if f != "--remarks"], source, program)
        stdin = shlex.quote(str(source.with_suffix(".in")))
        return f"<({' && '.join(map(shlex.join, steps))} <{stdin} 2>&1; echo $?)"

    command = f"diff -a {shell(['--interpret'])} {shell(flags)}"
    source.with_suffix(".sh").write_text(f"#!/usr/bin/env bash\n{command}\n")
    return f"bash {shlex.quote(str(source.with_suffix('.sh')))}  # {' '.join(flags)}"


def examine(compiler: Path, seed: int, failures: Path, extra: list[str]) -> Verdict:
    program = generate(seed)
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "p" + program.dialect.extension)
        source.write_text(program.text)
        expected = run(commands(compiler, ["--interpret"], source, program), program.input)
        verdict = Verdict(seed, expected[0])
        if verdict.status not in (0, 253, 254, 255):
            verdict.failure = (keep(compiler, ["--interpret"], seed, program, failures)
                               + f" gave status {verdict.status}")
            return verdict
        for flags in engines(seed, program):
            flags += extra
            status, output = run(commands(compiler, flags, source, program), program.input)
            verdict.passes |= {name.decode() for name in REMARK.findall(output) if name}
            if (status, REMARK.sub(b"", output)) != expected or "budget" in verdict.passes:
                verdict.failure = (keep(compiler, flags, seed, program, failures)
                                   + " is over its budget" * ("budget" in verdict.passes))
                break
    return verdict


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", type=Path, default=ROOT / "build/bin/decaf-llvm")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=100, help="how many seeds")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--failures", type=Path, default=ROOT / "build/mismatches",
                        help="where to keep the programs that show a mismatch")
    parser.add_argument("--flags", type=shlex.split, default=[],
                        help="more options for each engine but the interpreter")
    parser.add_argument("--print", type=int, metavar="SEED", help="only print this program")
    arguments = parser.parse_args()
    if arguments.print is None and not os.access(arguments.compiler, os.X_OK):
        parser.error(f"no compiler at {arguments.compiler}; build it or give --compiler")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    if arguments.print is not None:
        print(generate(arguments.print).text, end="")
        return 0

    compiler = arguments.compiler.resolve()
    statuses: Counter[int] = Counter()
    passes: Counter[str] = Counter()
    failed = 0
    with ThreadPoolExecutor(arguments.jobs) as pool:
        for verdict in pool.map(
                lambda seed: examine(compiler, seed, arguments.failures, arguments.flags),
                range(arguments.first, arguments.first + arguments.count)):
            statuses[verdict.status] += 1
            passes.update(verdict.passes)
            if verdict.failure:
                failed += 1
                print(f"MISMATCH seed {verdict.seed}: {verdict.failure}", flush=True)
    print("exit statuses:", ", ".join(f"{s}: {n}" for s, n in sorted(statuses.items())))
    print("programs that each pass changed:",
          ", ".join(f"{name}: {n}" for name, n in sorted(passes.items())))
    print(f"{arguments.count - failed} passed, {failed} failed")
    return int(failed > 0)
