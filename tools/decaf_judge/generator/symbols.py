"""The variables and functions of a program. Types go by MiniC's names, such as "bool"."""

from dataclasses import dataclass


@dataclass
class Variable:
    name: str
    type: str
    dimensions: tuple[int, ...] = ()
    # The lowest and highest value of a loop index or an opaque constant. No random statement
    # assigns to a variable that has them.
    bounds: tuple[int, int] | None = None
    # Whether it is a loop's index: the induction variable that the loop tests.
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
    # Whether it calls itself. Its first parameter then counts down to the base case.
    recurses: bool = False
