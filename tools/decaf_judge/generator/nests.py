"""Random loop nests with affine subscripts, and with enough iterations that the code which the
optimizer has rescheduled is the code that runs."""

from .context import Context
from .counted import counted_loop
from .expressions import ORDERINGS, membership, number, opaque
from .printer import Code
from .symbols import Variable

# The side of the square arrays, and of those that leave room for strides.
SIDE, WIDE_SIDE = 20, 60


def squares(c: Context, type_: str, side: int = SIDE) -> list[Variable]:
    return [v for v in c.arrays(type_) if v.dimensions in ((side, side), (side * side,))]


class Nest:
    def __init__(self, c: Context, side: int = SIDE) -> None:
        self.c, self.side = c, side
        self.type = "float" if squares(c, "float", side) and c.chance(0.5) else "int"
        self.arrays = squares(c, self.type, side)
        c.random.shuffle(self.arrays)
        self.scalars = [v.name for v in c.scalars(self.type, writable=True)][-2:]
        self.stride = opaque(c, side) if c.chance(0.6 if side == SIDE else 0.3) else str(side)
        # How many loops are around the nest.
        self.outer_depth = len(c.indices())
        # How likely a statement is to read the array that it writes.
        self.self_dependence = 0.5 if c.uses("reuse", 0) else c.random.choice((0, 0.1, 0.5))
        # Whether the inner loop goes down the columns, which invites an interchange.
        self.walks_columns = side == WIDE_SIDE and c.chance(0.75)
        # The arrays of which it takes only every second or third column.
        self.column_strides = {v.name: c.random.choice((2, 2, 3)) for v in self.arrays
                               if side == WIDE_SIDE and c.has("strides") and c.chance(0.8)}
        # A variable that the outer loop computes from its index, for the inner loop to read.
        self.invariant: str | None = None
        # The subscripts that each array has had in the current loop's body.
        self.used: dict[str, tuple[str, str]] = {}

    def indices(self) -> list[str]:
        return [v.name for v in self.c.indices()[self.outer_depth:]]

    def subscript(self, index: str) -> str:
        c = self.c
        if c.takes_risk() and c.chance(0.3):
            return f"({index} + {c.random.choice(('3', '(-3)'))})"
        return c.random.choices((index, f"({index} + {number(c.random.randint(-2, 2))})",
                                 f"({SIDE - 1} - {index})", str(c.random.randrange(SIDE)),
                                 f"({index} + {opaque(c, c.random.randint(0, 1))})"),
                                (14, 5, 1, 1, 2))[0]

    def nearby(self, row: str, column: str, other_row: str) -> tuple[str, str]:
        """The same element, the next in its row, or another in its column."""
        options = [(row, column), (other_row, column)]
        if self.side == WIDE_SIDE:
            options += [(row, f"{column} + 1"), (f"({row} + {opaque(self.c, 0)})", column)]
        return self.c.random.choice(options)

    def element(self, array: Variable) -> str:
        indices = self.indices()
        pair = self.c.random.sample(indices, 2) if len(indices) > 1 else indices * 2
        if self.walks_columns:
            pair = [indices[-1], indices[0]]
        row, column = map(self.subscript, pair)
        if array.name in self.column_strides:
            column = f"{pair[1]} * {self.column_strides[array.name]}"
        if self.c.chance(0.1):
            row = "0"
        if array.name in self.used and self.c.has("reuse") and self.c.chance(0.9):
            row, column = self.nearby(*self.used[array.name], other_row=row)
        self.used.setdefault(array.name, (row, column))
        return array.name + (f"[{row}][{column}]" if len(array.dimensions) == 2
                             else f"[{row} * {self.stride} + {column}]")

    def operand(self, written: Variable) -> str:
        c = self.c
        if self.scalars and c.has("reductions") and c.chance(0.15):
            indices = self.indices() if self.type == "int" else []
            return c.random.choice(self.scalars + indices)
        if self.invariant and c.chance(0.1):
            return self.invariant
        others = [v for v in self.arrays if v is not written]
        return self.element(written if c.chance(self.self_dependence) else c.random.choice(others))

    def statement(self, scalar: str | None = None) -> Code:
        """An assignment to the scalar of a reduction, if there is one, or else to an element."""
        c = self.c
        written = c.random.choice(self.arrays[:2] if c.chance(0.6) else self.arrays[:1])
        target = scalar or self.element(written)
        term = f"{self.operand(written)} {c.random.choice('*+-')} {self.operand(written)}"
        # The first form shows the order of the iterations in its result. Floats stay finite.
        forms = [f"{target} * 3 + {term}", term, f"{target} + {term}", self.operand(written),
                 self.indices()[-1]]
        if self.type == "float":
            forms = [f"{target} * 0.5 + ({term}) * 0.01", f"({term}) * 0.01"]
        code = [c.printer.assign(target, c.random.choice((forms[0], *forms)))]
        if not (c.has("sets") or c.has("branches")) or not c.chance(0.5):
            return code
        if scalar or not self.scalars or c.chance(0.5):
            return c.printer.branch(self.test(written), code)
        # The branch also decides what a temporary holds.
        temporary = c.random.choice(self.scalars)
        first = c.random.choice((self.operand(written), self.invariant or self.indices()[0]))
        assign = c.printer.assign
        return [assign(temporary, first if self.type == "int" else self.operand(written)),
                *c.printer.branch(self.test(written),
                                  [assign(temporary, self.operand(written)), *code]),
                assign(self.element(self.arrays[1]), temporary)]

    def test(self, written: Variable) -> str:
        c = self.c
        if c.has("sets") and c.chance(0.6):
            return membership(c, c.random.choice(self.indices()), range(2, 15))
        left, right = c.random.choice(((self.operand(written), self.operand(written)),
                                       (self.indices()[-1], self.indices()[0] + " + 1")))
        return f"{left} {c.random.choice(ORDERINGS)} {right}"

    def body(self, depth: int, scalar: str | None) -> Code:
        c = self.c
        self.used = {}
        if depth == 0:
            others = c.random.choice((0, 1, 2, 2, 3) if self.side == WIDE_SIDE else (0, 0, 0, 1))
            return self.statement(scalar) + [line for _ in range(others)
                                             for line in self.statement()]
        before, after = [], []
        if self.scalars and not scalar and c.uses("reductions", 0.4):
            scalar = c.random.choice(self.scalars)
            start = self.operand(self.arrays[0])
            if c.chance(0.8):
                before = [c.printer.assign(scalar, start)]
            after = [c.printer.assign(self.element(self.arrays[0]), scalar)]
        elif c.uses("imperfect-nests", 0.5):
            before, after = (self.statement() if c.chance(0.6) else [] for _ in range(2))
        if self.type == "int" and self.side == WIDE_SIDE and c.chance(0.6):
            self.invariant = "derived"
            before.append(c.printer.assign(self.invariant, f"{self.indices()[0]} * 3 + 1"))
        has_second = c.has("imperfect-nests") and c.chance(0.3)
        second = self.loop(depth - 1, None) if has_second else []
        return before + self.loop(depth - 1, scalar) + second + after

    def loop(self, depth: int, scalar: str | None) -> Code:
        c = self.c
        c.is_canonical = c.chance(0.9 if c.is_focused else 0.7)
        code = counted_loop(c, 2, c.random.choice((15, 17, 18, 18)),
                            lambda _: self.body(depth, scalar))
        self.used = {}
        return code


def random_nest(c: Context) -> Code:
    depth = 2 if c.chance(0.5) and c.spend(SIDE ** 3 // 2) else 1
    if c.loop_depth > 1 or not c.spend(SIDE ** 2):
        return []
    return Nest(c).loop(depth, None)
