"""Kernels whose control flow or subscripts depend on the data: searches, tests and tables."""

from .context import Context
from .counted import counted_loop
from .expressions import COMPARISONS, opaque, value
from .printer import Code
from .symbols import Variable

# An array that only these loops use, large enough for its elements to be narrowed.
TABLE = Variable("table", "int", (70000,))


def operands(c: Context) -> tuple[list[Variable], list[str]]:
    """Three flat arrays, not always different, and three integer variables."""
    flat = [v for v in c.arrays("int") if len(v.dimensions) == 1 and v.dimensions[0] >= 60]
    names = [v.name for v in c.scalars("int", writable=True)]
    return c.random.choices(flat, k=3), names[:-4:-1]


def search(c: Context) -> Code:
    """For each element, an inner loop whose trip count depends on the data."""
    assign, branch = c.printer.assign, c.printer.branch
    (out, source, table), (x, y, total) = operands(c)
    # Any error but zero lets a divisor be zero, or a subscript be negative.
    error = 9 if c.takes_risk() else 0
    has_jumps = c.dialect.has_jumps

    def body(index: Variable) -> Code:
        inner = f"i{c.loop_depth}"
        # The first three are like Euclid's algorithm, the Collatz sequence and modular squaring.
        step = c.random.choice((
            branch(f"{y} != {error}",
                   [assign(x, f"{x} % {y} + {y}"), assign(y, f"{x} - {y}"),
                    assign(x, f"{x} - {y}")],
                   ["break;"] if has_jumps else None),
            branch(f"{x} % 2 == 0", [assign(x, f"{x} / 2")], [assign(x, f"{x} * 3 + {y}")]),
            [assign(x, f"({x} * {x} + {inner}) % {opaque(c, 97)}"), assign(y, f"{y} * {x} + 1")],
            [assign(y, f"{y} + {x} / ({x} % 7 + {7 - error // 3})"), assign(x, f"{x} * 5 + 1")],
            branch(f"{table.name}[{x} % 30 + {30 - error}] < {y}",
                   [assign(x, f"({x} + {y}) / 2")], [assign(y, f"{y} / 3 - {x} % 11")])))
        for jump in ("break;", "continue;"):
            if has_jumps and c.chance(0.3):
                step += branch(f"{x} % {c.random.randint(9, 40)} == 1", [jump])
        loop = c.printer.counted_loop(inner, "0", str(c.random.choice((20, 33, 41))), step)
        if c.chance(0.25):
            loop = branch(f"{x} % 8 != 3", loop)
        ending = c.random.choice((assign(f"{out.name}[{index.name}]", f"{x} + {y}"),
                                  assign(total, f"{total} * 3 + {x} - {y}")))
        stop = branch(f"{x} % 61 == 5", ["break;"]) if has_jumps and c.chance(0.2) else []
        return [assign(x, f"{source.name}[{index.name}]"),
                assign(y, c.random.choice((index.name, f"{table.name}[59 - {index.name}]"))),
                *loop, ending, *stop]
    return counted_loop(c, 0, c.random.choice((15, 16, 33, 60)), body) if c.spend(1500) else []


def partition(c: Context) -> Code:
    """As in quicksort's partition: it tests elements, and stores at a position that advances
    when a test holds."""
    assign = c.printer.assign
    (out, left, right), (at, temporary, _) = operands(c)

    def arm(i: str, depth: int) -> Code:
        if depth == 0 and c.chance(0.3):
            return test(i, 1)
        target = f"{out.name}[{c.random.choice((at, at, i, i + ' + 1'))}]"
        code = c.random.choice((
            [assign(temporary, target), assign(target, f"{left.name}[{i}]"),
             assign(f"{left.name}[{i}]", temporary)],
            [assign(target, f"{right.name}[{i}]")], [assign(target, f"{temporary} + {i}")],
            [assign(temporary, f"{temporary} * 3 + {target}")]))
        if c.chance(0.6):
            code.append(assign(at, f"{at} + 1"))
        return code

    def test(i: str, depth: int) -> Code:
        other = c.random.choice((f"{right.name}[{i}]", f"{right.name}[{at}]", temporary))
        return c.printer.branch(f"{left.name}[{i}] {c.random.choice(COMPARISONS)} {other}",
                                arm(i, depth), arm(i, depth) if c.chance(0.6) else None)
    start = min(out.dimensions[0], 400) - 20 if c.takes_risk() else 0
    if not c.spend(50):
        return []
    return [assign(at, opaque(c, start)),
            *counted_loop(c, 0, 50, lambda index: test(index.name, 0))]


def lookup(c: Context) -> Code:
    """Small numbers that pass through a table, and serve as subscripts and divisors."""
    (source, target, _), (total, *_) = operands(c)
    modulus = c.random.choice((30, 30, 128, 129, 257, 32768, 32769))
    shift = c.random.choice((0, modulus - 1, modulus - 1, modulus))

    def fill(index: Variable) -> Code:
        number = f"({source.name}[{index.name}] + {value(c, 'int', 0)}) % {modulus} + {shift}"
        return [c.printer.assign(f"{TABLE.name}[{index.name}]", number)]

    def use(index: Variable) -> Code:
        entry = f"{TABLE.name}[{index.name}]"
        terms = [f"{entry} / {by} + {entry} % 5" for by in ("7", f"({entry} + 40000)")]
        # Without a shift an entry may be negative, and then it is no safe subscript.
        if shift > 0 or c.takes_risk():
            terms.append(f"{target.name}[{entry} % 60]")
        return [c.printer.assign(total, f"{total} * 3 + {c.random.choice(terms)}")]
    return counted_loop(c, 0, 50, fill) + counted_loop(c, 0, 50, use) if c.spend(100) else []
