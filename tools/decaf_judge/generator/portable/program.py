"""Whole portable programs. They start tiny, each written for a few features, and grow.

A program is legal by construction, but may overflow or depend on an order of evaluation. So the
generator offers candidates, and cases.py takes the first that the strict interpreter passes.
"""

import random
from collections.abc import Iterator

from ...tokens import lay_out, tokenize
from ..dialects import MINIC, SPL, Dialect
from ..printer import Code, printer_for
from ..symbols import Function, Variable
from .context import PortableContext
from .expressions import arguments_for, call_of, literal, value
from .features import RUN_TIME_ERRORS, features_in, features_of, with_prerequisites
from .statements import (declare, local_variables, new_variable, print_operators, print_value,
                         print_variables, return_statement, shadowing, statement)

# What programs read. A digit will do for an int, a float or a char.
INPUT = "3 1 4 1 5 9 2 6 " * 250 + "\n"
MAX_SIZE = 12
# How many features a program is written for.
FOCUS_SIZE = 4
# For each feature of layout, the text that is put between tokens.
TRIVIA = {"comments": ("// a comment", "//", "// /* \" ' }"),
          "block-comments": ("/* a comment */", "/**/", "/* two\nlines // * / \" **/"),
          "tabs": ("\t",), "form-feeds": ("\f",), "carriage-returns": ("\r\n",)}


