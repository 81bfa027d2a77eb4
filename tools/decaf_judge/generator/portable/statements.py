"""Declarations and statements. Each loop has a counter of its own, which its body leaves alone."""

import itertools
import math
from collections.abc import Callable

from ..context import Variable
from ..dialects import MINIC, MIT, MIT2019, MIT2024, MIT2025, SHARIF, SPL
from ..expressions import COMPARISONS
from ..syntax import Code, assign, block, declaration, show
from .expressions import (LEVELS, arithmetic, call, cells, comparison, literal, location, logic,
                          spell, string, value)
from .sketch import Sketch


def new_variable(c: Sketch, may_be_array: bool) -> Variable:
    type_ = c.some_type()
    if not may_be_array or type_ in ("char", "uint") and c.dialect is MINIC:
        return Variable(c.name("v"), type_)
    shape: tuple[int, ...] = (c.random.choice((100, 1000, 20000)) if c.uses("large-arrays")
                              else c.random.randint(1, 4),)
    if c.uses("matrices"):
        shape = c.random.choice(((2, 3), (3, 2), (2, 1, 2))[:c.dialect.max_rank])
    return Variable(c.name("a"), type_, shape)


def places(v: Variable) -> list[str]:
    return [v.name + "".join(f"[{at}]" for at in where)
            for where in itertools.product(*map(cells, v.dimensions))]


def declare(c: Sketch, variables: list[Variable]) -> tuple[Code, Code]:
    """The declarations, and the statements that give the variables their first values."""
    declarations: Code = []
    settings: Code = []
    for v in variables:
        word = c.dialect.type_word(v.type)
        if math.prod(v.dimensions) < 9 and c.uses("array-initializers" if v.dimensions
                                                  else "initializers", 0.5):
            values = ", ".join(literal(c, v.type).text for _ in places(v))
            v.is_writable = not c.uses("const")
            declarations.append("const " * (not v.is_writable) + f"{word} {v.name}"
                                + (f"[] = {{{values}}};" if v.dimensions else f" = {values};"))
            continue
        text = v.name + "".join(f"[{spell(c, n)}]" for n in v.dimensions)
        if declarations and declarations[-1].startswith(word) and c.uses("declaration-lists", 0.6):
            declarations[-1] = f"{declarations[-1][:-1]}, {text};"
        else:
            declarations.append(f"{word} {text};")
        if not c.uses("start-values"):
            settings += [assign(c, place, literal(c, v.type).text) for place in places(v)]
    return declarations, settings


def compound(c: Sketch, head: str, body: Code) -> Code:
    """MiniC's grammar has a semicolon after a block."""
    return block(head, body) + [";"] * (c.dialect is MINIC)


def choice(c: Sketch, condition: str, then: Code, otherwise: Code | None = None) -> Code:
    if c.dialect is SPL:
        return block(f"if ({condition}) then", then) + block("else", otherwise or ["print(0);"])
    return (compound(c, f"if ({condition})", then)
            + ([] if otherwise is None else compound(c, "else", otherwise)))


def display(c: Sketch, type_: str, text: str) -> Code:
    """Only the MIT handouts say what a boolean prints as."""
    if type_ == "bool" and not c.dialect.is_mit:
        return choice(c, text, display(c, "int", "1"), display(c, "int", "0"))
    return [f"cout({text});", 'cout(" ");'] if c.dialect is MINIC else show(c, type_, text)


def output(c: Sketch) -> Code:
    tests = any(map(c.has, ("booleans", "<", "<=", ">", ">=", "==", "!=", "!", "&&", "||")))
    type_ = "bool" if tests and c.chance(0.4) else c.some_type()
    return display(c, type_, value(c, type_, c.depth).text)


def exercises(c: Sketch) -> Code:
    """Prints what each operator in focus gives, where nothing else can mask it."""
    code = []
    for operator in sorted(c.focus & c.features & LEVELS.keys()) * 3:
        is_test = operator in (*COMPARISONS, "&&", "||")
        type_ = c.some_type() if c.chance(0.5) else "int"
        term = (comparison(c, operator, 1) if operator in COMPARISONS else logic(c, operator, 1)
                if is_test else arithmetic(c, type_, operator, 1))
        code += display(c, "bool" if is_test else type_, term.text) if term else []
    return code


