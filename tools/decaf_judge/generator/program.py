"""Whole random programs, for the differential test. One seed always gives the same one.

As with Csmith (Yang, Chen, Eide and Regehr, PLDI 2011), a program is legal by construction and
prints a checksum of its state. Its 'main' has three parts:

    the prologue   reads the opaque constants, and fills the arrays with pseudo-random numbers
    the middle     is random code in one of the styles below
    the epilogue   prints each scalar, and a checksum of the arrays

The global 'spare' holds the pseudo-random state and then the checksum, and 'drift' does the same
for floats.
"""

import math
import random
from dataclasses import dataclass
from enum import Enum, auto

from . import features
from .context import Context
from .data import TABLE
from .dialects import MINIC, MIT, ROTATION, SHARIF, SPL, Dialect
from .expressions import EDGES, number, value
from .loops import new_induction_variables, outermost_loop
from .nests import SIDE, WIDE_SIDE, Nest
from .printer import Code, printer_for
from .statements import MAX_LOOP_DEPTH, declare, new_variable, return_statement, statement
from .symbols import Function, Variable

# No array but the one for huge pages has more elements.
LONGEST = WIDE_SIDE ** 2


class Style(Enum):
    """What the middle of 'main' consists of."""
    FREE_LOOPS = auto()
    ONE_NEST = auto()
    # Any statements, kernels and functions. These programs take longest to optimize.
    ANYTHING = auto()


STYLE_WEIGHTS = {Style.FREE_LOOPS: 6, Style.ONE_NEST: 3, Style.ANYTHING: 1}


@dataclass
class Program:
    dialect: Dialect
    text: str
    input: str


def opaque_constant(c: Context, value_: int) -> Variable:
    return Variable(c.fresh("n"), "int", bounds=(value_, value_), is_writable=False)


def global_variables(c: Context) -> list[Variable]:
    """The globals of a program that may have anything."""
    sizes = [c.random.randint(2, 9), c.random.randint(5, 12), c.random.choice((0, 1, -1, -3, 17))]
    constants = [opaque_constant(c, v) for v in (*sizes, c.random.choice(EDGES))]
    scalars = [Variable(c.fresh("g"), type_) for type_ in ("int", "int", *c.dialect.types)]
    if c.dialect is SPL:
        return constants + scalars
    # The last size is enough for huge pages.
    length = c.random.choices((60, 150, 400, 1 << 20), (5, 5, 5, 1))[0]
    shapes: list[tuple[int, ...]] = [(length,), (400,), (400,)]
    if c.dialect.max_rank > 1 and c.chance(0.5):
        shapes = [(length,), *[(SIDE, SIDE)] * 3]
    arrays = [Variable(c.fresh("a"), "int", shape) for shape in shapes]
    if c.dialect is SHARIF:
        arrays += [Variable(c.fresh("a"), "float", shapes[1]) for _ in range(3)]
    arrays += [new_variable(c, "a", may_be_array=True) for _ in range(3)]
    return constants + scalars + arrays


def elements(v: Variable) -> list[str]:
    """Elements that cover an array, or both its ends, as i0 goes through a sweep."""
    if v.dimensions[0] > LONGEST:
        return [f"{v.name}[i0]", f"{v.name}[{v.dimensions[0] - 1} - i0]"]
    return [v.name + "".join(f"[(i0 / {math.prod(v.dimensions[at + 1:])}) % {length}]"
                             for at, length in enumerate(v.dimensions))]


def sweep(c: Context, code: Code) -> Code:
    """One loop serves all arrays, since each loop costs the optimizer time."""
    sizes = [math.prod(v.dimensions) for v in c.variables]
    length = max(400, *(size for size in sizes if size <= LONGEST))
    return c.printer.counted_loop("i0", "0", str(length), code) if code else []


def prologue(c: Context) -> Code:
    """Reads the opaque constants and fills the arrays."""
    code = [c.printer.read_known(v.name, number(v.bounds[0]))
            for v in c.opaque_constants() if v.bounds]
    fill = []
    # Only MiniC converts an int to the other types.
    for type_ in ("int", "uint", "char") if c.dialect is MINIC else ("int",):
        for v in c.arrays(type_):
            start = f"spare / 65536 % {c.moduli[v.name]}" if v.name in c.moduli else "spare / 65536"
            fill += [f"spare = spare * 1103515245 + 12345; {at} = {start};" for at in elements(v)]
    fill += [f"drift = (drift * 1.7 + 0.3) % 5.0; {at} = drift;"
             for v in c.arrays("float") for at in elements(v)]
    return code + sweep(c, fill)


