"""engines.py [--stressed] PROGRAM [ARGUMENTS]: runs a program on every engine that it has.

Standard input is NAME.in if that exists, and else our own. If all engines agree,
prints the output, then any run-time error, then 'exit N' unless N is 0.
With --stressed, it also runs in stress mode with its accesses checked.
"""

import subprocess
import sys
import tempfile
from pathlib import Path


def engines(source, arguments, stressed):
    """Each engine as the commands to run in turn."""
    compiler = ["decaf-llvm", "-w", source, *arguments]
    yield [[*compiler, "--interpret"]]
    yield [[*compiler, "-O0", "-o", "program"], ["./program"]]
    yield [[*compiler, "-O3", "-march=native", "-o", "program"], ["./program"]]
    yield [[*compiler, "--run"]]
    for seed, cpu in enumerate(["x86-64", "native"] * 2 if stressed else []):
        yield [[*compiler, "--run", f"-march={cpu}", "-mllvm", f"-decaf-stress={seed}",
                "-mllvm", "-decaf-check-accesses"]]
    if source.suffix in (".L", ".spl"):
        yield [[*compiler, "--vm", "-O0"]]
        yield [[*compiler, "--vm", "-O2"]]


def run(commands, stdin):
    with tempfile.TemporaryDirectory() as folder:
        for command in commands[:-1]:
            subprocess.run(command, cwd=folder, check=True)
        # One stream, since the Sharif machine has no other for its errors.
        done = subprocess.run(commands[-1], cwd=folder, input=stdin, timeout=300,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.stdout + (f"exit {done.returncode}\n".encode() if done.returncode else b"")


def main():
    stressed = sys.argv[1] == "--stressed"
    program, *arguments = sys.argv[2:] if stressed else sys.argv[1:]
    source = Path(program).resolve()
    given = source.with_suffix(".in")
    stdin = given.read_bytes() if given.exists() else sys.stdin.buffer.read()
    reference, *others = engines(source, arguments, stressed)
    expected = run(reference, stdin)
    for commands in others:
        if (found := run(commands, stdin)) != expected:
            sys.exit(f"{commands[0]} gave\n{found!r}\nbut the interpreter gave\n{expected!r}")
    sys.stdout.buffer.write(expected.replace(bytes(source.parent) + b"/", b""))


main()
