"""Random statements. Every loop has a bound that its body cannot undo."""

from .context import Context, Variable
from .dialects import MINIC, MIT, MIT2024, SHARIF, SPL
from .expressions import call, divisor, location, number, subscript, value
from .kernels import kernel
from .syntax import Code, accumulate, assign, block, branch, counted_loop, initialized, show

# Functions declare an index for each level.
MAX_LOOP_DEPTH = 5


def new_variable(c: Context, prefix: str, may_be_array: bool) -> Variable:
    type_ = c.some_type()
    rank = c.random.randint(0, c.dialect.max_rank) if may_be_array else 0
    sizes = (1, 2, 7, 16, 100) if rank == 1 else (1, 3, 6)
    is_const = c.dialect is MIT2024 and prefix == "v" and not rank and c.chance(0.2)
    return Variable(c.fresh(prefix), type_, tuple(c.random.choices(sizes, k=rank)),
                    is_writable=not is_const, is_const=is_const)


def assignment(c: Context) -> Code:
    type_ = c.some_type()
    target = location(c, type_, 1)
    if not target:
        return output(c)
    if c.dialect.has_steps and type_ != "bool" and c.chance(0.15):
        return [target + c.random.choice(("++;", "--;"))]
    if c.dialect is MINIC and type_ != "bool":
        type_ = c.random.choice((type_, "int", "uint", "char"))
    if c.dialect.compounds and type_ != "bool" and c.chance(0.4):
        operator = c.random.choice(c.dialect.compounds)
        operand = divisor(c, 1, type_) if operator in "/%" else value(c, type_, 2)
        return [f"{target} {operator}= {operand};"]
    return [assign(c, target, value(c, type_, 3))]


def printf(c: Context) -> Code:
    pieces, arguments = [], []
    for _ in range(c.random.randint(0, 3)):
        letter = c.random.choice("ddddiuxXocs")
        flags = "".join(c.random.sample("-" if letter in "cs" else "-0+ ", c.chance(0.4)))
        width = c.random.choice(("", "", "1", "3", "12", "40"))
        precision = ".2" if letter != "c" and c.chance(0.08) else ""
        type_ = "long" if "long" in c.dialect.types and c.chance(0.4) else "int"
        is_wide = c.dialect.bits(type_) == 64 and letter not in "cs"
        size = c.random.choice(("l", "ll", "" if type_ == "int" else "l")) * is_wide
        pieces += [c.random.choice(("", " ", "%%", "a longer piece of plain text: ")),
                   f"%{flags}{width}{precision}{size}{letter}"]
        arguments.append(c.random.choice(('""', '"word"', '"50%d"')) if letter == "s"
                         else value(c, type_, 2))
    text = c.dialect.call_c("printf", '"' + "".join(pieces) + '\\n"', *arguments)
    if c.chance(0.15) and (target := location(c, "int", 0)):
        return [f"{target} = {text};"]
    return [f"{text};"]


def output(c: Context) -> Code:
    if c.dialect.is_mit and c.has("formats") and c.chance(0.6):
        return printf(c)
    type_ = c.random.choice(("int", "bool", *c.dialect.types))
    return show(c, type_, value(c, type_, 2))


def whole_array(c: Context) -> Code:
    """What a dialect can do with more than one element at once."""
    arrays = [v for v in c.variables if v.dimensions and v.dimensions[0] < 2000]
    array = c.random.choice(arrays)
    if c.dialect is SHARIF and c.spend(array.dimensions[-1]):
        if len(array.dimensions) > 1:
            rows = [subscript(c, array.dimensions[0], 1) for _ in range(2)]
            return [f"{array.name}[{rows[0]}] = {array.name}[{rows[1]}];"]
        alike = [v for v in arrays if (v.type, v.dimensions) == (array.type, array.dimensions)]
        return [f"{array.name} = {c.random.choice(alike).name};"]
    if c.dialect is MINIC and array.type == "char" and len(array.dimensions) == 1:
        text = "decaffeinated"[:c.random.randint(0, array.dimensions[0])]
        return [f'{array.name} = "{text}";', f"cout({array.name});"]
    if c.dialect.is_mit and array.type == "int":
        return [c.dialect.call_c("memset", array.name, value(c, "int", 0), "4") + ";"]
    return assignment(c)


