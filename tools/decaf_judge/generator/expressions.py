"""Random expressions, with subscripts and divisors at the edge of failing."""

from .context import Context, Variable
from .dialects import MINIC, MIT2025, SPL

EDGES = (0, 1, -1, 2, 3, 7, 255, 256, 46341, 65535, 65536, 1000003, 16777217,
         1073741824, 2147483646, 2147483647, -2147483647, -2147483648)
WIDE_EDGES = (*EDGES, 2**31, 2**32, 2**32 + 1, -2**32, 3037000500, 2**62, 2**63 - 1, -2**63)
FLOATS = ("0.0", "1.0", "0.5", "3.25", "0.1", "1.0e7", "9.5e-4", "3.0e38", "1.0e-40")
COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")


def number(value: int, type_: str = "int") -> str:
    text = str(value) + "L" * (type_ == "long")
    return f"({text})" if value < 0 else text


def edges(c: Context, type_: str) -> tuple[int, ...]:
    return WIDE_EDGES if c.dialect.bits(type_) == 64 else EDGES


def literal(c: Context, type_: str) -> str:
    pick = c.random.choice
    if type_ == "bool":
        return pick(("true", "false"))
    if type_ == "float":
        return pick(FLOATS)
    if type_ == "char":
        return pick(("'a'", "'z'", "'0'", "' '", "'~'", "'\\n'"))
    if type_ == "uint":
        return pick(("2147483648", "4294967295", "3000000000"))
    is_large = c.has("large-values") and c.chance(0.25)
    return number(pick(edges(c, type_)) if is_large else c.random.randint(-9, 20), type_)


def affine(c: Context, indices: list[Variable]) -> tuple[str, int, int]:
    """A sum of multiples of the indices, with its lowest and highest value."""
    terms, low, high = [], 0, 0
    strides = [v for v in c.hidden() if v.bounds and abs(v.bounds[0]) < 40]
    for position, index in enumerate(indices):
        assert index.bounds
        is_row = position + 1 < len(indices)
        if strides and (is_row if c.is_tidy else c.chance(0.7 if is_row else 0.15)):
            stride = c.random.choice(strides)
            assert stride.bounds
            factor, term = stride.bounds[0], f"{index.name} * {stride.name}"
        else:
            factor = 1 if c.is_tidy else c.random.choice((1, 1, 1, 1, 2, 3, 8, -1, -2))
            term = index.name if factor == 1 else f"{number(factor)} * {index.name}"
        ends = [factor * end for end in index.bounds]
        terms.append(term)
        low, high = low + min(ends), high + max(ends)
    return " + ".join(terms) or "0", low, high


def affine_subscript(c: Context, length: int, indices: list[Variable]) -> str | None:
    """Touches one end of the array, or with risk goes one past it."""
    text, low, high = affine(c, indices)
    if high - low >= length:
        return None
    past = int(c.takes_risk())
    offset = c.random.choice((-low - past, -low - past, length - 1 - high + past,
                              c.random.randint(-low, length - 1 - high)))
    if c.chance(0.02 if c.is_tidy else 0.08):
        # The same value, by way of an overflow.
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


def call(c: Context, result: str, depth: int) -> str | None:
    """A call of an earlier function, which may well have side effects."""
    candidates = [f for f in c.functions if result in (f.result, "any")]
    if not candidates or not c.spend((callee := c.random.choice(candidates)).cost):
        return None
    arguments = [value(c, p.type, depth - 1) for p in callee.parameters]
    if callee.recurses:
        arguments[0] = f"({arguments[0]} % 5)"
    return f"{callee.name}({', '.join(arguments)})"


def divisor(c: Context, depth: int, type_: str = "int") -> str:
    if type_ == "long":
        return c.random.choice((f"long({divisor(c, depth)})",
                                f"({value(c, 'long', depth)} * 2L - 1L)"))
    if c.takes_risk():
        some = value(c, "int", depth)
        zeros = [f"({v.name} - {number(v.bounds[0])})" for v in c.hidden() if v.bounds]
        return c.random.choice([some, f"({some} / 2)", "0", *zeros])
    nonzero = [v.name for v in c.hidden() if v.bounds != (0, 0)]
    if nonzero and c.chance(0.6):
        return c.random.choice(nonzero)
    if c.chance(0.5):
        return number(c.random.choice([edge for edge in edges(c, "int") if edge]))
    # Odd, so never zero, but often -1.
    return f"({value(c, 'int', depth)} * 2 - 1)"


def arithmetic(c: Context, type_: str, depth: int) -> str:
    operators = ["+", "+", "-", "*"]
    if c.has("division"):
        operators += ["/"] + ["%"] * c.dialect.has_remainder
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
        operator = c.random.choice((c.dialect.both, c.dialect.either))
        return f"({value(c, 'bool', depth - 1)} {operator} {value(c, 'bool', depth - 1)})"
    if roll < 0.33:
        return f"!({value(c, 'bool', depth - 1)})"
    type_ = c.some_type()
    operator = c.random.choice(COMPARISONS[4:] if type_ == "bool" else COMPARISONS)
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
        return c.dialect.call_c("printf", '"<%d>"', value(c, "int", depth - 1))
    return arithmetic(c, type_, depth)
