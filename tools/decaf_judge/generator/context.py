"""What the generator knows at a point in the program that it is writing."""

import random
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from . import features
from .dialects import Dialect
from .printer import Printer
from .symbols import Function, Variable

# A loop that focuses on a feature takes each chance to use it with at least this probability.
FOCUS_PROBABILITY = 0.65


@dataclass
class Context:
    random: random.Random
    printer: Printer
    # How likely each subscript, divisor and function is to be able to fail.
    risk: float
    # The features that this program may use.
    features: frozenset[str]
    variables: list[Variable] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)
    function: Function | None = None
    # How often the current point runs in one call of its function.
    frequency: int = 1
    # The most that one call of the function may cost. This is what makes every program end soon.
    budget: int = 0
    loop_depth: int = 0
    # How many fresh names have been handed out.
    names: int = 0
    # Whether loops and subscripts are as a textbook would write them, which is
    # what the optimizer looks for.
    is_canonical: bool = False
    # For each depth, the induction variables that a free-form loop may have besides its index.
    induction_variables: list[list[Variable]] = field(default_factory=list)
    # The arrays that start with small numbers, each with the modulus that makes them so.
    moduli: dict[str, int] = field(default_factory=dict)
    # The arrays that a free-form loop has taken for its results.
    outputs: set[str] = field(default_factory=set)
    # Whether the current loop focuses on a few features. See focused().
    is_focused: bool = False

    @property
    def dialect(self) -> Dialect:
        return self.printer.dialect

    def has(self, feature: str) -> bool:
        assert feature in features.ALL
        return feature in self.features

    def uses(self, feature: str, probability: float) -> bool:
        """Decides whether to use the feature at this point."""
        if self.is_focused:
            probability = max(probability, FOCUS_PROBABILITY)
        return self.has(feature) and self.chance(probability)

    def some_type(self) -> str:
        others = self.dialect.types if self.has("other-types") else ()
        return self.random.choice(("int", "int", *others))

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
        if self.function.cost + cost * self.frequency > self.budget:
            return False
        self.function.cost += cost * self.frequency
        return True

    def scalars(self, type_: str, writable: bool = False) -> list[Variable]:
        return [v for v in self.variables
                if v.type == type_ and not v.dimensions and (v.is_writable or not writable)]

    def arrays(self, type_: str) -> list[Variable]:
        return [v for v in self.variables if v.type == type_ and v.dimensions]

    def indices(self) -> list[Variable]:
        return [v for v in self.variables if v.is_index and v.bounds]

    def opaque_constants(self) -> list[Variable]:
        """The globals that are read from the input, so that the generator knows their values and
        the compiler does not."""
        return [v for v in self.variables if v.bounds and not v.is_index]

    @contextmanager
    def focused(self, among: tuple[str, ...], count: int) -> Iterator[None]:
        """Keeps only a few of these features, and uses them often. An optimizer declines a loop
        that is irregular in many ways, so its bugs show in loops with only one or two of them."""
        before = self.features, self.is_focused
        self.features = self.features.difference(among).union(self.random.sample(among, count))
        self.is_focused = True
        yield
        self.features, self.is_focused = before

    @contextmanager
    def scope(self, *variables: Variable) -> Iterator[None]:
        outer = len(self.variables)
        self.variables.extend(variables)
        yield
        del self.variables[outer:]

    @contextmanager
    def loop(self, index: Variable, trip_count: int) -> Iterator[None]:
        outer = self.frequency
        self.frequency *= max(trip_count, 1)
        self.loop_depth += 1
        with self.scope(index):
            yield
        self.loop_depth -= 1
        self.frequency = outer
