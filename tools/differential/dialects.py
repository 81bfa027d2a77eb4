"""What each dialect can express, and how it spells it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Dialect:
    name: str
    extension: str
    # The types of variables, in MiniC's words.
    types: tuple[str, ...]
    max_rank: int
    has_functions: bool = True
    has_local_arrays: bool = False
    has_remainder: bool = True
    has_jumps: bool = True
    has_machine: bool = False
    assign: str = "="
    both: str = "&&"
    either: str = "||"
    bool_word: str = "boolean"

    def type_word(self, type_: str) -> str:
        return self.bool_word if type_ == "bool" else type_


MIT = Dialect("mit", ".dcf", ("int", "bool"), 1)
SHARIF = Dialect("sharif", ".L", ("int", "bool", "float", "char"), 3,
                 has_local_arrays=True, has_machine=True)
MINIC = Dialect("minic", ".mc", ("int", "bool", "uint", "char"), 2,
                has_local_arrays=True, has_jumps=False, bool_word="bool")
SPL = Dialect("spl", ".spl", ("int",), 0, has_functions=False, has_remainder=False,
              has_jumps=False, has_machine=True, assign=":=", both="and", either="or")

# A seed picks its dialect from this, so the richer ones come up more often.
ROTATION = (MIT, SHARIF, MINIC, MIT, SPL, SHARIF, MIT, MINIC)
