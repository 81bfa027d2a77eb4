"""Expressions with only the parentheses that they need, and literals in all their forms."""

from collections.abc import Callable
from dataclasses import dataclass

from ..dialects import MINIC, MIT2025, SPL
from ..expressions import COMPARISONS
from ..printer import integer_suffix
from ..symbols import Function, Variable
from .context import ALWAYS, PortableContext

# A higher number binds more tightly.
PRECEDENCE = {"||": 1, "or": 1, "&&": 2, "and": 2, "|": 3, "^": 4, "&": 5, "==": 6, "!=": 6,
              "<": 7, "<=": 7, ">": 7, ">=": 7, "+": 8, "-": 8, "*": 9, "/": 9, "%": 9}
MINIC_PRECEDENCE = PRECEDENCE | {"==": 7, "!=": 7, "/": 10, "%": 11}
UNARY, ATOM = 12, 13
LARGE = (100000, 16777217, 1000000007, 1073741824, 2147483646, 2147483647)
WIDE = (2**31 + 1, 2**32 - 1, 2**32, 2**32 + 5, 10**12 + 1, 2**62, 2**63 - 1)
PLAIN_CHARACTERS = "aZ09 ~!#%/*;{}(),?"


@dataclass
class Term:
    """An expression, and the precedence of its outermost operator."""
    text: str
    precedence: int = ATOM

    def within(self, precedence: int) -> str:
        """Its text, in parentheses unless it binds at least this tightly."""
        return self.text if self.precedence >= precedence else f"({self.text})"


def character(c: PortableContext) -> str:
    if not c.uses("escapes"):
        return c.random.choice(PLAIN_CHARACTERS)
    escapes = "'\\tn"
    if c.dialect.is_mit:
        escapes += '"'
    if c.dialect is MIT2025:
        escapes += "rf"
    return "\\" + c.random.choice(escapes)


def string(c: PortableContext) -> str:
    return "".join(character(c) for _ in range(c.random.randint(0, 6)))


def digits(c: PortableContext, magnitude: int) -> str:
    if c.uses("hexadecimal"):
        return "0x" + format(magnitude, c.random.choice("xX"))
    return f"0{magnitude}" if c.uses("leading-zeros") else str(magnitude)


def integer(c: PortableContext, type_: str) -> Term:
    suffix, bits = integer_suffix(type_), c.dialect.bits(type_)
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
        return Term(f"-{digits(c, magnitude)}{suffix}", UNARY)
    return Term(digits(c, magnitude) + suffix)


def literal(c: PortableContext, type_: str) -> Term:
    if type_ == "bool":
        return Term(c.random.choice((c.printer.true, c.printer.false)))
    if type_ == "char":
        return Term(f"'{character(c)}'")
    if type_ == "float":
        # These have few bits, so that no compiler's rounding shows.
        return Term(c.random.choice(("1.5e1", "2.5E-1", "1.0e+2") if c.uses("exponents")
                                    else ("0.5", "1.0", "2.25", "3.0", "10.75")))
    return integer(c, type_)


def usable_subscripts(length: int) -> range:
    """A program initializes and uses only the last few elements of an array."""
    return range(max(0, length - 4), length)


def subscript(c: PortableContext, length: int, depth: int) -> str:
    usable = usable_subscripts(length)
    indices = [v.name for v in c.scalars("int")
               if v.bounds and v.bounds[0] in usable and v.bounds[1] in usable]
    if indices and c.chance(0.8):
        return c.random.choice(indices)
    if depth > 0 and not usable.start and c.uses("%"):
        return f"({value(c, 'int', depth - 1).within(UNARY)} % {length} + {length}) % {length}"
    at = c.random.choice(usable)
    return f"{at + 1} - 1" if c.uses("-") else str(at)


def location(c: PortableContext, type_: str, depth: int, writable: bool = False) -> Term | None:
    found = c.scalars(type_, writable) + [v for v in c.arrays(type_)
                                          if v.is_writable or not writable]
    if not found:
        return None
    v = c.random.choice(found)
    return Term(v.name + "".join(f"[{subscript(c, n, depth)}]" for n in v.dimensions))


