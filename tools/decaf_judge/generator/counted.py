"""Counted loops, whose index has bounds that the generator knows, in a random form."""

from collections.abc import Callable

from .context import Context
from .dialects import MIT, SPL
from .expressions import opaque
from .printer import Code
from .symbols import Variable


def new_index(c: Context, bounds: tuple[int, int] | None = None) -> Variable:
    """The index of the next loop. Each depth has its own: i0, i1 and so on."""
    return Variable(f"i{c.loop_depth}", "int", bounds=bounds, is_index=True, is_writable=False)


def step_by_two(c: Context, index: str) -> str:
    compound, plain = c.printer.compound_step(index, 2), c.printer.plain_step(index, 2)
    return compound if compound != plain and c.chance(0.5) else plain


def counted_loop(c: Context, first: int, end: int, body: Callable[[Variable], Code],
                 shift: str | None = None) -> Code:
    """A loop whose index takes some of the values from first until just before end, in some order.
    Its test may have a shift on both sides, as in 'i + 1 < n + 1'."""
    p, index = c.printer, new_index(c, (first, max(first, end - 1)))
    i, low, high = index.name, opaque(c, first), opaque(c, end)
    outer = [v for v in c.indices() if v.bounds and first <= v.bounds[0] <= v.bounds[1] <= end]
    if outer and c.chance(0.04 if c.is_canonical else 0.3):
        # One bound is an outer loop's index, which makes the nest triangular.
        edge = outer[-1].name
        if outer[-1].bounds and outer[-1].bounds[1] < end and c.chance(0.4):
            edge = f"({edge} + 1)"
        low, high = c.random.choice(((edge, high), (low, edge)))
    with c.loop(index, end - first):
        lines = body(index)
    if c.dialect in (MIT, SPL):
        return p.counted_loop(i, low, high, lines)

    # A form is the index's first value, the condition and the step.
    up = p.shortest_step(i, 1)
    forms = [(low, f"{i} < {high}", up), (low, f"{i} <= {high} - 1", up)]
    if shift or c.chance(0.2):
        shift = shift or "+ 1"
        forms.append((low, f"{i} {shift} < {high} {shift}", up))
    if not c.is_canonical or c.chance(0.2):
        forms += [(f"{high} - 1", f"{i} >= {low}", p.shortest_step(i, -1)),
                  (low, f"{i} < {high}", step_by_two(c, i))]
    start, condition, step = c.random.choice(forms)
    return p.for_loop(i, start, condition, step, lines)
