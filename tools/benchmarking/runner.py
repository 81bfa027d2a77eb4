"""Measures decaf-llvm, and prints the tables of docs/performance.md."""

import argparse
import sys
import tempfile
from pathlib import Path

from .suites import SUITES
from .timing import ROOT, BenchmarkError, Setup


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", nargs="?", default="code", choices=SUITES)
    parser.add_argument("--compiler", type=Path, default=ROOT / "build/bin/decaf-llvm")
    parser.add_argument("--rounds", type=int, default=7, help="how often to time each program")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME", help="these programs")
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")

    with tempfile.TemporaryDirectory() as work:
        try:
            SUITES[arguments.suite](Setup(arguments.compiler.resolve(), arguments.rounds,
                                          arguments.only, Path(work)))
        except BenchmarkError as error:
            print(f"benchmark: error: {error}", file=sys.stderr)
            return 1
    return 0
