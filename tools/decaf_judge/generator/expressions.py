"""Random expressions, with subscripts and divisors at the edge of failing."""

from .context import Context
from .dialects import MINIC, MIT2025, SPL
from .printer import integer_suffix
from .symbols import Variable

# Boundary values: where a type, a product or a float's precision runs out.
EDGES = (0, 1, -1, 2, 3, 7, 255, 256, 46341, 65535, 65536, 1000003, 16777217,
         1073741824, 2147483646, 2147483647, -2147483647, -2147483648)
WIDE_EDGES = (*EDGES, 2**31, 2**32, 2**32 + 1, -2**32, 3037000500, 2**62, 2**63 - 1, -2**63)
FLOATS = ("0.0", "1.0", "0.5", "3.25", "0.1", "1.0e7", "9.5e-4", "3.0e38", "1.0e-40")
ORDERINGS = ("<", "<=", ">", ">=")
EQUALITIES = ("==", "!=")
COMPARISONS = ORDERINGS + EQUALITIES


def number(value: int, type_: str = "int") -> str:
    text = str(value) + integer_suffix(type_)
    return f"({text})" if value < 0 else text


def edges(c: Context, type_: str) -> tuple[int, ...]:
    return WIDE_EDGES if c.dialect.bits(type_) == 64 else EDGES


def literal(c: Context, type_: str) -> str:
    pick = c.random.choice
    if type_ == "bool":
        return pick((c.printer.true, c.printer.false))
    if type_ == "float":
        return pick(FLOATS)
    if type_ == "char":
        return pick(("'a'", "'z'", "'0'", "' '", "'~'", "'\\n'"))
    if type_ == "uint":
        return pick(("2147483648", "4294967295", "3000000000"))
    is_large = c.has("large-values") and c.chance(0.25)
    return number(pick(edges(c, type_)) if is_large else c.random.randint(-9, 20), type_)


def opaque(c: Context, value: int) -> str:
    """An expression with this value. Mostly it goes by way of an opaque constant, so that the
    compiler cannot fold it."""
    if c.opaque_constants() and c.chance(0.9 if c.is_canonical else 0.7):
        near = min(c.opaque_constants(), key=lambda v: abs((v.bounds or (0, 0))[0] - value))
        assert near.bounds
        difference = value - near.bounds[0]
        if abs(difference) < 100:
            return f"({near.name} + {number(difference)})" if difference else near.name
    return number(value)


def membership(c: Context, subject: str, values: range) -> str:
    """A test of whether the subject is in a small set, or is not. LLVM makes a switch of either."""
    comparison, joint = c.random.choice((("==", c.printer.or_operator),
                                         ("!=", c.printer.and_operator)))
    members = c.random.sample(values, min(len(values), c.random.randint(2, 3)))
    return f" {joint} ".join(f"{subject} {comparison} {member}" for member in members)


def affine(c: Context, indices: list[Variable]) -> tuple[str, int, int]:
    """A sum of multiples of the indices, with its lowest and highest value."""
    terms, low, high = [], 0, 0
    strides = [v for v in c.opaque_constants() if v.bounds and abs(v.bounds[0]) < 40]
    for position, index in enumerate(indices):
        assert index.bounds
        is_row = position + 1 < len(indices)
        if strides and (is_row if c.is_canonical else c.chance(0.7 if is_row else 0.15)):
            stride = c.random.choice(strides)
            assert stride.bounds
            factor, term = stride.bounds[0], f"{index.name} * {stride.name}"
        else:
            factor = 1 if c.is_canonical else c.random.choice((1, 1, 1, 1, 2, 3, 8, -1, -2))
            term = index.name if factor == 1 else f"{number(factor)} * {index.name}"
        ends = [factor * end for end in index.bounds]
        terms.append(term)
        low, high = low + min(ends), high + max(ends)
    return " + ".join(terms) or "0", low, high


