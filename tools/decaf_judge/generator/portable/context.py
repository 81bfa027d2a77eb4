"""What the generator knows while it writes a portable program."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..context import Context
from ..dialects import MINIC, SPL
from ..printer import Code
from ..symbols import Variable
from .features import BY_NAME, C_NAMES, ODD_NAMES

T = TypeVar("T")
# This takes the place of a feature for an option that every program may use.
ALWAYS = None
# The feature that a program needs, to use each type other than int.
TYPE_FEATURES = {"bool": "bool-type", "long": "long", "float": "float", "char": "char",
                 "uint": "uint"}


@dataclass
class PortableContext(Context):
    # The features that the program is written for, which come up more often.
    focus: frozenset[str] = frozenset()
    # How deep expressions go.
    depth: int = 1
    # The declarations of the current method's loop indices.
    index_declarations: Code = field(default_factory=list)
    # The odd names and C names that are in use.
    taken: set[str] = field(default_factory=set)

    def has(self, feature: str) -> bool:
        assert feature in BY_NAME
        return feature in self.features

    def uses(self, feature: str, probability: float = 0.3) -> bool:
        if feature in self.focus:
            probability = max(probability, 0.6)
        return self.has(feature) and self.chance(probability)

    def pick(self, options: Sequence[tuple[str | None, T]]) -> T:
        """Each option comes with the feature that it needs. Picks one that the program may use."""
        usable = [(feature, option) for feature, option in options
                  if feature is ALWAYS or self.has(feature)]
        weights = [4 if feature in self.focus else 1 for feature, _ in usable]
        return self.random.choices(usable, weights)[0][1]

    def make(self, options: Sequence[tuple[str | None, Callable[[], T | None]]]) -> T:
        """Picks an option and calls it, again and again while that gives None. So some usable
        option must be able to succeed."""
        while (made := self.pick(options)()) is None:
            pass
        return made

    def some_type(self) -> str:
        return self.pick([(TYPE_FEATURES.get(t, ALWAYS), t) for t in ("int", *self.dialect.types)])

    def name(self, prefix: str) -> str:
        for feature, names in (("odd-names", ODD_NAMES), ("c-names", C_NAMES)):
            free = [n for n in names if n not in self.taken
                    and not (n[0] == "_" and self.dialect in (MINIC, SPL))]
            if free and self.uses(feature):
                self.taken.add(name := self.random.choice(free))
                return name
        return self.fresh(prefix)

    def visible(self) -> list[Variable]:
        """The variables in scope that no inner one shadows."""
        return list({v.name: v for v in self.variables}.values())

    def scalars(self, type_: str, writable: bool = False) -> list[Variable]:
        return [v for v in self.visible()
                if v.type == type_ and not v.dimensions and (v.is_writable or not writable)]

    def arrays(self, type_: str) -> list[Variable]:
        return [v for v in self.visible() if v.type == type_ and v.dimensions]
