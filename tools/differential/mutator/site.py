"""A place to mutate, and the material for new code that is in scope there."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from decaf_judge.generator.dialects import SPL, Dialect
from decaf_judge.generator.expressions import COMPARISONS
from decaf_judge.generator.printer import Printer, printer_for
from decaf_judge.generator.symbols import Variable

from .text import Range, group, locations, loop_range
from .tree import Block, Statement, declared, first_executable, walk

T = TypeVar("T")
# The globals that every mutant has: a checksum of its state, and a zero that is read at run time.
CHECKSUM, ZERO = "checksum_", "zero_"
SMALL = (0, 1, 1, 2, 2, 3, 4, 5, 7, 8, 12, 16, 31)


class Inapplicable(Exception):
    """The mutation does not fit the site, and has changed nothing."""


def require(value: T | None) -> T:
    if not value:
        raise Inapplicable
    return value


@dataclass
class Site:
    random: random.Random
    dialect: Dialect
    program: Block
    function: Statement
    # The loops around the statement, the outermost first.
    loops: tuple[Statement, ...]
    scope: dict[str, Variable]
    block: Block
    statement: Statement

    @property
    def printer(self) -> Printer:
        return printer_for(self.dialect, scratch=ZERO)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, options: Sequence[T]) -> T:
        return self.random.choice(require(options))

    @property
    def position(self) -> int:
        return self.block.index(self.statement)

    def replace(self, *statements: Statement) -> None:
        self.block[self.position:self.position + 1] = statements

    def insert_anywhere(self, block: Block, statement: Statement) -> None:
        block.insert(self.random.randint(first_executable(block), len(block)), statement)

    def new_local(self, type_: str) -> str:
        body = self.function.blocks[0]
        name = f"{type_[0]}{sum(s.is_declaration for s in body)}_"
        body.insert(0, Statement(self.printer.declaration(Variable(name, type_))))
        return name

    def assign(self, target: str, value: str) -> Statement:
        return Statement(self.printer.assign(target, value))

    def branch(self, test: str, then: Block, otherwise: Block | None = None) -> Statement:
        otherwise = otherwise or [Statement(line) for line in self.printer.default_else() or []]
        return Statement(self.printer.if_head(test), [then, otherwise] if otherwise else [then])

    def loop(self, bounds: Range, body: Block) -> Statement:
        # In SPL a counted loop is more than one statement.
        require(self.dialect is not SPL)
        step = self.printer.compound_step(bounds.variable, 1)
        return Statement(self.printer.counted_head(bounds.variable, bounds.first, bounds.end, step),
                         [body])

    def observe(self, name: str) -> Statement:
        """Adds a variable to the checksum, so that a wrong value in it shows."""
        return self.assign(CHECKSUM, f"{CHECKSUM} * 31 + {name}")

    def constant(self, value: int) -> str:
        """Sometimes one that the compiler cannot know."""
        return f"({ZERO} + {value})" if self.chance(0.2) else str(value)

    def literal(self, type_: str) -> str:
        value = self.pick(SMALL)
        return require({"int": self.constant(value), "uint": str(value), "long": f"{value}L",
                        "float": f"{value}.5", "char": f"'{chr(97 + value % 26)}'",
                        "bool": "true" if value % 2 else "false"}.get(type_))

    def scalars(self, type_: str) -> list[str]:
        return [v.name for v in self.scope.values()
                if v.type == type_ and not v.dimensions and v.name not in (CHECKSUM, ZERO)]

    def neighbours(self) -> list[tuple[str, str]]:
        """The variables and elements that the nearest loop uses, each with its type. Their
        subscripts are likely to be in bounds here too."""
        near = [self.statement] if self.statement.is_loop else list(self.loops[-1:]) or self.block
        return [(at.text, self.scope[at.name].type)
                for s in walk(near) if not s.is_declaration for at in locations(s.head)
                if all(inner.name in self.scope for inner in locations(at.text))
                and len(at.subscripts) == len(self.scope[at.name].dimensions)
                and at.name not in (CHECKSUM, ZERO)]

    def induction_variable(self) -> str:
        """That of a loop around the statement, mostly the nearest; or else any int."""
        names = [bounds.variable for s in self.loops if (bounds := loop_range(s.head))
                 and bounds.variable in self.scope]
        return self.pick(names + names[-1:] * 2 or self.scalars("int"))

    def element(self, type_: str) -> str:
        """One that the loop uses already, or one of any array."""
        used = [text for text, found in self.neighbours() if found == type_ and "[" in text]
        if used and self.chance(0.75):
            return self.pick(used)
        array = self.pick([v for v in self.scope.values() if v.type == type_ and v.dimensions])
        return array.name + "".join(f"[{self.subscript(length)}]" for length in array.dimensions)

    def subscript(self, length: int) -> str:
        """An induction variable. It would soon pass the end of a short array, so there it wraps."""
        variable = self.induction_variable()
        return f"{variable} % {length}" if length < 50 or self.chance(0.3) else variable

    def operand(self, type_: str) -> str:
        roll = self.random.random()
        if roll < 0.5 and any(v.type == type_ and v.dimensions for v in self.scope.values()):
            return self.element(type_)
        used = [text for text, found in self.neighbours() if found == type_ and "[" not in text]
        if roll < 0.85 and (names := used or self.scalars(type_)):
            return self.pick(names)
        return self.literal(type_)

    def value(self, type_: str) -> str:
        if type_ in ("bool", "char") or self.chance(0.5):
            return self.operand(type_)
        return f"{self.operand(type_)} {self.pick('++-*')} {self.operand(type_)}"

    def test(self) -> str:
        """A comparison of data, a test of a remainder, or one of membership in a small set."""
        roll = self.random.random()
        if roll < 0.65:
            type_ = self.pick([t for _, t in self.neighbours() if t != "bool"] or ["int"])
            return f"{self.operand(type_)} {self.pick(COMPARISONS)} {self.operand(type_)}"
        subject = group(self.induction_variable() if self.chance(0.5) else self.operand("int"))
        if roll < 0.8 and self.dialect.has_remainder:
            return f"{subject} % {self.pick((2, 2, 3, 7))} {self.pick(('==', '!='))} 0"
        comparison, joint = self.pick((("!=", self.printer.and_operator),
                                       ("==", self.printer.or_operator)))
        return f" {joint} ".join(f"{subject} {comparison} {value}" for value in
                                 self.random.sample(range(16), self.random.randint(1, 3)))


def sites(generator: random.Random, dialect: Dialect, program: Block) -> Iterator[Site]:
    """Every statement inside a function, but for declarations and observations."""
    def visit(block: Block, function: Statement | None, loops: tuple[Statement, ...],
              scope: dict[str, Variable]) -> Iterator[Site]:
        for s in block:
            inner = scope | {v.name: v for v in declared(s.head)} if declared(s.head) else scope
            if s.is_declaration:
                scope = inner
            elif function and CHECKSUM not in s.head:
                yield Site(generator, dialect, program, function, loops, scope, block, s)
            inner_loops = (*loops, s) if s.is_loop else loops
            for body in s.blocks:
                yield from visit(body, function or (s if s.function_name else None),
                                 inner_loops, inner)
    return visit(program, None, (), {})