def affine_subscript(c: Context, length: int, indices: list[Variable]) -> str | None:
    """One that mostly reaches an end of the array, and at a risk goes one past it. There is none
    if the indices span more than the array."""
    text, low, high = affine(c, indices)
    if high - low >= length:
        return None
    past = 1 if c.takes_risk() else 0
    offset = c.random.choice((-low - past, -low - past, length - 1 - high + past,
                              c.random.randint(-low, length - 1 - high)))
    if c.chance(0.02 if c.is_canonical else 0.08):
        # These give the same value, but by way of an overflow.
        highest, root = 2**(c.dialect.int_bits - 1) - 1, 2**(c.dialect.int_bits // 2)
        detours = [f"({text} + {highest}) - {highest}"]
        detours += [f"{text} + {v.name} * {root} * {root}" for v in indices]
        text = c.random.choice(detours)
    return f"{text} + {number(offset)}" if offset else text


def subscript(c: Context, length: int, depth: int) -> str:
    indices = c.indices()
    if indices and c.chance(0.8):
        chosen = c.random.sample(indices, c.random.randint(1, min(3, len(indices))))
        if text := affine_subscript(c, length, chosen):
            return text
    if c.takes_risk():
        return c.random.choice((str(length), "(-1)", value(c, "int", depth)))
    if depth <= 0 or c.chance(0.4):
        return str(c.random.choice((0, length - 1, c.random.randrange(length))))
    return f"(({value(c, 'int', depth - 1)} % {length}) + {length}) % {length}"


def element(c: Context, array: Variable, depth: int) -> str:
    return array.name + "".join(f"[{subscript(c, n, depth)}]" for n in array.dimensions)


def location(c: Context, type_: str, depth: int) -> str | None:
    """Somewhere that may be assigned to."""
    arrays = c.arrays(type_)
    if arrays and c.chance(0.55):
        return element(c, c.random.choice(arrays), depth)
    scalars = c.scalars(type_, writable=True)
    return c.random.choice(scalars).name if scalars else None


def leaf(c: Context, type_: str, depth: int) -> str:
    arrays, scalars = c.arrays(type_), c.scalars(type_)
    if arrays and depth >= 0 and c.chance(0.35):
        return element(c, c.random.choice(arrays), depth - 1)
    if scalars and c.chance(0.75):
        return c.random.choice(scalars).name
    return literal(c, type_)


def call(c: Context, result: str | None, depth: int) -> str | None:
    """A call of an earlier function, which may well have side effects. It has this type of
    result, or any if that is None."""
    candidates = [f for f in c.functions if result in (f.result, None)]
    if not candidates or not c.spend((callee := c.random.choice(candidates)).cost):
        return None
    arguments = [value(c, p.type, depth - 1) for p in callee.parameters]
    if callee.recurses:
        arguments[0] = f"({arguments[0]} % 5)"
    return c.printer.call(callee.name, arguments)


def divisor(c: Context, depth: int, type_: str = "int") -> str:
    if type_ == "long":
        return c.random.choice((f"long({divisor(c, depth)})",
                                f"({value(c, 'long', depth)} * 2L - 1L)"))
    if c.takes_risk():
        some = value(c, "int", depth)
        zeros = [f"({v.name} - {number(v.bounds[0])})"
                 for v in c.opaque_constants() if v.bounds]
        return c.random.choice([some, f"({some} / 2)", "0", *zeros])
    nonzero = [v.name for v in c.opaque_constants() if v.bounds != (0, 0)]
    if nonzero and c.chance(0.6):
        return c.random.choice(nonzero)
    if c.chance(0.5):
        return number(c.random.choice([edge for edge in edges(c, "int") if edge]))
    # This is odd and so never zero. It is often -1, by which the lowest int overflows.
    return f"({value(c, 'int', depth)} * 2 - 1)"


def arithmetic(c: Context, type_: str, depth: int) -> str:
    operators = ["+", "+", "-", "*"]
    if c.has("division"):
        operators += ["/", "%"] if c.dialect.has_remainder else ["/"]
    if c.dialect is MINIC:
        operators += ["&", "|", "^"]
    operator = c.random.choice(operators)
    left = value(c, type_, depth - 1)
    if type_ != "float" and operator in "/%":
        return f"({left} {operator} {divisor(c, depth - 1, type_)})"
    mixes = c.dialect is MINIC and c.chance(0.2)
    right = value(c, c.random.choice(("int", "char")) if mixes else type_, depth - 1)
    return f"({left} {operator} {right})"


def condition(c: Context, depth: int) -> str:
    roll = c.random.random()
    if roll < 0.25:
        operator = c.random.choice((c.printer.and_operator, c.printer.or_operator))
        return f"({value(c, 'bool', depth - 1)} {operator} {value(c, 'bool', depth - 1)})"
    if roll < 0.33:
        return f"!({value(c, 'bool', depth - 1)})"
    type_ = c.some_type()
    operator = c.random.choice(EQUALITIES if type_ == "bool" else COMPARISONS)
    return f"({value(c, type_, depth - 1)} {operator} {value(c, type_, depth - 1)})"


def value(c: Context, type_: str, depth: int) -> str:
    """An expression of exactly this type, in parentheses if it needs any."""
    if depth > 0 and c.chance(0.1) and (text := call(c, type_, depth)):
        return text
    if type_ == "bool" and (depth > 0 or (c.dialect is SPL and depth == 0)):
        return condition(c, depth)
    if depth <= 0 or type_ == "char" or c.chance(0.2):
        return leaf(c, type_, depth)
    if c.chance(0.07):
        return f"(-({value(c, type_, depth - 1)}))"
    if c.dialect is MIT2025 and c.chance(0.15):
        return f"{type_}({value(c, c.random.choice(('int', 'long')), depth - 1)})"
    if c.dialect.has_imports and type_ == "int" and c.chance(0.03):
        return f"len({c.random.choice(c.arrays('int')).name})"
    if c.dialect.is_mit and type_ == "int" and c.chance(0.02):
        return c.printer.call_c("printf", '"<%d>"', value(c, "int", depth - 1))
    return arithmetic(c, type_, depth)
