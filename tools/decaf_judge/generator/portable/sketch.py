"""What the generator knows while it writes a portable program."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..context import Context, Variable
from ..dialects import MINIC, SPL
from ..syntax import Code
from .features import BY_NAME, C_NAMES, ODD_NAMES

T = TypeVar("T")
# The feature that each type is.
TYPE_FEATURES = {"bool": "bool-type", "long": "long", "float": "float", "char": "char",
                 "uint": "uint"}


@dataclass
class Sketch(Context):
    # The features that the program is written for, which come up more often.
    focus: frozenset[str] = frozenset()
    # How deep expressions go.
    depth: int = 1
    # The loop counters that the current method must declare.
    counter_declarations: Code = field(default_factory=list)
    taken: set[str] = field(default_factory=set)

    def has(self, feature: str) -> bool:
        assert feature in BY_NAME
        return feature in self.features

    def uses(self, feature: str, probability: float = 0.3) -> bool:
        return self.has(feature) and self.chance(max(probability, 0.6 * (feature in self.focus)))

    def pick(self, options: Sequence[tuple[str, T]]) -> T:
        """One of the options whose feature is at hand. An empty feature always is."""
        usable = [(feature, option) for feature, option in options
                  if not feature or self.has(feature)]
        weights = [4 if feature in self.focus else 1 for feature, _ in usable]
        return self.random.choices(usable, weights)[0][1]

    def make(self, options: Sequence[tuple[str, Callable[[], T | None]]]) -> T:
        """Picks until a maker succeeds, as one of them must."""
        while (made := self.pick(options)()) is None:
            pass
        return made

    def some_type(self) -> str:
        return self.pick([(TYPE_FEATURES.get(t, ""), t) for t in ("int", *self.dialect.types)])

    def name(self, prefix: str) -> str:
        for feature, names in (("odd-names", ODD_NAMES), ("c-names", C_NAMES)):
            free = [n for n in names if n not in self.taken
                    and not (n[0] == "_" and self.dialect in (MINIC, SPL))]
            if free and self.uses(feature):
                self.taken.add(name := self.random.choice(free))
                return name
        return self.fresh(prefix)

    def visible(self) -> list[Variable]:
        return list({v.name: v for v in self.variables}.values())

    def scalars(self, type_: str, writable: bool = False) -> list[Variable]:
        return [v for v in self.visible()
                if v.type == type_ and not v.dimensions and (v.is_writable or not writable)]

    def arrays(self, type_: str) -> list[Variable]:
        return [v for v in self.visible() if v.type == type_ and v.dimensions]
