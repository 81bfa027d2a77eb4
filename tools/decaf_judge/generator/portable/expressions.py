"""Expressions with only the parentheses that they need, and literals in all their forms."""

from collections.abc import Callable
from dataclasses import dataclass

from ..context import Function, Variable
from ..dialects import MINIC, MIT2025, SPL
from ..expressions import COMPARISONS
from .sketch import Sketch

LEVELS = {"||": 1, "or": 1, "&&": 2, "and": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6,
          "<": 7, "<=": 7, ">": 7, ">=": 7, "+": 8, "-": 8, "*": 9, "/": 9, "%": 9}
MINIC_LEVELS = LEVELS | {"==": 7, "!=": 7, "/": 10, "%": 11}
UNARY, ATOM = 12, 13
LARGE = (100000, 16777217, 1000000007, 1073741824, 2147483646, 2147483647)
WIDE = (2**31 + 1, 2**32 - 1, 2**32, 2**32 + 5, 10**12 + 1, 2**62, 2**63 - 1)
PLAIN_CHARACTERS = "aZ09 ~!#%/*;{}(),?"


@dataclass
class Term:
    text: str
    level: int = ATOM

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


def character(c: Sketch) -> str:
    if not c.uses("escapes"):
        return c.random.choice(PLAIN_CHARACTERS)
    return "\\" + c.random.choice("'\\tn" + '"' * c.dialect.is_mit + "rf" * (c.dialect is MIT2025))


def string(c: Sketch) -> str:
    return "".join(character(c) for _ in range(c.random.randint(0, 6)))


def spell(c: Sketch, magnitude: int) -> str:
    if c.uses("hexadecimal"):
        return "0x" + format(magnitude, c.random.choice("xX"))
    return "0" * c.uses("leading-zeros") + str(magnitude)


def integer(c: Sketch, type_: str) -> Term:
    suffix, bits = "L" * (type_ == "long"), c.dialect.bits(type_)
    if type_ == "int" and c.dialect.is_mit and c.uses("characters", 0.2):
        return Term(f"'{character(c)}'")
    if c.uses("lowest-number", 0.03):
        return Term(f"-{2**(bits - 1)}{suffix}", UNARY)
    if bits == 64 and c.uses("64-bit-numbers", 0.15):
        magnitude = c.random.choice(WIDE)
    elif c.uses("large-numbers", 0.1):
        magnitude = c.random.choice(LARGE)
    else:
        magnitude = c.random.choice((0, 1, 2, 2, 3, 3, 4, 5, 7, 8, 10, 13, 16, 31, 100, 255, 1000))
    if type_ != "uint" and c.uses("negation"):
        return Term(f"-{spell(c, magnitude)}{suffix}", UNARY)
    return Term(spell(c, magnitude) + suffix)


def literal(c: Sketch, type_: str) -> Term:
    if type_ == "bool":
        text = c.random.choice(("true", "false"))
        return Term(text.title() if c.dialect is MINIC else text)
    if type_ == "char":
        return Term(f"'{character(c)}'")
    if type_ == "float":
        # Few bits, so that no compiler's rounding shows.
        return Term(c.random.choice(("1.5e1", "2.5E-1", "1.0e+2") if c.uses("exponents")
                                    else ("0.5", "1.0", "2.25", "3.0", "10.75")))
    return integer(c, type_)


def cells(length: int) -> range:
    """The subscripts that a program sets and uses."""
    return range(max(0, length - 4), length)


def subscript(c: Sketch, length: int, depth: int) -> str:
    usable = cells(length)
    indices = [v.name for v in c.scalars("int")
               if v.bounds and v.bounds[0] in usable and v.bounds[1] in usable]
    if indices and c.chance(0.8):
        return c.random.choice(indices)
    if depth > 0 and not usable.start and c.uses("%"):
        return f"({value(c, 'int', depth - 1).within(UNARY)} % {length} + {length}) % {length}"
    at = c.random.choice(usable)
    return f"{at + 1} - 1" if c.uses("-") else str(at)


def location(c: Sketch, type_: str, depth: int, writable: bool = False) -> Term | None:
    found = c.scalars(type_, writable) + [v for v in c.arrays(type_)
                                          if v.is_writable or not writable]
    if not found:
        return None
    v = c.random.choice(found)
    return Term(v.name + "".join(f"[{subscript(c, n, depth)}]" for n in v.dimensions))


