"""Suites on large programs: whether their loops stay fast, and how long they take to build."""

import re
from pathlib import Path

from .timing import (FAST, PROGRAMS, Command, Setup, executables, heading, milliseconds, race, row,
                     run)
from .twin import twin

TOKEN = re.compile(r"""//[^\n]*|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\w+""", re.S)
GLOBALS = re.compile(r"^(?:int|boolean|float|char) ([^();]*);.*\n", re.M)
FUNCTION = re.compile(r"^\w+ (\w+)\(", re.M)


def prefixed(text: str, prefix: str) -> str:
    """The program, with the prefix on the name of each global and function."""
    names = set(FUNCTION.findall(text))
    for declarators in GLOBALS.findall(text):
        names.update(re.findall(r"[A-Za-z_]\w*", declarators))
    return TOKEN.sub(lambda token: prefix + token[0] if token[0] in names else token[0], text)


def join(sources: list[Path]) -> str:
    """One program that runs these Sharif programs in turn. Only their bodies may be indented."""
    parts = [prefixed(path.read_text(), f"p{number}x") for number, path in enumerate(sources)]
    variables = [found[0] for part in parts for found in GLOBALS.finditer(part)]
    functions = [GLOBALS.sub("", part) for part in parts]
    calls = [f"  p{number}xmain();\n" for number in range(len(parts))]
    return "".join([*variables, *functions, "void main() {\n", *calls, "}\n"])


def joined(s: Setup) -> None:
    """The numeric programs as one, over the same programs apart."""
    heading("lines", "joined, ms", "apart, ms", "ratio", "our build, s", f"{s.clang}'s, s", "ratio")
    sources = s.programs(PROGRAMS / "numeric")
    apart = [steps[0] for steps in executables(s, [[s.compiler, source] for source in sources])]
    whole, in_c, program = s.work / "whole.L", s.work / "whole.c", s.work / "whole"
    for copies in (1, 2, 10):
        whole.write_text(join(copies * sources))
        in_c.write_text(twin(whole))
        ours = run([s.compiler, *FAST, whole, "-o", program]).seconds
        theirs = run([s.clang, *FAST, "-ffp-contract=off", "-w", in_c, "-o", s.work / "c"]).seconds
        together, alone = race([[[program]], copies * apart], s.rounds)
        row(f"{len(whole.read_text().splitlines()):,}", *map(milliseconds, (together, alone)),
            f"{together / alone:.2f}", f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.1f}")


ROWS, COLUMNS, INNER = (f"for ({name} = 1; {name} < n - 1; {name}++) {{" for name in "ijk")
NESTS = [
    f"{ROWS} {COLUMNS} s = 0; {INNER} s += a[i*n+k] * b[k*n+j]; }} c[i*n+j] = s % K; }} }}",
    f"{ROWS} {COLUMNS} b[i*n+j] ="
    " (a[(i-1)*n+j] + a[(i+1)*n+j] + a[i*n+j-1] + a[i*n+j+1] + K) / 4; } }",
    f"{ROWS} {COLUMNS} a[j*n+i] = c[i*n+j] + i + K; }} }}",
    f"{INNER} {ROWS} {COLUMNS}"
    " if (c[i*n+k] + c[k*n+j] < c[i*n+j]) { c[i*n+j] = c[i*n+k] + c[k*n+j] + K; } } } }",
    f"{ROWS} b[i] = (i * K + a[i]) % 1009; }}",
]


def beside_cold_code(count: int) -> str:
    """A matrix product in f0, and so many functions with a nest each that never run."""
    def function(number: int) -> str:
        nest = NESTS[number % len(NESTS)].replace("K", str(1000 + number))
        return f"void f{number}() {{ int i, j, k, s; {nest} }}"

    return "\n".join([
        "import printf; import get_int_035; int a[262144], b[262144], c[262144]; int n;",
        *map(function, range(count + 1)),
        "void main() { int i; n = get_int_035();",
        "for (i = 0; i < n * n; i++) { a[i] = i % 7; b[i] = i % 5; }",
        "for (i = 0; i < 30; i++) { f0(); a[n + 1] += c[n + 2]; }",
        *(f"if (n == -{number}) {{ f{number}(); }}" for number in range(1, count + 1)),
        'printf("%d %d\\n", a[n + 1], c[n * n / 2 + 7]); }'])


def cold(s: Setup) -> None:
    """One hot loop beside functions that never run, over the same loop alone."""
    heading("cold functions", "ms", "ratio", "build, s")
    (stdin := s.work / "size").write_text("500")
    counts, builds = (0, 110, 350), []
    rivals: list[list[Command]] = []
    for count in counts:
        (source := s.work / f"cold{count}.dcf").write_text(beside_cold_code(count))
        builds.append(run([s.compiler, *FAST, source, "-o", source.with_suffix("")]).seconds)
        rivals.append([[source.with_suffix("")]])
    times = race(rivals, s.rounds, stdin)
    for count, time, build in zip(counts, times, builds):
        row(str(count), milliseconds(time), f"{time / times[0]:.2f}", f"{build:.1f}")


def large_program(lines: int, one_function: bool) -> str:
    """Repeats ten lines with a loop, a branch and a few checks."""
    text = ["class Program { int a[100]; int n;", "void main() {" if one_function else ""]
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
                             (["-O2", "-c"], 5_000)):
            results = []
            for lines in (size, 10 * size):
                source = s.work / "large.dcf"
                source.write_text(large_program(lines, one_function))
                results.append(run([s.compiler, *action, source, "-o", s.work / "large.o"]))
            small, large = results
            row("one function" if one_function else "many functions", f"`{' '.join(action)}`",
                f"{size:,}", *(f"{r.seconds:.2f} s, {r.megabytes:.0f} MB" for r in results),
                f"{large.seconds / small.seconds:.1f}", f"{large.megabytes / small.megabytes:.1f}")
