"""Each suite prints one Markdown table."""

from pathlib import Path

from .editor import editor
from .timing import PROGRAMS, ROOT, Setup, geometric_mean, heading, race, row, run
from .twin import twin

FAST = ["-O3", "-march=native"]
SHOWCASES = {
    "checks": "further/mergesort.mc", "version": "further/product.L",
    "elements": "further/knapsack.dcf", "split": "core/floyd.dcf", "runs": "passes/coins.dcf",
    "interchange": "core/matmul.dcf", "divide": "further/convolve.dcf",
    "flatten": "core/modpow.dcf", "globals": "passes/tally.dcf",
    "recursion": "further/recursion.L", "printf": "core/table.dcf",
    "hugepages": "further/subsequence.mc",
}


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:.0f}"


def twin_of(s: Setup, source: Path) -> Path:
    """NAME.c, or else the twin that the rules make."""
    if (path := source.with_suffix(".c")).exists():
        return path
    path = s.work / "twin.c"
    path.write_text(twin(source))
    return path


def against_c(s: Setup, group: str) -> None:
    ratios: list[float] = []
    for source in s.programs(PROGRAMS / group):
        if not ratios:
            heading("program", "ours, ms", "clang-22, ms", "gcc, ms", "ratio")
        ours, clang, gcc = (s.work / name for name in ("ours", "clang", "gcc"))
        run([s.compiler, *FAST, source, "-o", ours])
        for compiler, output in (("clang-22", clang), ("gcc", gcc)):
            run([compiler, *FAST, "-ffp-contract=off", "-w", twin_of(s, source), "-o", output])
        times = race([[[ours]], [[clang]], [[gcc]]], s.rounds, s.input_of(source))
        ratios.append(times[0] / min(times[1:]))
        row(source.name, *map(milliseconds, times), f"{ratios[-1]:.2f}")
    if ratios:
        row("**geometric mean**", "", "", "", f"**{geometric_mean(ratios):.2f}**")


def code(s: Setup) -> None:
    """Checked code over the faster of its two unchecked C twins."""
    for group in ("core", "further", "numeric", "ordinary"):
        against_c(s, group)


def passes(s: Setup) -> None:
    """Each pass, on a program that shows what it is for."""
    heading("pass", "program", "with, ms", "without, ms", "ratio")
    for name, program in SHOWCASES.items():
        source = PROGRAMS / program
        if not s.wants(source):
            continue
        with_it, without = s.work / "with", s.work / "without"
        run([s.compiler, *FAST, source, "-o", with_it])
        run([s.compiler, *FAST, f"--opt=all,-{name}", source, "-o", without])
        times = race([[[with_it]], [[without]]], s.rounds, s.input_of(source))
        row(f"`{name}`", source.name, *map(milliseconds, times), f"{times[0] / times[1]:.2f}")


def latency(s: Setup) -> None:
    """The wait for a small program."""
    source = PROGRAMS / "latency/coursework.dcf"
    twin, out = source.with_suffix(".c"), s.work / "out"
    heading("task", "ours, ms", "C, ms", "ratio")
    # Short runs need more rounds to find their best time.
    for task, (ours, theirs) in {
        "`--run -O0`, over `gcc` and a run": race(
            [[[s.compiler, "--run", "-O0", source]], [["gcc", twin, "-o", out], [out]]],
            5 * s.rounds),
        "`-O2` build, over `clang-22 -O2`": race(
            [[[s.compiler, "-O2", source, "-o", out]],
             [["clang-22", "-O2", twin, "-o", out]]], 5 * s.rounds),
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


def large_program(lines: int, one_function: bool) -> str:
    """Repeats ten lines with a loop, a branch and a few checks."""
    text = ["class Program { int a[100]; int n;", "void main() {" * one_function]
    for i in range(lines // 10):
        text += ["{" if one_function else f"void f{i}() {{", "int x;", f"x = a[n] + {i};",
                 "for j = 0, n {", "if (a[j] > x) {", "a[j] += x / (j + 1);", "} }",
                 'callout("printf", "%d\\n", x);', 'n = callout("getchar");', "}"]
    calls = "".join(f"f{i}();" for i in range(lines // 10))
    return "\n".join([*text, "} }" if one_function else f"void main() {{ {calls} }} }}"])


def scaling(s: Setup) -> None:
    """How the compiler's time and memory grow with the program."""
    heading("program", "action", "lines", "cost", "for 10 times the lines", "time ratio",
            "memory ratio")
    for one_function in (False, True):
        for action, size in ((["--check"], 20_000), (["-O0", "-c"], 20_000),
                             (["-O2", "-c"], 2_000)):
            results = []
            for lines in (size, 10 * size):
                source = s.work / "large.dcf"
                source.write_text(large_program(lines, one_function))
                results.append(run([s.compiler, *action, source, "-o", s.work / "large.o"]))
            small, large = results
            row("one function" if one_function else "many functions", f"`{' '.join(action)}`",
                f"{size:,}", *(f"{r.seconds:.2f} s, {r.megabytes:.0f} MB" for r in results),
                f"{large.seconds / small.seconds:.1f}", f"{large.megabytes / small.megabytes:.1f}")


SUITES = {"code": code, "passes": passes, "latency": latency, "machine": machine,
          "scaling": scaling, "editor": editor}