def call_of(c: Sketch, f: Function, depth: int) -> Term:
    arguments = [value(c, p.type, depth - 1).text for p in f.parameters]
    if f.recurses:
        arguments[0] = str(c.random.randint(1, 4))
    return Term("func " * (c.dialect is MINIC) + f"{f.name}({', '.join(arguments)})")


def call(c: Sketch, result: str, depth: int) -> Term | None:
    hidden = {v.name for v in c.variables}
    found = [f for f in c.functions if result in (f.result, "any") and f.name not in hidden]
    if not found or not c.spend((f := c.random.choice(found)).cost):
        return None
    return call_of(c, f, depth)


def join(c: Sketch, left: Term, operator: str, right: Term) -> Term | None:
    """Fails where SPL, which has no parentheses and no precedence for logic, would need them."""
    level = (MINIC_LEVELS if c.dialect is MINIC else LEVELS)[operator]
    if c.dialect is SPL:
        mixes = operator == "||" and LEVELS["&&"] in (left.level, right.level)
        if mixes or left.level < level or right.level <= level:
            return None
        operator = {"&&": "and", "||": "or"}.get(operator, operator)
    # MiniC's manual ranks only the arithmetic operators.
    least = LEVELS["+"] * (c.dialect is MINIC and level < LEVELS["+"])
    return Term(f"{left.within(max(level, least))} {operator} "
                f"{right.within(max(level + 1, least))}", level)


def arithmetic(c: Sketch, type_: str, operator: str, depth: int) -> Term | None:
    if type_ in ("char", "bool") or (type_ == "float" and operator == "%"):
        return None
    return join(c, value(c, type_, depth - 1), operator, value(c, type_, depth - 1))


def comparison(c: Sketch, operator: str, depth: int) -> Term | None:
    type_ = c.some_type()
    if type_ == "bool" and operator not in ("==", "!="):
        type_ = "int"
    left = value(c, type_, depth - 1)
    # Equal operands are what tells '<' from '<='.
    return join(c, left, operator, left if c.chance(0.4) else value(c, type_, depth - 1))


def logic(c: Sketch, operator: str, depth: int) -> Term | None:
    right = call(c, "bool", depth) if c.uses("short-circuits") else None
    return join(c, value(c, "bool", depth - 1), operator, right or value(c, "bool", depth - 1))


def unary(c: Sketch, operator: str, type_: str, depth: int) -> Term | None:
    if type_ in ("char", "uint"):
        return None
    operand = value(c, type_, depth - 1)
    text = f"({operand.text})" if c.dialect is SPL else operand.within(UNARY)
    return Term(f"{operator} " * (1 + c.uses("double-negation")) + text, UNARY)


def length(c: Sketch) -> Term | None:
    arrays: list[Variable] = [v for v in c.visible() if v.dimensions]
    return Term(f"len({c.random.choice(arrays).name})") if arrays else None


def value(c: Sketch, type_: str, depth: int) -> Term:
    if depth <= 0 or c.chance(0.1):
        return (c.chance(0.7) and location(c, type_, depth)) or literal(c, type_)
    options: list[tuple[str, Callable[[], Term | None]]] = [
        ("", lambda: value(c, type_, 0) if c.chance(0.4) else None),
        ("arrays", lambda: location(c, type_, depth)),
        ("results", lambda: call(c, type_, depth)), ("calls", lambda: call(c, type_, depth)),
        ("parentheses", lambda: Term(f"({value(c, type_, depth - 1).text})"))]

    def offer(operators: tuple[str, ...], maker: Callable[[str], Term | None]) -> None:
        def bind(operator: str) -> Callable[[], Term | None]:
            return lambda: maker(operator)
        options.extend((operator, bind(operator)) for operator in operators)

    if type_ == "bool":
        offer(COMPARISONS, lambda operator: comparison(c, operator, depth))
        offer(("&&", "||"), lambda operator: logic(c, operator, depth))
        offer(("!",), lambda operator: unary(c, operator, type_, depth))
        return c.make(options)
    offer(tuple("+-*/%&|^"), lambda operator: arithmetic(c, type_, operator, depth))
    options.append(("negation", lambda: unary(c, "-", type_, depth)))
    if type_ in ("int", "long"):
        options.append((f"{type_}()", lambda: Term(
            f"{type_}({value(c, c.random.choice(('int', 'long')), depth - 1).text})")))
    if type_ == "int":
        options += [("len", lambda: length(c)),
                    ("import-results", lambda: Term(c.dialect.call_c("printf", '"%d\\n"', "42")))]
    return c.make(options)
