"""The command line."""

import argparse
import math
import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from .generator.dialects import BY_NAME

Number = TypeVar("Number", int, float)
EXAMPLE = """example:
  decaf-judge hunt --lang=mit2025 --compiler ./run.sh

The exit status is 0 if all agree, 1 on a finding, and 2 for a wrong call.
'decaf-judge COMMAND --help' lists a command's options."""


def positive(kind: Callable[[str], Number]) -> Callable[[str], Number]:
    def number(text: str) -> Number:
        if not 0 < (value := kind(text)) < 1e9:
            raise argparse.ArgumentTypeError(f"'{text}' is not between 0 and a billion")
        return value
    return number


def add_compiler_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the compiler under test").add_argument
    add("--compiler", required=True, metavar="COMMAND",
        help="gets the course's flags, unless it is a template with {input}, and perhaps "
             "{output}, {stage} and {opt}")
    add("--optimize", metavar="FLAGS", help="the flags that make it optimize, as --optimize=-O2")
    add("--runs", action="store_true", help="it runs the program itself, as an interpreter does")
    add("--stages", type=lambda text: text.split(","), metavar="LIST",
        help="only these of scan,parse,inter,assembly,optimized")
    add("--timeout", type=positive(float), metavar="SECONDS",
        help="for each child (default: ten times the usual, and at least 5)")
    add("--memory", type=positive(int), default=2048, metavar="MIB",
        help="for each child (default: 2048)")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="decaf-judge", description="Finds the bugs in your compiler for a course language.",
        epilog=EXAMPLE, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        result = commands.add_parser(name, help=text, description=text)
        result.add_argument("--lang", required=True, choices=sorted(BY_NAME), metavar="NAME",
                            help=" ".join(sorted(BY_NAME)))
        return result

    hunt = command("hunt", "try generated programs, and reduce those that go wrong")
    test = command("test", "judge the compiler on your own programs")
    reduce = command("reduce", "shrink a program that the compiler gets wrong")
    generate = command("generate", "print a generated program")

    hunt.add_argument("--seconds", type=positive(float), metavar="N",
                      help="stop after this time (default: 60, unless --count is given)")
    hunt.add_argument("--count", type=positive(int), default=math.inf, metavar="N",
                      help="stop after this many programs")
    hunt.add_argument("--findings", type=positive(int), default=math.inf, metavar="N",
                      help="stop after this many findings")
    test.add_argument("paths", nargs="+", type=Path, metavar="FILE_OR_FOLDER")
    test.add_argument("--junit", type=Path, metavar="FILE", help="write JUnit XML")
    test.add_argument("--gradescope", type=Path, metavar="FILE",
                      help="write Gradescope's results.json")
    reduce.add_argument("path", type=Path, metavar="FILE")
    reduce.add_argument("--seconds", type=positive(float), default=600, metavar="N",
                        help="stop after this time (default: 600)")
    generate.add_argument("--illegal", action="store_true", help="one that breaks one rule")
    for p in (hunt, generate):
        p.add_argument("--seed", type=int, default=0, metavar="N",
                       help="the same seed gives the same programs (default: 0)")
    for p in (hunt, reduce):
        p.add_argument("--out", type=Path, default=Path("findings"), metavar="DIR",
                       help="where to keep findings (default: findings)")
    for p in (hunt, test):
        p.add_argument("-j", "--jobs", type=positive(int), metavar="N",
                       default=min(len(os.sched_getaffinity(0)), 8),
                       help="programs at a time (default: one a processor, up to 8)")
    for p in (test, reduce):
        p.add_argument("--rulings", action="store_true",
                       help="where the handout is silent, hold the compiler to what we do")
    for p in (hunt, test, reduce):
        add_compiler_options(p)
    return parser
