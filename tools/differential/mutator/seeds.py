"""Finds the real programs that are worth mutating, and prepares each."""

import re
from functools import cache
from pathlib import Path

from decaf_judge.generator.dialects import MINIC, MIT, MIT2019, MIT2024, MIT2025, SHARIF, SPL
from decaf_judge.generator.program import Program

from ..engines import Compiler
from .harness import Subject, declare_globals
from .profile import profile
from .scaling import scaled
from .tree import parse, top_level, walk

DIALECTS = {".dcf": (MIT, MIT2025, MIT2024, MIT2019), ".l": (SHARIF,), ".mc": (MINIC,),
            ".spl": (SPL,)}
DIALECTS |= {".decaf": DIALECTS[".dcf"], ".sc": DIALECTS[".mc"]}
# The C functions that are deterministic, and defined for any integers that a mutant gives them.
SAFE_CALLOUTS = frozenset(
    "printf putchar getchar abs random srandom rand srand get_int_035".split())
CALLOUT = re.compile(r'\bcallout\s*\(\s*"(\w+)"|^\s*import\s+(\w+)', re.MULTILINE)
TIMER = re.compile(r'(import |callout\s*\(\s*")?(start|end)_caliper\b[^;\n]*;')
FILES = re.compile(r"#include|\b[io]fstream\b")
MAX_BYTES = 12000
# For a program that has no file of input.
DEFAULT_INPUT = "20 17 19 5 3 8 1 13 2 7\n" * 8
EXPONENTS = (1, 0.75, 0.62, 0.52, 0.44, 0.36, 0.28)


def read(path: Path) -> str:
    return TIMER.sub("", re.sub(r"(?m)^\s*//.*", "", path.read_text("latin-1")))


def weight(text: str) -> float:
    """How likely a program is to be chosen: more for loops over arrays, and less for length, which
    costs compile time. It is zero for one that cannot be used."""
    callouts = {old or new for old, new in CALLOUT.findall(text)}
    if len(text) > MAX_BYTES or FILES.search(text) or not callouts <= SAFE_CALLOUTS:
        return 0
    loops = len(re.findall(r"\b(?:for|while)\b", text))
    return min(loops, 5) ** 2 * (1 if "[" in text else 0.5) / max(1000, len(text))


def find(folders: list[Path], excluded: list[Path]) -> dict[Path, float]:
    """The candidates and their weights, in an order that does not depend on the file system."""
    paths = [path for folder in folders for path in sorted(folder.rglob("*"))
             if path.suffix.lower() in DIALECTS and path.is_file()
             and not any(path.is_relative_to(other) for other in excluded)]
    distinct = {read(path): path for path in paths}
    return {path: weight(text) for text, path in distinct.items() if weight(text)}


@cache
def prepare(compiler: Compiler, path: Path) -> Subject | None:
    """The largest version of the program that ends normally and soon, if there is one."""
    text = read(path)
    dialect = next((d for d in DIALECTS[path.suffix.lower()]
                    if (d is MIT) == bool(re.search(r"\bclass\s+Program\b", text))
                    and compiler.is_well_defined(Program(d, text, ""))), None)
    if not dialect:
        return None
    tree = parse(text)
    if not any(s.function_name == "main" for s in top_level(tree)) or not any(
            s.is_loop for s in walk(tree)):
        return None
    declare_globals(tree, dialect)
    input_file = path.with_suffix(".in")
    stdin = input_file.read_text("latin-1") if input_file.is_file() else DEFAULT_INPUT
    for keeps_arrays in (False, True):
        for exponent in EXPONENTS:
            subject = Subject(dialect, *scaled(tree, stdin, exponent, keeps_arrays))
            if (found := profile(compiler, subject)) and found.counts:
                return subject
    return None
