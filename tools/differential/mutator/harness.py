"""The code that is added to a real program, so that a wrong element or global shows."""

import math
from dataclasses import dataclass

from decaf_judge.generator.dialects import SHARIF, SPL, Dialect
from decaf_judge.generator.printer import Code, Printer, printer_for
from decaf_judge.generator.symbols import Variable

from .site import CHECKSUM, ZERO
from .tree import Block, Statement, copy, declared, first_executable, main_body, parse, top_level

# The checksum covers this many elements of each array.
OBSERVED = 4096


@dataclass(frozen=True)
class Subject:
    """A program without its harness."""
    dialect: Dialect
    tree: Block
    input: str
    # Unless this is zero, the harness fills the arrays with numbers below it.
    modulus: int = 0


def declare_globals(program: Block, dialect: Dialect) -> None:
    top = main_body(program) if dialect is SPL else top_level(program)
    imports = [f"import {name};" for name in ("printf", "get_int_035") if dialect.has_imports
               and not any(s.head == f"import {name};" for s in top)]
    at = sum(s.head.startswith("import ") for s in top)
    top[at:at] = map(Statement, [*imports, f"int {CHECKSUM};", f"int {ZERO};"])


def window(v: Variable) -> list[int]:
    """The lengths of the corner of an array that the checksum covers."""
    return [min(length, round(OBSERVED ** (1 / len(v.dimensions)))) for length in v.dimensions]


def element(v: Variable) -> str:
    """A scalar, or the element number at_ of an array's window."""
    lengths = window(v)
    strides = [math.prod(lengths[at + 1:]) for at in range(len(lengths))]
    return v.name + "".join(f"[(at_ / {stride}) % {length}]" if stride > 1 else f"[at_ % {length}]"
                            for stride, length in zip(strides, lengths))


def fill(v: Variable, modulus: int) -> str:
    """Stores a pseudo-random number. The checksum serves as the generator's state."""
    number = f"(({CHECKSUM} / 65536) % 32768 + 32768) % {modulus}"
    value = {"int": number, "uint": number, "long": f"long({number})", "bool": f"{number} == 1",
             "float": "drift_"}.get(v.type)
    step = ("drift_ = (drift_ * 1.7 + 0.3) % 5.0;" if v.type == "float"
            else f"{CHECKSUM} = {CHECKSUM} * 1103515245 + 12345;")
    return f"{step} {element(v)} = {value};" if value and v.is_writable else ""


def add_to_checksum(p: Printer, v: Variable) -> Code:
    value = element(v)
    if v.type == "float":
        return [p.assign("drift_", f"(drift_ * 1.5 + {value}) % 64.0")]
    # A value that does not convert to an int is tested instead.
    if v.type == "bool" or (v.type == "char" and p.dialect is SHARIF):
        test = value if v.type == "bool" else f"{value} > 'e'"
        return p.branch(test, [p.assign(CHECKSUM, f"{CHECKSUM} * 3 + 1")])
    term = f"int({value} % 1000000007L)" if v.type == "long" else value
    return [p.assign(CHECKSUM, f"{CHECKSUM} * 31 + {term}")]


def with_harness(subject: Subject) -> tuple[Block, Block]:
    """A copy whose 'main' reads the zero first and prints a checksum last, and the statements
    that were added to it."""
    program, dialect = copy(subject.tree), subject.dialect
    body = main_body(program)
    outer, local = ({v.name: v for s in block if s.is_declaration for v in declared(s.head)}
                    for block in (top_level(program), body[:first_executable(body)]))
    # The scalars of 'main' are left out, or every induction variable would be live after its loop.
    scalars = [v for v in outer.values()
               if not v.dimensions and v.name not in {*local, CHECKSUM, ZERO}]
    arrays = [v for v in (outer | local).values() if v.dimensions]
    p = printer_for(dialect, scratch=ZERO)

    def sweep(code: Code) -> Code:
        """One loop serves all arrays, since each loop costs the optimizer time."""
        if not code:
            return []
        return p.counted_loop("at_", "0", str(max(math.prod(window(v)) for v in arrays)), code)

    first = [p.read_known(ZERO, "0")]
    if subject.modulus:
        first += sweep([fill(v, subject.modulus) for v in arrays])
    last = [line for v in scalars for line in add_to_checksum(p, v)]
    last += sweep([line for v in arrays for line in add_to_checksum(p, v)])
    last += p.print("int", CHECKSUM)
    declarations = [Statement("int at_;")]
    if any(v.type == "float" for v in scalars + arrays):
        declarations.append(Statement("float drift_;"))
        last += p.print("float", "drift_")
    prologue, epilogue = parse("\n".join(first)), parse("\n".join(last))
    start, end = first_executable(body), len(body)
    if body and body[-1].head.startswith("return"):
        end -= 1
    body[:] = declarations + body[:start] + prologue + body[start:end] + epilogue + body[end:]
    return program, prologue + epilogue
