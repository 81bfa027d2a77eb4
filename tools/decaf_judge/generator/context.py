"""What the generator knows at a point in the program that it is writing."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from . import features
from .dialects import Dialect


@dataclass
class Variable:
    name: str
    type: str
    dimensions: tuple[int, ...] = ()
    # The values that a loop index or a hidden constant takes. Nothing assigns
    # to a variable that has them.
    bounds: tuple[int, int] | None = None
    is_index: bool = False
    is_writable: bool = True
    is_const: bool = False


@dataclass
class Function:
    name: str
    result: str
    parameters: list[Variable]
    # Roughly how many statements one call executes.
    cost: int = 1
    # Whether its first parameter counts the recursion down.
    recurses: bool = False


@dataclass
class Context:
    random: random.Random
    dialect: Dialect
    # How likely each subscript, divisor and function is to be able to fail.
    risk: float
    features: frozenset[str]
    variables: list[Variable] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    function: Function | None = None
    # How often the current point runs in one call of its function.
    repeats: int = 1
    # The most that one call of the function may cost.
    budget: int = 0
    loop_depth: int = 0
    names: int = 0
    # Whether loops and subscripts are as a textbook would write them, which is
    # what the optimizer looks for.
    is_tidy: bool = False
    # The spare counters of free-form loops, for each depth.
    counters: list[list[Variable]] = field(default_factory=list)
    # The arrays that start with small numbers, each with the modulus that makes them so.
    moduli: dict[str, int] = field(default_factory=dict)
    # The arrays that a free-form loop has taken for its results.
    outputs: set[str] = field(default_factory=set)
    # The least probability with which uses() takes a feature.
    emphasis: float = 0

    def has(self, feature: str) -> bool:
        assert feature in features.ALL
        return feature in self.features

    def uses(self, feature: str, probability: float) -> bool:
        return self.has(feature) and self.chance(max(probability, self.emphasis))

    def some_type(self) -> str:
        return self.random.choice(("int", "int", *self.dialect.types * self.has("other-types")))

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def takes_risk(self) -> bool:
        return self.chance(self.risk)

    def fresh(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    def spend(self, cost: int) -> bool:
        """Charges the function for a step that costs this much, if it can pay."""
        assert self.function
        if self.function.cost + cost * self.repeats > self.budget:
            return False
        self.function.cost += cost * self.repeats
        return True

    def scalars(self, type_: str, writable: bool = False) -> list[Variable]:
        return [v for v in self.variables
                if v.type == type_ and not v.dimensions and (v.is_writable or not writable)]

    def arrays(self, type_: str) -> list[Variable]:
        return [v for v in self.variables if v.type == type_ and v.dimensions]

    def indices(self) -> list[Variable]:
        return [v for v in self.variables if v.is_index and v.bounds]

    def hidden(self) -> list[Variable]:
        """The constants whose values only the running program learns."""
        return [v for v in self.variables if v.bounds and not v.is_index]

    @contextmanager
    def focused(self, among: tuple[str, ...], count: int) -> Iterator[None]:
        """Keeps only a few of these features, and uses them often. An optimizer declines a loop
        that is odd in many ways, so its faults show in loops that are odd in one or two."""
        before = self.features, self.emphasis
        self.features = self.features.difference(among).union(self.random.sample(among, count))
        self.emphasis = 0.65
        yield
        self.features, self.emphasis = before

    @contextmanager
    def scope(self, *variables: Variable) -> Iterator[None]:
        outer = len(self.variables)
        self.variables.extend(variables)
        yield
        del self.variables[outer:]

    @contextmanager
    def loop(self, index: Variable, rounds: int) -> Iterator[None]:
        outer = self.repeats
        self.repeats *= max(rounds, 1)
        self.loop_depth += 1
        with self.scope(index):
            yield
        self.loop_depth -= 1
        self.repeats = outer