def add_to_checksum(c: Context, type_: str, at: str) -> Code:
    p = c.printer
    if type_ == "long":
        return [p.assign("spare", f"spare * 31 + int({at}) + int({at} / 4294967296L)")]
    if type_ == "float":
        return [p.assign("drift", f"drift * 0.99 + {at}")]
    # A value that does not convert to an int is tested instead.
    if type_ == "bool" or (type_ == "char" and c.dialect is SHARIF):
        test = at if type_ == "bool" else f"{at} > 'a'"
        return p.branch(test, [p.assign("spare", "spare * 3 + 1")])
    return [p.assign("spare", f"spare * 31 + {at}")]


def epilogue(c: Context, variables: list[Variable]) -> Code:
    """Prints every scalar, and a checksum of the arrays."""
    p = c.printer
    code = [line for v in variables if not v.dimensions for line in p.print(v.type, v.name)]
    code += sweep(c, [line for v in variables if v.dimensions for at in elements(v)
                      for line in add_to_checksum(c, v.type, at)])
    code += p.print("int", "spare")
    if c.dialect is SHARIF:
        code += p.print("float", "drift")
    return code


def recursion(c: Context, f: Function, count: int) -> Code:
    """The end of a function that calls itself with a smaller first argument."""
    level, *others = f.parameters
    calls = [c.printer.call(f.name, [f"{level.name} - {step + 1}",
                                     *(value(c, other.type, 1) for other in others)])
             for step in range(count)]
    if f.result == "void":
        return [text + ";" for text in calls]
    if f.result != "int":
        return [f"return {calls[0]};"]
    extra = value(c, "int", 1)
    terms = [*calls, extra] if c.chance(0.5) else calls
    c.random.shuffle(terms)
    return ["return " + c.random.choice((" + ", " + ", " * ", " - ")).join(terms) + ";"]


def indices(c: Context) -> Code:
    """Declares an index for each depth. In MIT Decaf of 2010, a loop declares its own."""
    if c.dialect is MIT:
        return []
    return [c.printer.declaration(Variable(f"i{depth}", "int"))
            for depth in range(MAX_LOOP_DEPTH + 3)]


def indices_of_main(c: Context) -> Code:
    """Every other function has its own, so those of 'main' may be global."""
    return [] if c.has("global-indices") and c.dialect is not SPL else indices(c)


def body(c: Context, f: Function, budget: int, count: int) -> tuple[Code, Code]:
    """A function's declarations and its random statements."""
    c.function, c.budget = f, budget
    local = [new_variable(c, "v", may_be_const=True), Variable(c.fresh("v"), "int")]
    c.variables += local
    code = [line for _ in range(count) for line in statement(c, c.random.randint(1, 3))]
    return [declare(c, v) for v in local], code


def function(c: Context) -> Code:
    f = Function(c.fresh("f"), c.random.choice(("int", "int", "void", *c.dialect.types)),
                 [new_variable(c, "p") for _ in range(c.random.choice((0, 1, 2, 8)))],
                 recurses=c.has("recursion") and c.chance(0.4))
    if f.recurses:
        f.parameters.insert(0, Variable(c.fresh("p"), "int", is_writable=False))
    with c.scope(*f.parameters):
        base_case = []
        if f.recurses:
            c.function, c.budget = f, 0
            base_case = c.printer.branch(f"{f.parameters[0].name} <= 0", [return_statement(c)])
        declarations, code = body(c, f, 60 if f.recurses else 1500, c.random.randint(0, 2))
        ending = recursion(c, f, c.random.randint(1, 2)) if f.recurses else [return_statement(c)]
        # At a risk, the function may reach its end without returning.
        if c.chance(4 * c.risk):
            ending = c.printer.branch(value(c, "bool", 1), ending)
    f.cost = (f.cost + 5) * (15 if f.recurses else 1)
    c.functions.append(f)
    return c.printer.function(f, indices(c) + declarations + base_case + code + ending)


