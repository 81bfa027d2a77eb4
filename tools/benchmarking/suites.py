"""Each suite prints one Markdown table."""

from pathlib import Path

from .editor import editor
from .large import cold, joined, scaling
from .timing import (FAST, PROGRAMS, ROOT, Command, Setup, executables, geometric_mean, heading,
                     milliseconds, race, row, run)
from .twin import twin

GROUPS = ("core", "further", "numeric", "ordinary")
SHOWCASES = {
    "checks": "further/mergesort.mc", "version": "core/floyd.dcf",
    "elements": "further/knapsack.dcf", "split": "core/floyd.dcf", "runs": "passes/coins.dcf",
    "nests": "numeric/2mm.L", "divide": "further/convolve.dcf", "lanes": "ordinary/gcd_sum.dcf",
    "selects": "ordinary/quicksort.dcf", "ranges": "ordinary/ntt.mc",
    "globals": "passes/tally.dcf",
    "recursion": "further/recursion.L", "printf": "core/table.dcf",
    "hugepages": "core/sieve.dcf",
}


def twin_of(s: Setup, source: Path) -> Path:
    """The same program in C: NAME.c if there is one, or else what twin.py makes of it."""
    if (path := source.with_suffix(".c")).exists():
        return path
    path = s.work / "twin.c"
    path.write_text(twin(source))
    return path


def against_c(s: Setup, group: str) -> None:
    ratios: list[float] = []
    for source in s.programs(PROGRAMS / group):
        if not ratios:
            heading("program", "ours, ms", f"{s.clang}, ms", "gcc, ms", "ratio")
        in_c = ["-ffp-contract=off", "-w", twin_of(s, source)]
        rivals = executables(s, [[s.compiler, source], [s.clang, *in_c], ["gcc", *in_c]])
        times = race(rivals, s.rounds, s.input_of(source))
        ratios.append(times[0] / min(times[1:]))
        row(source.name, *map(milliseconds, times), f"{ratios[-1]:.2f}")
    if ratios:
        row("**geometric mean**", "", "", "", f"**{geometric_mean(ratios):.2f}**")


def code(s: Setup) -> None:
    """Our time, with checks, divided by that of the program in C under the faster C compiler."""
    for group in GROUPS:
        against_c(s, group)


def editions(s: Setup) -> None:
    """Core programs in today's editions: 2025's over 2010's, and 2019's over C with 'long'."""
    heading("program", "2025, ms", "2010, ms", "ratio", "2019, ms", "C with `long`, ms", "ratio")
    for source in s.programs(PROGRAMS / "editions/2025"):
        wide = PROGRAMS / "editions/2019" / source.name
        builds: list[Command] = [
            [s.compiler, "--lang=mit2025", source], [s.compiler, PROGRAMS / "core" / source.name],
            [s.compiler, "--lang=mit2019", wide],
            [s.clang, wide.with_suffix(".c")], ["gcc", wide.with_suffix(".c")]]
        today, old, ours, *in_c = race(executables(s, builds), s.rounds)
        row(source.stem, *map(milliseconds, (today, old)), f"{today / old:.2f}",
            *map(milliseconds, (ours, min(in_c))), f"{ours / min(in_c):.2f}")


def brittle(s: Setup) -> None:
    """How much the speed of a loop depends on how it is written: each of several equivalent
    programs, divided by the fastest of them."""
    heading("program", "ms", "over its best sibling")
    (stdin := s.work / "size").write_text("700")
    for family in ("power", "product", "floyd", "knapsack"):
        sources = s.programs(PROGRAMS / "brittle" / family)
        rivals = executables(s, [[s.compiler, "-w", source] for source in sources])
        times = race(rivals, s.rounds, stdin, same_output=False)
        for source, time in zip(sources, times):
            row(f"{family}/{source.name}", milliseconds(time), f"{time / min(times):.2f}")


def passes(s: Setup) -> None:
    """Each pass, on a program that shows what it is for."""
    heading("pass", "program", "with, ms", "without, ms", "ratio")
    for name, program in SHOWCASES.items():
        source = PROGRAMS / program
        if not s.wants(source):
            continue
        builds: list[Command] = [[s.compiler, source], [s.compiler, f"--opt=all,-{name}", source]]
        times = race(executables(s, builds), s.rounds, s.input_of(source))
        row(f"`{name}`", source.name, *map(milliseconds, times), f"{times[0] / times[1]:.2f}")


def guard(s: Setup) -> None:
    """What certifying loops for the vectorizer costs, in the programs whose code it changes."""
    heading("program", "guarded, ms", "unguarded, ms", "ratio")
    unchanged = 0
    for group in (*GROUPS, "passes"):
        for source in s.programs(PROGRAMS / group):
            builds: list[Command] = [[s.compiler, "-w", source],
                                     [s.compiler, "-w", "-mllvm", "-decaf-unguarded", source]]
            if len({run([*build, *FAST, "--emit=asm"]).output for build in builds}) == 1:
                unchanged += 1
                continue
            times = race(executables(s, builds), s.rounds, s.input_of(source))
            row(source.name, *map(milliseconds, times), f"{times[0] / times[1]:.2f}")
    row(f"{unchanged} others", "", "", "the same code")


def latency(s: Setup) -> None:
    """How long a small program takes to compile, or to compile and run."""
    source = PROGRAMS / "latency/coursework.dcf"
    twin, out = source.with_suffix(".c"), s.work / "out"
    heading("task", "ours, ms", "C, ms", "ratio")
    # Short runs need more rounds to find their best time.
    for task, (ours, theirs) in {
        "`--run -O0`, over `gcc` and a run": race(
            [[[s.compiler, "--run", "-O0", source]], [["gcc", twin, "-o", out], [out]]],
            5 * s.rounds),
        f"`-O2` build, over `{s.clang} -O2`": race(
            [[[s.compiler, "-O2", source, "-o", out]],
             [[s.clang, "-O2", twin, "-o", out]]], 5 * s.rounds),
    }.items():
        row(task, f"{1000 * ours:.1f}", f"{1000 * theirs:.1f}", f"{ours / theirs:.2f}")


def executed(s: Setup, source: Path, level: str, stdin: Path | None) -> int:
    return int(run([s.compiler, "-w", "--count", level, source], stdin).errors.split()[-1])


def machine(s: Setup) -> None:
    """The .Lm optimizer on the test programs, and the machine's own speed."""
    heading("program", "instructions at -O0", "at -O1", "ratio")
    ratios = []
    for source in s.programs(ROOT / "test/programs/sharif", [".L"]):
        plain, optimized = (executed(s, source, level, s.input_of(source))
                            for level in ("-O0", "-O1"))
        ratios.append(optimized / plain)
        row(source.name, str(plain), str(optimized), f"{ratios[-1]:.2f}")
    if ratios:
        row("**geometric mean**", "", "", f"**{geometric_mean(ratios):.2f}**")

    heading("program", "million instructions a second", "time over native -O0")
    for source in s.programs(PROGRAMS / "machine", [".L"]):
        native, stdin = s.work / "native", s.input_of(source)
        run([s.compiler, "-O0", source, "-o", native])
        on_machine, natively = race([[[s.compiler, "--vm", source]], [[native]]], s.rounds, stdin)
        speed = executed(s, source, "-O2", stdin) / on_machine / 1e6
        row(source.name, f"{speed:.0f}", f"{on_machine / natively:.1f}")


SUITES = {"code": code, "editions": editions, "brittle": brittle, "passes": passes,
          "guard": guard, "latency": latency, "machine": machine, "scaling": scaling,
          "joined": joined, "cold": cold, "editor": editor}
