"""Spells statements in each dialect. A piece of code is a list of lines."""

from collections.abc import Callable

from .context import Context, Variable
from .dialects import MINIC, MIT, MIT2019, MIT2024, SPL
from .expressions import literal, number

Code = list[str]


def block(head: str, body: Code) -> Code:
    return [f"{head} {{".lstrip(), *("  " + line for line in body), "}"]


def initialized(c: Context, v: Variable) -> str:
    """A declaration that may have an initializer."""
    if not v.is_const and (c.dialect is not MIT2024 or v.dimensions > (20,) or c.chance(0.5)):
        return declaration(c, v)
    values = [literal(c, v.type).strip("()") for _ in range(max(v.dimensions, default=1))]
    tail = "[] = {" + ", ".join(values) + "}" if v.dimensions else f" = {values[0]}"
    return f"{'const ' * v.is_const}{c.dialect.type_word(v.type)} {v.name}{tail};"


def declaration(c: Context, v: Variable) -> str:
    return f"{c.dialect.type_word(v.type)} {v.name}{''.join(f'[{n}]' for n in v.dimensions)};"


def assign(c: Context, target: str, value: str) -> str:
    return f"{target} {c.dialect.assign} {value};"


def accumulate(c: Context, target: str, value: str) -> str:
    if c.dialect.compounds:
        return f"{target} += {value};"
    return assign(c, target, f"{target} + {value}")


def branch(c: Context, condition: str, then: Code, otherwise: Code | None = None) -> Code:
    if c.dialect is SPL:
        return (block(f"if ({condition}) then", then)
                + block("else", otherwise or ["spare := spare;"]))
    return block(f"if ({condition})", then) + (block("else", otherwise) if otherwise else [])


def membership(c: Context, subject: str, values: range) -> str:
    """Whether it is in a small set, or whether it is not. LLVM makes a switch of either."""
    comparison, joint = c.random.choice((("==", c.dialect.either), ("!=", c.dialect.both)))
    members = c.random.sample(values, min(len(values), c.random.randint(2, 3)))
    return f" {joint} ".join(f"{subject} {comparison} {member}" for member in members)


def show(c: Context, type_: str, value: str) -> Code:
    if c.dialect.is_mit:
        size = "l" * (c.dialect.bits(type_) == 64)
        return [c.dialect.call_c("printf", f'"%{size}d\\n"', value) + ";"]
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


def step(c: Context, name: str, by: int) -> str:
    """The last part of a 'for' header."""
    sign = "+" if by > 0 else "-"
    if c.dialect.has_steps and abs(by) == 1:
        return name + sign * 2
    if c.dialect is MIT2019 or (c.dialect.compounds and c.chance(0.5)):
        return f"{name} {sign}= {abs(by)}"
    return f"{name} = {name} {sign} {abs(by)}"


def plain_loop(c: Context, i: str, rounds: int | str, body: Code) -> Code:
    return block(f"for {i} = 0, {rounds}" if c.dialect is MIT
                 else f"for ({i} = 0; {i} < {rounds}; {step(c, i, 1)})", body)


def counted_loop(c: Context, first: int, end: int, body: Callable[[Variable], Code],
                 shift: str = "+ 1") -> Code:
    """A loop whose index takes values from first up to end, in some order. Its test may
    have the shift on both sides."""
    index = Variable(f"i{c.loop_depth}", "int", bounds=(first, max(first, end - 1)),
                     is_index=True, is_writable=False)
    i, low, high = index.name, known(c, first), known(c, end)
    outer = [v for v in c.indices() if v.bounds and first <= v.bounds[0] <= v.bounds[1] <= end]
    if outer and c.chance(0.04 if c.is_tidy else 0.3):
        # A triangle.
        edge = outer[-1].name
        if outer[-1].bounds and outer[-1].bounds[1] < end and c.chance(0.4):
            edge = f"({edge} + 1)"
        low, high = c.random.choice(((edge, high), (low, edge)))
    with c.loop(index, end - first):
        lines = body(index)
    if c.dialect is MIT:
        return block(f"for {i} = {low}, {high}", lines)
    if c.dialect is SPL:
        return [assign(c, i, low), *block(f"while ({i} < {high})", [*lines, f"{i} := {i} + 1;"])]
    up = step(c, i, 1)
    headers = [f"{i} = {low}; {i} < {high}; {up}", f"{i} = {low}; {i} <= {high} - 1; {up}"]
    if shift != "+ 1" or c.chance(0.2):
        headers.append(f"{i} = {low}; {i} {shift} < {high} {shift}; {up}")
    if not c.is_tidy or c.chance(0.2):
        headers += [f"{i} = {high} - 1; {i} >= {low}; {step(c, i, -1)}",
                    f"{i} = {low}; {i} < {high}; {step(c, i, 2)}"]
    return block(f"for ({c.random.choice(headers)})", lines)