def arguments_for(c: PortableContext, f: Function, depth: int) -> list[str]:
    arguments = [value(c, p.type, depth - 1).text for p in f.parameters]
    if f.recurses:
        arguments[0] = str(c.random.randint(1, 4))
    return arguments


def call_of(c: PortableContext, f: Function, depth: int) -> Term:
    return Term(c.printer.call(f.name, arguments_for(c, f, depth)))


def call(c: PortableContext, result: str | None, depth: int) -> Term | None:
    """A call of an earlier method with this type of result, or with any if that is None."""
    shadowed = {v.name for v in c.variables}
    found = [f for f in c.functions if result in (f.result, None) and f.name not in shadowed]
    if not found or not c.spend((f := c.random.choice(found)).cost):
        return None
    return call_of(c, f, depth)


def join(c: PortableContext, left: Term, operator: str, right: Term) -> Term | None:
    """A binary expression. SPL's slides have no parentheses, and do not rank 'and' against 'or',
    so in SPL there is none where either would matter."""
    precedence = (MINIC_PRECEDENCE if c.dialect is MINIC else PRECEDENCE)[operator]
    if c.dialect is SPL:
        mixes = operator == "||" and PRECEDENCE["&&"] in (left.precedence, right.precedence)
        if mixes or left.precedence < precedence or right.precedence <= precedence:
            return None
    # Operators associate to the left, so a right operand must bind more tightly.
    left_needs, right_needs = precedence, precedence + 1
    # MiniC's manual ranks only the arithmetic operators, so all others get parentheses.
    if c.dialect is MINIC and precedence < PRECEDENCE["+"]:
        left_needs = right_needs = PRECEDENCE["+"]
    return Term(f"{left.within(left_needs)} {c.printer.operator(operator)} "
                f"{right.within(right_needs)}", precedence)


def arithmetic(c: PortableContext, type_: str, operator: str, depth: int) -> Term | None:
    if type_ in ("char", "bool") or (type_ == "float" and operator == "%"):
        return None
    return join(c, value(c, type_, depth - 1), operator, value(c, type_, depth - 1))


def comparison(c: PortableContext, operator: str, depth: int) -> Term | None:
    type_ = c.some_type()
    if type_ == "bool" and operator not in ("==", "!="):
        type_ = "int"
    left = value(c, type_, depth - 1)
    # Equal operands are what tells '<' from '<='.
    return join(c, left, operator, left if c.chance(0.4) else value(c, type_, depth - 1))


def logic(c: PortableContext, operator: str, depth: int) -> Term | None:
    right = call(c, "bool", depth) if c.uses("short-circuits") else None
    return join(c, value(c, "bool", depth - 1), operator, right or value(c, "bool", depth - 1))


def unary(c: PortableContext, operator: str, type_: str, depth: int) -> Term | None:
    if type_ in ("char", "uint"):
        return None
    operand = value(c, type_, depth - 1)
    text = f"({operand.text})" if c.dialect is SPL else operand.within(UNARY)
    if c.uses("double-negation"):
        text = f"{operator} {text}"
    return Term(f"{operator} {text}", UNARY)


def length(c: PortableContext) -> Term | None:
    arrays: list[Variable] = [v for v in c.visible() if v.dimensions]
    return Term(f"len({c.random.choice(arrays).name})") if arrays else None


def value(c: PortableContext, type_: str, depth: int) -> Term:
    if depth <= 0 or c.chance(0.1):
        return (c.chance(0.7) and location(c, type_, depth)) or literal(c, type_)
    options: list[tuple[str | None, Callable[[], Term | None]]] = [
        (ALWAYS, lambda: value(c, type_, 0) if c.chance(0.4) else None),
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
                    ("import-results", lambda: Term(c.printer.call_c("printf", '"%d\\n"', "42")))]
    return c.make(options)
