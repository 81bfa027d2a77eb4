"""Declarations and statements. Every loop ends, since its body never assigns to its index."""

import itertools
import math
from collections.abc import Callable

from ..dialects import MINIC, MIT, MIT2024, MIT2025, SPL
from ..expressions import COMPARISONS
from ..printer import Code, MitPrinter, block
from ..symbols import Variable
from .context import ALWAYS, PortableContext
from .expressions import (PRECEDENCE, arithmetic, call, comparison, digits, literal, location,
                          logic, string, usable_subscripts, value)


def new_variable(c: PortableContext, may_be_array: bool) -> Variable:
    type_ = c.some_type()
    if not may_be_array or type_ in ("char", "uint") and c.dialect is MINIC:
        return Variable(c.name("v"), type_)
    shape: tuple[int, ...] = (c.random.choice((100, 1000, 20000)) if c.uses("large-arrays")
                              else c.random.randint(1, 4),)
    if c.uses("matrices"):
        shape = c.random.choice(((2, 3), (3, 2), (2, 1, 2))[:c.dialect.max_rank])
    return Variable(c.name("a"), type_, shape)


def elements(v: Variable) -> list[str]:
    """The usable elements of an array, or a scalar itself."""
    return [v.name + "".join(f"[{at}]" for at in where)
            for where in itertools.product(*map(usable_subscripts, v.dimensions))]


def declare(c: PortableContext, variables: list[Variable]) -> tuple[Code, Code]:
    """The declarations, and the statements that give the variables their first values."""
    p = c.printer
    declarations: Code = []
    initializations: Code = []
    for v in variables:
        if math.prod(v.dimensions) < 9 and c.uses("array-initializers" if v.dimensions
                                                  else "initializers", 0.5):
            values = [literal(c, v.type).text for _ in elements(v)]
            v.is_const = c.uses("const")
            v.is_writable = not v.is_const
            declarations.append(p.initialized_declaration(v, values))
            continue
        lengths = [digits(c, length) for length in v.dimensions]
        follows_same_type = declarations and declarations[-1].startswith(p.type_name(v.type))
        if follows_same_type and c.uses("declaration-lists", 0.6):
            declarations[-1] = f"{declarations[-1].removesuffix(';')}, {p.declarator(v, lengths)};"
        else:
            declarations.append(p.declaration(v, lengths))
        if not c.uses("start-values"):
            initializations += [p.assign(at, literal(c, v.type).text) for at in elements(v)]
    return declarations, initializations


def print_value(c: PortableContext, type_: str, text: str) -> Code:
    """Only the MIT handouts say what a boolean prints as, so elsewhere it is tested."""
    if type_ == "bool" and not c.dialect.is_mit:
        return c.printer.branch(text, print_value(c, "int", "1"), print_value(c, "int", "0"))
    return c.printer.print(type_, text)


def output(c: PortableContext) -> Code:
    tests = any(map(c.has, ("booleans", "<", "<=", ">", ">=", "==", "!=", "!", "&&", "||")))
    type_ = "bool" if tests and c.chance(0.4) else c.some_type()
    return print_value(c, type_, value(c, type_, c.depth).text)


def print_operators(c: PortableContext) -> Code:
    """Prints what each operator in focus gives, where nothing else can mask it."""
    code = []
    for operator in sorted(c.focus & c.features & PRECEDENCE.keys()) * 3:
        type_ = c.some_type() if c.chance(0.5) else "int"
        if operator in COMPARISONS:
            type_, term = "bool", comparison(c, operator, 1)
        elif operator in ("&&", "||"):
            type_, term = "bool", logic(c, operator, 1)
        else:
            term = arithmetic(c, type_, operator, 1)
        if term:
            code += print_value(c, type_, term.text)
    return code


def text_output(c: PortableContext) -> Code:
    if c.dialect is MINIC or c.chance(0.5):
        return [c.printer.print_string(f'"{string(c)}"')]
    # The string is the format itself.
    return [c.printer.call_c("printf", '"' + string(c).replace("%", "%%") + '\\n"') + ";"]


