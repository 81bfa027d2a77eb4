"""Spells statements in each dialect. A piece of code is a list of lines."""

from collections.abc import Callable

from .context import Context, Variable
from .dialects import MINIC, MIT, SHARIF, SPL
from .expressions import number

Code = list[str]


def block(head: str, body: Code) -> Code:
    return [f"{head} {{".lstrip(), *("  " + line for line in body), "}"]


def declaration(c: Context, v: Variable) -> str:
    return f"{c.dialect.type_word(v.type)} {v.name}{''.join(f'[{n}]' for n in v.dimensions)};"


def assign(c: Context, target: str, value: str) -> str:
    return f"{target} {c.dialect.assign} {value};"


def accumulate(c: Context, target: str, value: str) -> str:
    if c.dialect is MIT:
        return f"{target} += {value};"
    return assign(c, target, f"{target} + {value}")


def branch(c: Context, condition: str, then: Code, otherwise: Code | None = None) -> Code:
    if c.dialect is SPL:
        return (block(f"if ({condition}) then", then)
                + block("else", otherwise or ["spare := spare;"]))
    return block(f"if ({condition})", then) + (block("else", otherwise) if otherwise else [])


def show(c: Context, type_: str, value: str) -> Code:
    if c.dialect is MIT:
        return [f'callout("printf", "%d\\n", {value});']
    if c.dialect is MINIC:
        return [f'cout({value}, "\\n");']
    if c.dialect is SPL:
        return [f"print({value});"]
    if type_ == "bool":
        return branch(c, value, ["writechar 'T';"], ["writechar 'F';"])
    return [f"write{type_} {value};", "writechar '\\n';"]


def known(c: Context, value: int) -> str:
    """Spells a number, if possible so that the compiler cannot know it."""
    if c.hidden() and c.chance(0.9 if c.is_tidy else 0.7):
        near = min(c.hidden(), key=lambda v: abs((v.bounds or (0, 0))[0] - value))
        assert near.bounds
        difference = value - near.bounds[0]
        if abs(difference) < 100:
            return f"({near.name} + {number(difference)})" if difference else near.name
    return number(value)


def counted_loop(c: Context, first: int, end: int, body: Callable[[Variable], Code]) -> Code:
    """A loop whose index takes values from first up to end, in some order."""
    index = Variable(f"i{c.loop_depth}", "int", bounds=(first, max(first, end - 1)),
                     is_index=True, is_writable=False)
    i, low, high = index.name, known(c, first), known(c, end)
    outer = [v for v in c.indices() if v.bounds and first <= v.bounds[0] <= v.bounds[1] <= end]
    if outer and c.chance(0.04 if c.is_tidy else 0.3):
        # A triangle.
        low, high = c.random.choice(((outer[-1].name, high), (low, outer[-1].name)))
    with c.loop(index, end - first):
        lines = body(index)
    if c.dialect is MIT:
        return block(f"for {i} = {low}, {high}", lines)
    if c.dialect is SPL:
        return [assign(c, i, low), *block(f"while ({i} < {high})", [*lines, f"{i} := {i} + 1;"])]
    up = f"{i} = {i} + 1" if c.dialect is SHARIF else f"{i}++"
    headers = [f"{i} = {low}; {i} < {high}; {up}", f"{i} = {low}; {i} <= {high} - 1; {up}"]
    if not c.is_tidy or c.chance(0.2):
        headers += [f"{i} = {high} - 1; {i} >= {low}; {i} = {i} - 1",
                    f"{i} = {low}; {i} < {high}; {i} = {i} + 2"]
    return block(f"for ({c.random.choice(headers)})", lines)
