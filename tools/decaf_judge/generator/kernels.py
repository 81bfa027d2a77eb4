"""Loops of the shapes that the optimizer rewrites, with random flaws in them."""

from collections.abc import Callable

from .context import Context, Variable
from .data import choose, lookup, search
from .expressions import COMPARISONS, affine, affine_subscript, divisor, element, number, value
from .nests import random_nest
from .syntax import Code, accumulate, assign, branch, counted_loop, known, plain_loop


def nest(c: Context, depth: int, body: Callable[[], Code]) -> Code:
    if depth == 0:
        return body()
    first = c.random.choice((0, 0, 0, 1, -2))
    rounds = c.random.choice((0, 1, 2, 5, 9, 17, 33, 70) if depth == 1 else (1, 3, 5, 6, 9))
    if not c.spend(rounds * 2):
        rounds = 2
    return counted_loop(c, first, first + rounds, lambda _: nest(c, depth - 1, body))


def cell(c: Context, array: Variable, indices: list[Variable]) -> str:
    """An element that moves with these indices: a[i * n + j], or a[i][j]."""
    last = len(array.dimensions) - 1
    subscripts = [affine_subscript(c, length, indices[at:] if at == last else indices[at:at + 1])
                  for at, length in enumerate(array.dimensions)]
    if None in subscripts:
        return element(c, array, 0)
    return array.name + "".join(f"[{text}]" for text in subscripts)


def three_arrays(c: Context, type_: str) -> list[Variable]:
    """Mostly different ones. When they are not, the loops must keep their order."""
    large = sorted(c.arrays(type_), key=lambda v: -min(v.dimensions))[:4]
    if len(large) >= 3 and c.chance(0.75):
        return c.random.sample(large, 3)
    return c.random.choices(large, k=3)


def product(c: Context) -> Code:
    """A matrix product, summed in place or in a scalar."""
    type_ = "float" if c.arrays("float") and c.chance(0.3) else "int"
    out, left, right = three_arrays(c, type_)
    sums = c.scalars(type_, writable=True)

    def term() -> str:
        i, j, k = c.indices()[-3:]
        return f"{cell(c, left, [i, k])} * {cell(c, right, [k, j])}"

    if not sums or c.chance(0.5):
        return nest(c, 3, lambda: [accumulate(c, cell(c, out, c.indices()[-3:-1]), term())])
    total = c.random.choice(sums[-2:]).name

    def dot_product() -> Code:
        result = c.random.choice((total, total, f"{total} + {value(c, type_, 1)}"))
        return [assign(c, total, value(c, type_, 0)),
                *nest(c, 1, lambda: [accumulate(c, total, term())]),
                assign(c, cell(c, out, c.indices()[-2:]), result)]
    return nest(c, 2, dot_product)


def sweep(c: Context) -> Code:
    """A walk down the columns, where rows may overlap."""
    out, left, right = three_arrays(c, "int")

    def body() -> Code:
        j, i = c.indices()[-2:]
        target = cell(c, out, c.random.choice(([i, j], [i, j], [j], [i])))
        source = f"{cell(c, left, [i, j])} + {cell(c, right, [i, j])}"
        return [assign(c, target, c.random.choice((source, f"{target} * 3 + {source}")))]
    return nest(c, 2, body)


def stencil(c: Context) -> Code:
    """A walk down the columns of a flat matrix, each element from its neighbours. A
    short stride makes the rows overlap."""
    array = max(c.arrays("int"), key=lambda v: (len(v.dimensions) == 1, v.dimensions))
    stride = c.random.choice(c.hidden()[:2])
    assert stride.bounds
    totals = [v.name for v in c.scalars("int", writable=True)]

    def neighbour(down: int, across: int) -> str:
        j, i = c.indices()[-2:]
        return (f"{array.name}[({i.name} + {4 + down}) * {stride.name}"
                f" + {j.name} + {4 + across}]")

    def body() -> Code:
        near = [neighbour(c.random.randint(-2, 1), c.random.randint(-1, 1)) for _ in range(2)]
        if c.chance(0.3):
            return [accumulate(c, totals[-1], f"{near[0]} * {near[1]}")]
        return [assign(c, neighbour(0, 0), f"{near[0]} * 3 + {c.random.choice((*near, '1'))}")]
    return nest(c, 2, body) if array.dimensions[0] > 15 * stride.bounds[0] + 15 else sweep(c)