def wide_output(c: PortableContext) -> Code:
    """A printf of many values. The handouts from 2024 on promise that an import's arguments fit
    in the six registers."""
    count = 5 if c.dialect in (MIT2024, MIT2025) else c.random.randint(5, 8)
    assert isinstance(c.printer, MitPrinter)
    form = " ".join([c.printer.conversion("int")] * count)
    values = [value(c, "int", c.depth - 1).text for _ in range(count)]
    return [c.printer.call_c("printf", f'"{form}\\n"', *values) + ";"]


def assignment(c: PortableContext, operator: str) -> Code | None:
    type_ = c.some_type()
    target = location(c, type_, c.depth - 1, writable=True)
    if not target or (operator != "=" and type_ in ("bool", "char")):
        return None
    if operator in ("++", "--"):
        return [f"{target.text}{operator};"]
    text = value(c, type_, c.depth).text
    return [c.printer.assign(target.text, text) if operator == "="
            else f"{target.text} {operator} {text};"]


def array_copy(c: PortableContext) -> Code | None:
    arrays = [v for v in c.visible() if v.dimensions]
    if not arrays:
        return None
    v = c.random.choice(arrays)
    if len(v.dimensions) > 1 and c.chance(0.5):
        return [c.printer.assign(f"{v.name}[0]", f"{v.name}[1]")]
    copy = Variable(c.fresh("a"), v.type, v.dimensions)
    # Changing the original afterwards shows whether the assignment made a copy or an alias.
    return block("", [c.printer.declaration(copy), c.printer.assign(copy.name, v.name),
                      c.printer.assign(elements(v)[-1], literal(c, v.type).text),
                      *print_value(c, v.type, elements(copy)[-1])])


def read(c: PortableContext) -> Code | None:
    type_ = c.some_type()
    if type_ == "bool" or not (found := c.scalars(type_, writable=True)):
        return None
    return [c.printer.read(type_, c.random.choice(found).name)]


def condition(c: PortableContext) -> str:
    return value(c, "bool", c.depth).text


def step(c: PortableContext, name: str, by: int) -> str:
    """Adds 1 or -1, in one of the spellings that the program may use."""
    p = c.printer
    return c.pick([(ALWAYS, p.plain_step(name, by)),
                   ("++" if by > 0 else "--", p.shortest_step(name, by)),
                   ("+=" if by > 0 else "-=", p.compound_step(name, by))])


def odd_update(c: PortableContext) -> str | None:
    """A last clause for a 'for' that leaves its index alone: a call, or another variable's step."""
    other = location(c, "int", 0, writable=True)
    if c.dialect is MIT2024 and c.chance(0.5) and (called := call(c, None, 1)):
        return called.text
    return step(c, other.text, -1) if other else None


def loop(c: PortableContext, depth: int, is_while: bool) -> Code | None:
    p, trip_count = c.printer, c.random.choice((0, 1, 2, 3, 3, 4, 4, 9))
    if (c.loop_depth and not c.has("nested-loops")) or not c.spend(4 * trip_count):
        return None
    i = c.fresh("i")
    # A 'while' steps its index at the start of its body, where 'continue' cannot skip the step.
    bounds = (1, trip_count) if is_while else (0, trip_count - 1)
    index = Variable(i, "int", bounds=bounds, is_writable=False)
    with c.loop(index, trip_count):
        declarations, body = contents(c, depth - 1)
    if c.dialect is MIT:
        return p.counted_loop(i, "0", str(trip_count), declarations + body)
    c.index_declarations.append(p.declaration(index))
    plain = f"{trip_count} > {i}" if c.dialect is SPL else f"{i} < {trip_count}"
    test = c.pick([(ALWAYS, plain), (">", f"{trip_count} > {i}"), ("!=", f"{i} != {trip_count}"),
                   ("<=", f"{i} + 1 <= {trip_count}"), (">=", f"{trip_count} >= {i} + 1")])
    increment = step(c, i, 1)
    stepping_body = [*declarations, increment + ";", *body]
    if is_while:
        return [p.assign(i, "0"), *p.while_loop(test, stepping_body)]
    if c.uses("odd-updates") and (update := odd_update(c)):
        return p.for_loop(i, "-1", f"{i} + 1 < {trip_count}", update, stepping_body)
    return p.for_loop(i, "0", test, increment, declarations + body)


