"""Whole portable programs. They start tiny, each written for a few features, and grow.

Whether a draft overflows or leans on an order of evaluation is the strict interpreter's to say.
"""

import random
from collections.abc import Iterator

from ...tokens import lay_out, tokenize
from ..context import Function, Variable
from ..dialects import MINIC, MIT, SPL, Dialect
from ..syntax import Code, block, declaration
from .expressions import call_of, literal, value
from .sketch import Sketch
from .statements import (choice, declare, display, display_all, exercises, local_variables,
                         new_variable, returning, shadowing, statement)
from .features import RUN_TIME_ERRORS, features_in, features_of, with_prerequisites

# What programs read. A digit will do for an int, a float or a char.
INPUT = "3 1 4 1 5 9 2 6 " * 250 + "\n"
MAX_SIZE = 12
FOCUS = 4
TRIVIA = {"comments": ("// a comment", "//", "// /* \" ' }"),
          "block-comments": ("/* a comment */", "/**/", "/* two\nlines // * / \" **/"),
          "tabs": ("\t",), "form-feeds": ("\f",), "carriage-returns": ("\r\n",)}


def assemble(dialect: Dialect, fields: Code, methods: Code, main: Code,
             after: Code | None = None) -> Code:
    code = fields + methods + block("int main()" if dialect is MINIC else "void main()", main)
    code += after or []
    if dialect is MIT:
        return block("class Program", code)
    return ["import printf;"] * dialect.has_imports + code


def head(c: Sketch, f: Function) -> str:
    parameters = ", ".join(declaration(c, p)[:-1] for p in f.parameters)
    return ("function " * (c.dialect is MINIC)
            + f"{c.dialect.type_word(f.result)} {f.name}({parameters})")


