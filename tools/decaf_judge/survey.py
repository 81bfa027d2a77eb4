"""Learns from the smallest programs whether a command is a compiler, and what stages it has."""

import re
import shlex
import time
from pathlib import Path

from . import faults
from .faults import Fault
from .generator.dialects import MINIC, SPL
from .generator.portable.illegal import breaches, illegal_program
from .generator.portable.program import smallest_programs
from .oracle import Case, Source
from .process import WrongCall
from .subject import FRONT, Subject

UNWRITTEN = re.compile(r"(?i)not (yet )?(implemented|supported)|un(implemented|supported)"
                       r"|NotImplemented|\btodo\b")


def is_missing(fault: Fault | None) -> bool:
    """Whether the stage is not there, rather than wrong."""
    return fault is not None and (fault.kind == faults.VERDICT or (
        fault.kind == faults.CRASH and bool(UNWRITTEN.search(fault.seen))))


def plain_errors(subject: Subject, stage: str) -> list[Case]:
    """A few programs that any such stage refuses."""
    wanted = stage if stage in FRONT else "parse"
    found = [breach for breach in breaches(subject.dialect) if breach.stage == wanted][:3]
    return [subject.oracle.ask(Source(illegal_program(subject.dialect, b, 0, True, frozenset())))
            for b in found]


def try_stages(subject: Subject, wanted: list[str], probes: list[Case]) -> Fault | None:
    """Fills in the subject's stages. Returns a fault if nothing shows it to be a compiler."""
    subject.stages, subject.credulous = [], set()
    times: list[float] = []
    worst: Fault | None = None
    is_compiler = False
    for stage in wanted:
        start = time.monotonic()
        fault = subject.examine(probes[0], [stage])
        if fault and fault.kind == faults.HANG and not fault.signature and not times:
            raise WrongCall(f"{fault.summary}, on the smallest program; --timeout gives it longer")
        if not fault or fault.kind != faults.HANG:
            times.append(min(time.monotonic() - start, 30))
            subject.seconds = max(times)
        if fault and fault.kind != faults.HANG and not subject.examine(probes[1], [stage]):
            fault = None
        worst = worst or fault
        if is_missing(fault):
            continue
        subject.stages.append(stage)
        if fault and fault.kind in (faults.CRASH, faults.HANG):
            continue
        if stage != "optimized" and all(
                (f := subject.examine(case, [stage])) and f.kind == faults.VERDICT
                for case in plain_errors(subject, stage)):
            subject.credulous.add(stage)
        is_compiler |= (stage not in FRONT and not fault) or (
            stage not in subject.credulous and stage != "optimized" and not subject.runs_programs)
    return None if is_compiler else worst or Fault(
        faults.VERDICT, wanted[0], "it accepts anything", "", steps=(shlex.join(subject.template),))


def survey(subject: Subject, chosen: list[str] | None) -> list[str]:
    """Settles how to call the subject. Returns notes for the user."""
    possible = subject.possible_stages()
    if absent := [stage for stage in chosen or [] if stage not in possible]:
        raise WrongCall(f"there is no stage '{absent[0]}'; this command has {', '.join(possible)}")
    wanted = [stage for stage in possible if not chosen or stage in chosen]
    probes = [subject.oracle.ask(Source(text)) for text in smallest_programs(subject.dialect)]
    if probes[0].run.status:
        raise WrongCall(f"{subject.oracle.path} does not work: {probes[0].run.err.strip()}")

    # A course's run.sh often finds its files by way of the current folder.
    problems = []
    for subject.home in dict.fromkeys((None, Path.cwd(), Path(subject.template[0]).parent)):
        if not (problem := try_stages(subject, wanted, probes)):
            break
        problems.append(problem)
    else:
        raise WrongCall(not_a_compiler(subject, problems[0]))

    notes = [f"the compiler works only when started in {subject.home}"] * bool(subject.home)
    if missing := [stage for stage in wanted if stage not in subject.stages]:
        notes.append(f"left out, as it fails on the smallest programs: {', '.join(missing)}"
                     + "; is --lang right?" * ("parse" in missing))
    if "scan" in subject.stages and subject.dialect.is_mit:
        subject.prints_tokens = True
        if subject.examine(probes[0], ["scan"]):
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
