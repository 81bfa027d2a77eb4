"""Whole random programs. One seed always gives the same one."""

import math
import random
from dataclasses import dataclass

from . import features
from .context import Context, Function, Variable
from .data import TABLE, TABLE_LENGTH
from .dialects import MINIC, MIT, ROTATION, SHARIF, SPL, Dialect
from .expressions import EDGES, number, value
from .loops import counters_of_level, outermost_loop
from .nests import SIDE, WIDE_SIDE, Nest
from .statements import MAX_LOOP_DEPTH, new_variable, result, statement
from .syntax import Code, assign, block, branch, declaration, initialized, plain_loop, show

# No array but the one for huge pages has more elements.
LONGEST = WIDE_SIDE ** 2
# What a program's 'main' consists of, and how often. The last takes longest to optimize.
STYLES = {"loops": 6, "nest": 3, "anything": 1}


@dataclass
class Program:
    dialect: Dialect
    text: str
    input: str


def global_variables(c: Context) -> list[Variable]:
    sizes = [c.random.randint(2, 9), c.random.randint(5, 12), c.random.choice((0, 1, -1, -3, 17))]
    hidden = [Variable(c.fresh("n"), "int", bounds=(v, v), is_writable=False)
              for v in (*sizes, c.random.choice(EDGES))]
    scalars = [Variable(c.fresh("g"), type_) for type_ in ("int", "int", *c.dialect.types)]
    if c.dialect is SPL:
        return hidden + scalars
    # The last size is enough for huge pages.
    length = c.random.choices((60, 150, 400, 1 << 20), (5, 5, 5, 1))[0]
    shapes: list[tuple[int, ...]] = [(length,), (400,), (400,)]
    if c.dialect.max_rank > 1 and c.chance(0.5):
        shapes = [(length,), *[(SIDE, SIDE)] * 3]
    arrays = [Variable(c.fresh("a"), "int", shape) for shape in shapes]
    if c.dialect is SHARIF:
        arrays += [Variable(c.fresh("a"), "float", shapes[1]) for _ in range(3)]
    return hidden + scalars + arrays + [new_variable(c, "a", True) for _ in range(3)]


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
    return plain_loop(c, "i0", length, code) if code else []


def prologue(c: Context) -> Code:
    """Reads the hidden constants and fills the arrays."""
    code = []
    for v in c.hidden():
        assert v.bounds
        code.append({SHARIF: f"readint {v.name};", MINIC: f"cin({v.name});",
                     SPL: assign(c, v.name, number(v.bounds[0]))
                     }.get(c.dialect, f'{v.name} = {c.dialect.call_c("get_int_035")};'))
    fill = [f"spare = spare * 1103515245 + 12345; {at} = spare / 65536"
            + (f" % {c.moduli[v.name]};" if v.name in c.moduli else ";")
            for type_ in ("int", "uint", "char")[:3 if c.dialect is MINIC else 1]
            for v in c.arrays(type_) for at in elements(v)]
    fill += [f"drift = (drift * 1.7 + 0.3) % 5.0; {at} = drift;"
             for v in c.arrays("float") for at in elements(v)]
    return code + sweep(c, fill)


def digest(c: Context, type_: str, at: str) -> Code:
    if type_ == "long":
        return [f"spare = spare * 31 + int({at}) + int({at} / 4294967296L);"]
    if type_ == "float":
        return [f"drift = drift * 0.99 + {at};"]
    if test := {"bool": at, "char": f"{at} > 'a'" * (c.dialect is SHARIF)}.get(type_):
        return branch(c, test, ["spare = spare * 3 + 1;"])
    return [f"spare = spare * 31 + {at};"]


def epilogue(c: Context, variables: list[Variable]) -> Code:
    """Prints every scalar, and a digest of the arrays."""
    code = [line for v in variables if not v.dimensions for line in show(c, v.type, v.name)]
    code += sweep(c, [line for v in variables if v.dimensions for at in elements(v)
                      for line in digest(c, v.type, at)])
    return code + show(c, "int", "spare") + show(c, "float", "drift") * (c.dialect is SHARIF)


def recursion(c: Context, f: Function, count: int) -> Code:
    """The end of a function that calls itself with a smaller first argument."""
    level = f.parameters[0].name
    calls = [f"{f.name}(" + ", ".join([f"{level} - {step + 1}"]
                                      + [value(c, p.type, 1) for p in f.parameters[1:]]) + ")"
             for step in range(count)]
    if f.result == "void":
        return [text + ";" for text in calls]
    if f.result != "int":
        return [f"return {calls[0]};"]
    terms = calls + [value(c, "int", 1)] * c.chance(0.5)
    c.random.shuffle(terms)
    return ["return " + c.random.choice((" + ", " + ", " * ", " - ")).join(terms) + ";"]


def indices(c: Context) -> Code:
    return [f"int i{level};" for level in range(MAX_LOOP_DEPTH + 3) if c.dialect is not MIT]


def indices_of_main(c: Context) -> Code:
    """Every other function has its own, so those of 'main' may be global."""
    return [] if c.has("global-indices") and c.dialect is not SPL else indices(c)


def body(c: Context, f: Function, budget: int, count: int) -> tuple[Code, Code]:
    """A function's declarations and its random statements."""
    c.function, c.budget = f, budget
    local = [new_variable(c, "v", False), Variable(c.fresh("v"), "int")]
    c.variables += local
    code = [line for _ in range(count) for line in statement(c, c.random.randint(1, 3))]
    return [initialized(c, v) for v in local], code


