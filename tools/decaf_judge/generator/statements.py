"""Random statements. Every loop has a bound that its body cannot undo."""

from .context import Context
from .counted import counted_loop, new_index
from .dialects import MINIC, MIT, MIT2024, SHARIF, SPL
from .expressions import call, divisor, literal, location, number, subscript, value
from .kernels import kernel
from .printer import Code
from .symbols import Variable

# Functions declare an index for each level.
MAX_LOOP_DEPTH = 5


def new_variable(c: Context, prefix: str, may_be_array: bool = False,
                 may_be_const: bool = False) -> Variable:
    type_ = c.some_type()
    rank = c.random.randint(0, c.dialect.max_rank) if may_be_array else 0
    sizes = (1, 2, 7, 16, 100) if rank == 1 else (1, 3, 6)
    is_const = c.dialect is MIT2024 and may_be_const and not rank and c.chance(0.2)
    return Variable(c.fresh(prefix), type_, tuple(c.random.choices(sizes, k=rank)),
                    is_writable=not is_const, is_const=is_const)


def declare(c: Context, v: Variable) -> str:
    """A declaration, which in MIT Decaf of 2024 may have an initializer."""
    may_initialize = c.dialect is MIT2024 and v.dimensions <= (20,)
    if not v.is_const and (not may_initialize or c.chance(0.5)):
        return c.printer.declaration(v)
    values = [literal(c, v.type).strip("()") for _ in range(max(v.dimensions, default=1))]
    return c.printer.initialized_declaration(v, values)


def assignment(c: Context) -> Code:
    type_ = c.some_type()
    target = location(c, type_, 1)
    if not target:
        return output(c)
    if c.dialect.has_increments and type_ != "bool" and c.chance(0.15):
        return [target + c.random.choice(("++;", "--;"))]
    if c.dialect is MINIC and type_ != "bool":
        type_ = c.random.choice((type_, "int", "uint", "char"))
    if c.dialect.compounds and type_ != "bool" and c.chance(0.4):
        operator = c.random.choice(c.dialect.compounds)
        operand = divisor(c, 1, type_) if operator in "/%" else value(c, type_, 2)
        return [f"{target} {operator}= {operand};"]
    return [c.printer.assign(target, value(c, type_, 3))]


def printf(c: Context) -> Code:
    pieces, arguments = [], []
    for _ in range(c.random.randint(0, 3)):
        letter = c.random.choice("ddddiuxXocs")
        flag = c.random.choice("-" if letter in "cs" else "-0+ ") if c.chance(0.4) else ""
        width = c.random.choice(("", "", "1", "3", "12", "40"))
        precision = ".2" if letter != "c" and c.chance(0.08) else ""
        type_ = "long" if "long" in c.dialect.types and c.chance(0.4) else "int"
        size = c.random.choice(("l", "ll", "" if type_ == "int" else "l"))
        if c.dialect.bits(type_) != 64 or letter in "cs":
            size = ""
        pieces += [c.random.choice(("", " ", "%%", "a longer piece of plain text: ")),
                   f"%{flag}{width}{precision}{size}{letter}"]
        arguments.append(c.random.choice(('""', '"word"', '"50%d"')) if letter == "s"
                         else value(c, type_, 2))
    text = c.printer.call_c("printf", '"' + "".join(pieces) + '\\n"', *arguments)
    if c.chance(0.15) and (target := location(c, "int", 0)):
        return [c.printer.assign(target, text)]
    return [f"{text};"]


def output(c: Context) -> Code:
    if c.dialect.is_mit and c.has("formats") and c.chance(0.6):
        return printf(c)
    type_ = c.random.choice(("int", "bool", *c.dialect.types))
    return c.printer.print(type_, value(c, type_, 2))


