"""Whole random programs. One seed always gives the same one."""

import random
from dataclasses import dataclass

from .context import Context, Function, Variable
from .dialects import MINIC, MIT, ROTATION, SHARIF, SPL, Dialect
from .expressions import EDGES, number, value
from .statements import MAX_LOOP_DEPTH, new_variable, result, statement
from .syntax import Code, assign, block, branch, declaration, show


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
    shapes: list[tuple[int, ...]] = [(length,), (150,), (400,)]
    if c.dialect.max_rank > 1 and c.chance(0.5):
        shapes = [(length,), *[(10, 12)] * 3]
    arrays = [Variable(c.fresh("a"), "int", shape) for shape in shapes]
    if c.dialect is SHARIF:
        arrays += [Variable(c.fresh("a"), "float", shapes[1]) for _ in range(3)]
    return hidden + scalars + arrays + [new_variable(c, "a", True) for _ in range(3)]


def each_element(c: Context, v: Variable, action: Code) -> Code:
    """Runs action, in which @ is the element, over the ends of an array."""
    name = v.name + "".join(f"[i{level}]" for level in range(len(v.dimensions)))
    code = [line.replace("@", name) for line in action]
    for level, length in reversed(list(enumerate(v.dimensions))):
        i, loops = f"i{level}", []
        for low, high in [(0, length)] if length <= 400 else [(0, 400), (length - 400, length)]:
            loops += block(f"for {i} = {low}, {high}" if c.dialect is MIT
                           else f"for ({i} = {low}; {i} < {high}; {i} = {i} + 1)", code)
        code = loops
    return code


def prologue(c: Context) -> Code:
    """Reads the hidden constants and fills the arrays."""
    code = []
    for v in c.hidden():
        assert v.bounds
        code.append({MIT: f'{v.name} = callout("get_int_035");', SHARIF: f"readint {v.name};",
                     MINIC: f"cin({v.name});", SPL: assign(c, v.name, number(v.bounds[0]))
                     }[c.dialect])
    for v in c.arrays("int"):
        code += each_element(c, v, ["spare = spare * 1103515245 + 12345;", "@ = spare / 65536;"])
    for v in c.arrays("float"):
        code += each_element(c, v, ["drift = (drift * 1.7 + 0.3) % 5.0;", "@ = drift;"])
    return code


def epilogue(c: Context, variables: list[Variable]) -> Code:
    """Prints every scalar and a digest of every array."""
    code = []
    for v in variables:
        if not v.dimensions:
            code += show(c, v.type, v.name)
            continue
        if v.type == "float":
            code += each_element(c, v, ["drift = drift * 0.99 + @;"]) + show(c, "float", "drift")
            continue
        test = {"bool": "@", "char": "@ > 'a'"}.get(v.type)
        step = (["spare = spare * 31;", *branch(c, test, ["spare = spare + 1;"])] if test
                else ["spare = spare * 31 + @;"])
        code += each_element(c, v, step) + show(c, "int", "spare")
    return code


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


def body(c: Context, f: Function, budget: int, count: int) -> tuple[Code, Code]:
    """A function's declarations and its random statements."""
    c.function, c.budget = f, budget
    local = [new_variable(c, "v", False), Variable(c.fresh("v"), "int")]
    c.variables += local
    declarations = [f"int i{level};" for level in range(MAX_LOOP_DEPTH + 3)
                    if c.dialect is not MIT]
    code = [line for _ in range(count) for line in statement(c, c.random.randint(1, 3))]
    return declarations + [declaration(c, v) for v in local], code


def function(c: Context) -> Code:
    f = Function(c.fresh("f"), c.random.choice(("int", "int", "void", *c.dialect.types)),
                 [new_variable(c, "p", False) for _ in range(c.random.choice((0, 1, 2, 8)))],
                 recurses=c.chance(0.3))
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
    return block("function " * (c.dialect is MINIC) + head, declarations + stop + code + ending)


def generate(seed: int) -> Program:
    dialect = ROTATION[seed % len(ROTATION)]
    generator = random.Random(seed)
    # Tuned so that about a fifth of all programs end in a run-time error.
    c = Context(generator, dialect, generator.choice((0, 0, 0.02, 0.08)))
    variables = global_variables(c)
    c.variables += variables
    code = [declaration(c, v) for v in variables] + ["int spare;"]
    code += ["float drift;"] * (dialect is SHARIF)
    functions = [line for _ in range(generator.randint(1, 3) * dialect.has_functions)
                 for line in function(c)]
    start = prologue(c)
    declarations, middle = body(c, Function("main", "void", []), 20000, generator.randint(4, 7))
    main = declarations + start + middle + epilogue(c, c.variables[len(c.hidden()):])

    if dialect is SPL:
        code = block("void main()", code + main)
    else:
        code += functions + block("int main()" if dialect is MINIC else "void main()", main)
    if dialect is MIT:
        code = block("class Program", code)
    values = " ".join(str(v.bounds[0]) for v in c.hidden() if v.bounds)
    return Program(dialect, "\n".join([f"// Seed {seed}", *code, ""]), values + "\n")
