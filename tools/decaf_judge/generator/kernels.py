"""Kernels: loops of the shapes that the optimizer rewrites.

Each has random details, such as overlapping rows or a subscript out of bounds, that can make the
rewrite illegal. So they test both that a pass is right when it acts and that it holds back.
"""

from collections.abc import Callable

from .context import Context
from .counted import counted_loop
from .data import lookup, partition, search
from .expressions import (COMPARISONS, affine, affine_subscript, divisor, element, number, opaque,
                          value)
from .nests import random_nest
from .printer import Code
from .symbols import Variable


def nest(c: Context, depth: int, body: Callable[[], Code]) -> Code:
    """Puts this many counted loops around the body."""
    if depth == 0:
        return body()
    first = c.random.choice((0, 0, 0, 1, -2))
    trip_count = c.random.choice((0, 1, 2, 5, 9, 17, 33, 70) if depth == 1 else (1, 3, 5, 6, 9))
    if not c.spend(trip_count * 2):
        trip_count = 2
    return counted_loop(c, first, first + trip_count, lambda _: nest(c, depth - 1, body))


def affine_element(c: Context, array: Variable, indices: list[Variable]) -> str:
    """An element that moves with these indices: a[i * n + j], or a[i][j]."""
    last = len(array.dimensions) - 1
    subscripts = [affine_subscript(c, length, indices[at:] if at == last else indices[at:at + 1])
                  for at, length in enumerate(array.dimensions)]
    if None in subscripts:
        return element(c, array, 0)
    return array.name + "".join(f"[{text}]" for text in subscripts)


def three_arrays(c: Context, type_: str) -> list[Variable]:
    """They mostly differ. When they do not, the loops may carry dependences."""
    large = sorted(c.arrays(type_), key=lambda v: -min(v.dimensions))[:4]
    if len(large) >= 3 and c.chance(0.75):
        return c.random.sample(large, 3)
    return c.random.choices(large, k=3)


def product(c: Context) -> Code:
    """A matrix product, summed in place or in a scalar."""
    p = c.printer
    type_ = "float" if c.arrays("float") and c.chance(0.3) else "int"
    out, left, right = three_arrays(c, type_)
    sums = c.scalars(type_, writable=True)

    def term() -> str:
        i, j, k = c.indices()[-3:]
        return f"{affine_element(c, left, [i, k])} * {affine_element(c, right, [k, j])}"

    if not sums or c.chance(0.5):
        return nest(c, 3, lambda: [
            p.accumulate(affine_element(c, out, c.indices()[-3:-1]), term())])
    total = c.random.choice(sums[-2:]).name

    def dot_product() -> Code:
        result = c.random.choice((total, total, f"{total} + {value(c, type_, 1)}"))
        return [p.assign(total, value(c, type_, 0)),
                *nest(c, 1, lambda: [p.accumulate(total, term())]),
                p.assign(affine_element(c, out, c.indices()[-2:]), result)]
    return nest(c, 2, dot_product)


def sweep(c: Context) -> Code:
    """A walk down the columns, where rows may overlap."""
    p = c.printer
    out, left, right = three_arrays(c, "int")

    def body() -> Code:
        j, i = c.indices()[-2:]
        target = affine_element(c, out, c.random.choice(([i, j], [i, j], [j], [i])))
        source = f"{affine_element(c, left, [i, j])} + {affine_element(c, right, [i, j])}"
        return [p.assign(target, c.random.choice((source, f"{target} * 3 + {source}")))]
    return nest(c, 2, body)


def stencil(c: Context) -> Code:
    """A walk down the columns of a flat matrix, each element from its neighbours. A
    short stride makes the rows overlap."""
    p = c.printer
    array = max(c.arrays("int"), key=lambda v: (len(v.dimensions) == 1, v.dimensions))
    stride = c.random.choice(c.opaque_constants()[:2])
    assert stride.bounds
    totals = [v.name for v in c.scalars("int", writable=True)]

    def neighbour(rows: int, columns: int) -> str:
        j, i = c.indices()[-2:]
        return (f"{array.name}[({i.name} + {4 + rows}) * {stride.name}"
                f" + {j.name} + {4 + columns}]")

    def body() -> Code:
        near = [neighbour(c.random.randint(-2, 1), c.random.randint(-1, 1)) for _ in range(2)]
        if c.chance(0.3):
            return [p.accumulate(totals[-1], f"{near[0]} * {near[1]}")]
        return [p.assign(neighbour(0, 0), f"{near[0]} * 3 + {c.random.choice((*near, '1'))}")]
    return nest(c, 2, body) if array.dimensions[0] > 15 * stride.bounds[0] + 15 else sweep(c)