def text_output(c: Sketch) -> Code:
    if c.dialect is MINIC:
        return [f'cout("{string(c)}");']
    if c.chance(0.5):
        return [c.dialect.call_c("printf", '"%s\\n"', f'"{string(c)}"') + ";"]
    return [c.dialect.call_c("printf", '"' + string(c).replace("%", "%%") + '\\n"') + ";"]


def wide_output(c: Sketch) -> Code:
    """The later handouts promise that an import's arguments fit the registers."""
    count = 5 if c.dialect in (MIT2024, MIT2025) else c.random.randint(5, 8)
    form = " ".join(["%ld" if c.dialect.int_bits == 64 else "%d"] * count)
    values = [value(c, "int", c.depth - 1).text for _ in range(count)]
    return [c.dialect.call_c("printf", f'"{form}\\n"', *values) + ";"]


def assignment(c: Sketch, operator: str) -> Code | None:
    type_ = c.some_type()
    target = location(c, type_, c.depth - 1, writable=True)
    if not target or (operator != "=" and type_ in ("bool", "char")):
        return None
    if operator in ("++", "--"):
        return [f"{target.text}{operator};"]
    text = value(c, type_, c.depth).text
    return [assign(c, target.text, text) if operator == "="
            else f"{target.text} {operator} {text};"]


def array_copy(c: Sketch) -> Code | None:
    arrays = [v for v in c.visible() if v.dimensions]
    if not arrays:
        return None
    v = c.random.choice(arrays)
    if len(v.dimensions) > 1 and c.chance(0.5):
        return [f"{v.name}[0] = {v.name}[1];"]
    copy = Variable(c.fresh("a"), v.type, v.dimensions)
    return block("", [declaration(c, copy), f"{copy.name} = {v.name};",
                      assign(c, places(v)[-1], literal(c, v.type).text),
                      *display(c, v.type, places(copy)[-1])])


def read(c: Sketch) -> Code | None:
    type_ = c.some_type()
    if type_ == "bool" or not (found := c.scalars(type_, writable=True)):
        return None
    name = c.random.choice(found).name
    return [f"read{type_} {name};" if c.dialect is SHARIF else f"cin({name});"]


def condition(c: Sketch) -> str:
    return value(c, "bool", c.depth).text


def update(c: Sketch, name: str, sign: str) -> str:
    spellings = [(sign * 2, name + sign * 2), (sign + "=", f"{name} {sign}= 1")]
    plain = f"{name} {sign}= 1" if c.dialect is MIT2019 else assign(c, name, f"{name} {sign} 1")
    return c.pick([("", plain.rstrip(";")), *spellings])


def loop(c: Sketch, keyword: str, depth: int) -> Code | None:
    rounds = c.random.choice((0, 1, 2, 3, 3, 4, 4, 9))
    if (c.loop_depth and not c.has("nested-loops")) or not c.spend(4 * rounds):
        return None
    i = c.fresh("i")
    is_while = keyword == "while"
    bounds = (int(is_while), rounds - (not is_while))
    with c.loop(Variable(i, "int", bounds=bounds, is_writable=False), rounds):
        declarations, body = contents(c, depth - 1)
    if c.dialect is MIT:
        return block(f"for {i} = 0, {rounds}", declarations + body)
    c.counter_declarations.append(f"int {i};")
    plain = f"{rounds} > {i}" if c.dialect is SPL else f"{i} < {rounds}"
    test = c.pick([("", plain), (">", f"{rounds} > {i}"), ("!=", f"{i} != {rounds}"),
                   ("<=", f"{i} + 1 <= {rounds}"), (">=", f"{rounds} >= {i} + 1")])
    # Stepping first leaves 'continue' no way round the step.
    step = update(c, i, "+")
    if is_while:
        return [assign(c, i, "0"),
                *compound(c, f"while ({test})", [*declarations, step + ";", *body])]
    if c.uses("odd-updates"):
        other = location(c, "int", 0, writable=True)
        called = call(c, "any", 1) if c.dialect is MIT2024 and c.chance(0.5) else None
        if odd := (called.text if called else other and update(c, other.text, "-")):
            return block(f"for ({i} = -1; {i} + 1 < {rounds}; {odd})",
                         [*declarations, step + ";", *body])
    return compound(c, f"for ({i} = 0; {test}; {step})", declarations + body)