def loop_variables(c: Context) -> list[Variable]:
    """The globals of a program of free-form loops."""
    constants = [opaque_constant(c, v)
                 for v in (c.random.randint(1, 9), c.random.randint(30, 130), 260)]
    shapes: list[tuple[int, ...]] = [(400,), (400,), (400,), (c.random.choice((4, 64, 400)),)]
    if c.dialect.max_rank > 1 and c.chance(0.3):
        shapes.append((16, 20))
    arrays = [Variable(c.fresh("a"), "int", shape) for shape in shapes]
    if c.dialect is MINIC and c.has("other-types"):
        arrays += [Variable(c.fresh("a"), type_, (400,)) for type_ in ("char", "uint")]
    if c.has("small-values"):
        c.moduli = {v.name: c.random.choice((3, 4, 10)) for v in arrays if c.chance(0.5)}
    return constants + [Variable(c.fresh("g"), "int") for _ in range(2)] + arrays


def nest_variables(c: Context) -> list[Variable]:
    """The globals of a program of one random nest."""
    constants = [opaque_constant(c, v) for v in (2, 17)]
    shape = (WIDE_SIDE,) * 2 if c.dialect.max_rank > 1 and c.chance(0.7) else (WIDE_SIDE ** 2,)
    return (constants + [Variable(c.fresh("g"), "int") for _ in range(2)]
            + [Variable(c.fresh("a"), "int", shape) for _ in range(3)])


def nest_body(c: Context) -> tuple[Code, Code]:
    c.function = Function("main", "void", [])
    with c.focused(features.OF_A_NEST, c.random.randint(1, 2)):
        code = Nest(c, WIDE_SIDE).loop(1, None)
    return [c.printer.declaration(Variable("derived", "int"))], code


def loop_body(c: Context) -> tuple[Code, Code]:
    c.function = Function("main", "void", [])
    c.induction_variables = [new_induction_variables(c) for _ in range(2)]
    others = [Variable(f"stop{level}", "bool") for level in range(2)]
    others += [Variable(name, "int") for name in ("entry", "left", "carried", "tap")]
    return ([c.printer.declaration(v) for level in (*c.induction_variables, others) for v in level],
            [line for _ in range(c.random.randint(3, 5)) for line in outermost_loop(c)])


def main_body(c: Context) -> tuple[Code, Code]:
    return body(c, Function("main", "void", []), 20000, c.random.randint(4, 7))


def global_declarations(c: Context) -> Code:
    p = c.printer
    code = [declare(c, v) for v in c.variables] + [p.declaration(Variable("spare", "int"))]
    if c.dialect is not SPL:
        code.append(p.declaration(TABLE))
    if not indices_of_main(c):
        code += indices(c)
    if c.dialect is SHARIF:
        code.append(p.declaration(Variable("drift", "float")))
    return code


def generate(seed: int) -> Program:
    generator = random.Random(seed)
    style = generator.choices(list(STYLE_WEIGHTS), list(STYLE_WEIGHTS.values()))[0]
    # Loops and nests need arrays.
    dialect = generator.choice([d for d in ROTATION if d.max_rank or style is Style.ANYTHING])
    # These risks make about a fifth of all programs end in a run-time error.
    risk = generator.choice((0, 0, 0.02, 0.08))
    c = Context(generator, printer_for(dialect, scratch="spare"), risk, features.draw(generator))
    make_globals, make_middle = {Style.FREE_LOOPS: (loop_variables, loop_body),
                                 Style.ONE_NEST: (nest_variables, nest_body),
                                 Style.ANYTHING: (global_variables, main_body)}[style]

    c.variables += make_globals(c)
    before_main = global_declarations(c)
    function_count = generator.randint(1, 3)
    if style is Style.ANYTHING and dialect.has_functions and c.has("calls"):
        before_main += [line for _ in range(function_count) for line in function(c)]
    start = prologue(c)
    declarations, middle = make_middle(c)
    main = (indices_of_main(c) + declarations + start + middle
            + epilogue(c, c.variables[len(c.opaque_constants()):]))

    code = c.printer.program(before_main, main, imports=("printf", "memset", "get_int_035"))
    values = " ".join(str(v.bounds[0]) for v in c.opaque_constants() if v.bounds)
    return Program(dialect, "\n".join([f"// Seed {seed}", *code, ""]), values + "\n")