def function(c: Context) -> Code:
    f = Function(c.fresh("f"), c.random.choice(("int", "int", "void", *c.dialect.types)),
                 [new_variable(c, "p", False) for _ in range(c.random.choice((0, 1, 2, 8)))],
                 recurses=c.has("recursion") and c.chance(0.4))
    if f.recurses:
        f.parameters.insert(0, Variable(c.fresh("p"), "int", is_writable=False))
    with c.scope(*f.parameters):
        stop = []
        if f.recurses:
            c.function, c.budget = f, 0
            stop = branch(c, f"{f.parameters[0].name} <= 0", result(c))
        declarations, code = body(c, f, 60 if f.recurses else 1500, c.random.randint(0, 2))
        ending = recursion(c, f, c.random.randint(1, 2)) if f.recurses else result(c)
        if c.chance(4 * c.risk):
            ending = branch(c, value(c, "bool", 1), ending)
    f.cost = (f.cost + 5) * (15 if f.recurses else 1)
    c.functions.append(f)
    parameters = ", ".join(declaration(c, p)[:-1] for p in f.parameters)
    head = f"{c.dialect.type_word(f.result)} {f.name}({parameters})"
    return block("function " * (c.dialect is MINIC) + head,
                 indices(c) + declarations + stop + code + ending)


def loop_variables(c: Context) -> list[Variable]:
    """The globals of a program of free-form loops."""
    hidden = [Variable(c.fresh("n"), "int", bounds=(v, v), is_writable=False)
              for v in (c.random.randint(1, 9), c.random.randint(30, 130), 260)]
    shapes: list[tuple[int, ...]] = [(400,), (400,), (400,), (c.random.choice((4, 64, 400)),)]
    if c.dialect.max_rank > 1 and c.chance(0.3):
        shapes.append((16, 20))
    arrays = [Variable(c.fresh("a"), "int", shape) for shape in shapes]
    if c.dialect is MINIC and c.has("other-types"):
        arrays += [Variable(c.fresh("a"), type_, (400,)) for type_ in ("char", "uint")]
    if c.has("small-values"):
        c.moduli = {v.name: c.random.choice((3, 4, 10)) for v in arrays if c.chance(0.5)}
    return hidden + [Variable(c.fresh("g"), "int") for _ in range(2)] + arrays


def nest_variables(c: Context) -> list[Variable]:
    """The globals of a program of one random nest."""
    hidden = [Variable(c.fresh("n"), "int", bounds=(v, v), is_writable=False) for v in (2, 17)]
    shape = (WIDE_SIDE,) * 2 if c.dialect.max_rank > 1 and c.chance(0.7) else (WIDE_SIDE ** 2,)
    return (hidden + [Variable(c.fresh("g"), "int") for _ in range(2)]
            + [Variable(c.fresh("a"), "int", shape) for _ in range(3)])


def nest_body(c: Context) -> tuple[Code, Code]:
    c.function = Function("main", "void", [])
    with c.focused(features.OF_A_NEST, c.random.randint(1, 2)):
        return ["int derived;"], Nest(c, WIDE_SIDE).loop(1, None)


def loop_body(c: Context) -> tuple[Code, Code]:
    c.function = Function("main", "void", [])
    c.counters = [counters_of_level(c) for _ in range(2)]
    others = [Variable(f"stop{level}", "bool") for level in range(2)]
    others += [Variable(name, "int") for name in ("entry", "left", "carried", "tap")]
    return ([declaration(c, v) for level in (*c.counters, others) for v in level],
            [line for _ in range(c.random.randint(3, 5)) for line in outermost_loop(c)])


def generate(seed: int) -> Program:
    generator = random.Random(seed)
    style = generator.choices(list(STYLES), list(STYLES.values()))[0]
    is_loops = style != "anything"
    dialect = generator.choice([d for d in ROTATION if d.max_rank or not is_loops])
    # Tuned so that about a fifth of all programs end in a run-time error.
    c = Context(generator, dialect, generator.choice((0, 0, 0.02, 0.08)), features.draw(generator))
    variables = {"loops": loop_variables, "nest": nest_variables,
                 "anything": global_variables}[style](c)
    c.variables += variables
    code = [f"import {name};" for name in ("printf", "memset", "get_int_035")
            if dialect.has_imports]
    code += [initialized(c, v) for v in variables] + ["int spare;"]
    code += [f"int {TABLE}[{TABLE_LENGTH}];"] * (dialect is not SPL)
    code += [] if indices_of_main(c) else indices(c)
    code += ["float drift;"] * (dialect is SHARIF)
    has_functions = dialect.has_functions and c.has("calls") and not is_loops
    functions = [line for _ in range(generator.randint(1, 3) * has_functions)
                 for line in function(c)]
    start = prologue(c)
    declarations, middle = (loop_body(c) if style == "loops" else nest_body(c) if is_loops else
                            body(c, Function("main", "void", []), 20000, generator.randint(4, 7)))
    main = (indices_of_main(c) + declarations + start + middle
            + epilogue(c, c.variables[len(c.hidden()):]))

    if dialect is SPL:
        code = block("void main()", code + main)
    else:
        code += functions + block("int main()" if dialect is MINIC else "void main()", main)
    if dialect is MIT:
        code = block("class Program", code)
    values = " ".join(str(v.bounds[0]) for v in c.hidden() if v.bounds)
    return Program(dialect, "\n".join([f"// Seed {seed}", *code, ""]), values + "\n")