def leave(c: Sketch, word: str) -> Code | None:
    assert c.function
    result = c.function.result
    if word != "return":
        return choice(c, condition(c), [word + ";"]) if c.loop_depth else None
    if result == "void":
        return choice(c, condition(c), ["return;"]) if c.has("bare-return") else None
    return choice(c, condition(c), [returning(c)])


def returning(c: Sketch) -> str:
    assert c.function
    type_ = c.function.result
    # MiniC's operators give an int, and its 'return' converts nothing.
    return f"return {value(c, type_, 0 if type_ == 'uint' else c.depth).text};"


def statement(c: Sketch, depth: int) -> Code:
    def inner() -> Code:
        return [] if c.uses("empty-blocks") else sum(contents(c, depth - 1), [])

    def assigning(operator: str) -> Callable[[], Code | None]:
        return lambda: assignment(c, operator)

    def calling() -> Code | None:
        return [term.text + ";"] if (term := call(c, "any", c.depth)) else None

    options: list[tuple[str, Callable[[], Code | None]]] = [
        ("", lambda: output(c)), ("", lambda: output(c)), ("variables", assigning("=")),
        ("arrays", assigning("=")), ("methods", calling), ("strings", lambda: text_output(c)),
        ("many-arguments", lambda: wide_output(c)), ("array-copies", lambda: array_copy(c)),
        ("input", lambda: read(c)), ("break", lambda: leave(c, "break")),
        ("continue", lambda: leave(c, "continue")),
        ("bare-return" if c.has("bare-return") else "if", lambda: leave(c, "return")),
        *((operator, assigning(operator)) for operator in "+= -= *= /= %= ++ --".split())]
    if depth > 0:
        options += 2 * [
            ("if", lambda: choice(c, condition(c), inner(), inner() if c.uses("else", 0.6)
                                  else None)),
            ("for", lambda: loop(c, "for", depth)), ("while", lambda: loop(c, "while", depth)),
            ("bare-blocks", lambda: block("", inner())),
            ("ternary", lambda: block(f"({condition(c)}) ?", inner()) + compound(c, ":", inner()))]
    return c.make(options)


def shadowing(c: Sketch, variables: list[Variable], own: list[Variable]) -> None:
    """Gives some variables the names of outer ones, or of methods. Own names are taken."""
    for v in variables:
        outer = [n.name for n in c.variables if not n.bounds] + [f.name for f in c.functions]
        free = [name for name in outer if name not in {n.name for n in (*own, *variables)}]
        if free and c.uses("shadowing"):
            v.name = c.random.choice(free)


def local_variables(c: Sketch, count: int, own: list[Variable]) -> list[Variable]:
    variables = [new_variable(c, c.uses("local-arrays", 0.4)) for _ in range(count)]
    shadowing(c, variables, own)
    return variables


def display_all(c: Sketch, variables: list[Variable]) -> Code:
    return [line for v in variables for place in places(v)[-4:]
            for line in display(c, v.type, place)]


def contents(c: Sketch, depth: int) -> tuple[Code, Code]:
    """The declarations and the statements of an inner block."""
    variables = local_variables(c, int(c.uses("inner-variables", 0.5)), [])
    declarations, code = declare(c, variables)
    with c.scope(*variables):
        for _ in range(c.random.randint(1, 2)):
            code += statement(c, depth)
        if c.loop_depth and c.chance(0.7):
            # Printing on both sides shows where a jump goes.
            index = [v for v in c.variables if v.bounds][-1].name
            for word in ("break", "continue"):
                if c.uses(word, 0.15):
                    test = f"{index} {c.pick([('', '<'), ('==', '=='), ('>', '>')])} 2"
                    code += display(c, "int", index) + choice(c, test, [word + ";"])
            code += display(c, "int", index)
    return declarations, code + display_all(c, variables)