def jump(c: PortableContext, word: str) -> Code | None:
    """A 'break', a 'continue' or a 'return', on a condition."""
    assert c.function
    result = c.function.result
    if word != "return":
        return c.printer.branch(condition(c), [word + ";"]) if c.loop_depth else None
    if result == "void":
        return c.printer.branch(condition(c), ["return;"]) if c.has("bare-return") else None
    return c.printer.branch(condition(c), [return_statement(c)])


def return_statement(c: PortableContext) -> str:
    assert c.function
    type_ = c.function.result
    # MiniC's operators give an int, and its 'return' converts nothing.
    return f"return {value(c, type_, 0 if type_ == 'uint' else c.depth).text};"


def statement(c: PortableContext, depth: int) -> Code:
    def inner() -> Code:
        return [] if c.uses("empty-blocks") else sum(contents(c, depth - 1), [])

    def assigning(operator: str) -> Callable[[], Code | None]:
        return lambda: assignment(c, operator)

    def calling() -> Code | None:
        return [term.text + ";"] if (term := call(c, None, c.depth)) else None

    options: list[tuple[str | None, Callable[[], Code | None]]] = [
        (ALWAYS, lambda: output(c)), (ALWAYS, lambda: output(c)), ("variables", assigning("=")),
        ("arrays", assigning("=")), ("methods", calling), ("strings", lambda: text_output(c)),
        ("many-arguments", lambda: wide_output(c)), ("array-copies", lambda: array_copy(c)),
        ("input", lambda: read(c)), ("break", lambda: jump(c, "break")),
        ("continue", lambda: jump(c, "continue")),
        ("bare-return" if c.has("bare-return") else "if", lambda: jump(c, "return")),
        *((operator, assigning(operator)) for operator in "+= -= *= /= %= ++ --".split())]
    if depth > 0:
        options += 2 * [
            ("if", lambda: c.printer.branch(condition(c), inner(),
                                            inner() if c.uses("else", 0.6) else None)),
            ("for", lambda: loop(c, depth, is_while=False)),
            ("while", lambda: loop(c, depth, is_while=True)),
            ("bare-blocks", lambda: block("", inner())),
            ("ternary", lambda: c.printer.ternary(condition(c), inner(), inner()))]
    return c.make(options)


def shadowing(c: PortableContext, variables: list[Variable], own: list[Variable]) -> None:
    """Gives some variables the names of outer ones, or of methods. The own variables are in the
    same scope as these, so their names cannot be used."""
    for v in variables:
        outer = [n.name for n in c.variables if not n.bounds] + [f.name for f in c.functions]
        free = [name for name in outer if name not in {n.name for n in (*own, *variables)}]
        if free and c.uses("shadowing"):
            v.name = c.random.choice(free)


def local_variables(c: PortableContext, count: int, own: list[Variable]) -> list[Variable]:
    variables = [new_variable(c, c.uses("local-arrays", 0.4)) for _ in range(count)]
    shadowing(c, variables, own)
    return variables


def print_variables(c: PortableContext, variables: list[Variable]) -> Code:
    return [line for v in variables for place in elements(v)[-4:]
            for line in print_value(c, v.type, place)]


def contents(c: PortableContext, depth: int) -> tuple[Code, Code]:
    """The declarations and the statements of an inner block."""
    variables = local_variables(c, 1 if c.uses("inner-variables", 0.5) else 0, [])
    declarations, code = declare(c, variables)
    with c.scope(*variables):
        for _ in range(c.random.randint(1, 2)):
            code += statement(c, depth)
        if c.loop_depth and c.chance(0.7):
            # Printing on both sides shows where a jump goes.
            index = [v for v in c.variables if v.bounds][-1].name
            for word in ("break", "continue"):
                if c.uses(word, 0.15):
                    operator = c.pick([(ALWAYS, "<"), ("==", "=="), (">", ">")])
                    code += print_value(c, "int", index)
                    code += c.printer.branch(f"{index} {operator} 2", [word + ";"])
            code += print_value(c, "int", index)
    return declarations, code + print_variables(c, variables)
