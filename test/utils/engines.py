"""engines.py PROGRAM [ARGUMENTS]: runs a program on every engine that it has.

Standard input is NAME.in if that exists, and else our own. If all engines agree,
prints the output, then any run-time error, then 'exit N' unless N is 0.
"""

import subprocess
import sys
import tempfile
from pathlib import Path


def engines(source):
    """Each engine as the commands to run in turn."""
    compiler = ["decaf-llvm", "-w", source, *sys.argv[2:]]
    yield [[*compiler, "--interpret"]]
    yield [[*compiler, "-O0", "-o", "program"], ["./program"]]
    yield [[*compiler, "-O3", "-march=native", "-o", "program"], ["./program"]]
    yield [[*compiler, "--run"]]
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
    source = Path(sys.argv[1]).resolve()
    given = source.with_suffix(".in")
    stdin = given.read_bytes() if given.exists() else sys.stdin.buffer.read()
    reference, *others = engines(source)
    expected = run(reference, stdin)
    for commands in others:
        if (found := run(commands, stdin)) != expected:
            sys.exit(f"{commands[0]} gave\n{found!r}\nbut the interpreter gave\n{expected!r}")
    sys.stdout.buffer.write(expected.replace(bytes(source.parent) + b"/", b""))


main()
