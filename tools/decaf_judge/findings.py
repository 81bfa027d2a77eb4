"""Keeps each finding in a folder of its own."""

import os
import re
import shlex
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from .console import indented, say
from .faults import printable
from .generator.dialects import Dialect
from .generator.portable.program import INPUT
from .oracle import Case
from .process import UsageError
from .reducer import Finding


def expectation(case: Case) -> str:
    if case.errors:
        return f"[the program is refused]\n{printable(case.run.err)}"
    ending = (f"a run-time error: {case.failure.split('runtime error: ')[-1]}" if case.failure
              else f"status {case.run.status}")
    output = printable(case.run.out)
    if output and not output.endswith("\n"):
        output += "\n"
    return f"{output}[the program ends with {ending}]\n"


@dataclass(frozen=True)
class Archive:
    folder: Path
    dialect: Dialect
    # The call of 'decaf-judge test' that judges a file as this run does.
    test_command: list[str]

    def check(self) -> None:
        """Reports a folder that cannot be written at the start, so that no finding is lost."""
        top = next(p for p in (self.folder, *self.folder.absolute().parents) if os.path.lexists(p))
        if not top.is_dir() or not os.access(top, os.W_OK | os.X_OK):
            raise UsageError(f"cannot keep findings in '{self.folder}': "
                             f"'{top}' is not a folder that can be written")

    def new_folder(self, title: str) -> Path:
        """It takes the first free number, so that no earlier finding is overwritten."""
        self.folder.mkdir(parents=True, exist_ok=True)
        taken = {path.name.split("-")[0] for path in self.folder.iterdir()}
        number = next(text for n in count(1) if (text := f"{n:02}") not in taken)
        folder = self.folder / f"{number}-{title.replace(' ', '-')}"
        folder.mkdir()
        return folder

    def keep(self, finding: Finding, original: Case, remark: str) -> None:
        fault, source = finding.fault, finding.case.source
        folder = self.new_folder(fault.title)
        if source.input == INPUT and not re.search(r"\b(read[icf]|cin\b)", source.text):
            source = replace(source, input="")
        program = source.write(folder, self.dialect)
        show = folder / "show.sh"
        heading = f"{fault.title}, at the stage '{fault.stage}' ({remark})\n{fault.summary}"
        steps = "".join(f"    {step}\n" for step in fault.steps)
        if not source.input:
            steps = steps.replace(" < program.in", "")
        files = {"expected.txt": expectation(finding.case), "seen.txt": fault.seen,
                 "finding.txt": f"{heading}\n\nThe steps, in this folder:\n{steps}\n"
                                f"To see whether it is still there:\n    sh {show.name}\n",
                 show.name: f'#!/bin/sh\nprogram=$(realpath "$(dirname "$0")/{program.name}")\n'
                            f"cd {shlex.quote(os.getcwd())} &&\n"
                            f'  exec {shlex.join(self.test_command)} "$program"\n'}
        for name, text in files.items():
            (folder / name).write_text(text, "utf-8", "surrogateescape")
        (folder / "unreduced.txt").write_bytes(original.source.text.encode("latin-1"))
        show.chmod(0o755)
        first, *rest = heading.split("\n")
        say("\n".join([f"{program}: {first}", indented(source.text),
                       *(f"  {line}" for line in rest), ""]))