def body(c: Sketch, f: Function, count: int, start: Code) -> Code:
    """Leaves the method's variables in scope."""
    c.function, c.budget, c.counter_declarations = f, 400 if f.name == "main" else 60, []
    wanted = c.random.randint(int(f.name == "main"), 2 + count // 2) * c.has("variables")
    variables = local_variables(c, max(wanted, c.dialect is SPL), f.parameters)
    declarations, settings = declare(c, variables)
    c.variables += variables
    if c.uses("late-declarations"):
        late = new_variable(c, False)
        settings += sum(declare(c, [late]), [])
        c.variables.append(late)
    code = [line for _ in range(count) for line in statement(c, c.depth + c.has("nested-loops"))]
    # A local may hide a global that the start sets.
    if {v.name for v in variables} & set(tokenize(" ".join(start))):
        start = []
    return declarations + c.counter_declarations + start + settings + code + display_all(
        c, variables)


def method(c: Sketch, size: int) -> Code:
    result = "bool" if c.uses("short-circuits", 0.4) else c.some_type()
    # MiniC's manual has no 'void'.
    has_result = c.uses("results", 0.8) or c.dialect is MINIC
    count = (c.random.randint(7, 10) if c.uses("many-parameters")
             else c.random.randint(1, 3) * c.uses("parameters", 0.8))
    f = Function(c.name("f"), result if has_result else "void",
                 [Variable(c.name("p"), c.some_type()) for _ in range(count)],
                 recurses=c.uses("recursion"))
    shadowing(c, f.parameters, [])
    if f.recurses:
        f.parameters.insert(0, Variable(c.fresh("n"), "int", bounds=(0, 4), is_writable=False))
    with c.scope(*f.parameters):
        code = body(c, f, c.random.randint(0, 1 + size // 4), display_all(c, f.parameters[-4:]))
        if f.recurses:
            level = f.parameters[0].name
            again = call_of(c, f, 1).text.split("(", 1)
            text = f"{again[0]}({level} - 1{again[1][1:]}"
            if f.result == "int":
                text = c.random.choice((f"{text} + {level}", f"{level} * {text}", text))
            code += choice(c, f"{level} > 0", [f"return {text};" if has_result else text + ";"])
        code += [returning(c)] if has_result else []
    f.cost *= 5 if f.recurses else 1
    c.functions.append(f)
    return block(head(c, f), code)


def use(c: Sketch, f: Function) -> Code:
    if f.name in {v.name for v in c.variables}:
        return []
    text = call_of(c, f, 1).text
    return [text + ";"] if f.result == "void" else display(c, f.result, text)


def failure(c: Sketch) -> tuple[Code, Code]:
    """A method, and the last statements of 'main', which end in a run-time error."""
    arrays = [v for v in c.visible() if v.dimensions and v.is_writable]
    after = display(c, "int", "1")
    if arrays and c.has("bad-subscripts"):
        v, at = c.random.choice(arrays), c.fresh("at")
        wrong = c.random.choice((v.dimensions[0], -1, v.dimensions[0] + 1))
        # By way of a call, since a compiler may refuse a constant.
        place = f"{v.name}[{at}()]" + "[0]" * (len(v.dimensions) - 1)
        touch = ([f"{place} = {literal(c, v.type).text};"] if c.chance(0.5)
                 else display(c, v.type, place))
        return block(f"int {at}()", [f"return {wrong};"]), touch + after
    if c.has("missing-results"):
        name = c.fresh("f")
        text = f"{name}({value(c, 'int', 0).text}, false)"
        return (block(f"int {name}(int n, {c.dialect.bool_word} b)", choice(c, "b", ["return n;"])),
                ([text + ";"] if c.chance(0.3) else display(c, "int", text)) + after)
    return [], []


def write(c: Sketch, size: int) -> str:
    count = c.random.randint(1, 2 + size // 3) * c.has("globals")
    fields = [new_variable(c, c.uses("arrays", 0.6)) for _ in range(count)]
    declarations, settings = declare(c, fields)
    c.variables += fields
    methods = [line for _ in range(c.random.randint(1, 1 + size // 4) * c.has("methods"))
               for line in method(c, size)]
    with c.scope():
        main = body(c, Function("main", "void", []), c.random.randint(2, 3) + size // 2, settings)
        main += exercises(c) + [line for f in c.functions for line in use(c, f)]
        main += display_all(c, [v for v in fields if v in c.visible()])
        failing, ending = failure(c)
    after = method(c, 0) if c.uses("methods-after-main") else []
    tokens = tokenize("\n".join(assemble(c.dialect, declarations, methods + failing,
                                         main + ending, after)))
    for feature, samples in TRIVIA.items():
        for _ in range(2 * c.has(feature)):
            tokens.insert(c.random.randint(0, len(tokens)), c.random.choice(samples))
    return lay_out(tokens, c.uses("no-spaces"))


def smallest_programs(dialect: Dialect) -> list[str]:
    """One that prints a number, and one that does as little as it may."""
    c = Sketch(random.Random(0), dialect, 0, frozenset())
    least = ["int a;", "a := 1;"] * (dialect is SPL)
    return [lay_out(tokenize("\n".join(assemble(dialect, [], [], main))))
            for main in (least + display(c, "int", "1"), least)]


def drafts(dialect: Dialect, seed: int, step: int, avoided: frozenset[str]) -> Iterator[str]:
    """Programs for one step of a hunt, of which the first that is portable is meant."""
    generator = random.Random(f"{dialect.name} {seed}")
    every = features_of(dialect)
    known = [name for name in every if name not in avoided]
    # One feature for each of the first programs, and then a few.
    first, count = (step, 1) if step < FOCUS else (FOCUS * (step - FOCUS + 1), FOCUS)
    focus = [name for at in range(first, first + count)
             if (name := every[at % len(every)]) in known]
    size = step // 4 if first < len(every) else generator.randint(2, MAX_SIZE)
    for attempt in range(120):
        # The aim is lowered if the features cannot be had.
        scale = size * max(0, 80 - attempt) // 80
        wanted = focus[:(119 - attempt) // 20]
        extras = [name for name in generator.sample(known, min(len(known), 3 * scale))
                  if name not in RUN_TIME_ERRORS or generator.random() < 0.2]
        # Few deep expressions do without parentheses, which SPL lacks.
        depth = min(generator.randint(1, 1 + (scale + 3) // 4), 2 if dialect is SPL else 4)
        allowed = frozenset(with_prerequisites(wanted + extras) & set(known))
        c = Sketch(generator, dialect, 0, allowed, focus=frozenset(wanted), depth=depth)
        text = write(c, scale)
        found = features_in(text)
        missing = len(c.focus - RUN_TIME_ERRORS - set(found))
        if missing <= attempt // 12 and avoided.isdisjoint(found):
            yield text
