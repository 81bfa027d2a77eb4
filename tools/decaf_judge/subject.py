"""The subject, that is the compiler under test, called as its course's grader calls it."""

import os
import re
import shlex
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from . import faults
from .faults import Fault, Kind, both_streams, trace_in
from .generator.dialects import MINIC, MIT, SHARIF, SPL, Dialect
from .oracle import Case, Oracle
from .process import KEPT, MIB, Limits, Resource, Run, UsageError, run
from .stages import FRONT_END, Stage, first_stage_from

SUFFIXES = {SHARIF: ".Lm", SPL: ".tpl", MINIC: ".out"}
FIELD = re.compile(r"(?<!\$)\{(\w+)\}")
ASSEMBLY = re.compile(r"^\s*\.globa?l\s+main\b", re.MULTILINE)
LLVM_IR = re.compile(r"^define .*@main\(", re.MULTILINE)


def grader_words(dialect: Dialect) -> list[str]:
    if dialect is MIT:
        return ["{opt}", "-target", "{stage}", "{input}", "-o", "{output}"]
    if dialect.is_mit:
        return ["-t", "{stage}", "{opt}", "{input}", "-o", "{output}"]
    if dialect is SHARIF:
        return ["{opt}", "{input}", "{output}"]
    return ["{opt}", "{input}", "-o", "{output}"]


def grader_optimize_flags(dialect: Dialect) -> list[str]:
    """What {opt} stands for. Only MIT's course asks for an optimizer."""
    if dialect is MIT:
        return ["-opt", "all"]
    return ["-O", "all"] if dialect.is_mit else []


def split(option: str, text: str) -> list[str]:
    try:
        return shlex.split(text)
    except ValueError as error:
        raise UsageError(f"cannot split {option} into words: {str(error).lower()}") from None


def command_words(command: str, oracle: Oracle, runs_programs: bool) -> list[str]:
    """The template, with the user's files named so that they are found from any folder."""
    words = [command] if os.path.isfile(command) else split("--compiler", command)
    if not words:
        raise UsageError("--compiler is empty")
    if not (found := shutil.which(words[0])):
        advice = ("it is not an executable file" if "/" in words[0] and os.path.exists(words[0])
                  else f"write ./{words[0]}" if os.path.exists(words[0]) else "there is none")
        raise UsageError(f"cannot run the compiler '{words[0]}': {advice}")
    words = [os.path.abspath(found), *(os.path.abspath(w) if os.path.exists(w) and (
        "/" in w or "." in w or os.path.isfile(w)) else w for w in words[1:])]
    if os.path.samefile(found, oracle.path):
        words.insert(1, f"--lang={oracle.dialect.name}")
    names = set(FIELD.findall(" ".join(words)))
    if unknown := sorted(names - {"input", "output", "stage", "opt"}):
        raise UsageError(f"--compiler has {{{unknown[0]}}}; the fields are "
                         "{input}, {output}, {stage} and {opt}")
    if names and "input" not in names:
        raise UsageError("a template for --compiler needs {input}")
    if names:
        return words
    return words + (["{opt}", "{input}"] if runs_programs else grader_words(oracle.dialect))


@dataclass
class Subject:
    oracle: Oracle
    template: list[str]
    optimize: list[str]
    # Whether the command is an interpreter, which prints what the program does.
    runs_programs: bool
    memory: int
    # The user's limit on each call.
    timeout: float | None
    # probe() fills in the rest.
    stages: list[Stage] = field(default_factory=list)
    # The stages that accept even the plainest illegal programs.
    accepts_illegal_input: set[Stage] = field(default_factory=set)
    prints_tokens: bool = False
    # Where it must be started, if not in the scratch folder.
    working_folder: Path | None = None
    # How long it takes over a tiny program.
    seconds: float = 3

    @property
    def dialect(self) -> Dialect:
        return self.oracle.dialect

    def possible_stages(self) -> list[Stage]:
        """The stages that the template can ask for."""
        text = " ".join(self.template)
        stages = [*FRONT_END, Stage.ASSEMBLY] if "{stage}" in text else [Stage.ASSEMBLY]
        if "{opt}" in text and self.optimize:
            stages.append(Stage.OPTIMIZED)
        return stages

    def stages_for(self, case: Case, available: Iterable[Stage] | None = None) -> list[Stage]:
        """An illegal program goes to the first stage that must refuse it. One whose output is
        unspecified goes only to the front end."""
        stages = list(self.stages if available is None else available)
        if case.errors:
            first = first_stage_from(case.refusing_stage, stages)
            return [first] if first else []
        return [stage for stage in stages if stage in FRONT_END or not case.unspecified]

    def examine(self, case: Case, stages: Iterable[Stage] | None = None, time_factor: float = 1
                ) -> Fault | None:
        """Tries the program at each stage, and returns the first fault. The factor scales the
        limits on time."""
        for stage in self.stages_for(case, stages):
            with case.source.in_scratch(self.dialect) as path:
                trial = Trial(self, case, stage, path, time_factor)
                if fault := trial.judge():
                    def local(text: str) -> str:
                        return text.replace(f"{path.parent}/", "./")
                    return replace(fault, steps=tuple(map(local, trial.steps)),
                                   seen=local(fault.seen), summary=local(fault.summary))
        return None


