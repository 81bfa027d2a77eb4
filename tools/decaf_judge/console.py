"""What the user sees: lines that stay, and on a terminal one line of progress."""

import shutil
import sys
import textwrap

from .faults import excerpt


def progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text[:shutil.get_terminal_size().columns - 1]}", end="", file=sys.stderr,
              flush=True)


def say(text: str) -> None:
    progress("")
    print(text, flush=True)


def note(text: str, kind: str = "note") -> None:
    progress("")
    print(f"decaf-judge: {kind}: {text}", file=sys.stderr, flush=True)


def indented(text: str, count: int = 40) -> str:
    return textwrap.indent(excerpt(text, count), "    ").rstrip("\n")


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"