def relax(c: Context) -> Code:
    """The relaxation of Floyd-Warshall: a store that happens only if it lowers the element."""
    p = c.printer
    out, left, _ = three_arrays(c, "int")

    def body() -> Code:
        k, i, j = c.indices()[-3:]
        target = affine_element(c, out, [i, j])
        first_leg = affine_element(c, c.random.choice((out, out, left)), [i, k])
        path = f"{first_leg} + {affine_element(c, out, [k, j])}"
        return p.branch(f"{path} < {target}", [p.assign(target, path)])
    return nest(c, 3, body)


def guarded(c: Context) -> Code:
    """A subscript that is in bounds only because of a test on the index."""
    p = c.printer
    array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
    length = array.dimensions[0]

    def body() -> Code:
        index = c.indices()[-1]
        text, low, high = affine(c, [index])
        cut = c.random.randint(low - 1, high + 1)
        # An error puts the test off by one.
        error = 1 if c.takes_risk() or c.takes_risk() else 0
        if c.chance(0.5):
            test, at = f"{text} >= {opaque(c, cut - error)}", f"{text} - {opaque(c, cut)}"
        else:
            test = f"{text} < {opaque(c, cut + error)}"
            at = f"{text} + {opaque(c, length - cut)}"
        if high - low + 2 > length:
            test, at = f"{index.name} {c.random.choice(COMPARISONS)} {number(cut)}", "0"
        change = [p.assign(element(c, array, 0), f"{array.name}[{at}] + {value(c, 'int', 1)}")]
        otherwise = [p.assign(element(c, array, 0), value(c, "int", 1))]
        return p.branch(test, change, otherwise if c.chance(0.4) else None)
    return nest(c, c.random.randint(1, 2), body)


def update(c: Context) -> Code:
    """Updates each element from another, at a dependence distance known only at run time."""
    p = c.printer
    array = max(c.arrays("int"), key=lambda v: (len(v.dimensions) == 1, v.dimensions))
    distance = c.random.choice((0, 1, 15, 16, 17, 20, 33))
    if array.dimensions[0] < 150 or not c.spend(70):
        return guarded(c)
    away = c.random.choice("+-") + " " + opaque(c, distance)

    def body(index: Variable) -> Code:
        own, other = (f"{array.name}[{index.name}{shift}]" for shift in ("", " " + away))
        if c.chance(0.3):
            own, other = other, own
        change = [p.assign(own, f"{own} * 3 + {other}")]
        return p.branch(f"{other} > {own}", change) if c.chance(0.4) else change
    # counted_loop() tries a shift of one by itself, so only other shifts are passed on.
    return counted_loop(c, 33, 33 + c.random.choice((16, 40, 70)), body,
                        shift=None if away == "+ 1" else away)


def divide(c: Context) -> Code:
    """Division by a value that does not change in the loop."""
    p = c.printer
    out, source, _ = three_arrays(c, "int")
    by = divisor(c, 0)

    def body() -> Code:
        index = c.indices()[-1:]
        dividend = c.random.choice((affine_element(c, source, index), value(c, "int", 2)))
        target = affine_element(c, out, index)
        return [p.assign(target, f"{dividend} {c.random.choice('/%')} {by}")]
    return nest(c, 1, body)


def power(c: Context) -> Code:
    """For each element, an inner loop that carries a scalar recurrence, as modular powers do."""
    p = c.printer
    out, source, _ = three_arrays(c, "int")
    x = [v.name for v in c.scalars("int", writable=True)][-1]

    def body() -> Code:
        index = c.indices()[-1:]
        step = p.assign(x, f"({x} * {x} + 1) % {divisor(c, 0)} * ({x} / 3 + 5)"
                           f" + {c.random.choice(('7', '7', index[0].name))}")
        chain = p.counted_loop(f"i{c.loop_depth}", "0", str(c.random.choice((3, 28, 32))), [step])
        return [p.assign(x, affine_element(c, source, index)), *chain,
                p.assign(affine_element(c, out, index), x)]
    return nest(c, 1, body)


def store_in_both_arms(c: Context) -> Code:
    """Both arms of a branch store to one element, which may be out of bounds."""
    p = c.printer
    array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
    at = [v.name for v in c.scalars("int", writable=True)][-1]
    length = array.dimensions[0]
    if c.takes_risk():
        length += 20

    def body() -> Code:
        arms = [[p.assign(f"{array.name}[{at}]", value(c, "int", 1))] for _ in range(2)]
        return [p.assign(at, f"({value(c, 'int', 2)} % {opaque(c, length)} + {length}) / 2"),
                *p.branch(value(c, "bool", 1), *arms)]
    return nest(c, 1, body)


def kernel(c: Context) -> Code:
    """One of the kernels that the program has as features. Those listed twice come up more."""
    c.is_canonical = c.chance(0.75)
    shapes = (product, product, sweep, stencil, stencil, relax, guarded, guarded, update, divide,
              power, store_in_both_arms, *[random_nest] * 5, search, search, partition, partition,
              lookup)
    code = c.random.choice([shape for shape in shapes if c.has(shape.__name__)] or shapes)(c)
    c.is_canonical = False
    return code