def leave(c: Context) -> Code:
    assert c.function
    ways = ["break;", "continue;"] * 2 if c.loop_depth and c.dialect.has_jumps else []
    if c.function.name != "main":
        ways.append("\n".join(result(c)))
    if not ways:
        return assignment(c)
    return branch(c, value(c, "bool", 2), c.random.choice(ways).split("\n"))


def result(c: Context) -> Code:
    assert c.function
    type_ = c.function.result
    return ["return;" if type_ == "void" else f"return {value(c, type_, 2)};"]


def loop(c: Context, depth: int) -> Code:
    first = c.random.choice((0, 0, 0, 1, -3, 2147483640, -2147483647))
    rounds = min(c.random.choice((0, 1, 2, 3, 5, 7, 12, 35)), 2147483647 - first - 2)
    if not c.spend(4 * rounds):
        return assignment(c)

    def body(index: Variable) -> Code:
        if abs(first) > 100:
            index.bounds = None
        lines = statements(c, depth - 1)
        if c.dialect is MIT and abs(first) < 100 and c.chance(0.12):
            # Forward only, so that the loop still ends.
            lines += branch(c, value(c, "bool", 1), [accumulate(c, index.name, "2")])
        return lines
    return counted_loop(c, first, first + rounds, body)


def while_loop(c: Context, depth: int) -> Code:
    """Counts down before the body, where 'continue' cannot skip it."""
    rounds = c.random.randint(1, 9)
    if c.dialect is MIT or not c.spend(4 * rounds):
        return assignment(c)
    fuel = Variable(f"i{c.loop_depth}", "int", bounds=(0, rounds - 1), is_index=True,
                    is_writable=False)
    test = f"{fuel.name} > 0 {c.dialect.both} {value(c, 'bool', 1)}"
    with c.loop(fuel, rounds):
        body = [assign(c, fuel.name, f"{fuel.name} - 1"), *nested(c, depth - 1)]
    return [assign(c, fuel.name, number(rounds)), *block(f"while ({test})", body)]


def nested(c: Context, depth: int) -> Code:
    """Statements that may follow others in their block."""
    return statement(c, depth) + (statement(c, depth) if c.chance(0.6) else [])


def statement(c: Context, depth: int) -> Code:
    roll = c.random.random()
    has_arrays = c.dialect.max_rank > 0
    if depth > 0 and c.loop_depth < MAX_LOOP_DEPTH:
        if roll < 0.3 and has_arrays and c.loop_depth < 2 and c.spend(150):
            return kernel(c)
        if roll < 0.40:
            return loop(c, depth)
        if roll < 0.44 and c.has("while"):
            return while_loop(c, depth)
        if roll < 0.54 and c.has("branches"):
            return branch(c, value(c, "bool", 2), statements(c, depth - 1),
                          statements(c, depth - 1) if c.chance(0.5) else None)
    roll = c.random.random()
    if roll < 0.17 and c.repeats < 200:
        return output(c)
    if roll < 0.27 and c.has("jumps"):
        return leave(c)
    if roll < 0.37 and (text := call(c, "any", 2)):
        return [text + ";"]
    if roll < 0.42 and has_arrays and c.has("whole-arrays"):
        return whole_array(c)
    return assignment(c)


def statements(c: Context, depth: int) -> Code:
    """The inside of a block. Its variables show whether they start at zero."""
    count = c.random.choice((0, 0, 1, 2)) * (c.dialect is not SPL and c.has("local-variables"))
    variables = [new_variable(c, "v", c.dialect.has_local_arrays and c.spend(20))
                 for _ in range(count)]
    with c.scope(*variables):
        body = [line for _ in range(c.random.randint(1, 3)) for line in statement(c, depth)]
    return [initialized(c, v) for v in variables] + body
