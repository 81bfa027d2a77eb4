"""Loops whose course depends on the data: inner searches, tests and tables."""

from .context import Context, Variable
from .expressions import COMPARISONS, value
from .syntax import Code, assign, branch, counted_loop, known, plain_loop

# An array that only these loops use, large enough for its elements to be narrowed.
TABLE, TABLE_LENGTH = "table", 70000


def parts(c: Context) -> tuple[list[Variable], list[str]]:
    """Three flat arrays, not always different, and three integer variables."""
    flat = [v for v in c.arrays("int") if len(v.dimensions) == 1 and v.dimensions[0] >= 60]
    names = [v.name for v in c.scalars("int", writable=True)]
    return c.random.choices(flat, k=3), names[:-4:-1]


def search(c: Context) -> Code:
    """For each element, an inner loop that ends when the data says."""
    (out, source, table), (x, y, total) = parts(c)
    slip, jumps = 9 * c.takes_risk(), c.dialect.has_jumps

    def body(index: Variable) -> Code:
        inner = f"i{c.loop_depth}"
        step = c.random.choice((
            branch(c, f"{y} != {slip}",
                   [f"{x} = {x} % {y} + {y};", f"{y} = {x} - {y};", f"{x} = {x} - {y};"],
                   ["break;"] * jumps),
            branch(c, f"{x} % 2 == 0", [f"{x} = {x} / 2;"], [f"{x} = {x} * 3 + {y};"]),
            [f"{x} = ({x} * {x} + {inner}) % {known(c, 97)};", f"{y} = {y} * {x} + 1;"],
            [f"{y} = {y} + {x} / ({x} % 7 + {7 - slip // 3});", f"{x} = {x} * 5 + 1;"],
            branch(c, f"{table.name}[{x} % 30 + {30 - slip}] < {y}",
                   [f"{x} = ({x} + {y}) / 2;"], [f"{y} = {y} / 3 - {x} % 11;"])))
        ways = [branch(c, f"{x} % {c.random.randint(9, 40)} == 1", [jump])
                for jump in ("break;", "continue;") if jumps and c.chance(0.3)]
        loop = plain_loop(c, inner, c.random.choice((20, 33, 41)), sum(ways, step))
        if c.chance(0.25):
            loop = branch(c, f"{x} % 8 != 3", loop)
        ending = c.random.choice((f"{out.name}[{index.name}] = {x} + {y};",
                                  f"{total} = {total} * 3 + {x} - {y};"))
        stop = branch(c, f"{x} % 61 == 5", ["break;"]) if jumps and c.chance(0.2) else []
        return [f"{x} = {source.name}[{index.name}];",
                f"{y} = {c.random.choice((index.name, f'{table.name}[59 - {index.name}]'))};",
                *loop, ending, *stop]
    return counted_loop(c, 0, c.random.choice((15, 16, 33, 60)), body) if c.spend(1500) else []


def choose(c: Context) -> Code:
    """Tests of elements, with stores at a place that moves when they hold."""
    (out, left, right), (at, held, _) = parts(c)

    def arm(i: str, depth: int) -> Code:
        if depth == 0 and c.chance(0.3):
            return test(i, 1)
        own = f"{out.name}[{c.random.choice((at, at, i, i + ' + 1'))}]"
        return c.random.choice((
            [f"{held} = {own};", f"{own} = {left.name}[{i}];", f"{left.name}[{i}] = {held};"],
            [f"{own} = {right.name}[{i}];"], [f"{own} = {held} + {i};"],
            [f"{held} = {held} * 3 + {own};"])) + [f"{at} = {at} + 1;"] * c.chance(0.6)

    def test(i: str, depth: int) -> Code:
        other = c.random.choice((f"{right.name}[{i}]", f"{right.name}[{at}]", held))
        return branch(c, f"{left.name}[{i}] {c.random.choice(COMPARISONS)} {other}",
                      arm(i, depth), arm(i, depth) if c.chance(0.6) else None)
    start = min(out.dimensions[0], 400) - 20 if c.takes_risk() else 0
    return [assign(c, at, known(c, start)),
            *counted_loop(c, 0, 50, lambda index: test(index.name, 0))] if c.spend(50) else []


def lookup(c: Context) -> Code:
    """Small numbers that pass through a table, and serve as subscripts and divisors."""
    (source, target, _), (total, *_) = parts(c)
    modulus = c.random.choice((30, 30, 128, 129, 257, 32768, 32769))
    shift = c.random.choice((0, modulus - 1, modulus - 1, modulus))

    def fill(index: Variable) -> Code:
        return [f"{TABLE}[{index.name}] = ({source.name}[{index.name}] + {value(c, 'int', 0)})"
                f" % {modulus} + {shift};"]

    def use(index: Variable) -> Code:
        held = f"{TABLE}[{index.name}]"
        terms = [f"{held} / {by} + {held} % 5" for by in ("7", f"({held} + 40000)")]
        terms += [f"{target.name}[{held} % 60]"] * (shift > 0 or c.takes_risk())
        term = c.random.choice(terms)
        return [f"{total} = {total} * 3 + {term};"]
    return counted_loop(c, 0, 50, fill) + counted_loop(c, 0, 50, use) if c.spend(100) else []