def whole_array(c: Context) -> Code:
    """What a dialect can do with more than one element at once."""
    arrays = [v for v in c.variables if v.dimensions and v.dimensions[0] < 2000]
    array = c.random.choice(arrays)
    if c.dialect is SHARIF and c.spend(array.dimensions[-1]):
        if len(array.dimensions) > 1:
            rows = [subscript(c, array.dimensions[0], 1) for _ in range(2)]
            return [c.printer.assign(f"{array.name}[{rows[0]}]", f"{array.name}[{rows[1]}]")]
        alike = [v for v in arrays if (v.type, v.dimensions) == (array.type, array.dimensions)]
        return [c.printer.assign(array.name, c.random.choice(alike).name)]
    if c.dialect is MINIC and array.type == "char" and len(array.dimensions) == 1:
        text = "decaffeinated"[:c.random.randint(0, array.dimensions[0])]
        return [c.printer.assign(array.name, f'"{text}"'), c.printer.print_string(array.name)]
    if c.dialect.is_mit and array.type == "int":
        return [c.printer.call_c("memset", array.name, value(c, "int", 0), "4") + ";"]
    return assignment(c)


def jump(c: Context) -> Code:
    """A 'break', a 'continue' or a 'return', on a condition."""
    assert c.function
    jumps = ["break;", "continue;"] * 2 if c.loop_depth and c.dialect.has_jumps else []
    if c.function.name != "main":
        jumps.append(return_statement(c))
    if not jumps:
        return assignment(c)
    return c.printer.branch(value(c, "bool", 2), [c.random.choice(jumps)])


def return_statement(c: Context) -> str:
    assert c.function
    type_ = c.function.result
    return "return;" if type_ == "void" else f"return {value(c, type_, 2)};"


def loop(c: Context, depth: int) -> Code:
    first = c.random.choice((0, 0, 0, 1, -3, 2147483640, -2147483647))
    trip_count = min(c.random.choice((0, 1, 2, 3, 5, 7, 12, 35)), 2147483647 - first - 2)
    if not c.spend(4 * trip_count):
        return assignment(c)

    def body(index: Variable) -> Code:
        if abs(first) > 100:
            index.bounds = None
        lines = statements(c, depth - 1)
        if c.dialect is MIT and abs(first) < 100 and c.chance(0.12):
            # The body may move the index, but only forward, so that the loop still ends.
            lines += c.printer.branch(value(c, "bool", 1), [c.printer.accumulate(index.name, "2")])
        return lines
    return counted_loop(c, first, first + trip_count, body)


def while_loop(c: Context, depth: int) -> Code:
    """Counts down before the body, where 'continue' cannot skip it."""
    trip_count = c.random.randint(1, 9)
    if c.dialect is MIT or not c.spend(4 * trip_count):
        return assignment(c)
    p, index = c.printer, new_index(c, (0, trip_count - 1))
    test = f"{index.name} > 0 {p.and_operator} {value(c, 'bool', 1)}"
    with c.loop(index, trip_count):
        body = [p.assign(index.name, f"{index.name} - 1"), *nested(c, depth - 1)]
    return [p.assign(index.name, number(trip_count)), *p.while_loop(test, body)]


def nested(c: Context, depth: int) -> Code:
    """One or two statements without declarations, so that they may follow other statements."""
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
            return c.printer.branch(value(c, "bool", 2), statements(c, depth - 1),
                                    statements(c, depth - 1) if c.chance(0.5) else None)
    roll = c.random.random()
    if roll < 0.17 and c.frequency < 200:
        return output(c)
    if roll < 0.27 and c.has("jumps"):
        return jump(c)
    if roll < 0.37 and (text := call(c, None, 2)):
        return [text + ";"]
    if roll < 0.42 and has_arrays and c.has("whole-arrays"):
        return whole_array(c)
    return assignment(c)


def statements(c: Context, depth: int) -> Code:
    """The inside of a block. Its variables show whether they start at zero."""
    count = c.random.choice((0, 0, 1, 2))
    if c.dialect is SPL or not c.has("local-variables"):
        count = 0
    variables = [new_variable(c, "v", may_be_array=c.dialect.has_local_arrays and c.spend(20),
                              may_be_const=True)
                 for _ in range(count)]
    with c.scope(*variables):
        body = [line for _ in range(c.random.randint(1, 3)) for line in statement(c, depth)]
    return [declare(c, v) for v in variables] + body
