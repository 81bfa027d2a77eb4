"""Free-form loops, aimed at no pass: a few induction variables, and statements whose subscripts
are made from them."""

from collections.abc import Callable
from dataclasses import dataclass

from . import features
from .context import Context
from .counted import counted_loop, new_index
from .dialects import MINIC, MIT
from .expressions import COMPARISONS, divisor, literal, membership, number, opaque
from .printer import Code
from .symbols import Variable

# Around the widths of vectors and of unrolled vectors, and around the range of a char.
TRIP_COUNTS = (1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 40, 63, 64, 65, 100, 127, 129, 255,
               257, 300)
# The periods of subscripts that wrap around.
PERIODS = (2, 3, 4, 4, 5, 8, 8, 16, 16, 24, 32, 64, 64, 128, 256)
# A short loop may be entered this often, so that a cost for each entry shows in the run time.
ENTRIES = 400


@dataclass
class Term:
    """An expression that is never negative, and its highest value."""
    text: str
    high: int


class Loop:
    """Writes the body of one loop. The outer terms are the induction variables of the loops
    around it."""

    def __init__(self, c: Context, outer: list[Term]) -> None:
        self.c = c
        # The induction variables in scope, which subscripts are made from.
        self.terms = list(outer)
        # The statements that start its own induction variables, and those that step them.
        self.before: Code = []
        self.steps: Code = []
        # The elements that the loop has used so far, and those that it has assigned.
        self.used: list[str] = []
        self.targets: list[str] = []
        self.induction_variables: list[str] = []
        self.has_nest = False
        self.trip_count = c.random.choice(TRIP_COUNTS[:12] if outer else
                                          TRIP_COUNTS[6:] if c.is_focused else TRIP_COUNTS)
        # Whether its reads, and whether its writes, may have more in a subscript than the index.
        self.irregular_reads, self.irregular_writes = c.random.choice(
            ((True, False), (False, True)) if c.is_focused else ((True, True),))
        # Subscripts that collide matter only where they are written.
        if c.is_focused and c.has("collisions"):
            self.irregular_reads, self.irregular_writes = False, True
        # Whether a 'break' ends it long before its bound. The iterations after that might go out
        # of bounds, so an optimizer must not run them speculatively.
        self.exits_early = (c.has("early-exits") or c.has("scalar-loops")) and c.chance(0.4)
        # Half of them mostly keep to one induction variable, as those that vectorize do.
        self.is_simple = c.is_focused or c.chance(0.5)
        self.has_arrays = not c.uses("no-arrays", 0.1)
        # Most loops that vectorize write one array and read the others.
        self.output = None
        if c.is_focused or c.chance(0.6):
            # A wrong element would not show if a later loop overwrote it.
            fresh = [v for v in c.arrays("int") if v.name not in c.outputs]
            self.output = c.random.choice(fresh or c.arrays("int"))
            c.outputs.add(self.output.name)
        # The scalar that its reductions accumulate in.
        self.total = c.random.choice(c.scalars("int", writable=True)[:2]).name

    def add_induction_variable(self, name: str, type_: str) -> None:
        """One that the loop does not test. It goes up, goes down, wraps around, or advances only
        when a condition holds."""
        c, p = self.c, self.c.printer
        step = c.random.choice((1, 1, 1, 2, 3, 5))
        start, high = c.random.choice((0, 0, 1, 7)), 7 + step * self.trip_count
        change = [p.assign(name, f"{name} + {step}")]
        if type_ == "char":
            start, high = c.random.choice((0, 200, 250)), 255
        elif type_ == "uint":
            start, high = c.random.choice((0, 2**31 - 9, 2**32 - 9)), 2**32 - 1
        elif c.chance(0.25):
            start, change = high, [p.assign(name, f"{name} - {step}")]
        elif c.uses("cycles", 0.4):
            high = c.random.choice(PERIODS[5:]) - 1
            change = c.random.choice((
                [p.assign(name, f"({name} + {step}) % {high + 1}")],
                change + p.branch(f"{name} > {high}", [p.assign(name, "0")])))
        elif c.uses("branches", 0.3):
            change = p.branch(self.test(), change)
        self.before.append(p.assign(name, opaque(c, start)))
        self.steps += change
        self.induction_variables.append(name)
        self.terms.append(Term(name, high))

    def wrap(self, term: Term, length: int) -> Term:
        """Brings the term below the length, with a remainder or a mask."""
        periods = [period for period in PERIODS if period <= length] or [length]
        # A long period rarely comes back to an element, and a short one often does.
        period = self.c.random.choice(periods[-2:] if self.c.chance(0.4) else periods)
        if self.c.dialect is MINIC and self.c.has("masks") and self.c.chance(0.7):
            return Term(f"({term.text} & {period - 1})", period - 1)
        modulus = opaque(self.c, period) if self.c.chance(0.15) else period
        return Term(f"({term.text} % {modulus})", period - 1)

    def colliding(self, term: Term) -> Term:
        """A subscript that is the same in iterations that are close together."""
        k = self.c.random.choice((2, 3, 4, 5, 7))
        # A quotient is favoured, since it leaves the most elements in which a wrong order shows.
        return self.c.random.choices((
            Term(f"({term.text} / {k})", term.high // k), Term(f"({term.text} % {k})", k - 1),
            Term(f"({term.text} * {opaque(self.c, 0)})", 0)), (4, 1, 1))[0]

    def subscript(self, length: int) -> str:
        c, term = self.c, self.c.random.choice(self.terms)
        if self.is_simple:
            term = self.terms[-1]
        if c.uses("strides", 0.2 if self.is_simple else 0.35):
            k, other = c.random.choice((2, 2, 3, 4, 7)), c.random.choice(self.terms)
            term = c.random.choice((
                Term(f"({term.text} * {k})", term.high * k),
                Term(f"({term.text} * {opaque(c, k)})", term.high * k),
                Term(f"({term.text} / {k})", term.high // k),
                Term(f"({term.text} + {other.text})", term.high + other.high)))
        if c.uses("collisions", 0.1):
            term = self.colliding(term)
        if c.chance(0.1 if self.is_simple else 0.3):
            k = c.random.choice((1, 1, 2, 3, 4, 8, 17))
            term = Term(f"({term.text} + {k})", term.high + k)
        if term.high < 2000 and c.chance(0.12):
            term = Term(f"({opaque(c, term.high)} - {term.text})", term.high)
        if c.uses("indirection", 0.1):
            source = self.element_of(c.random.choice(c.arrays("int")), may_be_irregular=False)
            return f"({source} % {length} + {length}) % {length}"
        cycles = (c.has("cycles") or c.has("masks")) and c.chance(0.6)
        if cycles or (term.high >= length and not c.takes_risk()):
            term = self.wrap(term, length)
        return term.text

    def element(self) -> str:
        c = self.c
        if not self.has_arrays:
            return c.random.choice(self.terms).text
        if self.used and c.has("reuse") and c.chance(0.15):
            return c.random.choice(self.used)
        types = ("int", "int", "char", "uint") if c.dialect is MINIC else ("int",)
        arrays = c.arrays(c.random.choice(types)) or c.arrays("int")
        array = c.random.choice([v for v in arrays if v is not self.output])
        self.used.append(self.element_of(array, self.irregular_reads))
        return self.used[-1]

    def element_of(self, array: Variable, may_be_irregular: bool) -> str:
        index = self.terms[-1]
        return array.name + "".join(
            f"[{self.subscript(n) if may_be_irregular else self.in_bounds(index, n)}]"
            for n in array.dimensions)

    def in_bounds(self, term: Term, length: int) -> str:
        return (term if term.high < length else self.wrap(term, length)).text

    def target(self) -> str:
        """Something to assign to. It is often an earlier target, since real loops store to one
        element twice, and random subscripts hardly ever would."""
        c = self.c
        if not self.has_arrays:
            return self.total
        if not (self.targets and c.has("reuse") and c.chance(0.4)):
            self.targets.append(self.element_of(self.output, self.irregular_writes)
                                if self.output else self.element())
            return self.targets[-1]
        return c.random.choice(self.targets)

    def operand(self) -> str:
        c = self.c
        if c.chance(0.6):
            return self.element()
        return c.random.choice((c.random.choice(self.terms).text, literal(c, "int"),
                                c.random.choice(c.opaque_constants()).name))

    def value(self) -> str:
        c = self.c
        if c.chance(0.45):
            return self.operand()
        if c.uses("division", 0.2):
            return f"({self.operand()} {c.random.choice('/%')} {divisor(c, 0)})"
        operator = c.random.choice("++-*&|^" if c.dialect is MINIC else "++-*")
        return f"({self.operand()} {operator} {self.operand()})"

    def test(self) -> str:
        c = self.c
        if c.uses("sets", 0.2):
            return membership(c, c.random.choice((self.terms[-1].text, self.element())), range(12))
        other = self.operand() if c.chance(0.4) else str(c.random.randint(0, 2))
        return f"{self.element()} {c.random.choice(COMPARISONS)} {other}"

    def guarded_access(self) -> Code:
        """An access that is in bounds only because of the branch around it."""
        c, p = self.c, self.c.printer
        array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
        term, length = self.terms[-1], array.dimensions[0]
        flat = [v for v in c.arrays("int") if len(v.dimensions) == 1]
        data = c.random.choice([v for v in flat if v.name in c.moduli] or flat)
        limit = f"{data.name}[{self.in_bounds(self.terms[0], data.dimensions[0])}]"
        modulus = c.moduli.get(data.name) or min(length, c.random.choice((3, 5, 16, length)))
        if data.name not in c.moduli:
            limit = f"{limit} % {modulus}"
        stride = length // modulus
        # A subscript out of bounds goes in a variable, so that only the optimizer sees its value.
        wrong = p.assign("left", number(c.random.choice((-1, length, 1 << 28))))
        test, subscript = c.random.choices((
            (f"{term.text} < {limit}",
             f"{term.text} * {stride} + {self.in_bounds(self.terms[0], max(stride, 1))}"),
            (f"{term.text} < {opaque(c, length)}", term.text),
            # This test is hardly ever true, so the bad subscript must not be used speculatively.
            (f"{self.element()} == {limit} + {c.random.choice(c.opaque_constants()).name} * 70000",
             "left")),
            (2, 1, 1))[0]
        element = f"{array.name}[{subscript}]"
        code = p.branch(test, [c.random.choice((
            p.assign(self.total, f"{self.total} * 3 + {element}"),
            p.accumulate(self.total, element), p.assign(element, self.terms[-1].text)))])
        return [wrong, *(p.branch(self.test(), code) if c.chance(0.4) else code)]

    def reduction(self) -> Code:
        c, p = self.c, self.c.printer
        total, value = self.total, self.value()
        return c.random.choice((
            [p.accumulate(total, value)], [p.accumulate(total, value)],
            [p.assign(total, f"{total} * 3 + {value}")],
            p.branch(f"{value} {c.random.choice('<>')} {total}", [p.assign(total, value)]),
            p.branch(self.test(), [p.assign(total, self.terms[-1].text)])))

    def scalar_loop(self) -> Code:
        """An inner loop that touches no array, and whose trip count varies."""
        c, p, term = self.c, self.c.printer, self.terms[-1]
        update = p.assign("carried", c.random.choice((
            "carried * 3 + left", "carried * carried + 1", "carried / 2 + left")))
        if term.high > 70 or c.chance(0.3):
            count = f"({self.element()} % 16 + 16) % 16"
        else:
            count = f"{opaque(c, term.high)} - {term.text}"
        if c.dialect is MIT:
            loop = p.counted_loop("pass", "0", "left", [update])
        else:
            loop = p.while_loop(f"left {c.random.choice(('>', '!=', '!='))} 0",
                                [update, p.assign("left", "left - 1")])
        return [p.assign("left", count), p.assign("carried", self.operand()), *loop,
                p.accumulate(self.total, "carried")]

    def short_loop(self, statement: Callable[[], Code]) -> Code:
        """An inner loop that the optimizer unrolls, which makes constants of its subscripts."""
        count = self.c.random.choice((2, 3, 4, 6, 8))
        used, targets = list(self.used), list(self.targets)
        self.terms.append(Term("tap", count - 1))
        body = statement()
        self.terms.pop()
        # The elements that it has named are out of scope after it.
        self.used, self.targets = used, targets
        return self.c.printer.counted_loop("tap", "0", str(count), body)

    def statement(self, depth: int = 0) -> Code:
        c, p = self.c, self.c.printer
        if depth == 0 and c.has("short-loops") and c.chance(0.15):
            return self.short_loop(lambda: self.statement(depth + 1))
        if c.uses("collisions", 0) or c.has("reuse") and c.chance(0.3):
            # It stores a value, and on a condition overwrites it.
            target = self.target() if c.chance(0.8) else self.total
            return [p.assign(target, self.value()),
                    *p.branch(self.test(), [p.assign(target, self.value())])]
        if c.uses("scalar-loops", 0.2):
            return self.scalar_loop()
        if c.has("early-exits") and c.chance(0.12):
            at = c.random.choice(self.terms)
            test = f"{at.text} == {number(c.random.randint(0, min(at.high, 300)))}"
            return p.branch(c.random.choice((test, self.test())), ["break;"])
        if c.uses("guarded-accesses", 0.2):
            in_short_loop = depth == 0 and c.chance(0.5)
            return self.short_loop(self.guarded_access) if in_short_loop else self.guarded_access()
        if depth < 2 and c.uses("branches", 0.25):
            return p.branch(self.test(), self.statement(depth + 1),
                            self.statement(depth + 1) if c.chance(0.4) else None)
        if c.uses("reductions", 0.3):
            return self.reduction()
        return [c.random.choice((p.assign, p.assign, p.accumulate))(self.target(), self.value())]

    def body(self, index: Variable) -> Code:
        c = self.c
        self.terms.append(Term(index.name, self.trip_count - 1))
        for v in c.induction_variables[c.loop_depth - 1]:
            feature = "induction-variables" if v.type == "int" else "narrow-induction-variables"
            if c.has(feature) and c.chance(0.4):
                self.add_induction_variable(v.name, v.type)
        count = c.random.choice((1, 1, 1, 1, 2) if self.is_simple else (1, 2, 3))
        code = [line for _ in range(count) for line in self.statement()]
        if c.loop_depth < len(c.induction_variables) and c.has("inner-loops") and c.chance(0.2):
            code += free_loop(c, self.terms)
            self.has_nest = True
        if self.exits_early:
            last = self.trip_count - 1
            # LLVM's ScalarEvolution cannot compute a trip count from the second test.
            code += c.printer.branch(c.random.choice((
                f"{index.name} >= {opaque(c, last)}",
                f"{index.name} * {index.name} >= {opaque(c, last * last)}")), ["break;"])
        return code + self.steps


def while_loop(c: Context, loop: Loop) -> Code:
    """A counted loop in disguise: it ends by its condition, by a flag or by 'break'."""
    p, index = c.printer, new_index(c)
    i, flag = index.name, f"stop{c.loop_depth}"
    with c.loop(index, loop.trip_count):
        body = loop.body(index) + [p.assign(i, f"{i} + 1")]
    test = f"{i} {c.random.choice(('<', '<', '!='))} {opaque(c, loop.trip_count)}"
    if c.uses("sets", 0.3):
        test = f" {p.and_operator} ".join(f"{i} != {end}" for end in (
            loop.trip_count, c.random.randint(loop.trip_count // 2, 2 * loop.trip_count)))
    # Each way to end has the loop's condition, and the statement in its body that ends it.
    condition, ending = c.random.choices(
        ((test, None), (p.true, "break;"), (f"!{flag}", p.assign(flag, p.true))), (1, 1, 2))[0]
    if ending:
        body = c.random.choice((p.branch(test, body, [ending]),
                                body + p.branch(f"!({test})", [ending])))
    return [p.assign(i, "0"), p.assign(flag, p.false), *p.while_loop(condition, body)]


def free_loop(c: Context, outer: list[Term]) -> Code:
    p, loop = c.printer, Loop(c, outer)
    if loop.exits_early:
        index = new_index(c)
        with c.loop(index, loop.trip_count):
            code = p.counted_loop(index.name, "0", str(loop.trip_count + 100), loop.body(index))
    elif c.dialect is not MIT and c.has("loop-forms") and c.chance(0.5):
        code = while_loop(c, loop)
    elif c.is_focused and c.chance(0.7):
        index = new_index(c)
        with c.loop(index, loop.trip_count):
            code = p.counted_loop(index.name, "0", opaque(c, loop.trip_count), loop.body(index))
    else:
        code = counted_loop(c, 0, loop.trip_count, loop.body)
    variables = list(loop.induction_variables)
    # In MIT Decaf of 2010, the index is out of scope after its loop.
    if c.dialect is not MIT:
        variables.append(f"i{c.loop_depth}")
    # A use after the loop makes a variable live-out, so that its last value must be right.
    live_outs = [name for name in variables if c.has("live-outs") or c.chance(0.4)]
    live_outs += [loop.total]
    code = loop.before + code + [p.assign("spare", f"spare * 31 + {name}") for name in live_outs]
    if not outer and loop.trip_count <= 40 and not loop.has_nest and c.chance(
            0.8 if loop.exits_early else 0.15):
        return p.counted_loop("entry", "0", str(ENTRIES), code)
    return code


def outermost_loop(c: Context) -> Code:
    if c.chance(0.25):
        return free_loop(c, [])
    with c.focused(features.OF_A_LOOP, c.random.randint(1, 3)):
        return free_loop(c, [])


def new_induction_variables(c: Context) -> list[Variable]:
    types = ("int", "int", "char", "uint") if c.dialect is MINIC else ("int", "int")
    return [Variable(c.fresh("c"), type_, is_writable=False) for type_ in types]