@dataclass
class Trial:
    """One program at one stage, in its scratch folder."""
    subject: Subject
    case: Case
    stage: Stage
    path: Path
    time_factor: float
    steps: list[str] = field(default_factory=list)

    @property
    def output_path(self) -> Path:
        """Where the compiler is asked to write."""
        suffix = ".txt" if self.stage in FRONT_END else SUFFIXES.get(self.subject.dialect, ".s")
        return self.path.with_name("output" + suffix)

    def call(self, command: list[str], limits: Limits, reads: bool = False,
             folder: Path | None = None) -> Run:
        stdin = self.path.with_suffix(".in") if reads and self.case.source.input else None
        self.steps.append(shlex.join(command) + (" < program.in" if stdin else ""))
        return run(command, folder or self.path.parent, limits, stdin)

    def limits(self, usual: float) -> Limits:
        """For a step that a right compiler does in about the usual time."""
        seconds = (self.subject.timeout or max(5, 10 * usual)) * self.time_factor
        return Limits(max(seconds, min(3 * usual, seconds / self.time_factor)), self.subject.memory)

    def compile(self) -> Run:
        s = self.subject
        flags = s.optimize if self.stage is Stage.OPTIMIZED else []
        target = self.stage if self.stage in FRONT_END else Stage.ASSEMBLY
        fields = {"input": str(self.path), "output": str(self.output_path),
                  "opt": shlex.join(flags), "stage": str(target)}
        command = []
        for word in s.template:
            filled = FIELD.sub(lambda match: fields[str(match[1])], word)
            command += flags if word == "{opt}" else [filled]
        # Sharif's compilers run what they write.
        runs = s.runs_programs or s.dialect is SHARIF
        usual = s.seconds * (1 + len(self.case.source.text) / 5000)
        if runs:
            usual += self.case.run.seconds
        return self.call(command, self.limits(usual), runs, s.working_folder)

    def fault(self, kind: Kind, summary: str, done: Run, signature: str = "") -> Fault:
        seen = f"{both_streams(done)}[it {done.ending}]\n"
        return Fault(kind, self.stage, summary, seen, signature)

    def find_output(self, done: Run) -> Path | None:
        """The compiler's output is where we asked for it, beside the input, or on a stream."""
        suffixes = {self.output_path.suffix.lower()}
        if self.stage not in FRONT_END:
            suffixes |= {".s", ".asm", ".ll"}
        for path in (self.output_path, *sorted(self.path.parent.iterdir())):
            if path.suffix.lower() in suffixes and path.is_file() and path.stat().st_size:
                return path
        for text in (done.out, done.err):
            if ASSEMBLY.search(text) or LLVM_IR.search(text):
                self.steps[-1] += f" {'>' if text is done.out else '2>'} {self.output_path.name}"
                self.output_path.write_bytes(text.encode("latin-1"))
                return self.output_path
        return None

    def judge(self) -> Fault | None:
        s, done = self.subject, self.compile()
        is_run = s.runs_programs and self.stage not in FRONT_END
        output = None if is_run else self.find_output(done)
        # A Sharif compiler goes on to run its code, and a failure of that run is not judged.
        if output and s.dialect is SHARIF and not self.case.errors:
            return self.judge_code(output)
        if done.exceeded:
            kind = Kind.CRASH if done.exceeded is Resource.MEMORY else Kind.HANG
            return self.fault(kind, f"the compiler {done.ending}", done)
        trace = trace_in(done) if done.status or not (output or self.stage in FRONT_END) else ""
        # An uncaught exception counts as refusing the program, so it is right for an illegal one.
        if done.signal_name or (trace and not self.case.errors):
            why = f"died of {trace}" if trace else done.ending
            return self.fault(Kind.CRASH, f"the compiler {why}", done, trace)
        if self.case.errors:
            return self.judge_refusal(done, is_run or bool(output))
        if is_run:
            return faults.judge_run(s.dialect, self.case, self.stage, done)
        if done.status:
            return self.fault(Kind.VERDICT, "the compiler refuses a legal program", done)
        if self.stage in FRONT_END:
            return self.judge_tokens(done, output)
        if not output:
            return self.fault(Kind.VERDICT, "the compiler writes no code for a legal program",
                              done)
        return self.judge_code(output)

    def judge_refusal(self, done: Run, has_output: bool) -> Fault | None:
        dialect, words = self.subject.dialect, done.out + done.err
        if has_output and self.stage in FRONT_END and self.output_path.is_file():
            words += self.output_path.read_text("latin-1")
        # Only MIT's grader goes by the status alone, and in 2010 not for the scanner.
        if dialect.is_mit:
            complains = (dialect is MIT and self.stage is Stage.SCAN
                         and re.search(r"(?i)line \d+:\d+|error", words) is not None)
        else:
            complains = re.search("(?i)error", words) is not None
        if done.status or complains or not (has_output or self.stage in FRONT_END):
            return None
        return self.fault(Kind.VERDICT, "the compiler accepts an illegal program, with status 0: "
                          + self.case.errors[0][0], done, "accepts")

    def judge_tokens(self, done: Run, output: Path | None) -> Fault | None:
        if self.stage is not Stage.SCAN or not self.subject.prints_tokens:
            return None
        text = output.read_bytes().decode("latin-1") if output else done.out
        expected = self.subject.oracle.tokens(self.case.source)
        seen = [line.rstrip() for line in text.split("\n") if re.match(r"\d+ \S", line)]
        # Debugging text may lie between the tokens.
        rest = iter(seen)
        if len(text) > KEPT or all(line in rest for line in expected):
            return None
        diff = faults.difference("\n".join(expected), "\n".join(seen)).rstrip()
        return Fault(Kind.TOKENS, self.stage, f"the scanner prints other tokens\n{diff}",
                     faults.excerpt(text))

    def judge_code(self, output: Path) -> Fault | None:
        s, program = self.subject, self.path.with_name("program")
        command = [str(program)]
        if s.dialect.has_machine:
            code = output.replace(output.with_suffix(self.output_path.suffix))
            command = [str(s.oracle.path), "--run", str(code)]
        elif fault := self.link(output, program):
            return fault
        limits = replace(self.limits(0.05 + 2 * self.case.run.seconds),
                         output=MIB + 2 * len(self.case.run.out))
        done = self.call(command, limits, reads=True)
        if s.dialect.has_machine and (errors := re.findall(r"\[E\d{4}\]", done.err)):
            return self.fault(Kind.LOAD, "the machine refuses the code", done, errors[0])
        return faults.judge_run(s.dialect, self.case, self.stage, done)

    def link(self, output: Path, program: Path) -> Fault | None:
        text = output.read_bytes().decode("latin-1")
        if text.startswith(("\x7fELF", "#!")) and os.access(output, os.X_OK):
            shutil.copy(output, program)
            self.steps.append(f"cp {output} {program}")
            return None
        clang = next(filter(shutil.which, (f"clang-{n}" for n in range(22, 14, -1))), "clang")
        tool, language = (clang, "ir") if LLVM_IR.search(text) else ("gcc", "assembler")
        if not shutil.which(tool):
            raise UsageError(f"{tool} is needed to link what the compiler writes")
        # The tool recognizes an object file, and gcc recognizes assembly that is named '.s'.
        is_recognized = text.startswith("\x7fELF") or (tool == "gcc" and output.suffix == ".s")
        named = [] if is_recognized else ["-x", language]
        done = self.call([tool, "-O0", "-no-pie", *named, str(output), "-o", str(program)],
                         Limits(60, self.subject.memory))
        if not done.status:
            return None
        reason = re.search(r"(?:[Ee]rror: |(?=undefined ref|multiple def))([a-z ]*).*", done.err)
        return self.fault(Kind.LINK, f"{tool} refuses the code"
                          + (f": {faults.printable(reason[0][:100])}" if reason else ""), done,
                          reason[1] if reason else "")
