"""The stages at which a compiler is judged. They are the targets of MIT's course."""

from collections.abc import Iterable
from enum import Enum


class Stage(Enum):
    """In the order in which a compiler goes through them. The values are what users type."""
    SCAN = "scan"
    PARSE = "parse"
    # Semantic analysis, which the course names for its intermediate representation.
    INTER = "inter"
    ASSEMBLY = "assembly"
    # The same as ASSEMBLY, with the compiler's optimizations on.
    OPTIMIZED = "optimized"

    def __str__(self) -> str:
        return self.value


# These accept or refuse a program, and write no code.
FRONT_END = (Stage.SCAN, Stage.PARSE, Stage.INTER)


def first_stage_from(earliest: Stage, available: Iterable[Stage]) -> Stage | None:
    """The first available stage that does the work of the earliest, as all later ones do."""
    order = list(Stage)
    return next((stage for stage in available if order.index(stage) >= order.index(earliest)), None)


def listed(stages: Iterable[Stage]) -> str:
    return ", ".join(map(str, stages))
