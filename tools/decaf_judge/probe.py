"""Learns from the smallest programs whether a command is a compiler, and what stages it has."""

import re
import shlex
import time
from pathlib import Path

from . import faults
from .faults import Fault, Kind
from .generator.dialects import MINIC, SPL
from .generator.portable.illegal import illegal_program
from .generator.portable.program import smallest_programs
from .generator.portable.rules import violations
from .oracle import Case, Source
from .process import UsageError
from .stages import FRONT_END, Stage, listed
from .subject import Subject

NOT_IMPLEMENTED = re.compile(r"(?i)not (yet )?(implemented|supported)|un(implemented|supported)"
                             r"|NotImplemented|\btodo\b")


def is_missing(fault: Fault | None) -> bool:
    """Whether the stage is not there, rather than wrong."""
    return fault is not None and (fault.kind is Kind.VERDICT or (
        fault.kind is Kind.CRASH and bool(NOT_IMPLEMENTED.search(fault.seen))))


def accepts_illegal_input(subject: Subject, stage: Stage) -> bool:
    """Whether the stage accepts all of a few programs that any such stage must refuse."""
    wanted = stage if stage in FRONT_END else Stage.PARSE
    for violation in [v for v in violations(subject.dialect) if v.stage is wanted][:3]:
        text = illegal_program(subject.dialect, violation, 0, is_plain=True, avoided=frozenset())
        fault = subject.examine(subject.oracle.ask(Source(text)), [stage])
        if not fault or fault.kind is not Kind.VERDICT:
            return False
    return True


def try_stages(subject: Subject, wanted: list[Stage], probes: list[Case]) -> Fault | None:
    """Fills in the subject's stages. Returns a fault if nothing shows it to be a compiler."""
    subject.stages, subject.accepts_illegal_input = [], set()
    printing_program, least_program = probes
    times: list[float] = []
    first_fault: Fault | None = None
    is_compiler = False
    for stage in wanted:
        start = time.monotonic()
        fault = subject.examine(printing_program, [stage])
        if fault and fault.kind is Kind.HANG and not fault.signature and not times:
            raise UsageError(f"{fault.summary}, on the smallest program; --timeout gives it longer")
        if not fault or fault.kind is not Kind.HANG:
            times.append(min(time.monotonic() - start, 30))
            subject.seconds = max(times)
        # A stage that fails only at printing is there, and has a bug for the hunt to find.
        if fault and fault.kind is not Kind.HANG and not subject.examine(least_program, [stage]):
            fault = None
        first_fault = first_fault or fault
        if is_missing(fault):
            continue
        subject.stages.append(stage)
        if fault and fault.kind in (Kind.CRASH, Kind.HANG):
            continue
        # It is a compiler if it writes working code, or tells illegal programs from legal ones.
        if stage not in FRONT_END and not fault:
            is_compiler = True
        if stage is not Stage.OPTIMIZED:
            if accepts_illegal_input(subject, stage):
                subject.accepts_illegal_input.add(stage)
            elif not subject.runs_programs:
                is_compiler = True
    if is_compiler:
        return None
    return first_fault or Fault(Kind.VERDICT, wanted[0], "it accepts anything", "",
                                steps=(shlex.join(subject.template),))


def probe(subject: Subject, chosen: list[str] | None) -> list[str]:
    """Settles how to call the subject, at the stages of these names or else at all. Returns
    notes for the user."""
    possible = subject.possible_stages()
    if absent := [name for name in chosen or [] if name not in map(str, possible)]:
        raise UsageError(f"there is no stage '{absent[0]}'; this command has {listed(possible)}")
    wanted = [stage for stage in possible if not chosen or str(stage) in chosen]
    probes = [subject.oracle.ask(Source(text)) for text in smallest_programs(subject.dialect)]
    if probes[0].run.status:
        raise UsageError(f"{subject.oracle.path} does not work: {probes[0].run.err.strip()}")

    # A course's run.sh often finds its files by way of the current folder.
    problems = []
    for folder in dict.fromkeys((None, Path.cwd(), Path(subject.template[0]).parent)):
        subject.working_folder = folder
        if not (problem := try_stages(subject, wanted, probes)):
            break
        problems.append(problem)
    else:
        raise UsageError(not_a_compiler(subject, problems[0]))

    notes = []
    if subject.working_folder:
        notes.append(f"the compiler works only when started in {subject.working_folder}")
    if missing := [stage for stage in wanted if stage not in subject.stages]:
        hint = "; is --lang right?" if Stage.PARSE in missing else ""
        notes.append(f"left out, as it fails on the smallest programs: {listed(missing)}{hint}")
    if Stage.SCAN in subject.stages and subject.dialect.is_mit:
        subject.prints_tokens = True
        if subject.examine(probes[0], [Stage.SCAN]):
            subject.prints_tokens = False
            notes.append("the scanner does not print the course's list of tokens, "
                         "so only its verdict counts")
    return notes


def not_a_compiler(subject: Subject, fault: Fault) -> str:
    advice = ("--runs is for an interpreter, and a template such as './mine {input} -o {output}' "
              "for other flags" if subject.dialect in (MINIC, SPL) else
              "check --lang; a template such as './mine {input} -o {output}' gives other flags")
    seen = "".join(f"  {line}\n" for line in faults.excerpt(fault.seen, 8).splitlines())
    return (f"--compiler does not work as a compiler for {subject.dialect.name}, even on the "
            f"smallest program: {fault.summary.splitlines()[0]}\n  $ {fault.steps[0]}\n{seen}"
            f"help: {advice}")
