"""Free-form loops, aimed at no pass: a few counters, and statements that subscript by them."""

from collections.abc import Callable
from dataclasses import dataclass

from . import features
from .context import Context, Variable
from .dialects import MINIC, MIT
from .expressions import COMPARISONS, divisor, literal, number
from .syntax import (Code, accumulate, assign, block, branch, counted_loop, known, membership,
                     plain_loop)

# Around the widths of vectors and of unrolled vectors, and around the range of a char.
ROUNDS = (1, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 40, 63, 64, 65, 100, 127, 129, 255, 257, 300)
PERIODS = (2, 3, 4, 4, 5, 8, 8, 16, 16, 24, 32, 64, 64, 128, 256)
# A short loop may be entered this often, so that a cost for each entry shows in the run time.
ENTRIES = 400


@dataclass
class Term:
    """An expression that is never negative, and its highest value."""
    text: str
    high: int


class Loop:
    def __init__(self, c: Context, outer: list[Term]) -> None:
        self.c = c
        self.terms = list(outer)
        self.before: Code = []
        self.steps: Code = []
        # The elements that the loop has used so far, and those that it has assigned.
        self.used: list[str] = []
        self.targets: list[str] = []
        self.counters: list[str] = []
        self.has_nest = False
        self.rounds = c.random.choice(ROUNDS[:12] if outer else
                                      ROUNDS[6:] if c.emphasis else ROUNDS)
        # Whether odd subscripts are for its reads, and whether for its writes.
        self.odd_reads, self.odd_writes = c.random.choice(
            ((True, False), (False, True)) if c.emphasis else ((True, True),))
        # Subscripts that collide matter only where they are written.
        if c.emphasis and c.has("collisions"):
            self.odd_reads, self.odd_writes = False, True
        # Whether a 'break' ends it long before its bound. What holds of its iterations then
        # does not hold of those that an optimizer may run ahead.
        self.is_cut_short = (c.has("early-exits") or c.has("scalar-loops")) and c.chance(0.4)
        # Half of them mostly keep to one counter, as those that vectorize do.
        self.is_plain = c.emphasis > 0 or c.chance(0.5)
        self.has_arrays = not c.uses("no-arrays", 0.1)
        # Most loops that vectorize write one array and read the others.
        self.output = None
        if c.emphasis or c.chance(0.6):
            # A wrong element would not show if a later loop overwrote it.
            fresh = [v for v in c.arrays("int") if v.name not in c.outputs]
            self.output = c.random.choice(fresh or c.arrays("int"))
            c.outputs.add(self.output.name)
        self.total = c.random.choice(c.scalars("int", writable=True)[:2]).name

    def add_counter(self, name: str, type_: str) -> None:
        """One that the loop does not test. It rises, falls, goes round, or waits."""
        c, step = self.c, self.c.random.choice((1, 1, 1, 2, 3, 5))
        start, high = c.random.choice((0, 0, 1, 7)), 7 + step * self.rounds
        change = [assign(c, name, f"{name} + {step}")]
        if type_ == "char":
            start, high = c.random.choice((0, 200, 250)), 255
        elif type_ == "uint":
            start, high = c.random.choice((0, 2**31 - 9, 2**32 - 9)), 2**32 - 1
        elif c.chance(0.25):
            start, change = high, [assign(c, name, f"{name} - {step}")]
        elif c.uses("cycles", 0.4):
            high = c.random.choice(PERIODS[5:]) - 1
            change = c.random.choice((
                [assign(c, name, f"({name} + {step}) % {high + 1}")],
                change + branch(c, f"{name} > {high}", [assign(c, name, "0")])))
        elif c.uses("branches", 0.3):
            change = branch(c, self.test(), change)
        self.before.append(assign(c, name, known(c, start)))
        self.steps += change
        self.counters.append(name)
        self.terms.append(Term(name, high))

    def wrap(self, term: Term, length: int) -> Term:
        periods = [p for p in PERIODS if p <= length] or [length]
        # As a ring buffer that is ample, or one that is not.
        period = self.c.random.choice(periods[-2:] if self.c.chance(0.4) else periods)
        if self.c.dialect is MINIC and self.c.has("masks") and self.c.chance(0.7):
            return Term(f"({term.text} & {period - 1})", period - 1)
        modulus = known(self.c, period) if self.c.chance(0.15) else period
        return Term(f"({term.text} % {modulus})", period - 1)

    def colliding(self, term: Term) -> Term:
        """A subscript that is the same in iterations that are close together."""
        k = self.c.random.choice((2, 3, 4, 5, 7))
        # A quotient leaves the most elements for a wrong order to show in.
        return self.c.random.choices((
            Term(f"({term.text} / {k})", term.high // k), Term(f"({term.text} % {k})", k - 1),
            Term(f"({term.text} * {known(self.c, 0)})", 0)), (4, 1, 1))[0]

    def subscript(self, length: int) -> str:
        c, term = self.c, self.c.random.choice(self.terms)
        if self.is_plain:
            term = self.terms[-1]
        if c.uses("strides", 0.2 if self.is_plain else 0.35):
            k, other = c.random.choice((2, 2, 3, 4, 7)), c.random.choice(self.terms)
            term = c.random.choice((
                Term(f"({term.text} * {k})", term.high * k),
                Term(f"({term.text} * {known(c, k)})", term.high * k),
                Term(f"({term.text} / {k})", term.high // k),
                Term(f"({term.text} + {other.text})", term.high + other.high)))
        if c.uses("collisions", 0.1):
            term = self.colliding(term)
        if c.chance(0.1 if self.is_plain else 0.3):
            k = c.random.choice((1, 1, 2, 3, 4, 8, 17))
            term = Term(f"({term.text} + {k})", term.high + k)
        if term.high < 2000 and c.chance(0.12):
            term = Term(f"({known(c, term.high)} - {term.text})", term.high)
        if c.uses("indirection", 0.1):
            source = self.element_of(c.random.choice(c.arrays("int")), may_be_odd=False)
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
        self.used.append(self.element_of(array, self.odd_reads))
        return self.used[-1]

    def element_of(self, array: Variable, may_be_odd: bool) -> str:
        index = self.terms[-1]
        return array.name + "".join(
            f"[{self.subscript(n) if may_be_odd else self.fitted(index, n)}]"
            for n in array.dimensions)

    def fitted(self, term: Term, length: int) -> str:
        return (term if term.high < length else self.wrap(term, length)).text

    def target(self) -> str:
        """Real loops come back to an element, which random subscripts hardly ever do."""
        c = self.c
        if not self.has_arrays:
            return self.total
        if not (self.targets and c.has("reuse") and c.chance(0.4)):
            self.targets.append(self.element_of(self.output, self.odd_writes) if self.output
                                else self.element())
            return self.targets[-1]
        return c.random.choice(self.targets)

    def operand(self) -> str:
        c = self.c
        if c.chance(0.6):
            return self.element()
        return c.random.choice((c.random.choice(self.terms).text, literal(c, "int"),
                                c.random.choice(c.hidden()).name))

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
        c = self.c
        array = c.random.choice([v for v in c.arrays("int") if len(v.dimensions) == 1])
        term, length = self.terms[-1], array.dimensions[0]
        flat = [v for v in c.arrays("int") if len(v.dimensions) == 1]
        data = c.random.choice([v for v in flat if v.name in c.moduli] or flat)
        limit = f"{data.name}[{self.fitted(self.terms[0], data.dimensions[0])}]"
        modulus = c.moduli.get(data.name) or min(length, c.random.choice((3, 5, 16, length)))
        if data.name not in c.moduli:
            limit = f"{limit} % {modulus}"
        stride = length // modulus
        # The optimizer knows what this variable holds, but the front end does not.
        wrong = assign(c, "left", number(c.random.choice((-1, length, 1 << 28))))
        test, subscript = c.random.choices((
            (f"{term.text} < {limit}",
             f"{term.text} * {stride} + {self.fitted(self.terms[0], max(stride, 1))}"),
            (f"{term.text} < {known(c, length)}", term.text),
            # No subscript is wrong in an arm that is not taken.
            (f"{self.element()} == {limit} + {c.random.choice(c.hidden()).name} * 70000", "left")),
            (2, 1, 1))[0]
        element = f"{array.name}[{subscript}]"
        code = branch(c, test, [c.random.choice((
            assign(c, self.total, f"{self.total} * 3 + {element}"),
            accumulate(c, self.total, element), assign(c, element, self.terms[-1].text)))])
        return [wrong, *(branch(c, self.test(), code) if c.chance(0.4) else code)]

    def reduction(self) -> Code:
        c, total, value = self.c, self.total, self.value()
        return c.random.choice((
            [accumulate(c, total, value)], [accumulate(c, total, value)],
            [assign(c, total, f"{total} * 3 + {value}")],
            branch(c, f"{value} {c.random.choice('<>')} {total}", [assign(c, total, value)]),
            branch(c, self.test(), [assign(c, total, self.terms[-1].text)])))

    def scalar_loop(self) -> Code:
        """An inner loop that touches no array, and whose trip count varies."""
        c, term = self.c, self.terms[-1]
        update = assign(c, "carried", c.random.choice((
            "carried * 3 + left", "carried * carried + 1", "carried / 2 + left")))
        if term.high > 70 or c.chance(0.3):
            count = f"({self.element()} % 16 + 16) % 16"
        else:
            count = f"{known(c, term.high)} - {term.text}"
        if c.dialect is MIT:
            loop = block("for pass = 0, left", [update])
        else:
            loop = block(f"while (left {c.random.choice(('>', '!=', '!='))} 0)",
                         [update, assign(c, "left", "left - 1")])
        return [assign(c, "left", count), assign(c, "carried", self.operand()), *loop,
                accumulate(c, self.total, "carried")]

    def short_loop(self, statement: Callable[[], Code]) -> Code:
        """An inner loop that the optimizer unrolls, which makes constants of its subscripts."""
        count = self.c.random.choice((2, 3, 4, 6, 8))
        used, targets = list(self.used), list(self.targets)
        self.terms.append(Term("tap", count - 1))
        body = statement()
        self.terms.pop()
        # The elements that it has named are out of scope after it.
        self.used, self.targets = used, targets
        return plain_loop(self.c, "tap", count, body)

    def statement(self, depth: int = 0) -> Code:
        c = self.c
        if depth == 0 and c.has("short-loops") and c.chance(0.15):
            return self.short_loop(lambda: self.statement(depth + 1))
        if c.uses("collisions", 0) or c.has("reuse") and c.chance(0.3):
            # A default, and an exception to it.
            target = self.target() if c.chance(0.8) else self.total
            return [assign(c, target, self.value()),
                    *branch(c, self.test(), [assign(c, target, self.value())])]
        if c.uses("scalar-loops", 0.2):
            return self.scalar_loop()
        if c.has("early-exits") and c.chance(0.12):
            at = c.random.choice(self.terms)
            test = f"{at.text} == {number(c.random.randint(0, min(at.high, 300)))}"
            return branch(c, c.random.choice((test, self.test())), ["break;"])
        if c.uses("guarded-accesses", 0.2):
            in_short_loop = depth == 0 and c.chance(0.5)
            return self.short_loop(self.guarded_access) if in_short_loop else self.guarded_access()
        if depth < 2 and c.uses("branches", 0.25):
            return branch(c, self.test(), self.statement(depth + 1),
                          self.statement(depth + 1) if c.chance(0.4) else None)
        if c.uses("reductions", 0.3):
            return self.reduction()
        return [c.random.choice((assign, assign, accumulate))(c, self.target(), self.value())]

    def body(self, index: Variable) -> Code:
        c = self.c
        self.terms.append(Term(index.name, self.rounds - 1))
        for v in c.counters[c.loop_depth - 1]:
            if c.has("counters" if v.type == "int" else "narrow-counters") and c.chance(0.4):
                self.add_counter(v.name, v.type)
        count = c.random.choice((1, 1, 1, 1, 2) if self.is_plain else (1, 2, 3))
        code = [line for _ in range(count) for line in self.statement()]
        if c.loop_depth < len(c.counters) and c.has("inner-loops") and c.chance(0.2):
            code += free_loop(c, self.terms)
            self.has_nest = True
        if self.is_cut_short:
            last = self.rounds - 1
            # ScalarEvolution cannot count the iterations by the second test.
            code += branch(c, c.random.choice((
                f"{index.name} >= {known(c, last)}",
                f"{index.name} * {index.name} >= {known(c, last * last)}")), ["break;"])
        return code + self.steps


def while_loop(c: Context, loop: Loop) -> Code:
    """A counted loop in disguise: it ends by its condition, by a flag or by 'break'."""
    index = Variable(f"i{c.loop_depth}", "int", is_index=True, is_writable=False)
    i, flag = index.name, f"stop{c.loop_depth}"
    with c.loop(index, loop.rounds):
        body = loop.body(index) + [assign(c, i, f"{i} + 1")]
    test = f"{i} {c.random.choice(('<', '<', '!='))} {known(c, loop.rounds)}"
    if c.uses("sets", 0.3):
        test = f" {c.dialect.both} ".join(f"{i} != {end}" for end in (
            loop.rounds, c.random.randint(loop.rounds // 2, 2 * loop.rounds)))
    going, leave = c.random.choices(((test, ""), ("true", "break;"),
                                     (f"!{flag}", assign(c, flag, "true"))), (1, 1, 2))[0]
    if leave:
        body = c.random.choice((branch(c, test, body, [leave]),
                                body + branch(c, f"!({test})", [leave])))
    return [assign(c, i, "0"), assign(c, flag, "false"), *block(f"while ({going})", body)]


def free_loop(c: Context, outer: list[Term]) -> Code:
    loop = Loop(c, outer)
    if loop.is_cut_short:
        index = Variable(f"i{c.loop_depth}", "int", is_index=True, is_writable=False)
        with c.loop(index, loop.rounds):
            code = plain_loop(c, index.name, loop.rounds + 100, loop.body(index))
    elif c.dialect is not MIT and c.has("loop-forms") and c.chance(0.5):
        code = while_loop(c, loop)
    elif c.emphasis and c.chance(0.7):
        index = Variable(f"i{c.loop_depth}", "int", is_index=True, is_writable=False)
        with c.loop(index, loop.rounds):
            code = plain_loop(c, index.name, known(c, loop.rounds), loop.body(index))
    else:
        code = counted_loop(c, 0, loop.rounds, loop.body)
    # In MIT Decaf of 2010, the index ends with its loop.
    variables = loop.counters + [f"i{c.loop_depth}"] * (c.dialect is not MIT)
    live_outs = [name for name in variables if c.has("live-outs") or c.chance(0.4)]
    live_outs += [loop.total]
    code = loop.before + code + [assign(c, "spare", f"spare * 31 + {name}") for name in live_outs]
    if not outer and loop.rounds <= 40 and not loop.has_nest and c.chance(
            0.8 if loop.is_cut_short else 0.15):
        return plain_loop(c, "entry", ENTRIES, code)
    return code


def outermost_loop(c: Context) -> Code:
    if c.chance(0.25):
        return free_loop(c, [])
    with c.focused(features.OF_A_LOOP, c.random.randint(1, 3)):
        return free_loop(c, [])


def counters_of_level(c: Context) -> list[Variable]:
    types = ("int", "int", "char", "uint") if c.dialect is MINIC else ("int", "int")
    return [Variable(c.fresh("c"), type_, is_writable=False) for type_ in types]