def relax(c: Context) -> Code:
    """A store that happens only if it lowers the element."""
    out, left, _ = three_arrays(c, "int")

    def body() -> Code:
        k, i, j = c.indices()[-3:]
        target = cell(c, out, [i, j])
        way = f"{cell(c, c.random.choice((out, out, left)), [i, k])} + {cell(c, out, [k, j])}"
        return branch(c, f"{way} < {target}", [assign(c, target, way)])
    return nest(c, 3, body)


def guarded(c: Context) -> Code:
    """A subscript that is in bounds only because of a test on the index."""
    array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
    length = array.dimensions[0]

    def body() -> Code:
        index = c.indices()[-1]
        text, low, high = affine(c, [index])
        cut = c.random.randint(low - 1, high + 1)
        slip = int(c.takes_risk() or c.takes_risk())
        if c.chance(0.5):
            test, at = f"{text} >= {known(c, cut - slip)}", f"{text} - {known(c, cut)}"
        else:
            test = f"{text} < {known(c, cut + slip)}"
            at = f"{text} + {known(c, length - cut)}"
        if high - low + 2 > length:
            test, at = f"{index.name} {c.random.choice(COMPARISONS)} {number(cut)}", "0"
        change = [assign(c, element(c, array, 0), f"{array.name}[{at}] + {value(c, 'int', 1)}")]
        otherwise = [assign(c, element(c, array, 0), value(c, "int", 1))]
        return branch(c, test, change, otherwise if c.chance(0.4) else None)
    return nest(c, c.random.randint(1, 2), body)


def update(c: Context) -> Code:
    """Each element from itself and from one a run-time distance away."""
    array = max(c.arrays("int"), key=lambda v: (len(v.dimensions) == 1, v.dimensions))
    distance = c.random.choice((0, 1, 15, 16, 17, 20, 33))
    if array.dimensions[0] < 150 or not c.spend(70):
        return guarded(c)
    away = c.random.choice("+-") + " " + known(c, distance)

    def body(index: Variable) -> Code:
        own, other = (f"{array.name}[{index.name}{shift}]" for shift in ("", " " + away))
        if c.chance(0.3):
            own, other = other, own
        change = [assign(c, own, f"{own} * 3 + {other}")]
        return branch(c, f"{other} > {own}", change) if c.chance(0.4) else change
    return counted_loop(c, 33, 33 + c.random.choice((16, 40, 70)), body, away)


def divide(c: Context) -> Code:
    """Division by a value that does not change in the loop."""
    out, source, _ = three_arrays(c, "int")
    by = divisor(c, 0)

    def body() -> Code:
        index = c.indices()[-1:]
        dividend = c.random.choice((cell(c, source, index), value(c, "int", 2)))
        return [assign(c, cell(c, out, index), f"{dividend} {c.random.choice('/%')} {by}")]
    return nest(c, 1, body)


def power(c: Context) -> Code:
    """A short chain of steps for each element."""
    out, source, _ = three_arrays(c, "int")
    held = [v.name for v in c.scalars("int", writable=True)][-1]

    def body() -> Code:
        index = c.indices()[-1:]
        step = assign(c, held, f"({held} * {held} + 1) % {divisor(c, 0)} * ({held} / 3 + 5)"
                               f" + {c.random.choice(('7', '7', index[0].name))}")
        chain = plain_loop(c, f"i{c.loop_depth}", c.random.choice((3, 28, 32)), [step])
        return [assign(c, held, cell(c, source, index)), *chain,
                assign(c, cell(c, out, index), held)]
    return nest(c, 1, body)


def either(c: Context) -> Code:
    """Both arms of a branch store to one element, which may be out of bounds."""
    array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
    at = [v.name for v in c.scalars("int", writable=True)][-1]
    length = array.dimensions[0] + c.takes_risk() * 20

    def body() -> Code:
        arms = [[assign(c, f"{array.name}[{at}]", value(c, "int", 1))] for _ in range(2)]
        return [assign(c, at, f"({value(c, 'int', 2)} % {known(c, length)} + {length}) / 2"),
                *branch(c, value(c, "bool", 1), *arms)]
    return nest(c, 1, body)


def kernel(c: Context) -> Code:
    c.is_tidy = c.chance(0.75)
    shapes = (product, product, sweep, stencil, stencil, relax, guarded, guarded, update, divide,
              power, either, *[random_nest] * 5, search, search, choose, choose, lookup)
    code = c.random.choice([shape for shape in shapes if c.has(shape.__name__)] or shapes)(c)
    c.is_tidy = False
    return code
