"""What each dialect can express. printer.py says how it spells that."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Dialect:
    name: str
    extension: str
    # The types of variables, in MiniC's words.
    types: tuple[str, ...]
    # The most dimensions that an array may have.
    max_rank: int
    has_functions: bool = True
    has_local_arrays: bool = False
    has_remainder: bool = True
    # Whether it has 'break' and 'continue'.
    has_jumps: bool = True
    # Whether it compiles to the code of a virtual machine.
    has_machine: bool = False
    # The operators that have a compound assignment.
    compounds: str = ""
    # Whether it has '++' and '--'.
    has_increments: bool = False
    has_imports: bool = False
    int_bits: int = 32

    @property
    def is_mit(self) -> bool:
        return self.extension == ".dcf"

    def bits(self, type_: str) -> int:
        return 64 if type_ == "long" else self.int_bits


MIT = Dialect("mit", ".dcf", ("int", "bool"), 1, compounds="+-")
MIT2019 = replace(MIT, name="mit2019", has_local_arrays=True, has_increments=True,
                  has_imports=True, int_bits=64)
MIT2024 = replace(MIT2019, name="mit2024", compounds="+-*/%")
MIT2025 = replace(MIT2024, name="mit2025", types=("int", "bool", "long"), int_bits=32)
SHARIF = Dialect("sharif", ".L", ("int", "bool", "float", "char"), 3,
                 has_local_arrays=True, has_machine=True)
MINIC = Dialect("minic", ".mc", ("int", "bool", "uint", "char"), 2,
                has_local_arrays=True, has_jumps=False, has_increments=True)
SPL = Dialect("spl", ".spl", ("int",), 0, has_functions=False, has_remainder=False,
              has_jumps=False, has_machine=True)

# The groups of dialects that tables of features and of rules refer to.
LATER_MITS = {MIT2019, MIT2024, MIT2025}
MITS = LATER_MITS | {MIT}
DECAFS = MITS | {SHARIF}
ALL_BUT_SPL = DECAFS | {MINIC}
ALL = ALL_BUT_SPL | {SPL}

# A seed picks its dialect from this, so the richer ones come up more often.
ROTATION = (MIT, MIT, SHARIF, SHARIF, SHARIF, MINIC, MINIC, MINIC, SPL, MIT2019, MIT2024,
            MIT2025, MIT2025)
BY_NAME = {d.name: d for d in ROTATION} | {"mit2010": MIT}
