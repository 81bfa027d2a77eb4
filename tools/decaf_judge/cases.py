"""Where programs come from: the generator, by way of the oracle, or the user's files."""

import os
import re
from pathlib import Path

from .generator.dialects import MINIC, SHARIF, Dialect
from .generator.portable.features import features_in
from .generator.portable.illegal import illegal_program
from .generator.portable.program import INPUT, candidates, smallest_programs
from .generator.portable.rules import Violation
from .oracle import Case, Oracle, Source
from .process import MIB, UsageError

MAX_SOURCE = 64 * MIB


def legal_case(oracle: Oracle, seed: int, step: int, avoided: frozenset[str] = frozenset()) -> Case:
    """The generator's first candidate that turns out to be portable (rejection sampling)."""
    stdin = INPUT if oracle.dialect in (SHARIF, MINIC) else ""
    for text in candidates(oracle.dialect, seed, step, avoided):
        case = oracle.ask(Source(text, stdin))
        if case.is_portable and avoided.isdisjoint(features_in(text, case.failure)):
            return case
    return oracle.ask(Source(smallest_programs(oracle.dialect)[0]))


def illegal_case(oracle: Oracle, violation: Violation, seed: int, is_plain: bool,
                 avoided: frozenset[str] = frozenset()) -> Case:
    return oracle.ask(Source(illegal_program(oracle.dialect, violation, seed, is_plain, avoided)))


def read(path: Path) -> str:
    if not path.is_file() or path.stat().st_size > MAX_SOURCE:
        raise UsageError(f"cannot read '{path}': " + (
            "it is no file of at most 64 MiB" if path.exists() else "there is no such file"))
    return path.read_bytes().decode("latin-1")


def load(path: Path) -> Source:
    """With the input in NAME.in, and the files in its folder that it includes."""
    stdin = path.with_suffix(".in")
    source = Source(read(path), read(stdin) if stdin.is_file() else "")
    pending = [("", source.text)]
    while pending:
        folder, text = pending.pop()
        for name in re.findall(r'#include\s*"([^"\0\n]+)"', text):
            name = os.path.normpath(os.path.join(folder, name))
            if (name not in source.includes and not name.startswith(("/", ".."))
                    and os.path.isfile(path.parent / name)):
                source.includes[name] = read(path.parent / name)
                pending.append((os.path.dirname(name), source.includes[name]))
    return source


def programs_in(paths: list[Path], dialect: Dialect) -> list[Path]:
    other = {".dcf": ".decaf", ".mc": ".sc"}.get(dialect.extension, dialect.extension)
    found = []
    for path in paths:
        inside = [path] if not path.is_dir() else sorted(
            p for p in path.rglob("*")
            if p.suffix.lower() in (dialect.extension.lower(), other) and p.is_file())
        if not inside:
            raise UsageError(f"'{path}' holds no {dialect.extension} file")
        if not inside[0].is_file():
            raise UsageError(f"cannot read '{path}': there is no such file")
        found += inside
    return list(dict.fromkeys(found))
