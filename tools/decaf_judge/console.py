"""What the user sees: messages, a line of progress on a terminal, and the exit status."""

import shutil
import sys
import textwrap
from enum import IntEnum

from .faults import excerpt


class ExitStatus(IntEnum):
    SUCCESS = 0
    FINDING = 1
    USAGE_ERROR = 2
    # A shell gives this for a command that Ctrl-C ends.
    INTERRUPTED = 130


def progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\x1b[K{text[:shutil.get_terminal_size().columns - 1]}", end="", file=sys.stderr,
              flush=True)


def say(text: str) -> None:
    progress("")
    print(text, flush=True)


def note(text: str) -> None:
    progress("")
    print(f"decaf-judge: note: {text}", file=sys.stderr, flush=True)


def error(text: str) -> None:
    progress("")
    print(f"decaf-judge: error: {text}", file=sys.stderr, flush=True)


def indented(text: str, count: int = 40) -> str:
    return textwrap.indent(excerpt(text, count), "    ").rstrip("\n")


def counted(count: int, thing: str) -> str:
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"