def body(c: PortableContext, f: Function, count: int, start: Code) -> Code:
    """The inside of a method, with this many random statements after the start. It leaves the
    method's variables in scope."""
    is_main = f.name == "main"
    c.function, c.budget, c.index_declarations = f, 400 if is_main else 60, []
    wanted = c.random.randint(1 if is_main else 0, 2 + count // 2)
    if not c.has("variables"):
        # SPL's grammar requires one.
        wanted = 1 if c.dialect is SPL else 0
    variables = local_variables(c, wanted, f.parameters)
    declarations, initializations = declare(c, variables)
    c.variables += variables
    if c.uses("late-declarations"):
        late = new_variable(c, False)
        initializations += sum(declare(c, [late]), [])
        c.variables.append(late)
    depth = c.depth + 1 if c.has("nested-loops") else c.depth
    code = [line for _ in range(count) for line in statement(c, depth)]
    # A local may hide a global that the start sets.
    if {v.name for v in variables} & set(tokenize(" ".join(start))):
        start = []
    return (declarations + c.index_declarations + start + initializations + code
            + print_variables(c, variables))


def parameter_count(c: PortableContext) -> int:
    if c.uses("many-parameters"):
        return c.random.randint(7, 10)
    count = c.random.randint(1, 3)
    return count if c.uses("parameters", 0.8) else 0


def recursive_call(c: PortableContext, f: Function) -> Code:
    """The method calls itself with its first parameter less one, until that is zero."""
    level = f.parameters[0].name
    text = c.printer.call(f.name, [f"{level} - 1", *arguments_for(c, f, 1)[1:]])
    if f.result == "int":
        text = c.random.choice((f"{text} + {level}", f"{level} * {text}", text))
    last = f"{text};" if f.result == "void" else f"return {text};"
    return c.printer.branch(f"{level} > 0", [last])


def method(c: PortableContext, size: int) -> Code:
    result = "bool" if c.uses("short-circuits", 0.4) else c.some_type()
    # MiniC's manual has no 'void'.
    has_result = c.uses("results", 0.8) or c.dialect is MINIC
    count = parameter_count(c)
    f = Function(c.name("f"), result if has_result else "void",
                 [Variable(c.name("p"), c.some_type()) for _ in range(count)],
                 recurses=c.uses("recursion"))
    shadowing(c, f.parameters, [])
    if f.recurses:
        f.parameters.insert(0, Variable(c.fresh("n"), "int", bounds=(0, 4), is_writable=False))
    with c.scope(*f.parameters):
        code = body(c, f, c.random.randint(0, 1 + size // 4),
                    print_variables(c, f.parameters[-4:]))
        if f.recurses:
            code += recursive_call(c, f)
        if has_result:
            code.append(return_statement(c))
    if f.recurses:
        f.cost *= 5
    c.functions.append(f)
    return c.printer.function(f, code)


def call_and_print(c: PortableContext, f: Function) -> Code:
    if f.name in {v.name for v in c.variables}:
        return []
    text = call_of(c, f, 1).text
    return [text + ";"] if f.result == "void" else print_value(c, f.result, text)


def run_time_error(c: PortableContext) -> tuple[Code, Code]:
    """A method, and the last statements of 'main', which end in a run-time error."""
    p = c.printer
    arrays = [v for v in c.visible() if v.dimensions and v.is_writable]
    # This shows if the program goes on after the error.
    after = print_value(c, "int", "1")
    if arrays and c.has("bad-subscripts"):
        v, f = c.random.choice(arrays), Function(c.fresh("at"), "int", [])
        wrong = c.random.choice((v.dimensions[0], -1, v.dimensions[0] + 1))
        # The subscript is a call, since a compiler may refuse a constant that is out of bounds.
        element = f"{v.name}[{p.call(f.name, [])}]" + "[0]" * (len(v.dimensions) - 1)
        access = ([p.assign(element, literal(c, v.type).text)] if c.chance(0.5)
                  else print_value(c, v.type, element))
        return p.function(f, [f"return {wrong};"]), access + after
    if c.has("missing-results"):
        f = Function(c.fresh("f"), "int", [Variable("n", "int"), Variable("b", "bool")])
        text = p.call(f.name, [value(c, "int", 0).text, p.false])
        call = [text + ";"] if c.chance(0.3) else print_value(c, "int", text)
        return p.function(f, p.branch("b", ["return n;"])), call + after
    return [], []


def write(c: PortableContext, size: int) -> str:
    field_count = c.random.randint(1, 2 + size // 3)
    fields = []
    if c.has("globals"):
        fields = [new_variable(c, c.uses("arrays", 0.6)) for _ in range(field_count)]
    declarations, initializations = declare(c, fields)
    c.variables += fields
    method_count = c.random.randint(1, 1 + size // 4)
    methods = []
    if c.has("methods"):
        methods = [line for _ in range(method_count) for line in method(c, size)]
    with c.scope():
        main = body(c, Function("main", "void", []), c.random.randint(2, 3) + size // 2,
                    initializations)
        main += print_operators(c) + [line for f in c.functions for line in call_and_print(c, f)]
        main += print_variables(c, [v for v in fields if v in c.visible()])
        failing, ending = run_time_error(c)
    after = method(c, 0) if c.uses("methods-after-main") else []
    code = c.printer.program(declarations + methods + failing, main + ending, after)
    tokens = tokenize("\n".join(code))
    for feature, samples in TRIVIA.items():
        if c.has(feature):
            for _ in range(2):
                tokens.insert(c.random.randint(0, len(tokens)), c.random.choice(samples))
    return lay_out(tokens, is_compact=c.uses("no-spaces"))


def smallest_programs(dialect: Dialect) -> list[str]:
    """One that prints a number, and one that does as little as it may."""
    p = printer_for(dialect, is_portable=True)
    # SPL's grammar requires a declaration and a statement.
    least = [p.declaration(Variable("a", "int")), p.assign("a", "1")] if dialect is SPL else []
    return [lay_out(tokenize("\n".join(p.program([], main))))
            for main in (least + p.print("int", "1"), least)]


def candidates(dialect: Dialect, seed: int, step: int, avoided: frozenset[str]) -> Iterator[str]:
    """Programs for one step of a hunt, with none of the avoided features.

    The steps go through the dialect's features in order, so that each is soon the focus of some
    program. A program also gets a random subset of the others (swarm testing), the more the
    larger it is.
    """
    generator = random.Random(f"{dialect.name} {seed}")
    printer = printer_for(dialect, is_portable=True)
    every = features_of(dialect)
    usable = [name for name in every if name not in avoided]
    # Each of the first programs focuses on one feature, and later ones on a few.
    first, count = (step, 1) if step < FOCUS_SIZE else (FOCUS_SIZE * (step - FOCUS_SIZE + 1),
                                                        FOCUS_SIZE)
    focus = [name for at in range(first, first + count)
             if (name := every[at % len(every)]) in usable]
    size = step // 4 if first < len(every) else generator.randint(2, MAX_SIZE)
    for attempt in range(120):
        # Later attempts are smaller, focus on less, and may lack more of their focus. So some
        # candidate turns up even if these features cannot go together.
        scale = size * max(0, 80 - attempt) // 80
        wanted = focus[:(119 - attempt) // 20]
        may_lack = attempt // 12
        extras = [name for name in generator.sample(usable, min(len(usable), 3 * scale))
                  if name not in RUN_TIME_ERRORS or generator.random() < 0.2]
        # Few deep expressions do without parentheses, which SPL's slides lack.
        depth = min(generator.randint(1, 1 + (scale + 3) // 4), 2 if dialect is SPL else 4)
        allowed = frozenset(with_prerequisites(wanted + extras) & set(usable))
        c = PortableContext(generator, printer, risk=0, features=allowed, focus=frozenset(wanted),
                            depth=depth)
        text = write(c, scale)
        found = features_in(text)
        if len(c.focus - RUN_TIME_ERRORS - set(found)) <= may_lack and avoided.isdisjoint(found):
            yield text
